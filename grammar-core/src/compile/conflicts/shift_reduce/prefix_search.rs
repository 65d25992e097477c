//! Finds a shortest input after which both actions of a conflict are really possible.
//!
//! The shortest path to the state will not do, since the terminal may follow the production only in
//! another context. So the search goes backwards along the lanes of both actions at once, until
//! each has met a symbol that supplies the terminal. It is an A* search, guided by the distance of
//! each state from a start.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::bnf::SymbolId;
use crate::bnf::ids::{ProductionId, TerminalId};
use crate::bnf::shortest::Shortest;
use crate::compile::limits::Overflow;
use crate::compile::lr::automaton::{Automaton, StateId, Transition};
use crate::compile::lr::conflict::ConflictPair;
use crate::compile::lr::items::{Items, LrItem};
use crate::compile::lr::lanes::{Lanes, LookaheadSource};
use crate::compile::maps::IndexSet;
use crate::compile::shift_reduce::actions::StateActions;
use crate::util::search::{self, Route};

/// A parser's stack at a conflict.
pub(super) struct ConflictPrefix {
    pub(super) conflict: ConflictPair,
    pub(super) stack: Vec<StateId>,
    /// The symbol that led to each state but the first.
    pub(super) symbols: Vec<SymbolId>,
}

/// A state of the backward search, and for each action the kernel item that still needs the
/// terminal in its lookahead.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct SearchState {
    state: StateId,
    terminal: TerminalId,
    needs: [Option<LrItem>; 2],
}

struct PrefixVisit {
    point: SearchState,
    tokens: u64,
    conflict: ConflictPair,
    /// The visit to the next state on the stack.
    later: Option<usize>,
}

pub(super) struct PrefixSearch<'a> {
    items: &'a Items<'a>,
    automaton: &'a Automaton,
    shortest: &'a Shortest,
    lanes: Lanes<'a>,
    /// By state: the fewest tokens that lead there, and the state before it on that way.
    routes: Vec<Route<StateId>>,
}

/// The searches for one cause take at most this many steps, and those for all causes a hundred
/// times as many.
const MOST_STEPS: usize = 40_000;

impl<'a> PrefixSearch<'a> {
    pub(super) fn new(
        items: &'a Items<'a>,
        automaton: &'a Automaton,
        state_actions: &StateActions,
        shortest: &'a Shortest,
    ) -> Result<Self, Overflow> {
        let mut transitions: Vec<Transition> = Vec::new();
        let routes = search::routes(automaton.len(), 0..items.roots().count(), |state, edge| {
            state_actions.transitions(automaton, StateId::new(state), &mut transitions);
            for &Transition { symbol, target } in &transitions {
                edge(target.index(), shortest.length(symbol), StateId::new(state));
            }
        });
        let lanes = Lanes::new(items, automaton, |state, list| {
            if state_actions.is_reachable[state.index()] {
                state_actions.transitions(automaton, state, list)
            } else {
                list.clear()
            }
        })?;
        Ok(PrefixSearch {
            items,
            automaton,
            shortest,
            lanes,
            routes,
        })
    }

    fn symbol_before(&self, state: StateId) -> Option<SymbolId> {
        self.items.next[self.automaton.kernel(state)[0].checked_sub(1)? as usize]
    }

    /// The shortest prefix that reaches any of `unresolved`, if one is found.
    pub(super) fn shortest(&mut self, unresolved: &[ConflictPair]) -> Option<ConflictPrefix> {
        let complete = |production: ProductionId| self.items.last(production);
        let mut visits: Vec<PrefixVisit> = unresolved
            .iter()
            .map(|&conflict| {
                let rival = conflict.rival.production().map(complete);
                let point = SearchState {
                    state: conflict.state,
                    terminal: conflict.terminal,
                    needs: [Some(complete(conflict.production)), rival],
                };
                PrefixVisit {
                    point,
                    tokens: 0,
                    conflict,
                    later: None,
                }
            })
            .collect();
        // Of equally promising visits, the one that has gone furthest is taken, and then the one
        // that was found first.
        let priority = |routes: &[Route<StateId>], visit: &PrefixVisit, index: usize| {
            (
                Reverse(
                    visit
                        .tokens
                        .saturating_add(routes[visit.point.state.index()].cost),
                ),
                visit.point.needs == [None; 2],
                visit.tokens,
                Reverse(index),
            )
        };
        let mut queue: BinaryHeap<_> = visits
            .iter()
            .enumerate()
            .map(|(index, visit)| priority(&self.routes, visit, index))
            .collect();
        let mut seen: IndexSet<SearchState> = IndexSet::default();
        let last_step = if self.lanes.steps < 100 * MOST_STEPS {
            self.lanes.steps + MOST_STEPS
        } else {
            self.lanes.steps + MOST_STEPS / 100
        };
        while let Some((.., Reverse(index))) = queue.pop()
            && self.lanes.steps < last_step
        {
            let PrefixVisit {
                point,
                tokens,
                conflict,
                ..
            } = visits[index];
            if point.needs == [None; 2] {
                let later =
                    std::iter::successors(visits[index].later, |&later| visits[later].later)
                        .map(|later| visits[later].point.state);
                return Some(self.prefix(conflict, point.state, later));
            }
            let Some(symbol) = self
                .symbol_before(point.state)
                .filter(|_| seen.insert(point))
            else {
                continue;
            };
            let predecessors: Vec<StateId> = self.lanes.predecessors[point.state.index()].to_vec();
            for state in predecessors {
                let [first, second] = point.needs.map(|need| {
                    match need.map(|item| self.lanes.source_of(state, item, point.terminal)) {
                        Some(LookaheadSource::Propagated(suppliers)) => {
                            suppliers.into_iter().map(Some).collect()
                        }
                        Some(LookaheadSource::Spontaneous) | None => vec![None],
                    }
                });
                for needs in first
                    .iter()
                    .flat_map(|&first| second.iter().map(move |&second| [first, second]))
                {
                    let visit = PrefixVisit {
                        point: SearchState {
                            state,
                            needs,
                            ..point
                        },
                        tokens: tokens.saturating_add(self.shortest.length(symbol)),
                        conflict,
                        later: Some(index),
                    };
                    queue.push(priority(&self.routes, &visit, visits.len()));
                    visits.push(visit);
                }
            }
        }
        None
    }

    /// The shortest path to the state of `conflict`, whether or not the conflict is real there.
    pub(super) fn any(&self, conflict: ConflictPair) -> ConflictPrefix {
        self.prefix(conflict, conflict.state, std::iter::empty())
    }

    fn prefix(
        &self,
        conflict: ConflictPair,
        through: StateId,
        later: impl Iterator<Item = StateId>,
    ) -> ConflictPrefix {
        let mut stack: Vec<StateId> =
            std::iter::successors(Some(through), |state| self.routes[state.index()].last_step)
                .collect();
        stack.reverse();
        stack.extend(later);
        ConflictPrefix {
            conflict,
            symbols: stack[1..]
                .iter()
                .filter_map(|&state| self.symbol_before(state))
                .collect(),
            stack,
        }
    }
}
