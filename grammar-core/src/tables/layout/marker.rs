//! The record of the `markers` and `marker_pairs` columns.

use super::column::Column;

/// A sequence of ε-free productions that are complete at one point of a rewritten production.
///
/// Zero is the empty sequence. The single ε-free productions come next, and above them the pairs in
/// `marker_pairs`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Marker(pub(crate) u32);

/// What a [`Marker`] stands for.
pub(crate) enum MarkerContents {
    Nothing,
    Production(usize),
    /// One marker and then another.
    Pair(Marker, Marker),
}

impl Marker {
    pub(crate) const NONE: Marker = Marker(0);

    pub(crate) const fn of_production(expanded: u32) -> Marker {
        Marker(expanded + 1)
    }

    /// The marker for `first` and then `second`, and the words to append to `marker_pairs` for it.
    #[inline]
    pub(crate) const fn pack_pair(
        first: Marker,
        second: Marker,
        expansions: u32,
        pair_words: usize,
    ) -> (Marker, [u32; 2]) {
        (
            Marker(expansions + 1 + pair_words as u32 / 2),
            [first.0, second.0],
        )
    }

    #[inline]
    pub(crate) fn read(self, expansions: usize, marker_pairs: Column<'_>) -> MarkerContents {
        match (self.0 as usize).checked_sub(1) {
            None => MarkerContents::Nothing,
            Some(expanded) if expanded < expansions => MarkerContents::Production(expanded),
            Some(above) => {
                let [first, second] = marker_pairs.record(above - expansions);
                MarkerContents::Pair(Marker(first), Marker(second))
            }
        }
    }
}
