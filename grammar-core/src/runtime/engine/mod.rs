//! The engine under every parser of the library: one parser state, for any table.
//!
//! [`ParserState`] offers `step`, `accepts`, `snapshot` and `rollback`. `run` is its fast loop over
//! a whole input, `lookahead` answers questions about the next terminal, `complete` makes up the
//! rest of a sentence, and `glr` handles the forks of a generalized table.
//!
//! The states lie in an array, `stack`. The `graph` on top of it holds the stacks of a GLR parse,
//! and all that is pushed after a snapshot. `walker` steps over both without changing them, and
//! `cache` keeps that quick on a deep stack.

mod cache;
mod complete;
mod glr;
mod graph;
mod lookahead;
mod run;
mod walker;

use alloc::boxed::Box;
use alloc::vec::Vec;

use self::cache::RunCache;
use self::glr::{Fork, Fuel, Workspace};
pub(crate) use self::graph::GraphSize;
use self::graph::{StackGraph, Stacks, Top};
pub(crate) use self::run::{Extent, Found, Stopped};
use self::walker::Walker;
use crate::tables::step::{AtFork, Outcome, Sink};
use crate::tables::{Tables, Vocabulary};
use crate::util::stack::PlainStack;

/// A parser between two tokens.
#[derive(Clone)]
pub(crate) struct ParserState<'a, V: Vocabulary> {
    pub(crate) tables: &'a Tables<V>,
    pub(crate) start: V::NonTerminal,
    stack: PlainStack,
    graph: StackGraph,
    now: Snapshot,
    /// A snapshot has been taken, so `stack` no longer changes, and pushes go to the graph.
    is_frozen: bool,
    cache: RunCache,
    /// Scratch space for the states that a step pushes on the graph.
    pushed: Vec<u32>,
    /// It is made at the first fork.
    workspace: Option<Box<Workspace>>,
}

/// A point that a [`ParserState`] can go back to, in O(1).
#[derive(Clone, Copy)]
pub(crate) struct Snapshot {
    /// The one stack, or during a fork the one on which it began. It counts only once the state is
    /// frozen; until then the plain stack has it.
    top: Top,
    fork: Option<Fork>,
    fuel: Fuel,
    /// A production that was being reduced when the GLR parser last ran out of fuel.
    limit: Option<u32>,
}

impl Snapshot {
    /// The same point with little fuel, for one of the many repairs that recovery only tries.
    pub(crate) fn for_trial(self) -> Self {
        Snapshot {
            fuel: self.fuel.for_trial(),
            ..self
        }
    }
}

impl<'a, V: Vocabulary> ParserState<'a, V> {
    /// The state before the first token of a `start`.
    #[track_caller]
    #[inline]
    pub(crate) fn new(tables: &'a Tables<V>, start: V::NonTerminal) -> Self {
        Self::with_stack(tables, start, PlainStack::new(tables.first_state(start)))
    }

    #[inline]
    fn with_stack(tables: &'a Tables<V>, start: V::NonTerminal, stack: PlainStack) -> Self {
        let top = Top {
            state: stack.top,
            below: graph::EMPTY,
        };
        ParserState {
            tables,
            start,
            stack,
            graph: StackGraph::default(),
            now: Snapshot {
                top,
                fork: None,
                fuel: Fuel::FULL,
                limit: None,
            },
            is_frozen: false,
            cache: RunCache::default(),
            pushed: Vec::new(),
            workspace: None,
        }
    }

    /// Gives the parser one terminal. If it is rejected the state is unchanged, but reductions may
    /// already have been emitted. After a snapshot, `sink` does not get the whole parse.
    #[inline(always)]
    pub(crate) fn step(&mut self, terminal: u32, sink: &mut impl Sink) -> Outcome {
        let before = self.top();
        self.stack.lowest_write = self.stack.height;
        let mut outcome = match self.is_forked() {
            true => Outcome::Forked,
            false => self.step_one_stack(terminal, AtFork::Stop, sink),
        };
        if outcome == Outcome::Forked {
            // Default reductions can empty a deep stack before a terminal is rejected. Recovery
            // tries many terminals, so it asks first, which is cached.
            let asks_first = self.is_frozen && self.cache.is_in_use();
            outcome = match asks_first && !self.accepts(terminal) {
                true => Outcome::Rejected,
                false => self.step_all_stacks(terminal, sink),
            };
        }
        if outcome == Outcome::Rejected {
            self.set_top(before);
        } else {
            self.update_cache();
        }
        outcome
    }

    /// Steps on a token of the input, and returns whether it was shifted. `None` is text that is no
    /// token, and the end of input is no token either.
    #[inline(always)]
    pub(crate) fn shift(&mut self, token: Option<u32>, sink: &mut impl Sink) -> bool {
        token.is_some_and(|terminal| {
            terminal != self.tables.end() && self.step(terminal, sink) == Outcome::Shifted
        })
    }

    /// The same, but `sink` gets nothing for a token that is rejected.
    #[inline]
    pub(crate) fn shift_if_accepted(&mut self, token: Option<u32>, sink: &mut impl Sink) -> bool {
        token.is_some_and(|terminal| self.accepts(terminal)) && self.shift(token, sink)
    }

    /// The current point. Any number of snapshots can be kept, and used in any order.
    #[inline]
    pub(crate) fn snapshot(&mut self) -> Snapshot {
        self.now.top = self.top();
        self.is_frozen = true;
        self.now
    }

    /// Goes to a point that [`snapshot`](Self::snapshot) gave, be it earlier or later.
    #[inline]
    pub(crate) fn rollback(&mut self, snapshot: Snapshot) {
        self.now = snapshot;
    }

    pub(crate) fn graph_size(&self) -> GraphSize {
        self.graph.size()
    }

    /// Frees the stacks that were made since the graph had this size. That ends their snapshots, so
    /// the next call must be a rollback to an older one.
    #[inline]
    pub(crate) fn release(&mut self, size: GraphSize) {
        self.graph.truncate(size);
        self.cache.keep(self.stack.height, self.graph.nodes.len());
    }

    /// A production that was being reduced when the GLR parser last ran out of fuel, if it ever
    /// has.
    pub(crate) fn limit_reached_in(&self) -> Option<u32> {
        self.now.limit
    }

    /// A number that equal stacks share, unless there are several stacks. It needs a snapshot.
    pub(crate) fn fingerprint(&self) -> Option<u64> {
        (!self.is_forked()).then(|| self.graph.fingerprint(self.top()))
    }

    /// The number of states under the top of the lowest stack.
    pub(crate) fn depth(&self) -> u32 {
        self.graph.depth(self.lowest_top().below)
    }

    #[inline(always)]
    fn is_forked(&self) -> bool {
        // With constant tables, the first test is made at compile time.
        !self.tables.forks().is_empty() && self.now.fork.is_some()
    }

    #[inline(always)]
    fn top(&self) -> Top {
        match self.is_frozen {
            true => self.now.top,
            false => Top {
                state: self.stack.top,
                below: self.stack.height as u32,
            },
        }
    }

    #[inline(always)]
    fn set_top(&mut self, top: Top) {
        if self.is_frozen {
            self.now.top = top;
        } else {
            self.stack.top = top.state;
            self.stack.height = top.below as usize;
        }
    }

    #[inline(always)]
    fn stacks(&self) -> Stacks<'_> {
        Stacks {
            plain: &self.stack.below,
            graph: &self.graph,
        }
    }

    #[inline(always)]
    fn step_one_stack(&mut self, terminal: u32, at_fork: AtFork, sink: &mut impl Sink) -> Outcome {
        match self.is_frozen {
            false => self.tables.step(&mut self.stack, terminal, at_fork, sink),
            true => self.step_frozen(terminal, at_fork, sink),
        }
    }

    #[inline(never)]
    fn step_frozen(&mut self, terminal: u32, at_fork: AtFork, sink: &mut impl Sink) -> Outcome {
        let stacks = Stacks {
            plain: &self.stack.below,
            graph: &self.graph,
        };
        let mut walker = Walker::new(stacks, &self.cache, self.now.top, Some(&mut self.pushed));
        let outcome = walker.step(self.tables, terminal, at_fork, sink);
        let Top { state, below } = walker.top;
        self.now.top = Top {
            state,
            below: self.graph.push_all(below, self.pushed.drain(..)),
        };
        self.graph.hash_new_nodes();
        outcome
    }

    #[inline(always)]
    fn update_cache(&mut self) {
        let height = self.stack.height;
        let nodes = self.graph.nodes.len();
        let depth = self
            .graph
            .nodes
            .last()
            .map_or(height, |node| self.graph.depth(node.top.below) as usize);
        self.cache.keep(self.stack.lowest_write.min(height), nodes);
        self.cache
            .cover(height, nodes, depth, self.tables.terminals().len());
    }
}
