//! Chooses one action for each state and terminal, and lists every conflict that it meets.

use super::branches;
use super::operands::Operands;
use super::resolver::ConflictResolver;
use crate::bnf::ids::{ProductionId, TerminalId};
use crate::compile::analysis::sets::{Set, SetId, SetPool, Union, members};
use crate::compile::limits::{self, Overflow};
use crate::compile::lr::automaton::{Automaton, StateId, Transition};
use crate::compile::lr::conflict::{Conflict, ConflictPair, LrAction};
use crate::compile::lr::items::Items;
use crate::compile::lr::lookaheads::Lookaheads;
use crate::compile::lr::policy::Policy;
use crate::util::rows::Rows;

/// A production that a state reduces, and the terminals on which it does.
#[derive(Clone, Copy)]
pub(super) struct Reduce {
    pub(super) production: ProductionId,
    pub(super) terminals: SetId,
}

#[derive(Default)]
pub(crate) struct StateActions {
    pub(super) pool: SetPool,
    /// By state.
    pub(super) reduces: Rows<Reduce>,
    /// By state: the terminals that it has a transition for but does not shift.
    unshifted: Rows<TerminalId>,
    /// By state: the terminals that `nonassoc` makes errors.
    pub(super) rejected: Rows<TerminalId>,
    /// By state. Once precedence has taken shifts away, some states may be out of reach.
    pub(crate) is_reachable: Vec<bool>,
    /// The choices of the reachable states, in the order of their states and terminals.
    pub(crate) conflicts: Vec<Conflict>,
    /// The productions that had no precedence level when they competed with a terminal that has
    /// one.
    pub(super) without_level: Vec<ProductionId>,
}

impl StateActions {
    pub(super) fn new(
        items: &Items<'_>,
        automaton: &Automaton,
        policy: &Policy<'_>,
    ) -> Result<Self, Overflow> {
        let lookaheads = Lookaheads::new(items, automaton)?;
        let mut resolver = ConflictResolver::new(items, automaton, policy);
        let mut operands = policy.keeps_losers.then(|| Operands::new(items));
        let mut state_actions = StateActions::default();
        let mut transitions: Vec<Transition> = Vec::new();
        let mut steps = 0;
        for state in automaton.states() {
            let kernel = automaton
                .kernels
                .range(state.index())
                .zip(automaton.kernel(state));
            let complete: Vec<(ProductionId, Set<'_>)> = kernel
                .filter(|&(_, &item)| {
                    items.next[item as usize].is_none() && !items.is_root(items.production(item))
                })
                .map(|(index, &item)| (items.production(item), lookaheads.of(index)))
                .collect();
            if let (&[(production, set)], []) = (complete.as_slice(), &automaton.own[state.index()])
            {
                let terminals = state_actions.pool.intern(set);
                state_actions.reduces.push(Reduce {
                    production,
                    terminals,
                });
            } else if !complete.is_empty() {
                automaton.transitions(state, &mut transitions);
                steps += transitions.len()
                    + state_actions.assign_terminals(
                        &mut resolver,
                        &mut operands,
                        state,
                        &transitions,
                        &complete,
                    );
                items.check(limits::AUTOMATON_STEPS, steps, automaton.kernel(state)[0])?;
            }
            state_actions.reduces.close_row();
            state_actions.unshifted.close_row();
            state_actions.rejected.close_row();
        }
        state_actions.without_level = resolver.without_level;
        state_actions.drop_unreachable(items, automaton);
        Ok(state_actions)
    }

    /// The pairs of actions that nothing decides between.
    pub(crate) fn unresolved(&self) -> impl Iterator<Item = ConflictPair> {
        self.conflicts.iter().flat_map(Conflict::unresolved)
    }

    /// The productions that a reachable state reduces on some terminal.
    pub(crate) fn reduced(&self) -> impl Iterator<Item = ProductionId> {
        let states = (0..self.is_reachable.len()).filter(|&state| self.is_reachable[state]);
        let plain = states
            .flat_map(|state| &self.reduces[state])
            .filter(|reduce| members(self.pool.get(reduce.terminals)).next().is_some());
        let in_forks = self
            .conflicts
            .iter()
            .flat_map(Conflict::branches)
            .filter_map(|(action, _)| action.production());
        plain.map(|reduce| reduce.production).chain(in_forks)
    }

    /// Replaces the contents of `list` by the transitions of `state` that a parser can take.
    pub(crate) fn transitions(
        &self,
        automaton: &Automaton,
        state: StateId,
        list: &mut Vec<Transition>,
    ) {
        automaton.transitions(state, list);
        for &terminal in &self.unshifted[state.index()] {
            if let Some(at) = crate::compile::lr::automaton::position(list, terminal.into()) {
                list.remove(at);
            }
        }
    }

    /// Gives each terminal to one of the `complete` productions or to its transition. Returns the
    /// number of steps that this took.
    fn assign_terminals(
        &mut self,
        resolver: &mut ConflictResolver<'_>,
        operands: &mut Option<Operands<'_>>,
        state: StateId,
        transitions: &[Transition],
        complete: &[(ProductionId, Set<'_>)],
    ) -> usize {
        let mut claimed = Union::new(resolver.items.terminals());
        let mut contested = Union::new(resolver.items.terminals());
        for shift in transitions.iter().filter(|next| next.symbol.is_terminal()) {
            claimed.insert(shift.symbol.index());
        }
        for &(_, set) in complete {
            for terminal in claimed.shared_with(set) {
                contested.insert(terminal.index());
            }
            claimed.add(set);
        }
        let first = self.conflicts.len();
        for terminal in claimed.shared_with(contested.as_set()) {
            let wanting = complete
                .iter()
                .filter(|(_, set)| set.contains(terminal.index()));
            let mut conflict =
                resolver.choose(state, terminal, wanting.map(|claim| claim.0).collect());
            if let Some(operands) = operands {
                branches::order(resolver, operands, &mut conflict);
            }
            if conflict.winner().is_none() {
                self.rejected.push(terminal);
            }
            if conflict.drops_shift() {
                self.unshifted.push(terminal);
            }
            self.conflicts.push(conflict);
        }
        for &(production, set) in complete {
            claimed.clear();
            claimed.add(set);
            for conflict in &self.conflicts[first..] {
                if conflict.is_fork() || conflict.winner() != Some(LrAction::Reduce(production)) {
                    claimed.remove(conflict.terminal.index());
                }
            }
            let terminals = self.pool.intern(claimed.as_set());
            self.reduces.push(Reduce {
                production,
                terminals,
            });
        }
        (self.conflicts.len() - first) * complete.len()
    }

    fn drop_unreachable(&mut self, items: &Items<'_>, automaton: &Automaton) {
        let mut is_reachable: Vec<bool> = vec![self.unshifted.items().is_empty(); automaton.len()];
        let mut pending: Vec<StateId> = automaton
            .states()
            .take(items.roots().count())
            .filter(|start| !std::mem::replace(&mut is_reachable[start.index()], true))
            .collect();
        let mut transitions: Vec<Transition> = Vec::new();
        while let Some(state) = pending.pop() {
            self.transitions(automaton, state, &mut transitions);
            let mut rest = transitions.as_slice();
            while let [Transition { target, .. }, others @ ..] = rest {
                if !is_reachable[target.0 as usize] {
                    is_reachable[target.0 as usize] = true;
                    pending.push(*target);
                }
                rest = others;
            }
        }
        self.conflicts
            .retain(|conflict| is_reachable[conflict.state.index()]);
        self.is_reachable = is_reachable;
    }
}
