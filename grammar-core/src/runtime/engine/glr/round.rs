//! Makes the reductions that one terminal allows on all stacks, and finds the states that shift it.
//!
//! A round only reads the graph, so it also serves to ask whether a terminal can come.

use alloc::collections::{BTreeMap, BTreeSet};
use alloc::vec::Vec;
use core::ops::Range;

use super::forest::{EMITTED, Forest};
use super::fuel::Fuel;
use super::heads::Heads;
use crate::runtime::engine::cache::{DEAD_END, RunCache, RunKind, SHORT_RUN};
use crate::runtime::engine::graph::{Edge, NO_MORE, StackId, Stacks, Top};
use crate::tables::layout::action::{RawAction, ReduceRecord};
use crate::tables::layout::conflict::{Branch, Rank};
use crate::tables::step::Outcome;
use crate::tables::work::count_steps;
use crate::tables::{Actions, Tables, Vocabulary};

/// What a round is to find. Only `AllParses` is limited by fuel. The others need no limit, since
/// they visit each node at most once for each production.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Wanted {
    /// Every shift, with every derivation. The round ends unfinished if the fuel runs out.
    AllParses,
    /// The shift that takes the fewest reductions, with one derivation.
    OneParse,
    /// Any shift. The cache may jump over reductions.
    OneShift,
    /// Any shift, and also every shift that takes few reductions.
    NearbyShifts,
}

#[derive(Clone, Copy)]
pub(super) struct Shift {
    pub(super) edge: u32,
    pub(super) from: u32,
    pub(super) to: u32,
    pub(super) rank: Rank,
}

struct RoundInput<'s, V: Vocabulary> {
    actions: Actions<'s, V>,
    stacks: Stacks<'s>,
    cache: &'s RunCache,
    terminal: u32,
    wanted: Wanted,
}

impl<V: Vocabulary> RoundInput<'_, V> {
    /// Whether the terminal is in the FOLLOW set of the reduced nonterminal.
    #[inline(always)]
    fn can_follow(&self, record: ReduceRecord) -> bool {
        let tables = self.actions.tables;
        tables
            .production_at(record.production)
            .lhs()
            .follow()
            .contains(tables.terminals()[self.terminal as usize])
    }

    /// An edge for the stack `top`, whose last symbol has no derivation in the forest.
    #[inline]
    fn edge_without_symbol(&self, top: Top) -> Edge {
        // The first state of a parse has nothing under it, and makes no reduction.
        let under = self.stacks.pop(top).map_or(top.state, |lower| lower.state);
        Edge {
            top,
            under,
            symbol: EMITTED,
        }
    }

    /// The edge after a reduction that has uncovered `below`, whose top state is `under`.
    #[inline(always)]
    fn goto(&self, below: StackId, under: u32, record: ReduceRecord) -> Edge {
        let state = self.actions.after(under, record);
        Edge {
            top: Top { state, below },
            under,
            symbol: EMITTED,
        }
    }
}

/// Up to this many edges are searched one by one.
const FEW_EDGES: usize = 24;

/// [`Wanted::NearbyShifts`] looks at this many edges, even if it has found a shift.
const NEARBY_EDGES: usize = 256;

/// How a search came to an edge.
#[derive(Clone, Copy)]
struct Trail {
    from_edge: u32,
    reductions: u32,
}

#[derive(Clone, Default)]
pub(crate) struct Round {
    pub(super) edges: Vec<Edge>,
    pub(super) shifts: Vec<Shift>,
    /// The derivations of this round, and of the earlier ones of the fork.
    pub(super) forest: Forest,
    pub(super) keeps_derivations: bool,
    pub(crate) fuel: Fuel,
    /// The last production of several symbols that was reduced, to name in an error.
    pub(crate) last_production: u32,
    /// Finds the index of an edge by its stack. It lacks the first `FEW_EDGES`.
    many: BTreeMap<Top, usize>,
    /// A Bloom filter of the edges. Most edges are new, and then this saves searching for them.
    seen: u64,
    /// For each node on the way down from an edge: the link that is being followed, and those after
    /// it.
    path: Vec<Range<u32>>,
    /// The nodes that a search has passed, each with a reduction and the number of its symbols
    /// above.
    visited: BTreeSet<(StackId, u32, usize)>,
}

impl Round {
    #[inline]
    fn begin(&mut self, heads: &[Edge]) {
        self.edges.clear();
        self.shifts.clear();
        if !self.many.is_empty() {
            self.many.clear();
        }
        // There are too few for a call of `memcpy` to pay.
        for &head in heads {
            self.edges.push(head);
        }
        self.seen = hash_bit(heads[0].top);
    }

    /// Finds the shifts of `terminal` on `heads`. Unless a fork is in progress, one begins.
    #[inline]
    pub(crate) fn run<V: Vocabulary>(
        &mut self,
        tables: &Tables<V>,
        cache: &RunCache,
        heads: Heads<'_>,
        terminal: u32,
        wanted: Wanted,
    ) -> Outcome {
        let Some(actions) = tables.actions() else {
            return Outcome::Rejected;
        };
        let input = &RoundInput {
            actions,
            stacks: heads.stacks,
            cache,
            terminal,
            wanted,
        };
        match heads.fork {
            Some(fork) => self.begin(heads.stacks.graph.heads_of(fork)),
            None => {
                self.forest.clear();
                self.begin(&[input.edge_without_symbol(heads.top)]);
            }
        }
        if input.wanted != Wanted::AllParses {
            return self.search(input);
        }
        let mut outcome = Outcome::Rejected;
        let mut edge = 0;
        while edge < self.edges.len() && !self.fuel.is_spent() {
            self.take_actions(input, edge, &mut outcome);
            self.fuel.spend(1);
            edge += 1;
        }
        outcome
    }

    /// A breadth-first search for a shift.
    #[inline(never)]
    fn search<V: Vocabulary>(&mut self, input: &RoundInput<'_, V>) -> Outcome {
        let RoundInput {
            cache,
            terminal,
            wanted,
            ..
        } = *input;
        let least_edges = if wanted == Wanted::NearbyShifts {
            NEARBY_EDGES
        } else {
            0
        };
        let uses_cache = wanted != Wanted::OneParse;
        let mut trails: Vec<Trail> =
            alloc::vec![Trail { from_edge: NO_MORE, reductions: 0 }; self.edges.len()];
        let mut outcome = Outcome::Rejected;
        let mut edge = 0;
        self.visited.clear();
        while edge < self.edges.len() && (outcome == Outcome::Rejected || edge < least_edges) {
            let reductions = trails[edge].reductions;
            let is_far = uses_cache && reductions >= SHORT_RUN;
            match is_far
                .then(|| cache.get(RunKind::AllActions, self.edges[edge].top, terminal))
                .flatten()
            {
                Some(DEAD_END) => {}
                Some(shifting) if shifting != self.edges[edge].top => {
                    self.add_edge(input.edge_without_symbol(shifting))
                }
                _ => self.take_actions(input, edge, &mut outcome),
            }
            trails.resize(
                self.edges.len(),
                Trail {
                    from_edge: edge as u32,
                    reductions: reductions + 1,
                },
            );
            edge += 1;
        }
        if uses_cache {
            self.remember(input, &trails);
        }
        outcome
    }

    /// Tells the cache which edges lead to the first shift, or that none leads to any.
    fn remember<V: Vocabulary>(&self, input: &RoundInput<'_, V>, trails: &[Trail]) {
        let insert = |edge: usize, end: Top| {
            let reductions = trails[edge].reductions;
            if reductions >= SHORT_RUN && reductions.is_power_of_two() {
                input.cache.insert(
                    RunKind::AllActions,
                    self.edges[edge].top,
                    input.terminal,
                    end,
                );
            }
        };
        let Some(shift) = self.shifts.first() else {
            return (0..trails.len()).for_each(|edge| insert(edge, DEAD_END));
        };
        let mut edge = shift.edge;
        while edge != NO_MORE {
            insert(edge as usize, self.edges[shift.edge as usize].top);
            edge = trails[edge as usize].from_edge;
        }
    }

    /// Takes every action in the state of `edge`. A shift sets `outcome`.
    #[inline(always)]
    fn take_actions<V: Vocabulary>(
        &mut self,
        input: &RoundInput<'_, V>,
        edge: usize,
        outcome: &mut Outcome,
    ) {
        let actions = input.actions;
        let row = actions.row(self.edges[edge].top.state);
        if let Some((_, record)) = row.unit() {
            return self.reduce_unit(input, edge, record, Rank::default());
        }
        let action = actions.look_up(row, input.terminal as usize);
        match actions.conflict(action) {
            Some(branches) => {
                for branch in Branch::read(branches) {
                    self.take_action(input, edge, branch, outcome);
                }
            }
            None => self.take_action(
                input,
                edge,
                Branch {
                    action,
                    rank: Rank::default(),
                },
                outcome,
            ),
        }
    }

    #[inline(always)]
    fn take_action<V: Vocabulary>(
        &mut self,
        input: &RoundInput<'_, V>,
        edge: usize,
        Branch { action, rank }: Branch,
        outcome: &mut Outcome,
    ) {
        let from = self.edges[edge].top.state;
        let to;
        (to, *outcome) = match action {
            RawAction::Reject => return,
            RawAction::Reduce { reduction } => {
                let record = input.actions.record(reduction);
                return match record.length {
                    1 => self.reduce_unit(input, edge, record, rank),
                    // A default reduction could empty a deep stack before the terminal is rejected.
                    _ if !input.can_follow(record) => {}
                    _ => self.reduce(input, edge, reduction, rank),
                };
            }
            RawAction::Shift { state } => (state, Outcome::Shifted),
            RawAction::Accept => (from, Outcome::Accepted),
        };
        self.shifts.push(Shift {
            edge: edge as u32,
            from,
            to,
            rank,
        });
    }

    /// Reduces the symbol of `edge` alone.
    #[inline(always)]
    fn reduce_unit<V: Vocabulary>(
        &mut self,
        input: &RoundInput<'_, V>,
        edge: usize,
        record: ReduceRecord,
        rank: Rank,
    ) {
        let Edge { top, under, symbol } = self.edges[edge];
        let mut target = input.goto(top.below, under, record);
        if self.keeps_derivations {
            target.symbol = self
                .forest
                .add(record.production, rank, symbol, core::iter::empty());
        }
        self.add_edge(target);
    }

    /// Reduces along each path that begins with `edge`.
    #[inline(never)]
    fn reduce<V: Vocabulary>(
        &mut self,
        input: &RoundInput<'_, V>,
        edge: usize,
        reduction: u32,
        rank: Rank,
    ) {
        let graph = input.stacks.graph;
        let record = input.actions.record(reduction);
        let is_search = input.wanted != Wanted::AllParses;
        let further = record.length as usize - 1;
        let mut stack = self.edges[edge].top.below;
        self.last_production = record.production;
        self.path.clear();
        loop {
            let mut is_new = true;
            while is_new
                && self.path.len() < further
                && let Some(node) = graph.node(stack)
            {
                count_steps(1);
                is_new = !is_search
                    || node.links.len() == 1
                    || self.visited.insert((stack, reduction, self.path.len()));
                if is_new {
                    self.path.push(node.links.clone());
                    stack = node.top.below;
                }
            }
            if is_new {
                let below = stack - (further - self.path.len()) as u32;
                let mut target = input.goto(below, input.stacks.top_of(below).state, record);
                if self.keeps_derivations {
                    let earlier = self
                        .path
                        .iter()
                        .map(|links| graph.links[links.start as usize].symbol);
                    target.symbol =
                        self.forest
                            .add(record.production, rank, self.edges[edge].symbol, earlier);
                }
                self.add_edge(target);
                self.fuel.spend(record.length);
            }

            while self.path.pop_if(|links| links.len() == 1).is_some() {}
            let Some(links) = self
                .path
                .last_mut()
                .filter(|_| is_search || !self.fuel.is_spent())
            else {
                return;
            };
            links.start += 1;
            stack = graph.links[links.start as usize].below;
        }
    }

    /// Adds `new`. If its stack already has an edge, that one gains the derivation instead.
    #[inline(always)]
    fn add_edge(&mut self, new: Edge) {
        count_steps(1);
        let bit = hash_bit(new.top);
        let may_be_known = self.seen & bit != 0 || self.edges.len() >= FEW_EDGES;
        self.seen |= bit;
        match may_be_known.then(|| self.find_or_note(new.top)).flatten() {
            Some(known) => self.forest.merge(self.edges[known].symbol, new.symbol),
            None => self.edges.push(new),
        }
    }

    /// The index of the edge of `top`. If there is none, it must be pushed next.
    #[inline]
    fn find_or_note(&mut self, top: Top) -> Option<usize> {
        let count = self.edges.len();
        let few = &self.edges[..count.min(FEW_EDGES)];
        match few.iter().position(|edge| edge.top == top) {
            None if count >= FEW_EDGES => {
                Some(*self.many.entry(top).or_insert(count)).filter(|&index| index < count)
            }
            found => found,
        }
    }
}

#[inline(always)]
fn hash_bit(top: Top) -> u64 {
    1 << (top.state.wrapping_add(top.below.wrapping_mul(29)) % u64::BITS)
}
