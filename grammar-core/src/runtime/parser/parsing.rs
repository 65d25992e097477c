//! A parse in progress, which takes one token at a time.

use alloc::vec::Vec;
use core::fmt;
use core::ops::Range;

use super::parse::Parse;
use super::read::mistake;
use super::token;
use crate::runtime::engine::{Found, ParserState};
use crate::runtime::errors::expected::Expectation;
use crate::runtime::errors::mistake::{Mistake, Site};
use crate::runtime::errors::{Expected, SyntaxError};
use crate::runtime::tree::builder::TreeBuilder;
use crate::runtime::tree::input::Input;
use crate::tables::work::tree_limit;
use crate::tables::{Indexed, Parser, Vocabulary};

/// A parse in progress, from [`Parser::begin`]. A clone continues from the same point, and takes
/// time in proportion to the tree so far.
///
/// *Needs the Cargo feature `alloc`.*
///
/// ```
/// # #[cfg(feature = "std")] {
/// use grammar_core::{Grammar, Options};
///
/// let grammar: Grammar = "pair:: 'a' 'b'".parse()?;
/// let tables = grammar.compile(Options::new().shift_reduce(true))?;
/// let [a, b] = ["a", "b"].map(|text| tables.terminal_for_literal(text).unwrap());
///
/// let mut parsing = tables.parser().unwrap().begin(tables.start());
/// parsing.push(a, 0..1)?;
/// assert!(parsing.accepts(b) && parsing.push(a, 1..2).is_err());
/// parsing.push(b, 1..2)?;
/// assert!(parsing.finish().errors().is_empty());
/// # }
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
#[must_use]
pub struct Parsing<'a, V: Vocabulary> {
    state: ParserState<'a, V>,
    builder: TreeBuilder<'a, V>,
    input: Input,
}

impl<'a, V: Vocabulary> Parser<'a, V> {
    /// Begins a parse of `start` that takes one token at a time.
    ///
    /// *Needs the Cargo feature `alloc`.*
    ///
    /// # Panics
    ///
    /// If `start` is not one of [`starts`](crate::Tables::starts).
    #[track_caller]
    pub fn begin(self, start: V::NonTerminal) -> Parsing<'a, V> {
        let tables = self.tables;
        Parsing {
            state: ParserState::new(tables, start),
            builder: TreeBuilder::new(tables, 0),
            input: Input::with_capacity(0),
        }
    }
}

impl<'a, V: Vocabulary> Parsing<'a, V> {
    /// Whether `terminal` can come next. Trivia always can, and the end of input can if the tokens
    /// so far are a sentence.
    pub fn accepts(&self, terminal: V::Terminal) -> bool {
        self.state.tables.is_trivia(terminal) || self.state.accepts(terminal.index() as u32)
    }

    /// Exactly the terminals that can come next, with the end of input and without trivia.
    pub fn expected(&self) -> Expected<V> {
        let (tables, expectation) = (self.state.tables, Expectation::of(self.state.view()));
        Expected::new(tables, &expectation, expectation.list(tables, None))
    }

    /// Adds a token with its span. `None` is text that is no token.
    ///
    /// # Errors
    ///
    /// If the token cannot come, in which case nothing has changed. The end of input is no token:
    /// call [`finish`](Self::finish).
    pub fn push(
        &mut self,
        terminal: impl Into<Option<V::Terminal>>,
        span: Range<usize>,
    ) -> Result<(), SyntaxError<V>> {
        let tables = self.state.tables;
        let token = token(terminal);
        let position = self.input.len();
        if position >= tree_limit() {
            return Err(SyntaxError::one(tables, None, Mistake::past_tree_limit()));
        } else if tables.skips(token) {
            self.input.push_extra(position, token, true);
        } else if !self.state.shift_if_accepted(token, &mut self.builder) {
            let site = Site {
                position,
                found: Found::Token(token),
                span,
            };
            return Err(SyntaxError::one(tables, None, mistake(&self.state, site)));
        }
        self.input.push_span(span);
        Ok(())
    }

    /// Ends the input. If it stops short of a sentence, it is completed, with an error.
    pub fn finish(self) -> Parse<'a, V> {
        let Parsing {
            state,
            mut builder,
            input,
        } = self;
        let (start, mut missing) = (state.start, Vec::new());
        if state.accepts(state.tables.end()) {
            state.finish(&mut builder);
            return Parse::valid(builder, start, input);
        }
        let mut mistake = mistake(&state, Site::new(&input, input.len(), Found::End));
        mistake.edit.inserted = builder.finish(state, &mut missing);
        Parse::repaired(builder, start, input, &missing, alloc::vec![mistake], None)
    }
}

impl<V: Vocabulary> fmt::Debug for Parsing<'_, V> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Parsing")
            .field("start", &self.state.start)
            .field("tokens", &self.input.len())
            .finish_non_exhaustive()
    }
}
