//! Decides which line breaks end a line, and turns indentation into `indent` and `dedent`.
//!
//! After a syntax error, some decisions ask the parser, so that one mistake gives one error. The
//! parameter `parser` is `None` until then.

use crate::tables::layout::modes::{Bracket, LexerError, MOST_LEVELS, ModeFacts};

/// Tells whether the parser accepts a terminal, once the text has had a syntax error.
pub(super) type Recovering<'p> = Option<&'p mut dyn FnMut(u32) -> bool>;

/// An open level of indentation.
#[derive(Clone, Copy, Default)]
struct Level<'t> {
    indentation: &'t str,
    /// The length that it had before a line with a mistake changed it. Both then count as this
    /// level, since the lexer cannot know which of the two was meant.
    former_length: Option<u16>,
    /// The parser has refused its `indent`, so it gives no `dedent`.
    is_silent: bool,
    /// Recovery has made up its `indent`, and no line has shown yet how deep it is. Until then it
    /// has the indentation of the level outside it.
    is_guess: bool,
}

#[derive(Clone)]
pub(super) struct Lines<'t> {
    /// Where the current line begins.
    start: usize,
    /// The current line has had a token other than trivia.
    pub(super) has_token: bool,
    /// The current line has had its error for a bad indentation.
    has_error: bool,
    /// Recovery has put the current line into a level of its own.
    is_placed: bool,
    open_brackets: usize,
    /// The first is the level of a line that is not indented.
    levels: [Level<'t>; MOST_LEVELS + 1],
    /// The index of the innermost open level.
    top: usize,
}

/// The run of spaces and tabs at the start of `line`, after any form feed.
#[inline]
fn indentation_of(line: &str) -> &str {
    let mut start = 0;
    for (at, byte) in line.bytes().enumerate() {
        match byte {
            b' ' | b'\t' => {}
            b'\x0c' => start = at + 1,
            _ => return &line[start..at],
        }
    }
    &line[start..]
}

/// Whether the parser has been asked, and accepts `terminal` but not `next`.
fn prefers(parser: &mut Recovering<'_>, terminal: Option<u32>, next: Option<u32>) -> bool {
    parser.as_mut().is_some_and(|accepts| {
        next.is_some_and(|next| !accepts(next)) && terminal.is_some_and(accepts)
    })
}

impl<'t> Lines<'t> {
    pub(super) fn new(start: usize) -> Self {
        Lines {
            start,
            has_token: false,
            has_error: false,
            is_placed: false,
            open_brackets: 0,
            levels: [Level::default(); MOST_LEVELS + 1],
            top: 0,
        }
    }

    /// Records a token other than trivia.
    #[inline(always)]
    pub(super) fn note_token(&mut self, bracket: Bracket) {
        self.has_token = true;
        self.is_placed = false;
        match bracket {
            Bracket::Neither => {}
            Bracket::Opens => self.open_brackets += 1,
            Bracket::Closes => self.open_brackets = self.open_brackets.saturating_sub(1),
        }
    }

    /// Whether a line break is inside brackets. If the parser accepts `newline` there, recovery has
    /// closed the brackets, and they no longer count.
    #[inline]
    pub(super) fn is_in_brackets(&mut self, newline: u32, parser: Recovering<'_>) -> bool {
        if self.open_brackets > 0 && parser.is_some_and(|accepts| accepts(newline)) {
            self.open_brackets = 0;
        }
        self.open_brackets > 0
    }

    /// Begins a line at `start`, and returns whether the last one had a token.
    #[inline]
    pub(super) fn begin_line(&mut self, start: usize) -> bool {
        self.start = start;
        self.has_error = false;
        core::mem::take(&mut self.has_token)
    }

    /// Opens a level for a block that the parser has because of a repair: recovery has made up an
    /// `indent`, or has skipped a `dedent`.
    #[cfg(feature = "alloc")]
    pub(super) fn guess_level(&mut self) {
        if self.top < MOST_LEVELS {
            self.levels[self.top + 1] = Level {
                indentation: self.levels[self.top].indentation,
                is_guess: true,
                ..Level::default()
            };
            self.top += 1;
            self.is_placed = !self.has_token;
        }
    }

    /// The next token that comes before `next`, which is the first token of its line. Each call
    /// gives one, until the line is at the innermost open level.
    pub(super) fn before_first_token(
        &mut self,
        text: &'t str,
        facts: ModeFacts,
        next: Option<u32>,
        mut parser: Recovering<'_>,
    ) -> Option<u32> {
        if self.is_placed {
            return None;
        }
        let indentation = indentation_of(&text[self.start..]);
        loop {
            let innermost = self.levels[self.top];
            let is_deeper = indentation.len() > innermost.indentation.len()
                && indentation.starts_with(innermost.indentation);
            match self.level_of(indentation) {
                Some(level) if level < self.top => {}
                Some(_) => {
                    // The line before may have been the one that was indented wrongly.
                    let is_doubtful = innermost.is_silent || innermost.indentation != indentation;
                    if is_doubtful && prefers(&mut parser, facts.indent, next) {
                        return self.open_level(indentation, false, facts);
                    }
                    self.adopt(indentation);
                    return None;
                }
                None if is_deeper => {
                    let is_refused =
                        parser.is_some_and(|accepts| !facts.indent.is_some_and(accepts));
                    if is_refused && innermost.is_guess {
                        self.adopt(indentation);
                        return None;
                    }
                    return self.open_level(indentation, is_refused, facts);
                }
                // The mistake that led to a guess has had its error.
                None if !self.has_error
                    && self.levels[..=self.top].iter().any(|level| level.is_guess) =>
                {
                    self.has_error = true;
                    continue;
                }
                None if !core::mem::replace(&mut self.has_error, true) => {
                    return facts.error(LexerError::BadIndentation);
                }
                // The line lies between two levels. It joins the inner one, unless it begins with
                // something like `else`.
                None => {
                    let outer = self.levels[self.top.saturating_sub(1)];
                    let belongs_further_out = innermost.is_guess
                        || outer.is_guess
                        || outer.indentation.starts_with(indentation);
                    if self.top == 0 || !belongs_further_out {
                        let dedent = (self.top > 0 && prefers(&mut parser, facts.dedent, next))
                            .then(|| self.close_level(facts));
                        self.adopt(indentation);
                        return dedent.flatten();
                    }
                }
            }
            // A guess is wrong if the parser has no block to close.
            let is_wrong = innermost.is_guess
                && parser
                    .as_mut()
                    .is_some_and(|accepts| !facts.dedent.is_some_and(accepts));
            if let Some(dedent) = self.close_level(facts).filter(|_| !is_wrong) {
                return Some(dedent);
            }
        }
    }

    /// The index of the open level that a line with `indentation` belongs to.
    #[inline]
    fn level_of(&self, indentation: &str) -> Option<usize> {
        let open = || self.levels[..=self.top].iter();
        let had_length =
            |level: &Level<'_>| level.former_length.map(usize::from) == Some(indentation.len());
        open()
            .rposition(|level| level.indentation == indentation && !level.is_guess)
            .or_else(|| open().rposition(had_length))
    }

    /// The next token that the end of the text gives.
    pub(super) fn at_end(&mut self, facts: ModeFacts) -> Option<u32> {
        let mut token = facts
            .newline
            .filter(|_| core::mem::take(&mut self.has_token));
        while token.is_none() && self.top > 0 {
            token = self.close_level(facts);
        }
        token
    }

    fn open_level(
        &mut self,
        indentation: &'t str,
        is_silent: bool,
        facts: ModeFacts,
    ) -> Option<u32> {
        if self.top == MOST_LEVELS {
            return facts.error(LexerError::TooManyLevels);
        }
        self.top += 1;
        self.levels[self.top] = Level {
            indentation,
            is_silent,
            ..Level::default()
        };
        facts.indent
    }

    /// Closes the innermost level, and gives its `dedent` if it has one.
    fn close_level(&mut self, facts: ModeFacts) -> Option<u32> {
        let is_silent = self.levels[self.top].is_silent;
        self.top -= 1;
        facts.dedent.filter(|_| !is_silent)
    }

    /// Makes `indentation` that of the innermost level.
    fn adopt(&mut self, indentation: &'t str) {
        let level = &mut self.levels[self.top];
        if level.indentation != indentation && !core::mem::take(&mut level.is_guess) {
            level.former_length = u16::try_from(level.indentation.len()).ok();
        }
        level.indentation = indentation;
    }
}
