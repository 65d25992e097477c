//! The parser state that error recovery works on.
//!
//! All its states are nodes of the graph, which only grows at its end. So a [`Snapshot`] is a few
//! numbers, and stays valid while the parser tries something else. No tree is built: the repaired
//! input is parsed again for that.

use alloc::vec::Vec;

use super::View;
use super::cache::RunCache;
use super::glr::{Fork, Fuel, Round, Wanted};
use super::graph::{EMPTY, GraphSize, IN_GRAPH, StackGraph, StackId, Stacks, Top};
use super::lookahead::PossibleTerminal;
use super::walker::Walker;
use crate::tables::step::{AtConflict, Outcome, Sink};
use crate::tables::{Tables, Vocabulary};
use crate::util::hash::mix;

/// A parser between two tokens, which can return to any earlier point.
pub(crate) struct RecoveryState<'a, V: Vocabulary> {
    pub(crate) tables: &'a Tables<V>,
    pub(crate) start: V::NonTerminal,
    /// The current point. Assign any snapshot to go there, in O(1).
    pub(crate) now: Snapshot,
    graph: StackGraph,
    /// By node of the graph: a hash of its states, down the first links.
    fingerprints: Vec<u64>,
    cache: RunCache,
    round: Round,
    /// Scratch space for the states that one step pushes.
    pushed: Vec<u32>,
}

/// A point of a [`RecoveryState`].
#[derive(Clone, Copy)]
pub(crate) struct Snapshot {
    /// The only stack, or during a fork the one on which the fork began.
    top: Top,
    fork: Option<Fork>,
    fuel: Fuel,
    limit_reached_in: Option<u32>,
    /// The point belongs to one of the many repairs that are only tried. Its forks get little
    /// fuel, and any stack will do once that is spent.
    is_trial: bool,
}

impl Snapshot {
    pub(crate) fn for_trial(self) -> Self {
        Snapshot {
            fuel: self.fuel.min(Fuel::TRIAL),
            is_trial: true,
            ..self
        }
    }

    /// This point after the reductions that `next` is sure to cause.
    pub(crate) fn before_shifting(self, next: &PossibleTerminal) -> Self {
        Snapshot {
            top: next.top,
            ..self
        }
    }
}

impl<'a, V: Vocabulary> RecoveryState<'a, V> {
    pub(crate) fn new(tables: &'a Tables<V>, start: V::NonTerminal) -> Self {
        RecoveryState {
            tables,
            start,
            now: Snapshot {
                top: Top {
                    state: tables.first_state(start),
                    below: EMPTY,
                },
                fork: None,
                fuel: Fuel::default(),
                limit_reached_in: None,
                is_trial: false,
            },
            graph: StackGraph::default(),
            fingerprints: Vec::new(),
            cache: RunCache::default(),
            round: Round::default(),
            pushed: Vec::new(),
        }
    }

    #[inline]
    pub(crate) fn view(&self) -> View<'_, V> {
        View {
            tables: self.tables,
            start: self.start,
            stacks: self.graph.stacks(),
            cache: &self.cache,
            top: self.now.top,
            fork: self.now.fork,
            limit_reached_in: self.now.limit_reached_in,
        }
    }

    /// Gives the parser one terminal. If it is rejected, the state is unchanged. `counter` is told
    /// of the reductions outside forks, except for those that the cache jumps over.
    pub(crate) fn step(&mut self, terminal: u32, counter: &mut impl Sink) -> Outcome {
        let before = self.now;
        let mut outcome = match before.fork {
            Some(_) => Outcome::Forked,
            None => self.step_one_stack(terminal, AtConflict::Stop, counter),
        };
        if outcome == Outcome::Forked {
            outcome = self.step_all_stacks(terminal);
        }
        if outcome == Outcome::Rejected {
            self.now = before;
        }
        while let Some(node) = self.graph.nodes.get(self.fingerprints.len()) {
            self.fingerprints.push(self.fingerprint_of(node.top));
        }
        self.cache
            .cover(0, &self.graph, self.tables.terminals().len());
        outcome
    }

    /// Steps on `terminal`, and returns whether it was shifted. The end of input never is.
    pub(crate) fn shift(&mut self, terminal: u32, counter: &mut impl Sink) -> bool {
        terminal != self.tables.end() && self.step(terminal, counter) == Outcome::Shifted
    }

    pub(crate) fn graph_size(&self) -> GraphSize {
        self.graph.size()
    }

    /// Frees the stacks that were made since the graph had this size. Their snapshots are no
    /// longer valid, so the caller must go to an older one next.
    #[inline]
    pub(crate) fn release(&mut self, size: GraphSize) {
        self.graph.truncate(size);
        self.fingerprints.truncate(self.graph.nodes.len());
        self.cache.keep(0, self.graph.nodes.len());
    }

    /// A hash of the stack, or `None` during a fork.
    pub(crate) fn fingerprint(&self) -> Option<u64> {
        self.now
            .fork
            .is_none()
            .then(|| self.fingerprint_of(self.now.top))
    }

    /// A hash of the stack under the last token, and the nonterminal to which that token alone
    /// has to be reduced, if there is one. With `name:: "let" | "var"`, both keywords give the same
    /// result, so recovery tries only one of them.
    pub(crate) fn fingerprint_after_unit(&self) -> Option<(u64, u32)> {
        let top = Some(self.now.top).filter(|_| self.now.fork.is_none())?;
        let (_, record) = self.tables.actions()?.row(top.state).unit()?;
        let under = self.graph.stacks().pop(top)?;
        Some((self.fingerprint_of(under), record.nonterminal))
    }

    /// The number of states under the top of the lowest stack.
    pub(crate) fn depth(&self) -> u32 {
        self.graph.depth(self.view().lowest_top().below)
    }

    fn fingerprint_of(&self, top: Top) -> u64 {
        let node = top.below.checked_sub(IN_GRAPH);
        mix(
            node.map_or(0, |node| self.fingerprints[node as usize]),
            u64::from(top.state),
        )
    }

    fn step_one_stack(
        &mut self,
        terminal: u32,
        at_conflict: AtConflict,
        counter: &mut impl Sink,
    ) -> Outcome {
        let stacks: Stacks<'_> = self.graph.stacks();
        let mut walker = Walker::new(stacks, &self.cache, self.now.top, Some(&mut self.pushed));
        let outcome = walker.step(self.tables, terminal, at_conflict, counter);
        let Top { state, below } = walker.top;
        let below: StackId = self.graph.push_all(below, self.pushed.drain(..));
        self.now.top = Top { state, below };
        outcome
    }

    fn step_all_stacks(&mut self, terminal: u32) -> Outcome {
        // Default reductions can empty a deep stack before a terminal is rejected. Recovery tries
        // many terminals, so it asks first, and that answer is cached.
        if self.cache.is_in_use() && !self.view().accepts(terminal) {
            return Outcome::Rejected;
        }
        self.round.fuel = self.now.fuel.with_one_more_token();
        let outcome = self.run_round(terminal, Wanted::AllParses);
        if self.round.fuel.is_spent() {
            return self.cut_fork_short(terminal);
        }
        if outcome != Outcome::Rejected {
            self.now.fuel = self.round.fuel;
            if let Some(top) = self.shift_all(terminal) {
                let least = if self.now.is_trial {
                    Fuel::LITTLE
                } else {
                    Fuel::AFTER_FORK
                };
                self.now.fuel = self.now.fuel.max(least);
                self.now.top = top;
                self.now.fork = None;
            }
        }
        outcome
    }

    fn run_round(&mut self, terminal: u32, wanted: Wanted) -> Outcome {
        let Snapshot { top, fork, .. } = self.now;
        let stacks = self.graph.stacks();
        let heads = stacks.heads(top, fork);
        self.round
            .run(self.tables, &self.cache, heads, terminal, wanted)
    }

    /// Makes the shifts of the last round. Returns the stack if only one is left.
    fn shift_all(&mut self, terminal: u32) -> Option<Top> {
        let fork = self
            .graph
            .shift_all(&mut self.round, terminal, self.now.fork);
        self.now.fork = Some(fork);
        self.graph.only_stack(fork)
    }

    /// Steps on one of the stacks, since the fuel does not suffice for all. Outside a trial it is
    /// the stack that `Glr::cut_fork_short` will keep when the repaired input is parsed.
    #[cold]
    fn cut_fork_short(&mut self, terminal: u32) -> Outcome {
        let view = self.view();
        let heads = view.stacks.heads(view.top, view.fork);
        let Some(&shifting) = heads
            .shifting(self.tables, &self.cache, terminal, Wanted::OneShift)
            .first()
        else {
            return Outcome::Rejected;
        };
        self.now.limit_reached_in = Some(self.round.last_production);
        if self.now.is_trial {
            self.now.fuel = Fuel::NONE;
            self.now.top = shifting;
            self.now.fork = None;
            let outcome = self.run_round(terminal, Wanted::OneParse);
            self.shift_all(terminal);
            return outcome;
        }
        self.now.fuel = Fuel::LITTLE;
        let heads = self.graph.stacks().heads(self.now.top, self.now.fork);
        if let Some(terminals) = heads.parsed_by_first_actions(self.tables, &self.cache, terminal) {
            self.now.fork = None;
            let step =
                |_, terminal: u32| self.step_one_stack(terminal, AtConflict::TakeFirst, &mut ());
            return terminals.into_iter().fold(Outcome::Rejected, step);
        }
        let outcome = self.run_round(terminal, Wanted::OneParse);
        let fork = self
            .graph
            .shift_all(&mut self.round, terminal, self.now.fork.take());
        let mut path: Vec<(u32, u32)> = Vec::new();
        let base = self.graph.path(self.graph.lowest_head(fork), &mut path);
        let stack = self
            .graph
            .push_all(base, path.iter().map(|&(state, _)| state));
        self.now.top = self.graph.stacks().top_of(stack);
        outcome
    }
}
