//! The ready parser, on top of the `engine`.
//!
//! Valid input only meets the engine's fast loop. After an error, `recover` works out a repaired
//! input. The fast loop then parses that, so the tree is built like any other.

pub(super) mod brackets;
pub(super) mod edit;
pub(super) mod error;
mod excerpt;
pub(super) mod expected;
pub(super) mod input_errors;
mod lexer;
mod parse;
mod parsing;
mod quote;
mod read;
mod recover;
mod source;
mod text;
mod wording;

use alloc::vec::Vec;
use core::ops::Range;

use self::edit::Site;
pub use self::error::SyntaxError;
use self::expected::Expectation;
pub use self::expected::Expected;
pub use self::input_errors::{InputError, InputErrors};
pub use self::lexer::LexerContext;
pub use self::parse::Parse;
pub use self::parsing::Parsing;
use self::source::TokenList;
use super::engine::{Extent, ParserState, Stopped};
use super::tree::builder::TreeBuilder;
use super::tree::input::{Input, InputToken};

use crate::tables::{Indexed, Parser, Vocabulary};

#[inline(always)]
pub(super) fn token<T: Indexed>(terminal: impl Into<Option<T>>) -> InputToken {
    terminal.into().map(|terminal| terminal.index() as u32)
}

impl<'a, V: Vocabulary> Parser<'a, V> {
    /// Checks that `terminals` are a sentence of `start`. It builds no tree, and reads no further
    /// than the first error.
    ///
    /// *Needs the Cargo feature `alloc`.*
    ///
    /// # Errors
    ///
    /// The first token that cannot come, with the terminals that could have.
    ///
    /// # Panics
    ///
    /// If `start` is not one of [`starts`](crate::Tables::starts).
    #[track_caller]
    pub fn check(
        self,
        start: V::NonTerminal,
        terminals: impl IntoIterator<Item: Into<Option<V::Terminal>>>,
    ) -> Result<(), SyntaxError<V>> {
        let tokens = terminals.into_iter().map(token);
        ParserState::run(self.tables, start, tokens, Extent::Whole, &mut ())
            .map_err(|stopped| self.error(&stopped))
    }

    #[cold]
    fn error(self, stopped: &Stopped<'_, V>) -> SyntaxError<V> {
        let site = Site::new(&Input::default(), stopped.position, stopped.found);
        SyntaxError::new(
            self.tables,
            site,
            &Expectation::of(stopped.state.view()),
            None,
        )
    }

    /// Parses `terminals` as a sentence of `start`. It always gives a tree. An input that is no
    /// sentence is repaired by inserting and skipping tokens, with an error for each repair. Time
    /// and memory are linear in the input.
    ///
    /// *Needs the Cargo feature `alloc`.*
    ///
    /// # Panics
    ///
    /// If `start` is not one of [`starts`](crate::Tables::starts), or if the input ends inside a
    /// rule whose shortest sentence has more than 16,777,216 tokens.
    #[track_caller]
    pub fn parse(
        self,
        start: V::NonTerminal,
        terminals: impl IntoIterator<Item: Into<Option<V::Terminal>>>,
    ) -> Parse<'a, V> {
        self.parse_tokens(
            start,
            &terminals
                .into_iter()
                .map(token)
                .collect::<Vec<InputToken>>(),
            Input::default(),
        )
    }

    /// Like [`parse`](Self::parse), for terminals that each come with their span in the source. The
    /// nodes and the errors then have spans too.
    ///
    /// *Needs the Cargo feature `alloc`.*
    ///
    /// # Panics
    ///
    /// As [`parse`](Self::parse).
    #[track_caller]
    pub fn parse_spanned<T: Into<Option<V::Terminal>>>(
        self,
        start: V::NonTerminal,
        terminals: impl IntoIterator<Item = (T, Range<usize>)>,
    ) -> Parse<'a, V> {
        let (tokens, input) = Input::read(
            terminals
                .into_iter()
                .map(|(terminal, span)| (token(terminal), span)),
        );
        self.parse_tokens(start, &tokens, input)
    }

    /// `input` has the spans, if there are any.
    #[track_caller]
    fn parse_tokens(
        self,
        start: V::NonTerminal,
        tokens: &[InputToken],
        mut input: Input,
    ) -> Parse<'a, V> {
        let tables = self.tables;
        let mut builder = TreeBuilder::new(tables, tokens.len());
        if ParserState::run(
            tables,
            start,
            tokens.iter().copied(),
            Extent::Whole,
            &mut builder,
        )
        .is_err()
        {
            drop(builder);
            return recover::parse(tables, start, TokenList::new(tokens, &input));
        }
        input.push_trivia(tables, tokens);
        Parse::valid(builder, start, input)
    }
}
