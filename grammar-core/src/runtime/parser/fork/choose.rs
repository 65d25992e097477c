//! Picks the best reading of each edge, and tells it to a listener.
//!
//! A reading is a sequence of moves. Two readings of one edge begin in the same state, so their
//! first different moves are branches of one fork, and the better branch wins.

use alloc::vec::Vec;

use super::graph::{Graph, NO_MORE, Symbol};
use crate::tables::layout::fork::Rank;
use crate::tables::layout::origin::OriginRecord;
use crate::tables::layout::shape::Shape;
use crate::tables::step::{Listener, Overrun};
use crate::tables::{Tables, Vocabulary};

/// Comparing may take this many steps, and some more for each edge that is told.
const STEPS_AT_FIRST: u64 = 1 << 28;
const STEPS_PER_EDGE: u64 = 1 << 10;

/// A part of the moves of a reading.
#[derive(Clone, Copy)]
enum Moves {
    /// Those of an edge.
    Of(u32),
    One(Rank),
}

/// The moves of a reading that are still to come, the next one last. Each has the alternative that it belongs to, unless that lies above the reading.
type Rest = Vec<(Moves, Option<u32>)>;

/// The first different moves of two readings, each with its alternative.
type Parting = [(Rank, Option<u32>); 2];

/// A step of a walk in which children come before their parent.
#[derive(Clone, Copy)]
enum Visit {
    Enter(u32),
    Leave(u32),
}

#[derive(Clone, Default)]
pub(crate) struct Chooser {
    /// By edge: its best reading, once that is known. It is filled only under an ambiguous edge.
    best: Vec<u32>,
    visits: Vec<Visit>,
    rests: [Rest; 2],
    steps: u64,
    told: u64,
    has_given_up: bool,
}

fn readings(graph: &Graph, edge: u32) -> impl Iterator<Item = u32> {
    let first = match graph.edges[edge as usize].symbol {
        Symbol::Rule { first, .. } => Some(first),
        _ => None,
    };
    core::iter::successors(first, |&reading| {
        Some(graph.readings[reading as usize].next).filter(|&next| next != NO_MORE)
    })
}

/// The edges of a reading, from the last to the first.
#[inline]
fn children(graph: &Graph, reading: u32) -> &[u32] {
    let range = &graph.readings[reading as usize].children;
    &graph.children[range.start as usize..range.end as usize]
}

impl Chooser {
    /// Gives `listener` the best readings of `edges`, in order.
    pub(crate) fn tell<V: Vocabulary>(
        &mut self,
        tables: &Tables<V>,
        graph: &Graph,
        edges: impl DoubleEndedIterator<Item = u32>,
        listener: &mut impl Listener,
    ) {
        self.best.clear();
        self.visits.extend(edges.rev().map(Visit::Enter));
        while let Some(visit) = self.visits.pop() {
            let (Visit::Enter(edge) | Visit::Leave(edge)) = visit;
            let (mut reading, count) = match graph.edges[edge as usize].symbol {
                Symbol::Heard => continue,
                Symbol::Token { terminal, .. } => {
                    listener.token(terminal);
                    continue;
                }
                Symbol::Rule { first, count } => (first, count),
            };
            if count > 1 {
                reading = self.choose(tables, graph, edge);
            }
            if let Visit::Enter(_) = visit {
                self.told += 1;
                self.visits.push(Visit::Leave(edge));
                for &child in children(graph, reading) {
                    self.visits.push(Visit::Enter(child));
                }
                continue;
            }
            if count > 1 {
                self.report(tables, graph, edge, listener);
            }
            listener.finish(graph.readings[reading as usize].production);
        }
    }

    /// Tells `listener` of another reading of `edge` that nothing has ruled out, if there is one.
    fn report<V: Vocabulary>(
        &mut self,
        tables: &Tables<V>,
        graph: &Graph,
        edge: u32,
        listener: &mut impl Listener,
    ) {
        let best = self.best[edge as usize];
        let production = graph.readings[best as usize].production;
        let open = readings(graph, edge)
            .filter(|&other| other != best)
            .filter_map(|other| self.parting(tables, graph, [best, other]))
            .find(|[taken, other]| other.0.position < taken.0.rules_out);
        if let Some(parting) = open {
            listener.doubt(production, parting.map(|(_, alternative)| alternative));
        }
        if self.is_past_limit() && !core::mem::replace(&mut self.has_given_up, true) {
            listener.give_up(Overrun {
                production,
                readings: readings(graph, edge).count() as u32,
            });
        }
    }

    fn is_past_limit(&self) -> bool {
        self.has_given_up || self.steps > STEPS_AT_FIRST + STEPS_PER_EDGE * self.told
    }

    /// The best reading of `root`. It is found after those of all the edges under it.
    fn choose<V: Vocabulary>(&mut self, tables: &Tables<V>, graph: &Graph, root: u32) -> u32 {
        self.best.resize(graph.edges.len(), NO_MORE);
        let outer = self.visits.len();
        self.visits.push(Visit::Enter(root));
        while self.visits.len() > outer
            && let Some(visit) = self.visits.pop()
        {
            match visit {
                Visit::Enter(edge) if self.best[edge as usize] != NO_MORE => {}
                Visit::Enter(edge) => {
                    self.visits.push(Visit::Leave(edge));
                    for reading in readings(graph, edge) {
                        self.visits.extend(
                            children(graph, reading)
                                .iter()
                                .map(|&child| Visit::Enter(child)),
                        );
                    }
                }
                Visit::Leave(edge) => {
                    let best = readings(graph, edge).reduce(|best, other| {
                        match self.parting(tables, graph, [best, other]) {
                            Some([ours, theirs]) if theirs.0.position < ours.0.position => other,
                            _ => best,
                        }
                    });
                    self.best[edge as usize] = best.unwrap_or(NO_MORE);
                }
            }
        }
        self.best[root as usize]
    }

    /// Where two readings of one edge part. Past the limit it is `None`.
    fn parting<V: Vocabulary>(
        &mut self,
        tables: &Tables<V>,
        graph: &Graph,
        pair: [u32; 2],
    ) -> Option<Parting> {
        for (rest, reading) in self.rests.iter_mut().zip(pair) {
            rest.clear();
            open(tables, graph, reading, None, rest);
        }
        while !self.is_past_limit() {
            self.steps += 1;
            let (ours, theirs) = (*self.rests[0].last()?, *self.rests[1].last()?);
            let (side, edge) = match (ours.0, theirs.0) {
                (Moves::One(left), Moves::One(right)) if left.position != right.position => {
                    return Some([(left, ours.1), (right, theirs.1)]);
                }
                // The later edge may hold the earlier one, which both sides can then skip.
                (Moves::Of(left), Moves::Of(right)) if left != right => {
                    (usize::from(right > left), left.max(right))
                }
                (Moves::Of(edge), Moves::One(_)) => (0, edge),
                (Moves::One(_), Moves::Of(edge)) => (1, edge),
                _ => {
                    self.rests.iter_mut().for_each(|rest| _ = rest.pop());
                    continue;
                }
            };
            let rest = &mut self.rests[side];
            let (_, alternative) = rest.pop()?;
            match graph.edges[edge as usize].symbol {
                Symbol::Heard => {}
                Symbol::Token { rank, .. } => rest.push((Moves::One(rank), alternative)),
                Symbol::Rule { .. } => {
                    open(tables, graph, self.best[edge as usize], alternative, rest)
                }
            }
        }
        None
    }
}

/// Puts the moves of `reading` on `rest`. A helper belongs to the alternative `around` it.
fn open<V: Vocabulary>(
    tables: &Tables<V>,
    graph: &Graph,
    reading: u32,
    around: Option<u32>,
    rest: &mut Rest,
) {
    let recipe = graph.readings[reading as usize].production as usize;
    let alternative = match Shape::read(tables.shapes().word(recipe)).is_spliced {
        true => around,
        false => Some(OriginRecord::read(tables.origins(), recipe).rule),
    };
    rest.push((
        Moves::One(graph.readings[reading as usize].rank),
        alternative,
    ));
    rest.extend(
        children(graph, reading)
            .iter()
            .map(|&child| (Moves::Of(child), alternative)),
    );
}
