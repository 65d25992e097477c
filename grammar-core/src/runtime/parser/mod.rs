//! The ready parser, on top of the `engine`.
//!
//! Valid input meets one loop: the engine's fast one, or that of `read` if the lexer asks the
//! parser. After an error, `recover` works out the repairs. The fast loop then parses the
//! `repaired` input, so the tree is built like any other.

mod indentation;
mod lexer;
mod made_up;
mod parse;
mod parsing;
mod read;
mod recover;
mod repaired;
mod source;
mod suggest;
mod text;
mod text_source;

use alloc::vec::Vec;
use core::ops::Range;

pub use self::lexer::LexerContext;
pub use self::parse::Parse;
pub use self::parsing::Parsing;
use self::source::Source;
pub use self::suggest::Suggestions;
use super::engine::{Extent, ParserState, Strategy};
use super::errors::SyntaxError;
use super::errors::mistake::Site;
use super::tree::input::{Input, InputToken};
use crate::tables::work::tree_limit;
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
        let tables = self.tables;
        let mut unread = terminals.into_iter().map(token).fuse();
        // The tokens that a second run would need again.
        let mut kept: Vec<InputToken> = Vec::new();
        let mut strategy = Strategy::FirstChoices;
        loop {
            let mut again = core::mem::take(&mut kept).into_iter();
            let tokens = core::iter::from_fn(
                #[inline(always)]
                || match strategy {
                    _ if !tables.has_conflicts() => unread.next(),
                    Strategy::AllActions => again.next().or_else(|| unread.next()),
                    _ => unread.next().inspect(|&token| kept.push(token)),
                },
            );
            match ParserState::run(tables, start, tokens, Extent::Whole, strategy, &mut ()) {
                Ok(()) => return Ok(()),
                Err(stopped) if stopped.has_left_choices() => strategy = Strategy::AllActions,
                Err(stopped) => {
                    let site = Site::new(&Input::default(), stopped.position, stopped.found);
                    return Err(SyntaxError::one(
                        tables,
                        None,
                        read::mistake(&stopped.state, site),
                    ));
                }
            }
        }
    }

    /// Parses `terminals` as a sentence of `start`. It always gives a tree. An input that is no
    /// sentence is repaired by inserting and skipping tokens, with an error for each repair, up to
    /// `max_errors`. Time and memory are linear in the input.
    ///
    /// *Needs the Cargo feature `alloc`.*
    ///
    /// # Panics
    ///
    /// If `start` is not one of [`starts`](crate::Tables::starts).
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
                .take(tree_limit() + 1)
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
                .map(|(terminal, span)| (token(terminal), span))
                .take(tree_limit() + 1),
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
        if tokens.len() > tree_limit() {
            return Parse::too_large(self.tables, start);
        }
        if let (builder, None) = self.build(start, tokens, Extent::Whole) {
            input.push_trivia(self.tables, tokens);
            return Parse::valid(builder, start, input);
        }
        self.recover(
            start,
            Source::List {
                tokens,
                input: &input,
                position: 0,
            },
            input.blank(),
            None,
        )
    }
}
