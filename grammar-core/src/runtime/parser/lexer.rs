//! Parsing with a lexer that asks the parser what can come next.

use alloc::boxed::Box;
use core::fmt;
use core::ops::Range;

use super::parse::Parse;
use super::read::read;
use super::source::{Source, TokenSource};
use super::token;
use crate::runtime::engine::{Extent, ParserState};
use crate::runtime::tree::builder::TreeBuilder;
use crate::runtime::tree::input::{Input, InputToken};
use crate::tables::lexer::reader::Lexeme;
use crate::tables::{Indexed, Parser, Vocabulary};

/// The user's lexer, with the function that reads it.
#[derive(Clone)]
struct UserLexer<L, F> {
    lexer: L,
    next: F,
    has_ended: bool,
}

impl<'s, L: Clone + 's, F: Clone + 's + Fn(&mut L, &dyn Fn(u32) -> bool) -> Option<Lexeme>>
    TokenSource<'s> for UserLexer<L, F>
{
    fn read(&mut self, accepts: &dyn Fn(u32) -> bool, _: bool) -> Option<Lexeme> {
        let lexeme = if self.has_ended {
            None
        } else {
            (self.next)(&mut self.lexer, accepts)
        };
        self.has_ended = lexeme.is_none();
        lexeme
    }

    fn copy(&self) -> Box<dyn TokenSource<'s> + 's> {
        Box::new(self.clone())
    }
}

/// What a lexer may ask of the parser, in [`Parser::parse_with`].
///
/// *Needs the Cargo feature `alloc`.*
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
    /// *Needs the Cargo feature `alloc`.*
    ///
    /// `next` gives the next terminal with its span, or `None` at the end. Valid input is lexed
    /// once. After an error, recovery lexes again from a clone for each repair that it tries. So
    /// `lexer` must hold all the state that `next` changes, and be cheap to clone.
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
        let tables = self.tables;
        let (mut builder, mut input) = (TreeBuilder::new(tables, 0), Input::with_capacity(0));
        let (mut state, mut first_pass) = (ParserState::new(tables, start), lexer.clone());
        let keep = |token: InputToken, span: Range<usize>| input.push(tables, token, span);
        if read(
            &mut state,
            |accepts| next(&mut first_pass, accepts),
            Extent::Whole,
            &mut builder,
            keep,
        )
        .is_ok()
        {
            return Parse::valid(builder, start, input);
        }
        drop((builder, input));
        let source = Source::Lexer(Box::new(UserLexer {
            lexer,
            next: &next,
            has_ended: false,
        }));
        self.recover(start, source, Input::with_capacity(0), None)
    }
}
