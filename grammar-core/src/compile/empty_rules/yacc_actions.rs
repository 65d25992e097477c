//! The actions of a parser for the grammar before ε-removal, and which of two such actions yacc
//! takes.

use super::reductions;
use crate::bnf::ids::{ProductionId, TerminalId};
use crate::compile::lr::policy::{Policy, Reducible};
use crate::compile::resolve::levels::Resolution;
use crate::compile::resolve::resolved::LevelId;

/// What a parser for the written grammar does next in one parse.
#[derive(Clone, Copy)]
pub(super) enum YaccAction {
    Shift,
    Reduce(Reducible, Option<LevelId>),
}

/// The actions of two parses at their first difference, if they have one. Each makes its
/// `reductions` and then its last action.
pub(super) fn first_difference(
    policy: &Policy<'_>,
    continuations: [(&[ProductionId], YaccAction); 2],
) -> Option<[YaccAction; 2]> {
    let [(first, _), (second, _)] = continuations;
    let shared = first
        .iter()
        .zip(second)
        .take_while(|(first, second)| first == second)
        .count();
    (first != second).then(|| {
        continuations.map(|(reductions, last)| {
            reductions
                .get(shared)
                .map_or(last, |&empty| policy.empty_action(empty))
        })
    })
}

impl Policy<'_> {
    /// A plain `production` that could be reduced over no token.
    pub(super) fn empty_reducible(&self, production: ProductionId) -> Reducible {
        let plain = &self.stage.plain;
        Reducible {
            lhs: plain.bnf.lhs(production),
            rule: plain.rule(production),
            length: 0,
        }
    }

    /// The action that reduces a plain `production` over no token.
    pub(super) fn empty_action(&self, production: ProductionId) -> YaccAction {
        YaccAction::Reduce(
            self.empty_reducible(production),
            reductions::level(self.stage, production),
        )
    }

    /// What the precedence of an action says when `terminal` comes next.
    pub(super) fn resolution(&self, step: YaccAction, terminal: TerminalId) -> Option<Resolution> {
        match step {
            YaccAction::Shift => None,
            YaccAction::Reduce(_, level) => self.stage.resolved.resolution(level, terminal),
        }
    }

    /// Whether a parser that could make the action `first` on `terminal` is sure not to make
    /// `second`.
    pub(super) fn excludes(
        &self,
        first: YaccAction,
        second: YaccAction,
        terminal: TerminalId,
    ) -> bool {
        match (first, second) {
            (YaccAction::Shift, YaccAction::Shift) => false,
            (YaccAction::Shift, YaccAction::Reduce(loser, _)) => self
                .resolution(second, terminal)
                .map_or(self.is_greedy(loser.lhs), |resolution| {
                    resolution != Resolution::Reduce
                }),
            (YaccAction::Reduce(..), YaccAction::Shift) => self
                .resolution(first, terminal)
                .is_some_and(|resolution| resolution != Resolution::Shift),
            // A reduction that would lose to a shift may be gone before it meets the other.
            (YaccAction::Reduce(winner, _), YaccAction::Reduce(loser, _)) => {
                self.beats(winner, loser)
                    && self
                        .resolution(first, terminal)
                        .is_none_or(|resolution| resolution == Resolution::Reduce)
            }
        }
    }
}
