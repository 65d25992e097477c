//! Keeps track of lines, and turns indentation into `indent` and `dedent`.

use crate::tables::layout::modes::{Bracket, LexerError, MOST_LEVELS, ModeFacts};

/// An open level of indentation.
#[derive(Clone, Copy, Default)]
pub(crate) struct Level<'t> {
    pub(crate) indentation: &'t str,
    /// The length that it had before a line with a mistake changed it. Both then count as this
    /// level, since the lexer cannot know which of the two was meant.
    former_length: Option<u16>,
}

/// How the indentation of a line compares with the open levels.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Depth {
    Innermost,
    Deeper,
    /// It is that of a level further out.
    Outer,
    /// It is that of no level.
    Between,
}

#[derive(Clone)]
pub(crate) struct Lines<'t> {
    /// Where the current line begins.
    pub(super) start: usize,
    /// The current line has had a token other than trivia.
    pub(crate) has_token: bool,
    /// The current line has had its error for a bad indentation.
    pub(crate) has_error: bool,
    pub(crate) open_brackets: usize,
    /// The first is the level of a line that is not indented.
    pub(crate) levels: [Level<'t>; MOST_LEVELS + 1],
    /// The index of the innermost open level.
    pub(crate) top: usize,
}

/// Splits `line` into the run of spaces and tabs at its start, after any form feed, and the rest.
#[inline]
pub(super) fn split_indentation(line: &str) -> (&str, &str) {
    let mut start = 0;
    for (at, byte) in line.bytes().enumerate() {
        match byte {
            b' ' | b'\t' => {}
            b'\x0c' => start = at + 1,
            _ => return (&line[start..at], &line[at..]),
        }
    }
    (&line[start..], "")
}

impl<'t> Lines<'t> {
    pub(super) fn new(start: usize) -> Self {
        Lines {
            start,
            has_token: false,
            has_error: false,
            open_brackets: 0,
            levels: [Level::default(); MOST_LEVELS + 1],
            top: 0,
        }
    }

    /// Records a token other than trivia.
    #[inline(always)]
    pub(super) fn note_token(&mut self, bracket: Bracket) {
        self.has_token = true;
        match bracket {
            Bracket::Neither => {}
            Bracket::Opens => self.open_brackets += 1,
            Bracket::Closes => self.open_brackets = self.open_brackets.saturating_sub(1),
        }
    }

    /// Begins a line at `start`, and returns whether the last one had a token.
    #[inline]
    pub(super) fn begin_line(&mut self, start: usize) -> bool {
        self.start = start;
        self.has_error = false;
        core::mem::take(&mut self.has_token)
    }

    /// Compares `indentation` with the open levels. `ignored` has a bit for each level whose own
    /// indentation does not count.
    #[inline]
    pub(crate) fn depth(&self, indentation: &str, ignored: u128) -> Depth {
        let levels = &self.levels[..=self.top];
        let is_same =
            |&level: &usize| levels[level].indentation == indentation && ignored >> level & 1 == 0;
        let was_same =
            |level: &Level<'_>| level.former_length.map(usize::from) == Some(indentation.len());
        let innermost = levels[self.top].indentation;
        match (0..levels.len())
            .rfind(is_same)
            .or_else(|| levels.iter().rposition(was_same))
        {
            Some(level) if level < self.top => Depth::Outer,
            Some(_) => Depth::Innermost,
            None if indentation.len() > innermost.len() && indentation.starts_with(innermost) => {
                Depth::Deeper
            }
            None => Depth::Between,
        }
    }

    /// Whether a line between two levels lies outside the two innermost ones.
    pub(crate) fn is_further_out(&self, indentation: &str) -> bool {
        self.top > 0
            && self.levels[self.top - 1]
                .indentation
                .starts_with(indentation)
    }

    /// The next token that comes before the first token of a line. Each call gives one, until the
    /// line is at the innermost open level.
    pub(crate) fn before_first_token(
        &mut self,
        indentation: &'t str,
        facts: ModeFacts,
    ) -> Option<u32> {
        match self.depth(indentation, 0) {
            Depth::Deeper => return self.open_level(indentation, facts),
            Depth::Between if !core::mem::replace(&mut self.has_error, true) => {
                return facts.error(LexerError::BadIndentation);
            }
            Depth::Outer => {}
            Depth::Between if self.is_further_out(indentation) => {}
            Depth::Innermost | Depth::Between => {
                self.adopt(indentation);
                return None;
            }
        }
        self.top -= 1;
        facts.dedent
    }

    pub(crate) fn open_level(&mut self, indentation: &'t str, facts: ModeFacts) -> Option<u32> {
        if self.top == MOST_LEVELS {
            return facts.error(LexerError::TooManyLevels);
        }
        self.top += 1;
        self.levels[self.top] = Level {
            indentation,
            former_length: None,
        };
        facts.indent
    }

    /// Makes `indentation` that of the innermost level.
    pub(crate) fn adopt(&mut self, indentation: &'t str) {
        let level = &mut self.levels[self.top];
        if level.indentation != indentation {
            level.former_length = u16::try_from(level.indentation.len()).ok();
        }
        level.indentation = indentation;
    }
}
