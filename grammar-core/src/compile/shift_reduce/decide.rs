//! Chooses one action for each state and terminal, and lists the choices that cannot be made.
//!
//! Precedence speaks first, exactly as in yacc. Then `greedy` shifts, and then `Policy` picks among
//! reductions.

use super::automaton::{Automaton, StateId, Transition};
use super::items::Items;

use super::lookaheads::Lookaheads;
use super::policy::{Contender, Policy};
use super::timeline::Timelines;
use crate::compile::analysis::sets::{SetId, SetPool, Union};
use crate::compile::limits::{self, Overflow};
use crate::compile::resolve::levels::Verdict;
use crate::runtime::ids::{ProductionId, TerminalId};
use crate::util::rows::Rows;

/// What else a parser could do when it can finish a production.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Rival {
    Shift,
    Reduce(ProductionId),
}

/// A choice that nothing settles.
#[derive(Clone, Copy)]
pub(super) struct Conflict {
    pub(super) state: StateId,
    pub(super) terminal: TerminalId,
    pub(super) production: ProductionId,
    pub(super) rival: Rival,
}

/// Several reductions that have one terminal in their lookaheads. That may be only because contexts
/// were merged.
pub(super) struct Rivalry {
    pub(super) state: StateId,
    pub(super) terminal: TerminalId,
    pub(super) productions: Vec<ProductionId>,
    pub(super) winner: Option<ProductionId>,
}

/// A production that a state finishes, and the terminals on which it does.
#[derive(Clone, Copy)]
pub(super) struct Reduce {
    pub(super) production: ProductionId,
    pub(super) terminals: SetId,
}

pub(super) struct Decided {
    pub(super) pool: SetPool,
    /// By state.
    pub(super) reduces: Rows<Reduce>,
    /// By state: the terminals that it has a transition for but does not shift.
    unshifted: Rows<TerminalId>,
    /// By state: the terminals that `nonassoc` makes errors.
    pub(super) rejected: Rows<TerminalId>,
    /// By state. Once precedence has taken shifts away, some states may be out of reach.
    pub(super) is_reachable: Vec<bool>,
    pub(super) conflicts: Vec<Conflict>,
    pub(super) rivalries: Vec<Rivalry>,
    /// The productions that had no level when they competed with a terminal that has one.
    pub(super) without_level: Vec<ProductionId>,
}

/// The terminals that a state acts on, while they are being shared out.
struct Claims {
    shifts: Union,
    reduces: Vec<(ProductionId, Union)>,
}

impl Decided {
    pub(super) fn new(
        items: &Items<'_>,
        automaton: &Automaton,
        policy: &Policy<'_>,
    ) -> Result<Self, Overflow> {
        let lookaheads = Lookaheads::new(items, automaton)?;
        let timelines = Timelines::new(items, automaton, policy);
        let mut decided = Decided {
            pool: SetPool::new(),
            reduces: Rows::new(),
            unshifted: Rows::new(),
            rejected: Rows::new(),
            is_reachable: Vec::new(),
            conflicts: Vec::new(),
            rivalries: Vec::new(),
            without_level: Vec::new(),
        };
        let mut transitions: Vec<Transition> = Vec::new();
        let mut steps: usize = 0;
        for state in automaton.states() {
            let kernel = automaton
                .kernels
                .range(state.index())
                .zip(automaton.kernel(state));
            let complete = kernel.filter(|&(_, &item)| {
                items.next[item as usize].is_none() && !items.is_root(items.production(item))
            });
            let complete: Vec<_> = complete
                .map(|(index, &item)| (items.production(item), lookaheads.of(index)))
                .collect();
            if let ([(production, set)], []) = (complete.as_slice(), &automaton.own[state.index()])
            {
                decided.reduces.push(Reduce {
                    production: *production,
                    terminals: decided.pool.intern(*set),
                });
            } else if !complete.is_empty() {
                let mut claims = Claims {
                    shifts: Union::new(items.terminals()),
                    reduces: Vec::new(),
                };
                automaton.transitions(state, &mut transitions);
                transitions
                    .iter()
                    .filter(|shift| shift.symbol.is_terminal())
                    .for_each(|shift| claims.shifts.insert(shift.symbol.index()));
                for (production, set) in complete {
                    let mut claim = Union::new(items.terminals());
                    claim.add(set);
                    claims.reduces.push((production, claim));
                }
                decided.by_precedence(items, &timelines, state, &mut claims);
                steps += transitions.len()
                    + decided.by_policy(items, automaton, policy, &timelines, state, &mut claims);
                items.check(limits::AUTOMATON_STEPS, steps, automaton.kernel(state)[0])?;
                for (production, claim) in &claims.reduces {
                    decided.reduces.push(Reduce {
                        production: *production,
                        terminals: decided.pool.intern(claim.as_set()),
                    });
                }
            }
            decided.reduces.close_row();
            decided.unshifted.close_row();
            decided.rejected.close_row();
        }
        decided.drop_unreachable(items, automaton);
        Ok(decided)
    }

    /// Replaces the contents of `list` by the transitions of `state` that a parser can take.
    pub(super) fn transitions(
        &self,
        automaton: &Automaton,
        state: StateId,
        list: &mut Vec<Transition>,
    ) {
        automaton.transitions(state, list);
        for &terminal in &self.unshifted[state.index()] {
            if let Some(at) = super::automaton::position(list, terminal.into()) {
                list.remove(at);
            }
        }
    }

    fn by_precedence(
        &mut self,
        items: &Items<'_>,
        timelines: &Timelines<'_>,
        state: StateId,
        Claims { shifts, reduces }: &mut Claims,
    ) {
        let resolved = items.stage.resolved;
        for (production, claim) in reduces.iter_mut().filter(|_| resolved.has_levels()) {
            for terminal in shifts.shared_with(claim.as_set()) {
                let level = timelines.level(state, terminal, *production);
                let Some(verdict) = resolved.verdict(level, terminal) else {
                    if level.is_none()
                        && resolved.terminal_level(terminal).is_some()
                        && self.without_level.last() != Some(production)
                    {
                        self.without_level.push(*production);
                    }
                    continue;
                };
                if verdict != Verdict::Finish {
                    claim.remove(terminal.index());
                }
                if verdict != Verdict::GoOn {
                    shifts.remove(terminal.index());
                    self.unshifted.push(terminal);
                }
                if verdict == Verdict::Reject {
                    self.rejected.push(terminal);
                }
            }
        }
        for terminal in self.rejected.open_row() {
            reduces
                .iter_mut()
                .for_each(|(_, claim)| claim.remove(terminal.index()));
        }
    }

    /// Leaves each terminal with one claim, and gives the number of steps that this took.
    fn by_policy(
        &mut self,
        items: &Items<'_>,
        automaton: &Automaton,
        policy: &Policy<'_>,
        timelines: &Timelines<'_>,
        state: StateId,
        Claims { shifts, reduces }: &mut Claims,
    ) -> usize {
        let lhs = |production: ProductionId| items.original(items.bnf.lhs(production));
        let is_greedy = |production: ProductionId| {
            !items.is_root(production) && policy.is_greedy(lhs(production))
        };
        let mut claimed = Union::new(items.terminals());
        let mut twice = Union::new(items.terminals());
        let mut steps = 0;
        for (production, claim) in reduces.iter_mut() {
            for terminal in shifts.shared_with(claim.as_set()) {
                let going_on = automaton
                    .goto(state, terminal.into())
                    .map_or(&[][..], |target| automaton.kernel(target));
                if timelines.beats_shift(state, terminal, *production, going_on) == Some(true) {
                    shifts.remove(terminal.index());
                    self.unshifted.push(terminal);
                    continue;
                }
                if !is_greedy(*production)
                    && !going_on
                        .iter()
                        .any(|&item| is_greedy(items.production(item)))
                {
                    self.conflicts.push(Conflict {
                        state,
                        terminal,
                        production: *production,
                        rival: Rival::Shift,
                    });
                }
                claim.remove(terminal.index());
                steps += 1;
            }
            claimed
                .shared_with(claim.as_set())
                .iter()
                .for_each(|terminal| twice.insert(terminal.index()));
            claimed.add(claim.as_set());
        }

        for terminal in claimed.shared_with(twice.as_set()) {
            let productions: Vec<ProductionId> = reduces
                .iter()
                .filter(|(_, claim)| claim.contains(terminal.index()))
                .map(|&(production, _)| production)
                .collect();
            let timelines = timelines
                .of_reductions(state, terminal, &productions)
                .unwrap_or_default();
            let timeline = |production: ProductionId| {
                productions
                    .iter()
                    .position(|&other| other == production)
                    .and_then(|index| timelines.get(index))
            };
            let contender = |production: ProductionId| Contender {
                lhs: lhs(production),
                rule: items.rule(production),
                length: items.bnf.rhs(production).len(),
                timeline: timeline(production).map_or(&[], Vec::as_slice),
            };
            let beats = |first: ProductionId, second: ProductionId| {
                // Two choices of one group are in the order in which they are written.
                let is_earlier_choice = policy.defaults.prefer_first
                    && items.rule(first) == items.rule(second)
                    && first < second;
                policy.beats(contender(first), contender(second))
                    || is_earlier_choice && !policy.beats(contender(second), contender(first))
            };
            let best = productions
                .iter()
                .copied()
                .fold(productions[0], |best, other| {
                    if beats(other, best) { other } else { best }
                });
            let known = self.conflicts.len();
            let unbeaten = productions
                .iter()
                .filter(|&&other| other != best && !beats(best, other));
            self.conflicts.extend(unbeaten.map(|&other| Conflict {
                state,
                terminal,
                production: other,
                rival: Rival::Reduce(best),
            }));
            reduces
                .iter_mut()
                .filter(|(production, _)| *production != best)
                .for_each(|(_, claim)| claim.remove(terminal.index()));
            steps += reduces.len();
            self.rivalries.push(Rivalry {
                state,
                terminal,
                productions,
                winner: (self.conflicts.len() == known).then_some(best),
            });
        }
        steps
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
        self.rivalries
            .retain(|rivalry| is_reachable[rivalry.state.index()]);
        self.is_reachable = is_reachable;
    }
}
