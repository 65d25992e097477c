//! The engine under every parser of the library. It works with any table.
//!
//! There are two kinds of parser state. [`ParserState`] only moves forwards, keeps its stack in an
//! array, and gives its shifts and reductions to a sink. `run` is its fast loop over a whole input.
//! [`RecoveryState`] can go back to any earlier point, and builds nothing.
//!
//! Both give a [`View`] of themselves, on which `lookahead` answers questions about the next
//! terminal and `complete` makes up the rest of a sentence. `walker` steps a table on a view
//! without changing it, and `cache` keeps that quick on a deep stack. `glr` handles the conflicts
//! of a generalized table, with the stacks in a `graph`.

mod cache;
mod complete;
mod glr;
mod graph;
mod lookahead;
mod recovery_state;
mod run;
mod walker;

use alloc::boxed::Box;
use alloc::vec::Vec;

use self::cache::RunCache;
pub(crate) use self::glr::Strategy;
use self::glr::{Fork, Glr};
use self::graph::{NO_GRAPH, Stacks, Top};
pub(crate) use self::recovery_state::{Machine, RecoveryState, Snapshot};
pub(crate) use self::run::{Extent, Found};
use crate::tables::step::{AtConflict, Outcome, Sink};
use crate::tables::{Tables, Vocabulary, may_have};
use crate::util::stack::PlainStack;

/// A parser between two tokens.
#[derive(Clone)]
pub(crate) struct ParserState<'a, V: Vocabulary> {
    pub(crate) tables: &'a Tables<V>,
    pub(crate) start: V::NonTerminal,
    /// The only stack, or during a fork the one on which the fork began.
    stack: PlainStack,
    /// This is made at the first conflict.
    glr: Option<Box<Glr>>,
    cache: RunCache,
}

/// A parser state of either kind, borrowed for reading.
#[derive(Clone, Copy)]
pub(crate) struct View<'s, V: Vocabulary> {
    tables: &'s Tables<V>,
    start: V::NonTerminal,
    stacks: Stacks<'s>,
    cache: &'s RunCache,
    /// The only stack, or during a fork the one on which the fork began.
    top: Top,
    fork: Option<Fork>,
    /// The production that the GLR parser was reducing when it last ran out of fuel.
    pub(crate) limit_reached_in: Option<u32>,
}

impl<'a, V: Vocabulary> ParserState<'a, V> {
    /// The state before the first token of a `start`.
    #[track_caller]
    #[inline]
    pub(crate) fn new(tables: &'a Tables<V>, start: V::NonTerminal) -> Self {
        ParserState {
            tables,
            start,
            stack: PlainStack::new(tables.first_state(start)),
            glr: None,
            cache: RunCache::default(),
        }
    }

    #[inline]
    pub(crate) fn view(&self) -> View<'_, V> {
        let glr = self.glr.as_deref();
        View {
            tables: self.tables,
            start: self.start,
            stacks: Stacks {
                plain: &self.stack.below,
                graph: glr.map_or(&NO_GRAPH, |glr| &glr.graph),
            },
            cache: &self.cache,
            top: Top::of(&self.stack),
            fork: glr.and_then(|glr| glr.fork),
            limit_reached_in: glr.and_then(|glr| glr.limit_reached_in),
        }
    }

    /// Whether `terminal` can come next.
    pub(crate) fn accepts(&self, terminal: u32) -> bool {
        self.view().accepts(terminal)
    }

    /// Gives the parser one terminal. If it is rejected the state is unchanged, but `sink` may
    /// already have received some reductions.
    #[inline(always)]
    pub(crate) fn step<S: Sink>(&mut self, terminal: u32, sink: &mut S) -> Outcome {
        let tables = self.tables;
        let stack = &mut self.stack;
        let before = (stack.height, stack.top);
        stack.lowest_write = stack.height;
        let outcome = step_or_fork(
            tables,
            stack,
            &mut self.glr,
            Strategy::AllActions,
            terminal,
            sink,
        );
        if outcome == Outcome::Rejected {
            (stack.height, stack.top) = before;
            return outcome;
        }
        let has_graph = tables.has_conflicts() && self.glr.is_some();
        if !has_graph && !self.cache.is_needed(stack.height) {
            return outcome;
        }
        let graph = self.glr.as_ref().map_or(&NO_GRAPH, |glr| &glr.graph);
        self.cache
            .keep(stack.lowest_write.min(stack.height), graph.nodes.len());
        self.cache
            .cover(stack.height, graph, tables.terminals().len());
        outcome
    }

    /// Steps on a token of the input, and returns whether it was shifted. Text that is no token
    /// (`None`) and the end of input are never shifted.
    #[inline(always)]
    pub(crate) fn shift(&mut self, token: Option<u32>, sink: &mut impl Sink) -> bool {
        token.is_some_and(|terminal| {
            terminal != self.tables.end() && self.step(terminal, sink) == Outcome::Shifted
        })
    }

    /// Shifts `token` if it can come. If it cannot, `sink` receives no reduction either.
    #[inline]
    pub(crate) fn shift_if_accepted(&mut self, token: Option<u32>, sink: &mut impl Sink) -> bool {
        token.is_some_and(|terminal| self.accepts(terminal)) && self.shift(token, sink)
    }

    /// Ends the parse, and returns the terminals that had to be made up to complete the sentence.
    ///
    /// They are derived from the grammar and not by the table, whose resolved conflicts could keep
    /// it from ever accepting.
    pub(crate) fn finish(mut self, sink: &mut impl Sink) -> Vec<u32> {
        if self.accepts(self.tables.end()) {
            self.step(self.tables.end(), sink);
            return Vec::new();
        }
        if may_have!(V::CONFLICTS)
            && let Some(glr) = &mut self.glr
        {
            glr.end_fork(self.tables, &mut self.stack, Outcome::Shifted, sink);
        }
        self.view().complete(sink)
    }
}

/// Steps the table on the plain stack. The GLR parser takes over at a conflict, and keeps control
/// until only one stack is left.
#[inline(always)]
fn step_or_fork<V: Vocabulary>(
    tables: &Tables<V>,
    stack: &mut PlainStack,
    glr: &mut Option<Box<Glr>>,
    strategy: Strategy,
    terminal: u32,
    sink: &mut impl Sink,
) -> Outcome {
    if const { V::IS_CONSTANT && V::CONFLICTS.is_empty() } {
        return tables.step(stack, terminal, AtConflict::Stop, sink);
    }
    let is_forked = tables.has_conflicts() && glr.as_ref().is_some_and(|glr| glr.fork.is_some());
    if !is_forked {
        let outcome = tables.step(stack, terminal, AtConflict::Stop, sink);
        if outcome != Outcome::Forked {
            return outcome;
        }
    }
    // The call borrows a moved stack, so that the caller's can stay in registers.
    let mut lent = core::mem::take(stack);
    let outcome = glr
        .get_or_insert_with(|| Glr::new(strategy))
        .step(tables, &mut lent, terminal, sink);
    *stack = lent;
    outcome
}
