//! The conflicts of the shift-reduce table, as data: every action of each, and what became of it.

use super::automaton::StateId;
use crate::bnf::ids::{ProductionId, RuleId, TerminalId};

/// One thing that a parser could do.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum LrAction {
    Shift,
    Reduce(ProductionId),
}

/// What became of an action.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Status {
    /// Nothing beats it.
    Chosen,
    /// It loses by a precedence level.
    LosesByPrecedence,
    /// It has lost to this action by the level of an empty rule, before the conflict.
    LosesAtEmptyRule(LrAction),
    /// It loses to this action by an option or an attribute.
    LosesByOption(LrAction),
    /// Nothing decides between it and this action, which the table would take.
    Unresolved(LrAction),
}

/// A state and a terminal that have several actions.
pub(crate) struct Conflict {
    pub(crate) state: StateId,
    pub(crate) terminal: TerminalId,
    /// The winner comes first. There is none if `nonassoc` makes the terminal an error.
    pub(crate) actions: Vec<(LrAction, Status)>,
    /// In a generalized table, by action that is kept: the position of the first action that it
    /// beats. It beats all the later ones too.
    pub(crate) beats_from: Vec<u32>,
    /// An empty alternative whose level makes yacc choose by a context that this state does not
    /// tell apart.
    pub(crate) unlike_yacc: Option<RuleId>,
}

/// Two actions of a conflict that nothing decides between.
#[derive(Clone, Copy)]
pub(crate) struct ConflictPair {
    pub(crate) state: StateId,
    pub(crate) terminal: TerminalId,
    pub(crate) production: ProductionId,
    pub(crate) rival: LrAction,
}

impl LrAction {
    pub(crate) fn production(self) -> Option<ProductionId> {
        match self {
            LrAction::Shift => None,
            LrAction::Reduce(production) => Some(production),
        }
    }
}

impl Conflict {
    pub(crate) fn winner(&self) -> Option<LrAction> {
        let &(action, status) = self.actions.first()?;
        (status == Status::Chosen).then_some(action)
    }

    /// The actions that a GLR parser follows, each with its `beats_from`. There are none unless
    /// there are several.
    pub(crate) fn branches(&self) -> impl Iterator<Item = (LrAction, u32)> {
        let all = self
            .actions
            .iter()
            .zip(&self.beats_from)
            .map(|(entry, &beats_from)| (entry.0, beats_from));
        all.filter(|_| self.is_fork())
    }

    pub(crate) fn is_fork(&self) -> bool {
        self.beats_from.len() > 1
    }

    /// Whether the table has a shift for the terminal, but no parser takes it.
    pub(crate) fn drops_shift(&self) -> bool {
        let position = self
            .actions
            .iter()
            .position(|entry| entry.0 == LrAction::Shift);
        position.is_some_and(|position| {
            position >= self.beats_from.len() && self.winner() != Some(LrAction::Shift)
        })
    }

    pub(crate) fn unresolved(&self) -> impl Iterator<Item = ConflictPair> {
        self.pairs(|status| {
            if let Status::Unresolved(rival) = status {
                Some(rival)
            } else {
                None
            }
        })
    }

    /// The pairs of actions that only an option or an attribute decides between.
    pub(crate) fn resolved_by_options(&self) -> impl Iterator<Item = ConflictPair> {
        self.pairs(|status| {
            if let Status::LosesByOption(rival) = status {
                Some(rival)
            } else {
                None
            }
        })
    }

    /// Each action with the `rival` in its status.
    fn pairs(&self, rival: fn(Status) -> Option<LrAction>) -> impl Iterator<Item = ConflictPair> {
        self.actions.iter().filter_map(move |&(action, status)| {
            let (production, rival) = match (action, rival(status)?) {
                (LrAction::Reduce(production), rival) => (production, rival),
                (LrAction::Shift, rival) => (rival.production()?, LrAction::Shift),
            };
            Some(ConflictPair {
                state: self.state,
                terminal: self.terminal,
                production,
                rival,
            })
        })
    }

    /// The reductions whose level has taken the shift away. That may be only because LALR(1) merged
    /// their contexts.
    pub(crate) fn reductions_that_drop_the_shift(&self) -> impl Iterator<Item = ProductionId> {
        let has_lost_shift = self
            .actions
            .contains(&(LrAction::Shift, Status::LosesByPrecedence));
        self.actions
            .iter()
            .filter(move |_| has_lost_shift)
            .filter_map(|entry| entry.0.production())
    }

    /// The reductions that have lost to another reduction. That may be only because LALR(1) merged
    /// their contexts.
    pub(crate) fn beaten_reductions(&self) -> impl Iterator<Item = ProductionId> {
        self.actions
            .iter()
            .filter_map(|&(action, status)| match status {
                Status::LosesByOption(LrAction::Reduce(_))
                | Status::Unresolved(LrAction::Reduce(_))
                | Status::LosesAtEmptyRule(LrAction::Reduce(_)) => action.production(),
                _ => None,
            })
    }
}
