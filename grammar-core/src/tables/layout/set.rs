//! A row of the `sets` column: a set of terminals, as bits, without the zero words at either end.

use core::ops::Range;

use super::column::Column;

/// A set as the passes hold it.
#[derive(Clone, Copy)]
pub(crate) struct Set<'a> {
    /// The number of zero words that come before `words`.
    pub(crate) skipped: usize,
    pub(crate) words: &'a [u32],
}

impl<'a> Set<'a> {
    /// Hands the words of the set's row to `append`.
    #[inline]
    pub(crate) fn pack(self, mut append: impl FnMut(&[u32])) {
        append(&[self.skipped as u32]);
        append(self.words);
    }

    #[inline]
    pub(crate) fn from_row(row: &'a [u32]) -> Self {
        Set {
            skipped: row[0] as usize,
            words: &row[1..],
        }
    }

    #[inline]
    pub(crate) fn contains(self, terminal: usize) -> bool {
        let word = (terminal / 32).wrapping_sub(self.skipped);
        word < self.words.len() && self.words[word] >> (terminal % 32) & 1 != 0
    }

    /// The same set without the zero words that taking members away may have left at its ends.
    pub(crate) fn trimmed(self) -> Self {
        let leading = self.words.iter().take_while(|&&word| word == 0).count();
        let end = self
            .words
            .iter()
            .rposition(|&word| word != 0)
            .map_or(leading, |last| last + 1);
        Set {
            skipped: if leading == end {
                0
            } else {
                self.skipped + leading
            },
            words: &self.words[leading..end],
        }
    }

    /// The range from the first member to just past the last, or `None` if the set is empty.
    pub(crate) fn extent(self) -> Option<Range<usize>> {
        let start = 32 * self.skipped + self.words.first()?.trailing_zeros() as usize;
        Some(
            start
                ..32 * (self.skipped + self.words.len())
                    - self.words.last()?.leading_zeros() as usize,
        )
    }
}

/// A set as it is read from the tables.
#[derive(Clone, Copy)]
pub(crate) struct SetRow<'a>(pub(crate) Column<'a>);

impl SetRow<'_> {
    /// The indices of the words that are stored. All the others are zero.
    #[inline]
    pub(crate) const fn stored(self) -> Range<usize> {
        self.0.get(0)..self.0.get(0) + self.0.len() - 1
    }

    /// The bits of the 32 terminals from `32 * index` on.
    #[inline]
    pub(crate) const fn word(self, index: usize) -> u32 {
        match index.checked_sub(self.0.get(0)) {
            Some(stored) if stored + 1 < self.0.len() => self.0.word(stored + 1),
            _ => 0,
        }
    }
}
