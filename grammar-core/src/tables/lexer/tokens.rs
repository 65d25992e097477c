//! The iterator over the tokens of a text.

use core::cell::RefCell;
use core::fmt;
use core::iter::FusedIterator;
use core::ops::Range;

use super::Lexer;
use super::matcher::Matcher;
use super::memo::Memo;
use super::reader::{Accepts, Lexeme, Piece, Reader};
use super::stacks::Stacks;
use crate::tables::{Vocabulary, may_have};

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
    pub(crate) matcher: Matcher<'a, 't, V>,
    memo: Memo,
    /// The span of the last token.
    pub(crate) last: Range<usize>,
    /// It is `None` unless the lexer has modes or lines.
    pub(crate) stacks: Option<Stacks<'t>>,
}

impl<'a, 't, V: Vocabulary> Tokens<'a, 't, V> {
    #[inline]
    pub(super) fn new(lexer: Lexer<'a, V>, text: &'t str) -> Self {
        let matcher = Matcher::new(lexer, text);
        let start = matcher.first_offset();
        Tokens {
            stacks: matcher.stacks(),
            matcher,
            memo: Memo::default(),
            last: start..start,
        }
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
        accepts: impl FnMut(V::Terminal) -> bool,
    ) -> Option<(Option<V::Terminal>, Range<usize>)> {
        let terminals = self.matcher.lexer.tables.terminals();
        let accepts = RefCell::new(accepts);
        self.memo.scans_refused = true;
        let (token, span) = self.read(Some(&|index| {
            accepts.borrow_mut()(terminals[index as usize])
        }))?;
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
        // After a `newline`, the next line begins where the token now ends.
        if let Some(stacks) = self
            .stacks
            .as_mut()
            .filter(|stacks| !stacks.lines.has_token)
            && text[..self.last.end].ends_with(['\n', '\r'])
        {
            stacks.lines.start = self.last.end;
        }
        self.last.clone()
    }

    /// The next token of the iterator, for a caller that should not get a copy of the lexer's code.
    #[cfg(feature = "alloc")]
    #[inline(never)]
    pub(crate) fn read_slowly(&mut self) -> Option<Lexeme> {
        self.read(None)
    }

    /// [`next_where`](Self::next_where), with terminals as indices.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn read(&mut self, mut accepts: Accepts<'_>) -> Option<Lexeme> {
        let (token, span) = self.matcher.read(
            self.stacks.as_mut(),
            &mut self.memo,
            self.last.end,
            &mut accepts,
        )?;
        self.last = span.clone();
        Some((token, span))
    }
}

impl<'t, V: Vocabulary> Matcher<'_, 't, V> {
    /// The stacks before the first token, if the lexer has modes or lines.
    #[inline]
    pub(crate) fn stacks(&self) -> Option<Stacks<'t>> {
        self.lexer
            .has_stacks()
            .then(|| Stacks::new(self.mode, self.first_offset()))
    }

    /// The first token after the one that ends at `start`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn read(
        &mut self,
        stacks: Option<&mut Stacks<'t>>,
        memo: &mut Memo,
        mut start: usize,
        reader: &mut impl Reader<'t>,
    ) -> Option<Lexeme> {
        if may_have!(V::LEXER_MODES)
            && let Some(stacks) = stacks
        {
            let (token, span) = stacks.read(self, memo, start, reader)?;
            self.consume(token, &span);
            return Some((token, span));
        }
        loop {
            let (piece, span) = self.next_piece(memo, start, reader.accepts());
            let (piece, span) = reader.review(piece, span, false);
            let token = match piece {
                Piece::Token(terminal) => Some(terminal),
                Piece::NoToken => None,
                Piece::End => return None,
                Piece::Skipped(_) | Piece::Whitespace => {
                    self.consume(None, &span);
                    start = span.end;
                    continue;
                }
            };
            self.consume(token, &span);
            return Some((token, span));
        }
    }
}

impl<V: Vocabulary> Iterator for Tokens<'_, '_, V> {
    type Item = (Option<V::Terminal>, Range<usize>);

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let terminals = self.matcher.lexer.tables.terminals();
        let (token, span) = self.read(None)?;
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
