//! Settles one choice.
//!
//! The actions that have lost at an earlier empty rule go first. Then precedence speaks, exactly as
//! in yacc. Then `greedy` shifts, and then `Policy` picks among reductions.

use crate::compile::empty_rules::divergence::{Eliminated, Partings};
use crate::compile::lr::automaton::{Automaton, StateId};
use crate::compile::lr::conflict::{Action, Choice, Fate};
use crate::compile::lr::items::{Item, Items};
use crate::compile::lr::policy::{Contender, Policy};
use crate::compile::precedence::Caveat;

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
        let mut eliminated = Eliminated::default();
        if let Some(mut partings) = self.partings.take() {
            let ignores_level = |production: ProductionId| {
                self.ignores_level(production, going_on.unwrap_or_default())
            };
            eliminated =
                partings.eliminate((state, terminal), &open, going_on.is_some(), ignores_level);
            self.partings = Some(partings);
        }
        open.retain(|&production| !eliminated.actions.contains(&Action::Reduce(production)));
        going_on = going_on.filter(|_| !eliminated.actions.contains(&Action::Shift));
        choice.caveats.extend(eliminated.caveat);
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
            if eliminated.by_precedence {
                Fate::PartedEarlier
            } else {
                Fate::Outranked
            },
        );
        choice
            .actions
            .extend(eliminated.actions.into_iter().map(|action| (action, fate)));
        choice
    }

    /// The items that a shift of `terminal` leads to.
    pub(super) fn going_on(&self, state: StateId, terminal: TerminalId) -> Option<&'a [Item]> {
        self.automaton
            .goto(state, terminal.into())
            .map(|target| self.automaton.kernel(target))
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
        Contender::of(self.items, production)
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
