//! The paths into a state and into an item, with the empty reductions that each of them needs.

use std::rc::Rc;

use crate::bnf::ids::{NonTerminalId, ProductionId, TerminalId};
use crate::compile::empty_rules::reductions;
use crate::compile::lr::automaton::{Automaton, StateId, UNUSED, position};
use crate::compile::lr::items::{Items, LrItem};
use crate::compile::maps::{IndexMap, IndexSet};
use crate::util::rows::Rows;

/// The steps that the searches for all conflicts together may take. A small grammar gets fewer, so
/// that it compiles quickly however many derivations it has.
fn budget(items: &Items<'_>) -> usize {
    (200_000 + 500 * items.next.len()).min(4_000_000)
}

/// How a parser for the written grammar gets from a kernel item to another item of its state.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct EmptyPath {
    pub(super) from: LrItem,
    /// The plain productions that it reduces, in order.
    pub(super) reductions: Vec<ProductionId>,
    /// The terminal that has to follow the production of `from`.
    pub(super) needs: Option<TerminalId>,
}

pub(super) struct EmptyPaths<'a> {
    items: &'a Items<'a>,
    automaton: &'a Automaton,
    /// By state: the states, and the closures, that have a transition to it.
    from_states: Rows<StateId>,
    from_closures: Rows<u32>,
    /// By closure: the states that have it.
    members: Rows<StateId>,
    /// By item: its nonterminal, if it comes after the first symbol of a production that leaves no
    /// rule out.
    plain_users: Vec<Option<NonTerminalId>>,
    known_reductions: IndexMap<LrItem, Vec<ProductionId>>,
    known: IndexMap<(StateId, LrItem, Option<TerminalId>), Rc<[EmptyPath]>>,
    pub(super) steps: usize,
    pub(super) most_steps: usize,
}

impl<'a> EmptyPaths<'a> {
    pub(super) fn new(items: &'a Items<'a>, automaton: &'a Automaton) -> Self {
        let own = automaton.states().flat_map(|state| {
            automaton.own[state.index()]
                .iter()
                .map(move |transition| (transition.target.0, state))
        });
        let shared = (0..).zip(&automaton.closures).flat_map(|(index, closure)| {
            let used = closure
                .transitions
                .iter()
                .filter(|transition| transition.target != UNUSED);
            used.map(move |transition| (transition.target.0, index))
        });
        let members = automaton
            .states()
            .map(|state| (automaton.closure_of[state.index()], state));
        let mut plain_users: Vec<Option<NonTerminalId>> = vec![None; items.next.len()];
        for production in items.bnf.productions().filter(|&production| {
            !items.is_root(production)
                && !reductions::has_any(items.stage, items.source(production))
        }) {
            plain_users[items.first(production) as usize + 1] = Some(items.bnf.lhs(production));
        }
        EmptyPaths {
            items,
            automaton,
            from_states: Rows::grouped(automaton.len(), &own.collect::<Vec<_>>()),
            from_closures: Rows::grouped(automaton.len(), &shared.collect::<Vec<_>>()),
            members: Rows::grouped(automaton.closures.len(), &members.collect::<Vec<_>>()),
            plain_users,
            known_reductions: IndexMap::default(),
            known: IndexMap::default(),
            steps: 0,
            most_steps: budget(items),
        }
    }

    /// The states that have a transition to `state`, which is no start.
    pub(super) fn predecessors(&self, state: StateId) -> Vec<StateId> {
        let symbol = self.items.next[self.automaton.kernel(state)[0] as usize - 1];
        let overrides = |other: &StateId| {
            symbol.is_some_and(|symbol| {
                position(&self.automaton.own[other.index()], symbol).is_some()
            })
        };
        let sharing = self.from_closures[state.index()]
            .iter()
            .flat_map(|&closure| &self.members[closure as usize]);
        sharing
            .filter(|other| !overrides(other))
            .chain(&self.from_states[state.index()])
            .copied()
            .collect()
    }

    /// The empty reductions at the dot of `item`.
    fn reductions(&mut self, item: LrItem) -> Vec<ProductionId> {
        let items = self.items;
        let production = items.production(item);
        if items.is_root(production) || !reductions::has_any(items.stage, items.source(production))
        {
            return Vec::new();
        }
        self.known_reductions
            .get_or_insert_with(item, |_| {
                reductions::at(items.stage, items.source(production), items.dot(item))
            })
            .clone()
    }

    fn is_in_kernel(&self, item: LrItem) -> bool {
        self.items.dot(item) > 0 || self.items.is_root(self.items.production(item))
    }

    /// Every path to `item` in `state`. If `needs` is given, that terminal must be able to follow
    /// the item's production.
    pub(super) fn to(
        &mut self,
        state: StateId,
        item: LrItem,
        needs: Option<TerminalId>,
    ) -> Rc<[EmptyPath]> {
        self.steps += 1;
        let reductions = self.reductions(item);
        if self.is_in_kernel(item) {
            return Rc::new([EmptyPath {
                from: item,
                reductions,
                needs,
            }]);
        }
        // The items of one nonterminal that need no reduction all have the same paths.
        let lhs = self.items.lhs(item);
        let key = (
            state,
            if reductions.is_empty() {
                LrItem::MAX - lhs.0
            } else {
                item
            },
            needs,
        );
        if let Some(paths) = self.known.get(&key) {
            return paths.clone();
        }
        let paths = self.around(state, (lhs, reductions, needs)).into();
        self.known.get_or_insert(key, paths).clone()
    }

    /// Follows the items of `state` that begin with a nonterminal, then those that begin with their
    /// left-hand sides, and so on up to a kernel item.
    fn around(
        &mut self,
        state: StateId,
        first: (NonTerminalId, Vec<ProductionId>, Option<TerminalId>),
    ) -> Vec<EmptyPath> {
        let items = self.items;
        let mut paths: IndexSet<EmptyPath> = IndexSet::default();
        let mut seen = IndexSet::from_iter([first.clone()]);
        let mut pending = vec![first];
        while let Some((inner, later, needs)) =
            pending.pop().filter(|_| self.steps < self.most_steps)
        {
            let users = self
                .automaton
                .goto(state, inner.into())
                .map_or(&[][..], |target| self.automaton.kernel(target));
            self.steps += users.len();
            let mut done: Option<NonTerminalId> = None;
            for &user in users {
                // The operators of one rule come in a row, and once one has taken the terminal, the
                // others add nothing.
                let plain = self.plain_users[user as usize];
                if plain.is_some() && plain == done && items.next[user as usize].is_some() {
                    continue;
                }
                let needs = match (needs, items.next[user as usize]) {
                    (Some(terminal), Some(next)) if !items.may_begin_with(next, terminal) => {
                        continue;
                    }
                    (_, Some(_)) => None,
                    (needs, None) => needs,
                };
                done = plain.filter(|_| needs.is_none());
                let mut reductions = self.reductions(user - 1);
                reductions.extend(&later);
                reductions.truncate(reductions::MOST_IN_A_ROW.max(later.len()));
                if self.is_in_kernel(user - 1) {
                    paths.insert(EmptyPath {
                        from: user - 1,
                        reductions,
                        needs,
                    });
                } else if seen.insert((items.lhs(user), reductions.clone(), needs)) {
                    pending.push((items.lhs(user), reductions, needs));
                }
            }
        }
        paths.iter().cloned().collect()
    }
}
