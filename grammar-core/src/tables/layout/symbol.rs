//! A symbol of a right-hand side, in one number.

/// A terminal or a nonterminal. Before ε-removal it may also be optional, as in `x?`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct SymbolId(pub(crate) u32);

impl SymbolId {
    const NONTERMINAL: u32 = 1;
    const OPTIONAL: u32 = 2;
    const FLAG_BITS: u32 = 2;

    #[inline(always)]
    pub(crate) const fn of_terminal(index: u32) -> Self {
        SymbolId(index << Self::FLAG_BITS)
    }

    #[inline(always)]
    pub(crate) const fn of_nonterminal(index: u32) -> Self {
        SymbolId(index << Self::FLAG_BITS | Self::NONTERMINAL)
    }

    /// The length of an array that has an entry for the bits of every symbol whose index is below
    /// `count`.
    pub(crate) const fn array_length(count: usize) -> usize {
        count << Self::FLAG_BITS
    }

    #[inline(always)]
    pub(crate) const fn is_terminal(self) -> bool {
        self.0 & Self::NONTERMINAL == 0
    }

    /// The index of the terminal or nonterminal.
    #[inline(always)]
    pub(crate) const fn index(self) -> usize {
        (self.0 >> Self::FLAG_BITS) as usize
    }

    #[inline(always)]
    pub(crate) const fn is_optional(self) -> bool {
        self.0 & Self::OPTIONAL != 0
    }

    #[inline(always)]
    pub(crate) const fn required(self) -> Self {
        SymbolId(self.0 & !Self::OPTIONAL)
    }

    pub(crate) const fn optional(self) -> Self {
        SymbolId(self.0 | Self::OPTIONAL)
    }
}
