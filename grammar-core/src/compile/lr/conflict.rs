//! The choices of the shift-reduce table, as data: every action of each, and what became of it.

use super::automaton::StateId;
use crate::compile::precedence::Caveat;
use crate::runtime::ids::{ProductionId, TerminalId};

/// One thing that a parser could do.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Action {
    Shift,
    Reduce(ProductionId),
}

/// What became of an action.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Fate {
    /// Nothing beats it.
    Wins,
    /// It loses by a level.
    Overruled,
    /// It has lost to this action by the level of an empty rule, before the choice.
    PartedEarlier(Action),
    /// It loses to this action by an option or an attribute.
    Outranked(Action),
    /// Nothing decides between it and this action, which the table would take.
    Conflicts(Action),
}

/// A state and a terminal that have several actions.
pub(crate) struct Choice {
    pub(crate) state: StateId,
    pub(crate) terminal: TerminalId,
    /// The winner comes first. There is none if `nonassoc` makes the terminal an error.
    pub(crate) actions: Vec<(Action, Fate)>,
    /// In a generalized table, for each action that is kept: it is decided against all from this
    /// position on.
    pub(crate) rules_out: Vec<u32>,
    pub(crate) caveats: Vec<Caveat>,
}

/// Two actions of a choice that nothing decides between.
#[derive(Clone, Copy)]
pub(crate) struct Conflict {
    pub(crate) state: StateId,
    pub(crate) terminal: TerminalId,
    pub(crate) production: ProductionId,
    pub(crate) rival: Action,
}

impl Action {
    pub(crate) fn production(self) -> Option<ProductionId> {
        match self {
            Action::Shift => None,
            Action::Reduce(production) => Some(production),
        }
    }
}

impl Choice {
    pub(crate) fn winner(&self) -> Option<Action> {
        let &(action, fate) = self.actions.first()?;
        (fate == Fate::Wins).then_some(action)
    }

    /// The actions that a forking parser follows, each with its `rules_out`. There are none unless
    /// there are several.
    pub(crate) fn branches(&self) -> impl Iterator<Item = (Action, u32)> {
        let all = self
            .actions
            .iter()
            .zip(&self.rules_out)
            .map(|(entry, &rules_out)| (entry.0, rules_out));
        all.filter(|_| self.is_fork())
    }

    pub(crate) fn is_fork(&self) -> bool {
        self.rules_out.len() > 1
    }

    /// Whether the table has a shift for the terminal, but no parser takes it.
    pub(crate) fn drops_shift(&self) -> bool {
        let position = self
            .actions
            .iter()
            .position(|entry| entry.0 == Action::Shift);
        position.is_some_and(|position| {
            position >= self.rules_out.len() && self.winner() != Some(Action::Shift)
        })
    }

    pub(crate) fn conflicts(&self) -> impl Iterator<Item = Conflict> {
        self.pairs(|fate| {
            if let Fate::Conflicts(rival) = fate {
                Some(rival)
            } else {
                None
            }
        })
    }

    /// The conflicts that are left without options and attributes.
    pub(crate) fn settled_by_options(&self) -> impl Iterator<Item = Conflict> {
        self.pairs(|fate| {
            if let Fate::Outranked(rival) = fate {
                Some(rival)
            } else {
                None
            }
        })
    }

    /// Each action with the `rival` in its fate.
    fn pairs(&self, rival: fn(Fate) -> Option<Action>) -> impl Iterator<Item = Conflict> {
        self.actions.iter().filter_map(move |&(action, fate)| {
            let (production, rival) = match (action, rival(fate)?) {
                (Action::Reduce(production), rival) => (production, rival),
                (Action::Shift, rival) => (rival.production()?, Action::Shift),
            };
            Some(Conflict {
                state: self.state,
                terminal: self.terminal,
                production,
                rival,
            })
        })
    }

    /// The reductions whose level has taken the shift away. That may be only because LALR(1) merged
    /// their contexts.
    pub(crate) fn overruling_reductions(&self) -> impl Iterator<Item = ProductionId> {
        let has_lost_shift = self.actions.contains(&(Action::Shift, Fate::Overruled));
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
            .filter_map(|&(action, fate)| match fate {
                Fate::Outranked(Action::Reduce(_))
                | Fate::Conflicts(Action::Reduce(_))
                | Fate::PartedEarlier(Action::Reduce(_)) => action.production(),
                _ => None,
            })
    }
}
