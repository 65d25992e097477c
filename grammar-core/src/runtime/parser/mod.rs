//! The ready parser.
//!
//! `run` has the quick loop for each table, and is all that valid input meets. After an error,
//! `recover` works out a repaired input on the stacks of `machine`, with `complete` to say how an
//! unfinished sentence could go on. The quick loop then parses the repaired input, so that the tree
//! is restored like any other.

mod complete;
mod error;
mod machine;
mod recover;
mod run;
pub(crate) mod states;

use alloc::vec::Vec;
use core::ops::Range;

use self::complete::Completer;
pub use self::error::{Expected, SyntaxError};
use self::machine::Machine;

use self::run::{Input, Stopped, Token};
use super::tree::Tree;
use super::tree::restore::Builder;
use crate::tables::{Indexed, Parser, Vocabulary};

/// A tree, and the syntax errors that were met on the way to it.
#[derive(Clone)]
#[must_use]
pub struct Parse<'a, V: Vocabulary> {
    tree: Tree<'a, V>,
    errors: Vec<SyntaxError<V>>,
}

impl<'a, V: Vocabulary> Parse<'a, V> {
    /// The tree over the written rules. After errors, it is the tree of the repaired input.
    pub fn tree(&self) -> &Tree<'a, V> {
        &self.tree
    }

    /// The errors, in the order of their positions. The first is the one that [`Parser::check`]
    /// gives.
    pub fn errors(&self) -> &[SyntaxError<V>] {
        &self.errors
    }

    /// The tree, for a caller that has no use for that of a repaired input.
    ///
    /// # Errors
    ///
    /// The first error, if there is any.
    pub fn into_result(self) -> Result<Tree<'a, V>, SyntaxError<V>> {
        self.errors.into_iter().next().map_or(Ok(self.tree), Err)
    }
}

impl<V: Vocabulary> core::fmt::Debug for Parse<'_, V> {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        f.debug_struct("Parse")
            .field("tree", &self.tree)
            .field("errors", &self.errors)
            .finish()
    }
}

#[inline(always)]
fn token<T: Indexed>(terminal: impl Into<Option<T>>) -> Token {
    terminal.into().map(|terminal| terminal.index() as u32)
}

impl<'a, V: Vocabulary> Parser<'a, V> {
    /// Checks that `terminals` are a sentence of `start`. It builds no tree, and reads no further
    /// than the first error.
    ///
    /// # Errors
    ///
    /// The first token that cannot come, with the terminals that could have.
    ///
    /// # Panics
    ///
    /// If `start` is not one of [`Tables::starts`].
    #[track_caller]
    pub fn check(
        self,
        start: V::NonTerminal,
        terminals: impl IntoIterator<Item: Into<Option<V::Terminal>>>,
    ) -> Result<(), SyntaxError<V>> {
        run::run(
            self.tables,
            start,
            terminals.into_iter().map(token),
            Input::Whole,
            &mut (),
        )
        .map_err(|stopped| self.error(start, &stopped))
    }

    #[cold]
    fn error(self, start: V::NonTerminal, stopped: &Stopped) -> SyntaxError<V> {
        let mut machine = Machine::new(self.tables, start);
        let stack = machine.stack_of(&stopped.stack);
        SyntaxError::new(
            self.tables,
            stopped.position,
            stopped.found,
            &machine.expected(stack),
        )
    }

    /// Parses `terminals` as a sentence of `start`. It always gives a tree. An input that is no
    /// sentence is repaired by inserting and skipping tokens, with an error for each repair. Time
    /// and memory are linear in the input.
    ///
    /// # Panics
    ///
    /// If `start` is not one of [`Tables::starts`], or if the input ends inside a rule whose
    /// shortest sentence has more than 16,777,216 tokens.
    #[track_caller]
    pub fn parse(
        self,
        start: V::NonTerminal,
        terminals: impl IntoIterator<Item: Into<Option<V::Terminal>>>,
    ) -> Parse<'a, V> {
        self.parse_tokens(
            start,
            &terminals.into_iter().map(token).collect::<Vec<Token>>(),
        )
    }

    /// Like [`parse`](Self::parse), for terminals that each come with their span in the source. The
    /// nodes and the errors then have spans too.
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
        let (input, spans): (Vec<Token>, Vec<Range<usize>>) = terminals
            .into_iter()
            .map(|(terminal, span)| (token(terminal), span))
            .unzip();
        let mut parse = self.parse_tokens(start, &input);

        spans
            .into_iter()
            .for_each(|span| parse.tree.input.push_span(span));
        parse
            .errors
            .iter_mut()
            .for_each(|error| error.locate(&parse.tree.input));
        parse
    }

    #[track_caller]
    fn parse_tokens(self, start: V::NonTerminal, input: &[Token]) -> Parse<'a, V> {
        let mut builder = Builder::new(self.tables, input.len());
        match run::run(
            self.tables,
            start,
            input.iter().copied(),
            Input::Whole,
            &mut builder,
        ) {
            Ok(()) => Parse {
                tree: builder.finish_parse(start),
                errors: Vec::new(),
            },
            Err(_) => self.parse_repaired(start, input),
        }
    }

    #[cold]
    fn parse_repaired(self, start: V::NonTerminal, input: &[Token]) -> Parse<'a, V> {
        let tables = self.tables;
        let mut repaired = recover::repair(tables, start, input);
        let mut builder = Builder::new(tables, repaired.terminals.len());
        let extent = if repaired.is_unfinished {
            Input::Beginning
        } else {
            Input::Whole
        };
        let terminals = repaired.terminals.iter().copied().map(Some);
        // If the input ends too soon, the rest is derived from the grammar and not by the table,
        // whose settled conflicts could keep it from ever finishing.
        if let Err(stopped) = run::run(tables, start, terminals, extent, &mut builder) {
            let mut machine = Machine::new(tables, start);
            let stack = machine.stack_of(&stopped.stack);
            repaired.end_with(Completer::new(tables, start).finish(&machine, stack, &mut builder));
        }
        let error = |repair| SyntaxError::repaired(tables, input, repair);
        let errors = repaired.repairs.iter().map(error).collect();
        let mut tree = builder.finish_parse(start);
        let positions: Vec<Option<u32>> = repaired
            .positions
            .iter_mut()
            .map(|range| range.next().map(|at| at as u32))
            .collect();
        tree.locate(&positions);
        for position in repaired
            .repairs
            .iter()
            .flat_map(|repair| repair.edit.skipped.clone())
        {
            tree.input.push_extra(position, input[position], false);
        }
        Parse { tree, errors }
    }
}
