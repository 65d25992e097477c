//! The iterator over the tokens of a text.

use core::fmt;
use core::iter::FusedIterator;
use core::ops::Range;

use super::Lexer;
use super::matcher::{Caller, Matcher, Piece};
use super::stacks::Stacks;
use crate::tables::Vocabulary;

/// The tokens of a text, from [`Lexer::tokens`]. A clone allocates nothing, and continues from the
/// same place.
///
/// As an iterator it ignores `contextual` patterns. It gives trivia, but no `#[skip]` terminal.
///
/// ```
/// # #[cfg(feature = "lexer")] {
/// use grammar_core::{Grammar, Options};
///
/// let grammar: Grammar = "s:: '#' 'x'".parse()?;
/// let tables = grammar.compile(Options::new().lexer(true))?;
/// let mut tokens = tables.lexer().unwrap().tokens("# a line\nx");
///
/// // Extend the `#` to the end of its line.
/// assert_eq!(tokens.next().unwrap().1, 0..1);
/// let rest_of_line = tokens.remainder().find('\n').unwrap();
/// assert_eq!(tokens.bump(rest_of_line), 0..8);
/// assert_eq!(tokens.next().unwrap().1, 9..10);
/// # }
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct Tokens<'a, 't, V: Vocabulary> {
    matcher: Matcher<'a, 't, V>,
    /// The span of the last token.
    last: Range<usize>,
    /// It is `None` unless the lexer has modes or lines.
    stacks: Option<Stacks<'t>>,
}

impl<'a, 't, V: Vocabulary> Tokens<'a, 't, V> {
    #[inline]
    pub(super) fn new(lexer: Lexer<'a, V>, text: &'t str) -> Self {
        let start = text.len() - text.strip_prefix('\u{feff}').unwrap_or(text).len();
        let mut tokens = Tokens {
            matcher: Matcher::new(lexer, text),
            last: start..start,
            stacks: None,
        };
        if lexer.has_stacks() {
            tokens.matcher.mode = lexer.mode_facts().first_mode;
            tokens.stacks = Some(Stacks::new(tokens.matcher.mode, start));
        }
        tokens
    }

    /// The next token, where `accepts` says which terminals the parser can take. A `contextual`
    /// pattern applies only to those.
    ///
    /// ```
    /// # #[cfg(feature = "lexer")] {
    /// use grammar_core::{Grammar, Options};
    ///
    /// let text = r#"terminals { #[regex("/[a-z]+/", contextual)] path } s:: path | '/'"#;
    /// let tables = text.parse::<Grammar>()?.compile(Options::new())?;
    /// let tokens = tables.lexer().unwrap().tokens("/a/");
    /// assert_eq!(tokens.clone().next_where(|_| true).unwrap().1, 0..3);
    /// assert_eq!(tokens.clone().next_where(|_| false).unwrap().1, 0..1);
    /// # }
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[inline]
    pub fn next_where(
        &mut self,
        mut accepts: impl FnMut(V::Terminal) -> bool,
    ) -> Option<(Option<V::Terminal>, Range<usize>)> {
        let terminals = self.matcher.lexer.tables.terminals();
        let (token, span) = self.read(Caller::User, &mut |index| {
            accepts(terminals[index as usize])
        })?;
        Some((token.map(|terminal| terminals[terminal as usize]), span))
    }

    /// The text after the last token.
    pub fn remainder(&self) -> &'t str {
        &self.matcher.text[self.last.end..]
    }

    /// Extends the last token by `bytes`, and returns its new span. The end is rounded up to a
    /// character boundary, and stops at the end of the text.
    pub fn bump(&mut self, bytes: usize) -> Range<usize> {
        let text = self.matcher.text;
        self.last.end = self.last.end.saturating_add(bytes).min(text.len());
        while !text.is_char_boundary(self.last.end) {
            self.last.end += 1;
        }
        self.last.clone()
    }

    /// Whether the token with this `span`, which is a `None`, stands for text that the lexer gave
    /// up on because its budget was spent.
    #[cfg(feature = "alloc")]
    pub(crate) fn gave_up_on(&self, span: &Range<usize>) -> bool {
        self.matcher.gave_up_at.is_some_and(|at| span.contains(&at))
    }

    /// Learns that recovery has made up the terminal `inserted`, or has skipped `skipped`. If that
    /// leaves the parser with one more open block, the levels of indentation follow.
    #[cfg(feature = "alloc")]
    pub(crate) fn note_repair(&mut self, inserted: Option<u32>, skipped: Option<u32>) {
        let Some(stacks) = &mut self.stacks else {
            return;
        };
        let facts = self.matcher.lexer.mode_facts();
        let opens_block =
            facts.indent.is_some() && (inserted == facts.indent || skipped == facts.dedent);
        // At the end of the text, each new level would give one more `dedent` to skip.
        if opens_block && self.last.end < self.matcher.text.len() {
            stacks.lines.guess_level();
        }
    }

    /// [`next_where`](Self::next_where), with terminals as indices.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn read(
        &mut self,
        caller: Caller,
        accepts: &mut impl FnMut(u32) -> bool,
    ) -> Option<(Option<u32>, Range<usize>)> {
        let (token, span) = match &mut self.stacks {
            Some(stacks) if self.matcher.lexer.has_stacks() => {
                stacks.read(&mut self.matcher, self.last.end, caller, accepts)?
            }
            _ => self.read_plain(caller, accepts)?,
        };
        self.matcher.consume(token, &span);
        self.last = span.clone();
        Some((token, span))
    }

    /// The next token of a lexer that has neither modes nor lines.
    #[inline(always)]
    fn read_plain(
        &mut self,
        caller: Caller,
        accepts: &mut impl FnMut(u32) -> bool,
    ) -> Option<(Option<u32>, Range<usize>)> {
        let mut start = self.last.end;
        loop {
            let (piece, span) = self.matcher.next_piece(start, caller, accepts);
            match piece {
                Piece::Token(terminal) => return Some((Some(terminal), span)),
                Piece::NoToken => return Some((None, span)),
                Piece::End => return None,
                Piece::Skipped(_) | Piece::Whitespace => self.matcher.consume(None, &span),
            }
            start = span.end;
        }
    }
}

impl<V: Vocabulary> Iterator for Tokens<'_, '_, V> {
    type Item = (Option<V::Terminal>, Range<usize>);

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let terminals = self.matcher.lexer.tables.terminals();
        let (token, span) = self.read(Caller::Iterator, &mut |_| false)?;
        Some((token.map(|terminal| terminals[terminal as usize]), span))
    }
}

impl<V: Vocabulary> FusedIterator for Tokens<'_, '_, V> {}

impl<V: Vocabulary> fmt::Debug for Tokens<'_, '_, V> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Tokens")
            .field("last", &self.last)
            .finish_non_exhaustive()
    }
}
