//! The record of the `shortest` column, with which error recovery makes up a nonterminal.

use super::column::Column;

/// How the shortest sentence of a nonterminal is derived.
#[derive(Clone, Copy)]
pub(crate) struct ShortestRecord {
    pub(crate) production: u32,
    /// The number of its tokens, saturated at `u32::MAX`. It is zero if the nonterminal has
    /// no production.
    pub(crate) length: u32,
}

impl ShortestRecord {
    pub(crate) const fn pack(self) -> [u32; 2] {
        [self.production, self.length]
    }

    pub(crate) const fn read(shortest: Column<'_>, nonterminal: usize) -> Self {
        let [production, length] = shortest.record(nonterminal);
        ShortestRecord { production, length }
    }
}
