//! The records of the `forks` and `hidden_ambiguities` columns, which only a generalized table has.
//!
//! Where a state has several actions for a terminal, its move is a reduction with a number past
//! the last real one. The excess is a row of `forks`.

use super::action::RawAction;
use super::column::Column;

/// One of the actions of a fork.
#[derive(Clone, Copy)]
pub(crate) struct Branch {
    pub(crate) action: RawAction,
    pub(crate) rank: Rank,
}

/// Where an action stands in the order of its fork.
#[derive(Clone, Copy, Default)]
pub(crate) struct Rank {
    pub(crate) position: u16,
    /// Precedence, an attribute or an option makes it beat every action from this position on.
    beats_from: u16,
    /// The first action of the fork beats it in that way.
    pub(crate) loses_to_first: bool,
}

impl Rank {
    /// Whether the grammar resolves the conflict with `other` for this action. Otherwise the two
    /// are an ambiguity.
    pub(crate) fn beats(self, other: Rank) -> bool {
        other.position >= self.beats_from
    }
}

impl Branch {
    pub(crate) const fn pack(action: RawAction, beats_from: u32) -> [u32; 2] {
        [action.pack(), beats_from]
    }

    /// The branches in one row of the column, the best first.
    #[inline]
    pub(crate) fn read(row: Column<'_>) -> impl Iterator<Item = Branch> + Clone {
        let narrow = |number: u32| number.min(u32::from(u16::MAX)) as u16;
        (0..row.len() as u32 / 2).map(move |position| {
            let [action, beats_from] = row.record(position as usize);
            Branch {
                action: RawAction::read(action),
                rank: Rank {
                    position: narrow(position),
                    beats_from: narrow(beats_from),
                    loses_to_first: position >= row.word(1),
                },
            }
        })
    }
}

/// The alternatives at which two parses part, if ε-removal has merged them into one.
#[derive(Clone, Copy)]
pub(crate) struct HiddenAmbiguity(pub(crate) Option<[u32; 2]>);

impl HiddenAmbiguity {
    pub(crate) fn pack(self) -> [u32; 2] {
        self.0.map_or([0, 0], |[taken, other]| [taken + 1, other])
    }

    #[inline]
    pub(crate) fn read(hidden_ambiguities: Column<'_>, index: usize) -> Self {
        let [taken, other] = hidden_ambiguities.record(index);
        HiddenAmbiguity(taken.checked_sub(1).map(|taken| [taken, other]))
    }
}
