//! Parsing with a lexer that asks the parser what can come next.

use alloc::vec::Vec;
use core::fmt;
use core::ops::Range;

use super::parse::Parse;
use super::source::{Lexeme, TokenSource};
use super::{recover, token};
use crate::runtime::engine::ParserState;
use crate::runtime::tree::builder::TreeBuilder;
use crate::runtime::tree::input::Input;
use crate::tables::step::Outcome;
use crate::tables::{Indexed, Parser, Vocabulary};

/// The user's lexer, with the function that reads it.
#[derive(Clone)]
struct Asking<L, F> {
    lexer: L,
    next: F,
    has_ended: bool,
}

impl<L: Clone, F: Clone + Fn(&mut L, &dyn Fn(u32) -> bool) -> Option<Lexeme>> TokenSource
    for Asking<L, F>
{
    #[inline(always)]
    fn read(&mut self, accepts: &dyn Fn(u32) -> bool) -> Option<Lexeme> {
        let lexeme = if self.has_ended {
            None
        } else {
            (self.next)(&mut self.lexer, accepts)
        };
        self.has_ended = lexeme.is_none();
        lexeme
    }
}

/// What a lexer may ask of the parser, in [`Parser::parse_with`].
#[derive(Clone, Copy)]
pub struct LexerContext<'p, V: Vocabulary> {
    accepts: &'p dyn Fn(u32) -> bool,
    parser: Parser<'p, V>,
}

impl<V: Vocabulary> LexerContext<'_, V> {
    /// Whether `terminal` can come next, as [`Parsing::accepts`](crate::Parsing::accepts) says.
    #[inline]
    pub fn accepts(&self, terminal: V::Terminal) -> bool {
        self.parser.tables.is_trivia(terminal) || (self.accepts)(terminal.index() as u32)
    }
}

impl<V: Vocabulary> fmt::Debug for LexerContext<'_, V> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("LexerContext").finish_non_exhaustive()
    }
}

impl<'a, V: Vocabulary> Parser<'a, V> {
    /// Like [`parse_spanned`](Self::parse_spanned), for a lexer that asks the parser what can come.
    ///
    /// `next` gives the next terminal with its span, or `None` at the end. Valid input is lexed
    /// once. After an error, recovery lexes again from a clone for each token and each repair that
    /// it tries. So `lexer` must hold all the state that `next` changes, and be cheap to clone.
    ///
    /// ```
    /// # #[cfg(feature = "std")] {
    /// # use grammar_core::{Grammar, Options};
    /// let grammar: Grammar = "s:: key value".parse()?;
    /// let tables = grammar.compile(Options::new().predictive(true))?;
    /// let [key, value] = ["key", "value"].map(|name| tables.terminal_named(name).unwrap());
    ///
    /// // Each byte is whichever terminal the parser wants.
    /// let parse = tables.parser().unwrap().parse_with(tables.start(), 0..2, |offsets, parser| {
    ///     let at = offsets.next()?;
    ///     Some((if parser.accepts(key) { key } else { value }, at..at + 1))
    /// });
    /// assert!(parse.errors().is_empty());
    /// # }
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Panics
    ///
    /// As [`parse`](Self::parse).
    #[track_caller]
    pub fn parse_with<L: Clone, T: Into<Option<V::Terminal>>>(
        self,
        start: V::NonTerminal,
        lexer: L,
        next: impl Fn(&mut L, &LexerContext<'_, V>) -> Option<(T, Range<usize>)>,
    ) -> Parse<'a, V> {
        let next = |lexer: &mut L, accepts: &dyn Fn(u32) -> bool| {
            let (terminal, span) = next(
                lexer,
                &LexerContext {
                    accepts,
                    parser: self,
                },
            )?;
            Some((token(terminal), span))
        };
        self.parse_asking(
            start,
            Asking {
                lexer,
                next: &next,
                has_ended: false,
            },
        )
    }

    /// Parses what a lexer gives that may ask which terminals can come.
    #[track_caller]
    pub(super) fn parse_asking(
        self,
        start: V::NonTerminal,
        beginning: impl TokenSource,
    ) -> Parse<'a, V> {
        let tables = self.tables;
        let mut lexer = beginning.clone();
        let mut state = ParserState::new(tables, start);
        let mut builder = TreeBuilder::new(tables, 0);
        let mut input = Input::default();
        while let Some((token, span)) = lexer.read(&|terminal| state.accepts(terminal)) {
            if tables.skips(token) {
                input.push_extra(input.len(), token, true);
            } else if !state.shift(token, &mut builder) {
                return recover::parse(tables, start, beginning);
            }
            input.push_span(span);
        }
        match state.step(tables.end(), &mut builder) {
            Outcome::Accepted => Parse::new(builder, start, input, &[], Vec::new()),
            _ => recover::parse(tables, start, beginning),
        }
    }
}
