//! What restoring puts back for a nonterminal that ε-removal left out: the records of
//! `omitted_symbols` and `empties`.

use super::column::Column;

/// A nonterminal that an ε-free production left out.
#[derive(Clone, Copy)]
pub(crate) struct OmittedSymbol {
    /// The number of the ε-free production's symbols that come before it.
    pub(crate) dot: u32,
    /// The nonterminal, as its row of `empties`.
    pub(crate) nonterminal: u32,
}

impl OmittedSymbol {
    #[inline(always)]
    pub(crate) const fn pack(self) -> [u32; 2] {
        [self.dot, self.nonterminal]
    }

    /// The symbols in one row of `omitted_symbols`, from left to right.
    #[inline(always)]
    pub(crate) fn read(row: Column<'_>) -> impl DoubleEndedIterator<Item = OmittedSymbol> {
        (0..row.len() / 2).map(move |index| {
            let [dot, nonterminal] = row.record(index);
            OmittedSymbol { dot, nonterminal }
        })
    }
}

/// A row of `empties`: the one way in which a nonterminal derives ε. The row is blank if it cannot.
#[derive(Clone, Copy)]
pub(crate) struct EmptyRow<'a>(pub(crate) Column<'a>);

impl EmptyRow<'_> {
    /// The first number of a row, which the rows of its children follow. A synthetic nonterminal
    /// has no `rule`.
    pub(crate) fn pack_head(rule: Option<u32>) -> u32 {
        rule.map_or(0, |rule| rule + 1)
    }

    /// The written alternative, or `None` for a synthetic nonterminal, whose children go to its
    /// parent.
    #[inline(always)]
    pub(crate) fn rule(self) -> Option<usize> {
        self.0.get(0).checked_sub(1)
    }

    #[inline(always)]
    pub(crate) fn child_count(self) -> usize {
        self.0.len() - 1
    }

    #[inline(always)]
    pub(crate) fn child(self, index: usize) -> u32 {
        self.0.word(1 + index)
    }
}
