//! The actions of a parser for the grammar before ε-removal, and which of two such actions yacc
//! takes.

use super::reductions::{self, Beginning};
use crate::compile::lr::policy::{Contender, Policy};
use crate::compile::resolve::levels::Verdict;
use crate::compile::resolve::resolved::LevelId;
use crate::runtime::ids::{ProductionId, TerminalId};

/// What a parser for the written grammar does next in one reading.
#[derive(Clone, Copy)]
pub(super) enum Move {
    Shift,
    Reduce(Contender, Option<LevelId>),
}

/// The moves of two readings at their first difference, if they have one. Each makes its
/// `reductions` and then its last move.
pub(super) fn first_difference(
    policy: &Policy<'_>,
    readings: [(&[ProductionId], Move); 2],
) -> Option<[Move; 2]> {
    let [(first, _), (second, _)] = readings;
    let shared = first
        .iter()
        .zip(second)
        .take_while(|(first, second)| first == second)
        .count();
    (first != second).then(|| {
        readings.map(|(reductions, last)| {
            reductions
                .get(shared)
                .map_or(last, |&empty| policy.empty_move(empty))
        })
    })
}

/// Whether the first reading wins however the symbol goes on that both read after their different
/// `reductions`.
pub(super) fn always_wins(
    policy: &Policy<'_>,
    reductions: [&[ProductionId]; 2],
    beginnings: &[Beginning],
) -> bool {
    beginnings.iter().all(|(leading, terminal)| {
        let whole = reductions.map(|own| [own, leading].concat());
        let moves = first_difference(
            policy,
            whole.each_ref().map(|all| (all.as_slice(), Move::Shift)),
        );
        moves.is_some_and(|[first, second]| policy.excludes(first, second, *terminal))
    })
}

impl Policy<'_> {
    /// A plain `production` that could be finished over no token.
    pub(super) fn empty_contender(&self, production: ProductionId) -> Contender {
        let plain = &self.stage.plain;
        Contender {
            lhs: plain.bnf.lhs(production),
            rule: plain.rule(production),
            length: 0,
        }
    }

    /// The move that reduces a plain `production` over no token.
    pub(super) fn empty_move(&self, production: ProductionId) -> Move {
        Move::Reduce(
            self.empty_contender(production),
            reductions::level(self.stage, production),
        )
    }

    /// What the level of a move says when `terminal` comes next.
    pub(super) fn verdict(&self, step: Move, terminal: TerminalId) -> Option<Verdict> {
        match step {
            Move::Shift => None,
            Move::Reduce(_, level) => self.stage.resolved.verdict(level, terminal),
        }
    }

    /// Whether a parser that could make the move `first` on `terminal` is sure not to make
    /// `second`.
    pub(super) fn excludes(&self, first: Move, second: Move, terminal: TerminalId) -> bool {
        match (first, second) {
            (Move::Shift, Move::Shift) => false,
            (Move::Shift, Move::Reduce(loser, _)) => self
                .verdict(second, terminal)
                .map_or(self.is_greedy(loser.lhs), |verdict| {
                    verdict != Verdict::Finish
                }),
            (Move::Reduce(..), Move::Shift) => self
                .verdict(first, terminal)
                .is_some_and(|verdict| verdict != Verdict::GoOn),
            // A reduction that would lose to a shift may be gone before it meets the other.
            (Move::Reduce(winner, _), Move::Reduce(loser, _)) => {
                self.beats(winner, loser)
                    && self
                        .verdict(first, terminal)
                        .is_none_or(|verdict| verdict == Verdict::Finish)
            }
        }
    }
}
