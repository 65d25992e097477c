//! The choices of the shift-reduce table, as data: every action of each, and what became of it.

use super::automaton::StateId;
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
    /// An empty reduction, as a plain production, whose level makes yacc take different actions in different contexts.
    pub(crate) unsure_level: Option<ProductionId>,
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

    pub(crate) fn conflicts(&self) -> impl Iterator<Item = Conflict> {
        self.actions.iter().filter_map(|entry| match *entry {
            (Action::Reduce(production), Fate::Conflicts(rival)) => Some(Conflict {
                state: self.state,
                terminal: self.terminal,
                production,
                rival,
            }),
            _ => None,
        })
    }

    /// The reductions that have lost to another reduction. That may be only because LALR(1) merged
    /// their contexts.
    pub(crate) fn beaten_reductions(&self) -> impl Iterator<Item = ProductionId> {
        self.actions
            .iter()
            .filter_map(|&(action, fate)| match fate {
                Fate::Outranked(Action::Reduce(_)) | Fate::Conflicts(Action::Reduce(_)) => {
                    action.production()
                }
                _ => None,
            })
    }
}
