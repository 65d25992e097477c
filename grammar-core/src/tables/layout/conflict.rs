//! The records of the `conflicts` and `hidden_ambiguities` columns, which only a generalized table
//! has.
//! A cell with several actions holds a reduction whose number is too large. If there are 10 real
//! reductions, reduction 12 stands for row 2 of `conflicts`.

use super::action::RawAction;
use super::column::Column;

/// One of the actions of a conflict.
#[derive(Clone, Copy)]
pub(crate) struct Branch {
    pub(crate) action: RawAction,
    pub(crate) rank: Rank,
}

/// Where an action stands in the order of its conflict. The parse forest has one in each
/// derivation, so it is packed into one word.
#[derive(Clone, Copy, Default)]
pub(crate) struct Rank(u32);

impl Rank {
    const POSITION_BITS: u32 = 15;
    const LAST_POSITION: u32 = (1 << Self::POSITION_BITS) - 1;

    /// The action is at `position` in its conflict. Precedence, an attribute or an option makes it
    /// win against the actions at `beats_from` and after.
    #[inline(always)]
    fn new(position: u32, beats_from: u32, loses_to_first: bool) -> Self {
        Rank(
            position.min(Self::LAST_POSITION)
                | beats_from.min(Self::LAST_POSITION) << Self::POSITION_BITS
                | u32::from(loses_to_first) << 31,
        )
    }

    #[inline(always)]
    pub(crate) fn position(self) -> u32 {
        self.0 & Self::LAST_POSITION
    }

    /// Whether the grammar resolves the conflict with `other` for this action. Otherwise the two
    /// are an ambiguity.
    #[inline]
    pub(crate) fn beats(self, other: Rank) -> bool {
        other.position() >= self.0 >> Self::POSITION_BITS & Self::LAST_POSITION
    }

    /// Whether this is the first action of its conflict, and [`beats`](Self::beats) all others.
    #[inline]
    pub(crate) fn beats_all(self) -> bool {
        self.beats(Rank(1))
    }

    /// Whether the first action of the conflict [`beats`](Self::beats) this one.
    #[inline]
    pub(crate) fn loses_to_first(self) -> bool {
        self.0 >> 31 == 1
    }
}

impl Branch {
    pub(crate) const fn pack(action: RawAction, beats_from: u32) -> [u32; 2] {
        [action.pack(), beats_from]
    }

    /// The branches in one row of the column, the best first.
    #[inline(always)]
    pub(crate) fn read(row: Column<'_>) -> impl Iterator<Item = Branch> + Clone {
        (0..row.len() as u32 / 2).map(
            #[inline(always)]
            move |position| {
                let [action, beats_from] = row.record(position as usize);
                Branch {
                    action: RawAction::read(action),
                    rank: Rank::new(position, beats_from, position >= row.word(1)),
                }
            },
        )
    }
}

/// The alternatives at which two parses diverge, if ε-removal has merged them into one.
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
