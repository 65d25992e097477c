//! The parser state that error recovery works on.
//!
//! All its states are nodes of the graph, which only grows at its end. So a [`Snapshot`] is a few
//! numbers, and stays valid while the parser tries something else. No tree is built: the repaired
//! input is parsed again for that.

use alloc::boxed::Box;
use alloc::vec::Vec;

use super::View;
use super::cache::RunCache;
use super::glr::{Cut, Fork, Fuel, Round, Wanted};
use super::graph::{EMPTY, GraphSize, IN_GRAPH, StackGraph, StackId, Stacks, Top};
use super::lookahead::PossibleTerminal;
use super::walker::Walker;
use crate::tables::step::{AtConflict, Outcome, Sink};
use crate::tables::{Indexed, Tables, Vocabulary, may_have};
use crate::util::hash::mix;

/// A [`RecoveryState`] of any grammar. The search for repairs sees only this, so it is compiled
/// once.
pub(crate) trait Machine {
    /// The current point.
    fn now(&self) -> Snapshot;

    /// Goes to any earlier point, in O(1).
    fn go_to(&mut self, snapshot: Snapshot);

    /// Gives the parser one terminal. If it is rejected, the state is unchanged.
    fn step(&mut self, terminal: u32) -> Outcome;

    /// The reductions of the last step outside a fork, except for those that the cache jumps over.
    fn reductions(&self) -> usize;

    fn accepts(&self, terminal: u32) -> bool;

    /// What [`View::expected`] gives, and the production in which the GLR parser last met its
    /// limit.
    fn expected(&self) -> (Vec<(u32, Vec<u32>)>, Option<u32>);

    fn possible_terminals(&self) -> Vec<PossibleTerminal>;

    /// The beginning of a shortest completion.
    fn completion(&self) -> Vec<u32>;

    fn graph_size(&self) -> GraphSize;

    /// Frees the stacks that were made since the graph had this size. Their snapshots are no longer
    /// valid, so the caller must go to an older one next.
    fn release(&mut self, size: GraphSize);

    /// A hash of the stack, or `None` during a fork.
    fn fingerprint(&self) -> Option<u64>;

    /// A hash of the stack under the last token, and of the nonterminal to which that token alone
    /// has to be reduced, if there is one. With `name:: "let" | "var"`, both keywords give the same
    /// result, so recovery tries only one of them.
    fn fingerprint_after_unit(&self) -> Option<u64>;

    /// The number of states under the top of the lowest stack.
    fn depth(&self) -> u32;

    /// Whether `first` and `second` are operators of one precedence level that does not chain.
    fn cannot_chain(&self, first: u32, second: u32) -> bool;
}

struct ReductionCounter(usize);

impl Sink for ReductionCounter {
    const RECORDS: bool = false;

    fn reduce(&mut self, _production: u32) {
        self.0 += 1;
    }
}

/// A parser between two tokens, which can return to any earlier point.
pub(crate) struct RecoveryState<'a, V: Vocabulary> {
    tables: &'a Tables<V>,
    start: V::NonTerminal,
    now: Snapshot,
    reductions: ReductionCounter,
    graph: StackGraph,
    /// By node of the graph: a hash of its states, down the first links.
    fingerprints: Vec<u64>,
    cache: RunCache,
    /// This is made at the first conflict.
    round: Option<Box<Round>>,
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
            round: None,
            reductions: ReductionCounter(0),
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

    fn fingerprint_of(&self, top: Top) -> u64 {
        let node = top.below.checked_sub(IN_GRAPH);
        mix(
            node.map_or(0, |node| self.fingerprints[node as usize]),
            u64::from(top.state),
        )
    }

    fn step_one_stack(&mut self, terminal: u32, at_conflict: AtConflict) -> Outcome {
        let stacks: Stacks<'_> = self.graph.stacks();
        let mut walker = Walker::new(stacks, &self.cache, self.now.top, Some(&mut self.pushed));
        let outcome = walker.step(self.tables, terminal, at_conflict, &mut self.reductions);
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
        let mut round = self.round.take().unwrap_or_default();
        round.fuel = self.now.fuel.with_one_more_token();
        let mut outcome = self.run_round(&mut round, terminal, Wanted::AllParses);
        if round.fuel.is_spent() {
            outcome = self.keep_one_stack(&mut round, terminal);
        } else if outcome != Outcome::Rejected {
            self.now.fuel = round.fuel;
            let fork = self.shift_all(&mut round, terminal);
            if let Some(top) = self.graph.only_stack(fork) {
                (self.now.top, self.now.fork) = (top, None);
            }
        }
        self.round = Some(round);
        outcome
    }

    fn run_round(&self, round: &mut Round, terminal: u32, wanted: Wanted) -> Outcome {
        let heads = self.graph.stacks().heads(self.now.top, self.now.fork);
        round.run(self.tables, &self.cache, heads, terminal, wanted)
    }

    /// Makes the shifts of the last round.
    fn shift_all(&mut self, round: &mut Round, terminal: u32) -> Fork {
        *self
            .now
            .fork
            .insert(self.graph.shift_all(round, terminal, self.now.fork))
    }

    /// Steps on one of the stacks, since the fuel does not suffice for all. Outside a trial it is
    /// the one that the parse of the repaired input will keep.
    #[cold]
    fn keep_one_stack(&mut self, round: &mut Round, terminal: u32) -> Outcome {
        let heads = self.graph.stacks().heads(self.now.top, self.now.fork);
        self.now.limit_reached_in = Some(round.last_production);
        self.now.fuel = if self.now.is_trial {
            Fuel::NONE
        } else {
            Fuel::LITTLE
        };
        if self.now.is_trial {
            let shifting = heads.shifting(self.tables, &self.cache, terminal, Wanted::OneShift);
            let Some(&top) = shifting.first() else {
                return Outcome::Rejected;
            };
            (self.now.top, self.now.fork) = (top, None);
        } else {
            match heads.cut_short(self.tables, &self.cache, terminal) {
                Cut::Rejected => return Outcome::Rejected,
                Cut::FirstActions { terminals, .. } => {
                    self.now.fork = None;
                    let step =
                        |_, terminal: u32| self.step_one_stack(terminal, AtConflict::TakeFirst);
                    return terminals.into_iter().fold(Outcome::Rejected, step);
                }
                Cut::FirstShift => {}
            }
        }
        let outcome = self.run_round(round, terminal, Wanted::OneParse);
        let fork = self.shift_all(round, terminal);
        if !self.now.is_trial {
            let mut path: Vec<(u32, u32)> = Vec::new();
            let base = self.graph.path(self.graph.lowest_head(fork), &mut path);
            let stack = self
                .graph
                .push_all(base, path.iter().map(|&(state, _)| state));
            (self.now.top, self.now.fork) = (self.graph.stacks().top_of(stack), None);
        }
        outcome
    }
}

impl<V: Vocabulary> Machine for RecoveryState<'_, V> {
    fn now(&self) -> Snapshot {
        self.now
    }

    fn go_to(&mut self, snapshot: Snapshot) {
        self.now = snapshot;
    }

    fn step(&mut self, terminal: u32) -> Outcome {
        let before = self.now;
        self.reductions.0 = 0;
        let mut outcome = match before.fork {
            Some(_) => Outcome::Forked,
            None => self.step_one_stack(terminal, AtConflict::Stop),
        };
        if may_have!(V::CONFLICTS) && outcome == Outcome::Forked {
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

    fn reductions(&self) -> usize {
        self.reductions.0
    }

    fn accepts(&self, terminal: u32) -> bool {
        self.view().accepts(terminal)
    }

    fn expected(&self) -> (Vec<(u32, Vec<u32>)>, Option<u32>) {
        (self.view().expected(), self.now.limit_reached_in)
    }

    fn possible_terminals(&self) -> Vec<PossibleTerminal> {
        self.view().possible_terminals()
    }

    fn completion(&self) -> Vec<u32> {
        self.view().beginning_of_completion()
    }

    fn graph_size(&self) -> GraphSize {
        self.graph.size()
    }

    fn release(&mut self, size: GraphSize) {
        self.graph.truncate(size);
        self.fingerprints.truncate(self.graph.nodes.len());
        self.cache.keep(0, self.graph.nodes.len());
    }

    fn fingerprint(&self) -> Option<u64> {
        self.now
            .fork
            .is_none()
            .then(|| self.fingerprint_of(self.now.top))
    }

    fn fingerprint_after_unit(&self) -> Option<u64> {
        let top = Some(self.now.top).filter(|_| self.now.fork.is_none())?;
        let (_, record) = self.tables.actions()?.row(top.state).unit()?;
        let under = self.graph.stacks().pop(top)?;
        Some(mix(self.fingerprint_of(under), record.nonterminal.into()))
    }

    fn depth(&self) -> u32 {
        self.graph.depth(self.view().lowest_top().below)
    }

    fn cannot_chain(&self, first: u32, second: u32) -> bool {
        let level = |rule: &V::NonTerminal, terminal: u32| {
            let operator = self
                .tables
                .__operator(rule.index(), terminal as usize, true)?;
            (!operator.chains()).then_some(operator.left_power())
        };
        let has_both =
            |rule| level(rule, first).is_some_and(|power| level(rule, second) == Some(power));
        may_have!(V::OPERATORS) && self.tables.nonterminal_values().iter().any(has_both)
    }
}
