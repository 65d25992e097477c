//! Resolves one conflict, by yacc's rules for precedence and then by the options.
//!
//! The actions that have lost at an earlier empty rule go first. Then precedence applies, exactly
//! as in yacc. Then `greedy` shifts, and then `Policy` picks among reductions.

use super::preferred;
use crate::compile::empty_rules::divergence::{DivergenceSearch, Eliminated};
use crate::compile::lr::automaton::{Automaton, StateId};
use crate::compile::lr::conflict::{Conflict, LrAction, Status};
use crate::compile::lr::items::{Items, LrItem};
use crate::compile::lr::policy::{Policy, Reducible};

use crate::bnf::ids::{ProductionId, TerminalId};
use crate::compile::resolve::levels::Resolution;

pub(super) struct ConflictResolver<'a> {
    pub(super) items: &'a Items<'a>,
    pub(super) automaton: &'a Automaton,
    pub(super) policy: &'a Policy<'a>,
    divergence_search: Option<DivergenceSearch<'a>>,
    /// The productions that had no precedence level when they competed with a terminal that has
    /// one.
    pub(super) without_level: Vec<ProductionId>,
}

impl<'a> ConflictResolver<'a> {
    pub(super) fn new(
        items: &'a Items<'a>,
        automaton: &'a Automaton,
        policy: &'a Policy<'a>,
    ) -> Self {
        ConflictResolver {
            items,
            automaton,
            policy,
            divergence_search: DivergenceSearch::new(items, automaton, policy),
            without_level: Vec::new(),
        }
    }

    /// Chooses among the reductions of `open`, and the shift of `terminal` if `state` has one.
    pub(super) fn choose(
        &mut self,
        state: StateId,
        terminal: TerminalId,
        mut open: Vec<ProductionId>,
    ) -> Conflict {
        let mut shift_kernel = self.shift_kernel(state, terminal);
        let mut conflict = Conflict {
            state,
            terminal,
            actions: Vec::new(),
            beats_from: Vec::new(),
            unlike_yacc: None,
        };
        if shift_kernel.is_some() && self.items.stage.resolved.terminal_level(terminal).is_some() {
            let lacks_level = |&&production: &&ProductionId| {
                self.items.level(production).is_none() && !self.ignores_level(production)
            };
            let lacking: Vec<&ProductionId> = open.iter().filter(lacks_level).collect();
            self.without_level.extend(lacking);
            self.without_level.dedup();
        }
        let mut eliminated = Eliminated::default();
        if let Some(mut divergence_search) = self.divergence_search.take() {
            let ignores_level = |production: ProductionId| self.ignores_level(production);
            eliminated = divergence_search.eliminate(
                (state, terminal),
                &open,
                shift_kernel.is_some(),
                ignores_level,
            );
            self.divergence_search = Some(divergence_search);
        }
        open.retain(|&production| !eliminated.actions.contains(&LrAction::Reduce(production)));
        shift_kernel = shift_kernel.filter(|_| !eliminated.actions.contains(&LrAction::Shift));
        conflict.unlike_yacc = eliminated.unlike_yacc;
        conflict.actions = self.resolve(terminal, open, shift_kernel);
        let status = conflict.winner().map_or(
            Status::LosesByPrecedence,
            if eliminated.by_precedence {
                Status::LosesAtEmptyRule
            } else {
                Status::LosesByOption
            },
        );
        conflict.actions.extend(
            eliminated
                .actions
                .into_iter()
                .map(|action| (action, status)),
        );
        conflict
    }

    /// The items that a shift of `terminal` leads to.
    pub(super) fn shift_kernel(
        &self,
        state: StateId,
        terminal: TerminalId,
    ) -> Option<&'a [LrItem]> {
        self.automaton
            .goto(state, terminal.into())
            .map(|target| self.automaton.kernel(target))
    }

    /// What precedence says of reducing `production` against shifting `terminal`.
    pub(super) fn resolution(
        &self,
        production: ProductionId,
        terminal: TerminalId,
    ) -> Option<Resolution> {
        let level = self
            .items
            .level(production)
            .filter(|_| !self.ignores_level(production));
        self.items.stage.resolved.resolution(level, terminal)
    }

    /// The level of an operand resolves no conflict, since that could reject valid input.
    fn ignores_level(&self, production: ProductionId) -> bool {
        self.items
            .stage
            .provenance(self.items.source(production))
            .has_operand_precedence
    }

    /// The statuses of the reductions of `open`, and of the shift that leads to `shift_kernel`. The
    /// winner is first.
    fn resolve(
        &self,
        terminal: TerminalId,
        mut open: Vec<ProductionId>,
        mut shift_kernel: Option<&[LrItem]>,
    ) -> Vec<(LrAction, Status)> {
        let mut losers: Vec<(LrAction, Status)> = Vec::new();
        let mut is_rejected = false;
        open.retain(|&production| {
            let Some(resolution) = shift_kernel.and(self.resolution(production, terminal)) else {
                return true;
            };
            is_rejected = resolution == Resolution::Error;
            if resolution == Resolution::Shift {
                losers.push((LrAction::Reduce(production), Status::LosesByPrecedence));
            } else {
                shift_kernel = None;
                losers.push((LrAction::Shift, Status::LosesByPrecedence));
            }
            resolution != Resolution::Shift
        });
        open.retain(|&production| {
            let status = match shift_kernel {
                _ if is_rejected => Status::LosesByPrecedence,
                None => return true,
                Some(kernel) if self.is_greedy(production, kernel) => {
                    Status::LosesByOption(LrAction::Shift)
                }
                Some(_) => Status::Unresolved(LrAction::Shift),
            };
            losers.push((LrAction::Reduce(production), status));
            false
        });
        let mut actions = self.among_reductions(&open, terminal);
        actions.extend(shift_kernel.map(|_| (LrAction::Shift, Status::Chosen)));
        actions.append(&mut losers);
        actions
    }

    /// Whether `greedy` is on the rule of `production`, or on the rule of an item in
    /// `shift_kernel`.
    pub(super) fn is_greedy(&self, production: ProductionId, shift_kernel: &[LrItem]) -> bool {
        let items = self.items;
        let others = shift_kernel.iter().map(|&item| items.production(item));
        others.chain([production]).any(|production| {
            !items.is_root(production)
                && self
                    .policy
                    .is_greedy(items.original(items.bnf.lhs(production)))
        })
    }

    pub(super) fn reducible(&self, production: ProductionId) -> Reducible {
        Reducible::of(self.items, production)
    }

    /// Whether an option or an attribute puts the reduction `first` before `second`.
    pub(super) fn beats(&self, first: ProductionId, second: ProductionId) -> bool {
        let [ours, theirs] = [first, second].map(|production| self.reducible(production));
        // Two choices of one group are in the order in which they are written.
        let is_earlier_choice =
            self.policy.defaults.prefer_first && ours.rule == theirs.rule && first < second;
        self.policy.beats(ours, theirs) || is_earlier_choice && !self.policy.beats(theirs, ours)
    }

    /// The best of `productions`, and then the others.
    fn among_reductions(
        &self,
        productions: &[ProductionId],
        terminal: TerminalId,
    ) -> Vec<(LrAction, Status)> {
        let is_preferred = |&production: &ProductionId| {
            productions.len() > 1
                && !self.policy.keeps_losers
                && preferred::is_preferred_on(self.items, production, terminal)
        };
        let preferred: Vec<ProductionId> =
            productions.iter().copied().filter(is_preferred).collect();
        let beats = |first: ProductionId, second: ProductionId| match [first, second]
            .map(|one| preferred.contains(&one))
        {
            [ours, theirs] if ours != theirs => ours,
            _ => self.beats(first, second),
        };
        let Some(best) = productions
            .iter()
            .copied()
            .reduce(|best, other| if beats(other, best) { other } else { best })
        else {
            return Vec::new();
        };
        let winner = LrAction::Reduce(best);
        let loser = |&other: &ProductionId| {
            (
                LrAction::Reduce(other),
                if beats(best, other) {
                    Status::LosesByOption(winner)
                } else {
                    Status::Unresolved(winner)
                },
            )
        };
        [(winner, Status::Chosen)]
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
