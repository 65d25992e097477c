//! Settles one choice.
//!
//! The actions that have lost at an earlier empty rule go first. Then precedence speaks, exactly as
//! in yacc. Then `greedy` shifts, and then `Policy` picks among reductions.

use super::automaton::{Automaton, StateId};
use super::choice::{Action, Choice, Fate};
use super::items::{Item, Items};
use super::parting::Partings;
use super::policy::{Contender, Move, Policy};
use crate::compile::lower::plain::Precedence;
use crate::compile::precedence::Caveat;
use crate::compile::precedence::empties;
use crate::compile::resolve::levels::Verdict;
use crate::runtime::ids::{ProductionId, TerminalId};

pub(super) struct Judge<'a> {
    pub(super) items: &'a Items<'a>,
    pub(super) automaton: &'a Automaton,
    pub(super) policy: &'a Policy<'a>,
    partings: Option<Partings<'a>>,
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
            partings: Partings::new(items, automaton, policy),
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
        let mut going_on = self.going_on(state, terminal);
        let mut choice = Choice {
            state,
            terminal,
            actions: Vec::new(),
            rules_out: Vec::new(),
            caveats: Vec::new(),
        };
        if going_on.is_some() && self.items.stage.resolved.terminal_level(terminal).is_some() {
            let lacks_level = |&&production: &&ProductionId| {
                self.items.level(production).is_none()
                    && !self.ignores_level(production, going_on.unwrap_or_default())
            };
            let lacking: Vec<&ProductionId> = open.iter().filter(lacks_level).collect();
            self.without_level.extend(lacking);
            self.without_level.dedup();
        }
        let mut earlier_losers: Vec<Action> = Vec::new();
        let mut by_level = false;
        if let Some(mut partings) = self.partings.take() {
            let reductions = open.iter().map(|&production| {
                (
                    Action::Reduce(production),
                    self.last_move(production, going_on),
                )
            });
            let actions: Vec<(Action, Move)> = reductions
                .chain(going_on.map(|_| (Action::Shift, Move::Shift)))
                .collect();
            let (mut losers, met) = partings.losers(state, terminal, &actions);
            self.partings = Some(partings);
            let is_decided =
                losers.len() + 1 == actions.len() || losers.len() == actions.len() && met.error;
            let unsure = met.level.filter(|_| !is_decided);
            choice.caveats.extend(
                unsure.map(|empty| Caveat::UnsureLevel(self.items.stage.plain.rule(empty))),
            );
            if !is_decided {
                losers = met.losers_here;
            }
            if met.empty_rule && (losers.len() < actions.len() || met.error) {
                open.retain(|&production| !losers.contains(&Action::Reduce(production)));
                going_on = going_on.filter(|_| !losers.contains(&Action::Shift));
                earlier_losers = losers;
                by_level = met.level.is_some();
            }
        }
        let borrows = |&&production: &&ProductionId| {
            going_on.is_some_and(|kernel| self.verdict(production, terminal, kernel).is_some())
                && self
                    .items
                    .stage
                    .provenance(self.items.source(production))
                    .borrows_level
        };
        choice.caveats.extend(
            open.iter()
                .filter(borrows)
                .map(|&production| Caveat::OperandLevel(self.items.rule(production), terminal)),
        );
        choice.actions = self.settle(terminal, open, going_on);
        let fate = choice.winner().map_or(
            Fate::Overruled,
            if by_level {
                Fate::PartedEarlier
            } else {
                Fate::Outranked
            },
        );
        choice
            .actions
            .extend(earlier_losers.into_iter().map(|action| (action, fate)));
        choice
    }

    /// The items that a shift of `terminal` leads to.
    pub(super) fn going_on(&self, state: StateId, terminal: TerminalId) -> Option<&'a [Item]> {
        self.automaton
            .goto(state, terminal.into())
            .map(|target| self.automaton.kernel(target))
    }

    /// The reduction of `production` itself, after the empty ones at its end.
    fn last_move(&self, production: ProductionId, going_on: Option<&[Item]>) -> Move {
        let stage = self.items.stage;
        let source = self.items.source(production);
        let level = match empties::own_precedence(stage, source) {
            own @ Precedence::Operator(_) if own == empties::first_precedence(stage, source) => {
                self.items.level(production)
            }
            own => own.fixed(),
        };
        Move::Reduce(
            self.contender(production),
            level.filter(|_| !self.ignores_level(production, going_on.unwrap_or_default())),
        )
    }

    /// What levels say of finishing `production` against the shift that leads to `going_on`.
    pub(super) fn verdict(
        &self,
        production: ProductionId,
        terminal: TerminalId,
        going_on: &[Item],
    ) -> Option<Verdict> {
        let verdict = self
            .items
            .stage
            .resolved
            .verdict(self.items.level(production), terminal);
        verdict.filter(|_| !self.ignores_level(production, going_on))
    }

    /// The level of an operand counts only where nothing else would settle the choice.
    fn ignores_level(&self, production: ProductionId, going_on: &[Item]) -> bool {
        self.items
            .stage
            .provenance(self.items.source(production))
            .borrows_level
            && (self.policy.defaults.generalized || self.is_greedy(production, going_on))
    }

    /// The fates of the reductions of `open`, and of the shift that leads to `going_on`. The winner
    /// is first.
    fn settle(
        &self,
        terminal: TerminalId,
        mut open: Vec<ProductionId>,
        mut going_on: Option<&[Item]>,
    ) -> Vec<(Action, Fate)> {
        let mut losers: Vec<(Action, Fate)> = Vec::new();
        let mut is_rejected = false;
        open.retain(|&production| {
            let Some(verdict) =
                going_on.and_then(|kernel| self.verdict(production, terminal, kernel))
            else {
                return true;
            };
            is_rejected = verdict == Verdict::Reject;
            if verdict == Verdict::GoOn {
                losers.push((Action::Reduce(production), Fate::Overruled));
            } else {
                going_on = None;
                losers.push((Action::Shift, Fate::Overruled));
            }
            verdict != Verdict::GoOn
        });
        open.retain(|&production| {
            let fate = match going_on {
                _ if is_rejected => Fate::Overruled,
                None => return true,
                Some(kernel) if self.is_greedy(production, kernel) => {
                    Fate::Outranked(Action::Shift)
                }
                Some(_) => Fate::Conflicts(Action::Shift),
            };
            losers.push((Action::Reduce(production), fate));
            false
        });
        let mut actions = self.among_reductions(&open);
        actions.extend(going_on.map(|_| (Action::Shift, Fate::Wins)));
        actions.append(&mut losers);
        actions
    }

    /// Whether `greedy` is on the rule of `production`, or on one that is `going_on`.
    pub(super) fn is_greedy(&self, production: ProductionId, going_on: &[Item]) -> bool {
        let items = self.items;
        let others = going_on.iter().map(|&item| items.production(item));
        others.chain([production]).any(|production| {
            !items.is_root(production)
                && self
                    .policy
                    .is_greedy(items.original(items.bnf.lhs(production)))
        })
    }

    pub(super) fn contender(&self, production: ProductionId) -> Contender {
        let items = self.items;
        Contender {
            lhs: items.original(items.bnf.lhs(production)),
            rule: items.rule(production),
            length: items.bnf.rhs(production).len(),
        }
    }

    /// Whether an option or an attribute puts the reduction `first` before `second`.
    pub(super) fn beats(&self, first: ProductionId, second: ProductionId) -> bool {
        let [ours, theirs] = [first, second].map(|production| self.contender(production));
        // Two choices of one group are in the order in which they are written.
        let is_earlier_choice =
            self.policy.defaults.prefer_first && ours.rule == theirs.rule && first < second;
        self.policy.beats(ours, theirs) || is_earlier_choice && !self.policy.beats(theirs, ours)
    }

    /// The best of `productions`, and then the others.
    fn among_reductions(&self, productions: &[ProductionId]) -> Vec<(Action, Fate)> {
        let Some(best) = productions
            .iter()
            .copied()
            .reduce(|best, other| if self.beats(other, best) { other } else { best })
        else {
            return Vec::new();
        };
        let winner = Action::Reduce(best);
        let loser = |&other: &ProductionId| {
            (
                Action::Reduce(other),
                if self.beats(best, other) {
                    Fate::Outranked(winner)
                } else {
                    Fate::Conflicts(winner)
                },
            )
        };
        [(winner, Fate::Wins)]
            .into_iter()
            .chain(
                productions
                    .iter()
                    .filter(|&&other| other != best)
                    .map(loser),
            )
            .collect()
    }
}
