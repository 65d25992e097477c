//! Finds the conflict at which two derivations of one symbol diverge.
//!
//! A derivation is a sequence of shifts and reductions. Two derivations of one symbol begin in the
//! same state, so their first different actions are two branches of one conflict.

use alloc::vec::Vec;

use super::forest::Forest;
use crate::runtime::engine::graph::NO_MORE;
use crate::tables::layout::conflict::Rank;
use crate::tables::layout::origin::OriginRecord;
use crate::tables::layout::shape::Shape;
use crate::tables::work::count_steps;
use crate::tables::{Tables, Vocabulary};

/// What is known of a derivation without walking it.
#[derive(Clone, Copy)]
pub(super) struct Summary {
    pub(super) derivation: u32,
    /// The number of its shifts and reductions.
    actions: u32,
    /// The first place at which it does not take the first action of a conflict: the number of
    /// actions before that, and the rank that it takes instead. The number is `NO_MORE` if it
    /// always takes the first.
    deviation: (u32, Rank),
    /// The number of its nodes of `#[preferred]` rules.
    pub(super) preferred: u32,
}

/// Which of two derivations has the earlier branch of the conflict at which they diverge.
#[derive(Clone, Copy)]
pub(super) struct Comparison {
    pub(super) first_is_earlier: bool,
    /// Precedence, an attribute or an option resolves that conflict.
    pub(super) is_resolved: bool,
}

impl Comparison {
    #[inline]
    pub(super) fn of_ranks(first: Rank, second: Rank) -> Self {
        Comparison {
            first_is_earlier: first.position() < second.position(),
            is_resolved: first.beats(second) || second.beats(first),
        }
    }
}

impl Summary {
    /// The summary of no action.
    #[inline]
    pub(super) fn empty(derivation: u32) -> Self {
        Summary {
            derivation,
            actions: 0,
            deviation: (NO_MORE, Rank::default()),
            preferred: 0,
        }
    }

    #[inline]
    pub(super) fn of_action(rank: Rank, preferred: u32) -> Self {
        let deviation = (if rank.position() == 0 { NO_MORE } else { 0 }, rank);
        Summary {
            derivation: NO_MORE,
            actions: 1,
            deviation,
            preferred,
        }
    }

    /// Whether it takes some action that is not the first of its conflict.
    pub(super) fn deviates(self) -> bool {
        self.deviation.0 != NO_MORE
    }

    #[inline]
    pub(super) fn append(&mut self, later: Summary) {
        if self.deviation.0 == NO_MORE {
            self.deviation = (
                self.actions.saturating_add(later.deviation.0),
                later.deviation.1,
            );
        }
        self.actions = self.actions.saturating_add(later.actions);
        self.preferred = self.preferred.saturating_add(later.preferred);
    }

    /// Two derivations are the same up to the earlier of their deviations, so that one decides. It
    /// is `None` if they have the same deviation.
    #[inline]
    pub(super) fn compare(self, other: Summary) -> Option<Comparison> {
        let ((our_time, ours), (their_time, theirs)) = (self.deviation, other.deviation);
        if our_time == their_time {
            return (ours.position() != theirs.position())
                .then(|| Comparison::of_ranks(ours, theirs));
        }
        let first_is_earlier = our_time > their_time;
        let deviant = if first_is_earlier { theirs } else { ours };
        Some(Comparison {
            first_is_earlier,
            is_resolved: deviant.loses_to_first(),
        })
    }
}

/// A part of the actions of a derivation.
#[derive(Clone, Copy)]
enum PendingActions {
    /// All the actions that derive a symbol of the forest.
    Of(u32),
    One(Rank),
}

/// The actions of a derivation that are still to come, the next one last. Each has the alternative
/// that it belongs to, unless that lies above the derivation.
type Remaining = Vec<(PendingActions, Option<u32>)>;

/// The first different actions of two derivations, each with its alternative.
pub(super) type Divergence = [(Rank, Option<u32>); 2];

/// Walks two derivations side by side.
#[derive(Clone, Default)]
pub(super) struct PairWalk {
    remaining: [Remaining; 2],
    /// The steps that all walks together may still take.
    pub(super) fuel: u32,
}

impl PairWalk {
    /// Where `pair` diverges, or `None` if the fuel runs out. `best` has the summaries, by symbol.
    pub(super) fn divergence<V: Vocabulary>(
        &mut self,
        tables: &Tables<V>,
        forest: &Forest,
        best: &[Summary],
        pair: [u32; 2],
    ) -> Option<Divergence> {
        for (remaining, derivation) in self.remaining.iter_mut().zip(pair) {
            remaining.clear();
            open(tables, forest, derivation, None, remaining);
        }
        loop {
            self.fuel = self.fuel.checked_sub(1)?;
            count_steps(1);
            let (ours, theirs) = (*self.remaining[0].last()?, *self.remaining[1].last()?);
            let (side, symbol) = match (ours.0, theirs.0) {
                (PendingActions::One(left), PendingActions::One(right))
                    if left.position() != right.position() =>
                {
                    return Some([(left, ours.1), (right, theirs.1)]);
                }
                // The later symbol may hold the earlier one, which both sides can then skip.
                (PendingActions::Of(left), PendingActions::Of(right)) if left != right => {
                    (usize::from(right > left), left.max(right))
                }
                (PendingActions::Of(symbol), PendingActions::One(_)) => (0, symbol),
                (PendingActions::One(_), PendingActions::Of(symbol)) => (1, symbol),
                _ => {
                    self.remaining
                        .iter_mut()
                        .for_each(|remaining| _ = remaining.pop());
                    continue;
                }
            };
            let remaining = &mut self.remaining[side];
            let (_, alternative) = remaining.pop()?;
            match forest.get(symbol) {
                None => {}
                Some(token) if token.is_token() => {
                    remaining.push((PendingActions::One(token.rank), alternative))
                }
                Some(_) => open(
                    tables,
                    forest,
                    best[symbol as usize].derivation,
                    alternative,
                    remaining,
                ),
            }
        }
    }
}

/// Puts the actions of `derivation` on `remaining`. One without a node belongs to the alternative
/// `around` it.
fn open<V: Vocabulary>(
    tables: &Tables<V>,
    forest: &Forest,
    derivation: u32,
    around: Option<u32>,
    remaining: &mut Remaining,
) {
    let derivation = forest.at(derivation);
    let production = derivation.label as usize;
    let alternative = match Shape::read(tables.shapes().word(production)).is_hidden {
        true => around,
        false => Some(OriginRecord::read(tables.origins(), production).rule),
    };
    remaining.push((PendingActions::One(derivation.rank), alternative));
    for &child in forest.later_children(derivation) {
        remaining.push((PendingActions::Of(child), alternative));
    }
    remaining.push((PendingActions::Of(derivation.first_child), alternative));
}
