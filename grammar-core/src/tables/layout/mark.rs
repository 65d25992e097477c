//! The record of the `marks` and `mark_pairs` columns.

use super::column::Column;

/// A sequence of recipes that are complete at one point of a rewritten production.
///
/// Zero is the empty sequence. The single recipes come next, and above them the pairs in
/// `mark_pairs`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Mark(pub(crate) u32);

/// What a [`Mark`] stands for.
pub(crate) enum MarkContents {
    Nothing,
    Recipe(usize),
    /// One mark and then another.
    Pair(Mark, Mark),
}

impl Mark {
    pub(crate) const NONE: Mark = Mark(0);

    pub(crate) const fn of_recipe(recipe: u32) -> Mark {
        Mark(recipe + 1)
    }

    /// The mark for `first` and then `second`, and the words to append to `mark_pairs` for it.
    #[inline]
    pub(crate) const fn pack_pair(
        first: Mark,
        second: Mark,
        recipes: u32,
        pair_words: usize,
    ) -> (Mark, [u32; 2]) {
        (
            Mark(recipes + 1 + pair_words as u32 / 2),
            [first.0, second.0],
        )
    }

    #[inline]
    pub(crate) fn read(self, recipes: usize, mark_pairs: Column<'_>) -> MarkContents {
        match (self.0 as usize).checked_sub(1) {
            None => MarkContents::Nothing,
            Some(recipe) if recipe < recipes => MarkContents::Recipe(recipe),
            Some(above) => {
                let [first, second] = mark_pairs.record(above - recipes);
                MarkContents::Pair(Mark(first), Mark(second))
            }
        }
    }
}
