//! Picks the best derivation of each edge, and emits it.
//!
//! Of two derivations, the one with the earlier branch of the conflict at which they diverge wins.
//! If nothing resolves that conflict, the one with more nodes of `#[preferred]` rules wins first.

use alloc::vec::Vec;

use super::compare::{Comparison, PairWalk, Summary, children};
use crate::runtime::engine::graph::{Label, NO_MORE, StackGraph};
use crate::tables::step::Sink;
use crate::tables::{Tables, Vocabulary};

/// The steps that walks may take: at first, at least in each fork, and more for each emitted edge.
const FUEL_AT_FIRST: u32 = 1 << 24;
const FUEL_OF_A_FORK: u32 = 1 << 16;
const FUEL_PER_EDGE: u32 = 64;

/// What is left to emit.
#[derive(Clone, Copy)]
enum Pending {
    Edge(u32),
    Reduction(u32),
    /// The reduction of an edge that may have an ambiguity to report.
    AmbiguousReduction(u32),
}

/// A step of a walk in which children come before their parent.
#[derive(Clone, Copy)]
enum EdgeVisit {
    Enter(u32),
    Leave(u32),
}

#[derive(Clone)]
pub(super) struct Chooser {
    /// By edge: its best derivation, once that is known. It is filled only under an ambiguous edge.
    best: Vec<Summary>,
    visits: Vec<EdgeVisit>,
    pending: Vec<Pending>,
    walk: PairWalk,
    /// Two derivations could not be compared, for lack of fuel.
    has_guessed: bool,
}

impl Default for Chooser {
    fn default() -> Self {
        let mut walk = PairWalk::default();
        walk.fuel = FUEL_AT_FIRST;
        Chooser {
            best: Vec::new(),
            visits: Vec::new(),
            pending: Vec::new(),
            walk,
            has_guessed: false,
        }
    }
}

fn derivations(graph: &StackGraph, edge: u32) -> impl Iterator<Item = u32> {
    let first = match graph.edges[edge as usize].label {
        Label::Rule { first, .. } => Some(first),
        _ => None,
    };
    core::iter::successors(first, |&derivation| {
        Some(graph.derivations[derivation as usize].next).filter(|&next| next != NO_MORE)
    })
}

impl Chooser {
    /// Gives `sink` the best derivations of `edges`, in order.
    pub(super) fn emit<V: Vocabulary>(
        &mut self,
        tables: &Tables<V>,
        graph: &StackGraph,
        edges: impl DoubleEndedIterator<Item = u32>,
        sink: &mut impl Sink,
    ) {
        self.best.clear();
        self.walk.fuel = self.walk.fuel.max(FUEL_OF_A_FORK);
        self.pending.extend(edges.rev().map(Pending::Edge));
        while let Some(next) = self.pending.pop() {
            match next {
                Pending::Edge(edge) => self.descend(tables, graph, edge, sink),
                Pending::Reduction(production) => sink.reduce(production),
                Pending::AmbiguousReduction(edge) => {
                    self.report_ambiguity(tables, graph, edge, sink);
                    sink.reduce(
                        graph.derivations[self.best[edge as usize].derivation as usize].production,
                    );
                }
            }
        }
        if core::mem::take(&mut self.has_guessed) {
            sink.limit_reached();
        }
    }

    /// Goes down to the first leaf of `edge` and emits it. All else is left in `pending`.
    #[inline(always)]
    fn descend<V: Vocabulary>(
        &mut self,
        tables: &Tables<V>,
        graph: &StackGraph,
        mut edge: u32,
        sink: &mut impl Sink,
    ) {
        loop {
            let (derivation, reduction) = match graph.edges[edge as usize].label {
                Label::Emitted => return,
                Label::Token { terminal, .. } => return sink.shift(terminal),
                Label::Rule { first, count: 1 } => (
                    first,
                    Pending::Reduction(graph.derivations[first as usize].production),
                ),
                Label::Rule { .. } => (
                    self.choose(tables, graph, edge),
                    Pending::AmbiguousReduction(edge),
                ),
            };
            self.pending.push(reduction);
            let [later @ .., first] = children(graph, derivation) else {
                return;
            };
            for &child in later {
                self.pending.push(Pending::Edge(child));
            }
            edge = *first;
        }
    }

    /// Tells `sink` of a second derivation of `edge` that nothing rules out, if there is one.
    fn report_ambiguity<V: Vocabulary>(
        &mut self,
        tables: &Tables<V>,
        graph: &StackGraph,
        edge: u32,
        sink: &mut impl Sink,
    ) {
        let best = self.best[edge as usize];
        self.walk.fuel = self.walk.fuel.saturating_add(FUEL_PER_EDGE);
        let rival = derivations(graph, edge)
            .filter(|&other| other != best.derivation)
            .find(|&other| {
                let other = self.summary(tables, graph, other);
                other.preferred == best.preferred
                    && !self.compare(tables, graph, best, other).is_resolved
            });
        if let Some(rival) = rival {
            let divergence =
                self.walk
                    .divergence(tables, graph, &self.best, [best.derivation, rival]);
            let alternatives =
                divergence.map_or([None; 2], |sides| sides.map(|(_, alternative)| alternative));
            sink.ambiguity(
                graph.derivations[best.derivation as usize].production,
                alternatives,
            );
        }
    }

    /// The best derivation of `root`. It is found after those of all the edges under it.
    fn choose<V: Vocabulary>(&mut self, tables: &Tables<V>, graph: &StackGraph, root: u32) -> u32 {
        self.best.resize(graph.edges.len(), Summary::empty(NO_MORE));

        self.visits.push(EdgeVisit::Enter(root));
        while let Some(visit) = self.visits.pop() {
            match visit {
                EdgeVisit::Enter(edge) if self.best[edge as usize].derivation != NO_MORE => {}
                EdgeVisit::Enter(edge) => {
                    self.visits.push(EdgeVisit::Leave(edge));
                    for derivation in derivations(graph, edge) {
                        self.visits.extend(
                            children(graph, derivation)
                                .iter()
                                .map(|&child| EdgeVisit::Enter(child)),
                        );
                    }
                }
                EdgeVisit::Leave(edge) => {
                    self.best[edge as usize] = self.best_of(tables, graph, edge)
                }
            }
        }
        self.best[root as usize].derivation
    }

    fn best_of<V: Vocabulary>(
        &mut self,
        tables: &Tables<V>,
        graph: &StackGraph,
        edge: u32,
    ) -> Summary {
        let mut best: Option<Summary> = None;
        for derivation in derivations(graph, edge) {
            let other = self.summary(tables, graph, derivation);
            let stays = best.is_some_and(|best| {
                let Comparison {
                    first_is_earlier,
                    is_resolved,
                } = self.compare(tables, graph, best, other);
                match is_resolved || best.preferred == other.preferred {
                    true => first_is_earlier,
                    false => best.preferred > other.preferred,
                }
            });
            if !stays {
                best = Some(other);
            }
        }
        best.unwrap_or(match graph.edges[edge as usize].label {
            Label::Token { rank, .. } => Summary::of_action(rank, 0),
            _ => Summary::empty(NO_MORE),
        })
    }

    fn summary<V: Vocabulary>(
        &self,
        tables: &Tables<V>,
        graph: &StackGraph,
        derivation: u32,
    ) -> Summary {
        let mut summary = Summary::empty(derivation);
        for &child in children(graph, derivation).iter().rev() {
            summary.append(self.best[child as usize]);
        }
        let last = &graph.derivations[derivation as usize];
        let counts = tables.preferred_nodes();
        let preferred = if counts.is_empty() {
            0
        } else {
            counts.word(last.production as usize)
        };
        summary.append(Summary::of_action(last.rank, preferred));
        summary
    }

    fn compare<V: Vocabulary>(
        &mut self,
        tables: &Tables<V>,
        graph: &StackGraph,
        first: Summary,
        second: Summary,
    ) -> Comparison {
        let by_walk = || {
            let [(ours, _), (theirs, _)] = self.walk.divergence(
                tables,
                graph,
                &self.best,
                [first.derivation, second.derivation],
            )?;
            Some(Comparison::of_ranks(ours, theirs))
        };
        first.compare(second).or_else(by_walk).unwrap_or_else(|| {
            self.has_guessed = true;
            Comparison {
                first_is_earlier: true,
                is_resolved: false,
            }
        })
    }
}
