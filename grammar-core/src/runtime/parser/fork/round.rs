//! Makes every reduction that one terminal allows, and finds the states that shift it.
//!
//! A round only reads the graph, so it also serves to ask whether a terminal can come.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;
use core::ops::Range;

use super::graph::{Edge, Graph, Heads, NO_MORE, Reading, Symbol, Trunk};
use crate::tables::layout::action::{Move, ReduceRecord};
use crate::tables::layout::fork::{Branch, Rank};
use crate::tables::step::{Outcome, Overrun};
use crate::tables::{Actions, Vocabulary};

/// The work that a parser may still do on several stacks, counted in the symbols that it reduces. With none left, it takes only first choices.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Credit(u32);

impl Credit {
    pub(crate) const AT_FIRST: Credit = Credit(1 << 22);
    /// A trial of recovery is one of many, so it begins with less.
    pub(crate) const OF_A_TRIAL: Credit = Credit(1 << 12);
    const PER_TOKEN: u32 = 256;

    #[inline(always)]
    pub(crate) fn is_spent(self) -> bool {
        self.0 == 0
    }
}

/// What a round begins with.
#[derive(Clone, Copy)]
pub(crate) enum Tops {
    /// A plain stack that has come to a fork: its top state, and the place under that.
    Plain {
        state: u32,
        below: u32,
    },
    Forked(Heads),
}

#[derive(Clone, Copy)]
pub(super) struct Shift {
    pub(super) edge: u32,
    pub(super) from: u32,
    pub(super) to: u32,
    pub(super) rank: Rank,
}

/// What a round reads.
struct Ground<'g, V: Vocabulary, T: ?Sized> {
    actions: Actions<'g, V>,
    graph: &'g Graph,
    trunk: &'g T,
}

impl<V: Vocabulary, T: Trunk + ?Sized> Ground<'_, V, T> {
    /// The state after a reduction that has uncovered `place`.
    #[inline(always)]
    fn goto(&self, place: u32, record: ReduceRecord) -> u32 {
        self.actions
            .after(self.graph.state(self.trunk, place), record)
    }
}

/// Up to this many edges are searched one by one.
const FEW_EDGES: usize = 24;

/// The lists are numbered as if they already followed those of the graph.
#[derive(Clone, Default)]
pub(crate) struct Round {
    pub(super) edges: Vec<Edge>,
    pub(super) readings: Vec<Reading>,
    pub(super) children: Vec<u32>,
    pub(super) shifts: Vec<Shift>,
    /// The edges after the first few, by their state and the place below.
    many: BTreeMap<(u32, u32), usize>,
    /// A bit for the state of each edge that a reduction could lead to. Most states are new in a round, and need no search.
    states_seen: u128,
    /// For each node on the way down from an edge: the link that is being followed, and those after it.
    path: Vec<Range<u32>>,
    pub(crate) keeps_readings: bool,
    /// The round ends at the first shift.
    pub(crate) is_probe: bool,
    /// It ends, unfinished, once its credit is used up.
    pub(crate) stops_when_spent: bool,
    /// What is left after the round.
    pub(crate) credit: Credit,
    /// The production with the most readings in the round.
    pub(crate) worst: Overrun,
}

impl Round {
    /// The number of edges, which tells how much the terminal has finished.
    pub(crate) fn len(&self) -> usize {
        self.edges.len()
    }

    pub(crate) fn run<V: Vocabulary>(
        &mut self,
        actions: Actions<'_, V>,
        graph: &Graph,
        trunk: &(impl Trunk + ?Sized),
        tops: Tops,
        terminal: u32,
        credit: Credit,
    ) -> Outcome {
        let ground = &Ground {
            actions,
            graph,
            trunk,
        };
        self.begin(graph, tops, credit);
        let most_branches = if credit.is_spent() { 1 } else { usize::MAX };
        let mut outcome = Outcome::Rejected;
        let mut edge = 0;
        while edge < self.edges.len()
            && !(self.is_probe && outcome != Outcome::Rejected)
            && !(self.stops_when_spent && self.credit.is_spent())
        {
            let row = actions.row(self.edges[edge].state);
            if let Some((_, record)) = row.unit() {
                self.reduce_unit(ground, edge, record, Rank::default());
                edge += 1;
                continue;
            }
            let action = actions.look_up(row, terminal as usize);
            match actions.fork(action) {
                Some(branches) => Branch::read(branches)
                    .take(most_branches)
                    .for_each(|branch| self.follow(ground, edge, branch, &mut outcome)),
                None => self.follow(
                    ground,
                    edge,
                    Branch {
                        action,
                        rank: Rank::default(),
                    },
                    &mut outcome,
                ),
            }
            edge += 1;
        }
        outcome
    }

    /// Takes one action in the state of `edge`. A shift sets `outcome`.
    #[inline(always)]
    fn follow(
        &mut self,
        ground: &Ground<'_, impl Vocabulary, impl Trunk + ?Sized>,
        edge: usize,
        Branch { action, rank }: Branch,
        outcome: &mut Outcome,
    ) {
        let from = self.edges[edge].state;
        let to;
        (to, *outcome) = match action {
            Move::Reject => return,
            Move::Reduce { reduction } => {
                let record = ground.actions.record(reduction);
                return match record.length {
                    1 => self.reduce_unit(ground, edge, record, rank),
                    _ => self.reduce(ground, edge, record, rank),
                };
            }
            Move::Shift { state } => (state, Outcome::Taken),
            Move::Accept => (from, Outcome::Accepted),
        };
        self.shifts.push(Shift {
            edge: edge as u32,
            from,
            to,
            rank,
        });
    }

    #[inline]
    fn begin(&mut self, graph: &Graph, tops: Tops, credit: Credit) {
        self.edges.clear();
        self.readings.clear();
        self.children.clear();
        self.shifts.clear();
        if !self.many.is_empty() {
            self.many.clear();
        }
        self.states_seen = 0;
        self.worst = Overrun::default();
        self.credit = credit;
        if !credit.is_spent() {
            self.credit.0 = credit.0.saturating_add(Credit::PER_TOKEN);
        }
        match tops {
            Tops::Plain { state, below } => {
                self.states_seen = 1 << (state % u128::BITS);
                self.edges.push(Edge {
                    state,
                    below,
                    symbol: Symbol::Heard,
                });
            }
            Tops::Forked(Heads { start, end }) => self
                .edges
                .extend_from_slice(&graph.edges[start as usize..end as usize]),
        }
    }

    /// Reduces the symbol of `edge` alone.
    #[inline(always)]
    fn reduce_unit(
        &mut self,
        ground: &Ground<'_, impl Vocabulary, impl Trunk + ?Sized>,
        edge: usize,
        record: ReduceRecord,
        rank: Rank,
    ) {
        let below = self.edges[edge].below;
        let target = self.edge(ground.goto(below, record), below);
        self.path.clear();
        self.add_reading(ground.graph, target, edge, record.production, rank);
        self.credit.0 = self.credit.0.saturating_sub(1);
    }

    /// Reduces along each path that begins with `edge`, or without credit along the first.
    #[inline(never)]
    fn reduce(
        &mut self,
        ground: &Ground<'_, impl Vocabulary, impl Trunk + ?Sized>,
        edge: usize,
        record: ReduceRecord,
        rank: Rank,
    ) {
        let Ground { graph, trunk, .. } = *ground;
        let further = record.length as usize - 1;
        let mut place = self.edges[edge].below;
        self.path.clear();
        loop {
            while self.path.len() < further
                && let Some(node) = graph.node(place)
            {
                self.path.push(node.links.clone());
                place = graph.links[node.links.start as usize].below;
            }
            let below = (self.path.len()..further).fold(place, |place, _| trunk.below(place));
            let target = self.edge(ground.goto(below, record), below);
            self.add_reading(graph, target, edge, record.production, rank);
            self.credit.0 = self.credit.0.saturating_sub(record.length);

            while self.path.pop_if(|links| links.len() == 1).is_some() {}
            let Some(links) = self.path.last_mut().filter(|_| !self.credit.is_spent()) else {
                return;
            };
            links.start += 1;
            place = graph.links[links.start as usize].below;
        }
    }

    /// The index of an edge, which is added if it is new.
    #[inline(always)]
    fn edge(&mut self, state: u32, below: u32) -> usize {
        let count = self.edges.len();
        let bit = 1 << (state % u128::BITS);
        let searched = if self.states_seen & bit == 0 {
            0
        } else {
            count.min(FEW_EDGES)
        };
        self.states_seen |= bit;
        let mut few = self.edges[..searched].iter();
        let index = match few.position(|edge| edge.state == state && edge.below == below) {
            Some(index) => index,
            None if count < FEW_EDGES => count,
            None => *self.many.entry((state, below)).or_insert(count),
        };
        if index == count {
            self.edges.push(Edge {
                state,
                below,
                symbol: Symbol::Rule {
                    first: NO_MORE,
                    count: 0,
                },
            });
        }
        index
    }

    /// Gives `target` the reading whose symbols are those of `path`, and then that of the edge `last`.
    #[inline(always)]
    fn add_reading(
        &mut self,
        graph: &Graph,
        target: usize,
        last: usize,
        production: u32,
        rank: Rank,
    ) {
        let Symbol::Rule { first, count } = &mut self.edges[target].symbol else {
            return;
        };
        *count += 1;
        if *count > self.worst.readings {
            self.worst = Overrun {
                production,
                readings: *count,
            };
        }
        if self.keeps_readings {
            let start = (graph.children.len() + self.children.len()) as u32;
            self.children.push((graph.edges.len() + last) as u32);
            self.children.extend(
                self.path
                    .iter()
                    .map(|links| graph.links[links.start as usize].edge),
            );
            let next =
                core::mem::replace(first, (graph.readings.len() + self.readings.len()) as u32);
            self.readings.push(Reading {
                production,
                rank,
                children: start..start + 1 + self.path.len() as u32,
                next,
            });
        }
    }
}
