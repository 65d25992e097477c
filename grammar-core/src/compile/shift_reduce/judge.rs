//! Settles one choice.
//!
//! Precedence speaks first, exactly as in yacc. Then `greedy` shifts, and then `Policy` picks among
//! reductions.

use super::automaton::{Automaton, StateId};
use super::choice::{Action, Choice, Fate};
use super::items::{Item, Items};
use super::policy::{Contender, Policy};
use super::timeline::Timelines;
use crate::compile::resolve::levels::Verdict;
use crate::runtime::ids::{ProductionId, TerminalId};

pub(super) struct Judge<'a> {
    pub(super) items: &'a Items<'a>,
    automaton: &'a Automaton,
    policy: &'a Policy<'a>,
    timelines: Timelines<'a>,
    /// The productions that had no level when they competed with a terminal that has one.
    pub(super) without_level: Vec<ProductionId>,
}

impl<'a> Judge<'a> {
    pub(super) fn new(
        items: &'a Items<'a>,
        automaton: &'a Automaton,
        policy: &'a Policy<'a>,
    ) -> Self {
        Judge {
            items,
            automaton,
            policy,
            timelines: Timelines::new(items, automaton, policy),
            without_level: Vec::new(),
        }
    }

    /// Chooses among the reductions of `open`, and the shift of `terminal` if `state` has one.
    pub(super) fn choose(
        &mut self,
        state: StateId,
        terminal: TerminalId,
        mut open: Vec<ProductionId>,
    ) -> Choice {
        let resolved = self.items.stage.resolved;
        let shifted = self.automaton.goto(state, terminal.into());
        // The items that the shift leads to, for as long as it has not lost.
        let mut going_on: Option<&[Item]> = shifted.map(|target| self.automaton.kernel(target));
        let mut losers: Vec<(Action, Fate)> = Vec::new();
        let mut is_rejected = false;
        open.retain(|&production| {
            if going_on.is_none() || resolved.terminal_level(terminal).is_none() {
                return true;
            }
            let level = self.timelines.level(state, terminal, production);
            if level.is_none() && self.without_level.last() != Some(&production) {
                self.without_level.push(production);
            }
            let verdict = resolved.verdict(level, terminal);
            is_rejected = verdict == Some(Verdict::Reject);
            if is_rejected || verdict == Some(Verdict::Finish) {
                going_on = None;
                losers.push((Action::Shift, Fate::Overruled));
            } else if verdict.is_some() {
                losers.push((Action::Reduce(production), Fate::Overruled));
            }
            verdict != Some(Verdict::GoOn)
        });
        open.retain(|&production| {
            let fate = match going_on {
                _ if is_rejected => Fate::Overruled,
                None => return true,
                Some(kernel)
                    if self
                        .timelines
                        .beats_shift(state, terminal, production, kernel)
                        == Some(true) =>
                {
                    going_on = None;
                    losers.push((Action::Shift, Fate::Outranked(Action::Reduce(production))));
                    return true;
                }
                Some(kernel) if self.is_greedy(production, kernel) => {
                    Fate::Outranked(Action::Shift)
                }
                Some(_) => Fate::Conflicts(Action::Shift),
            };
            losers.push((Action::Reduce(production), fate));
            false
        });
        let mut actions = self.among_reductions(state, terminal, &open);
        actions.extend(going_on.map(|_| (Action::Shift, Fate::Wins)));
        actions.append(&mut losers);
        Choice {
            state,
            terminal,
            actions,
        }
    }

    /// Whether `greedy` is on the rule of `production`, or on one that is `going_on`.
    fn is_greedy(&self, production: ProductionId, going_on: &[Item]) -> bool {
        let items = self.items;
        let others = going_on.iter().map(|&item| items.production(item));
        others.chain([production]).any(|production| {
            !items.is_root(production)
                && self
                    .policy
                    .is_greedy(items.original(items.bnf.lhs(production)))
        })
    }

    /// The best of `productions`, and then the others.
    fn among_reductions(
        &self,
        state: StateId,
        terminal: TerminalId,
        productions: &[ProductionId],
    ) -> Vec<(Action, Fate)> {
        let Judge { items, policy, .. } = *self;
        let timelines = match productions {
            [] => return Vec::new(),
            [_] => None,
            _ => self.timelines.of_reductions(state, terminal, productions),
        };
        let contender = |index: usize| Contender {
            lhs: items.original(items.bnf.lhs(productions[index])),
            rule: items.rule(productions[index]),
            length: items.bnf.rhs(productions[index]).len(),
            timeline: timelines.as_ref().map_or(&[], |all| &all[index]),
        };
        let beats = |first: usize, second: usize| {
            // Two choices of one group are in the order in which they are written.
            let is_earlier_choice = policy.defaults.prefer_first
                && contender(first).rule == contender(second).rule
                && first < second;
            policy.beats(contender(first), contender(second))
                || is_earlier_choice && !policy.beats(contender(second), contender(first))
        };
        let best = (1..productions.len()).fold(
            0,
            |best, other| if beats(other, best) { other } else { best },
        );
        let winner = Action::Reduce(productions[best]);
        let mut actions = vec![(winner, Fate::Wins)];
        for other in (0..productions.len()).filter(|&other| other != best) {
            let fate = if beats(best, other) {
                Fate::Outranked(winner)
            } else {
                Fate::Conflicts(winner)
            };
            actions.push((Action::Reduce(productions[other]), fate));
        }
        actions
    }
}
