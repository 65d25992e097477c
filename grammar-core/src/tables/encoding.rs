//! The bit layouts that the packer writes and the tables read.

/// A terminal or a nonterminal on a right-hand side. Before ε-removal it may be optional, as in `x?`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct SymbolId(pub(crate) u32);

impl SymbolId {
    pub(crate) const NONTERMINAL: u32 = 1;
    pub(crate) const OPTIONAL: u32 = 2;
    pub(crate) const FLAG_BITS: u32 = 2;

    #[inline(always)]
    pub(crate) const fn is_terminal(self) -> bool {
        self.0 & Self::NONTERMINAL == 0
    }

    /// The index of the terminal or nonterminal.
    #[inline(always)]
    pub(crate) const fn index(self) -> usize {
        (self.0 >> Self::FLAG_BITS) as usize
    }
}

/// How a reduction builds its part of the restored tree.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Shape(pub(crate) u32);

impl Shape {
    /// The left-hand side is a helper: its children go to its parent.
    pub(crate) const SPLICED: u32 = 1;
    /// Several alternatives begin this way, and the last child knows which of them it was.
    pub(crate) const DEFERS: u32 = 2;
    /// Above the flags is the number of symbols that the reduction takes.
    pub(crate) const FLAG_BITS: u32 = 2;
}

/// The words of a cell of the decision table. Each field is a word of its own, so the next state is one load away.
///
/// A state is the offset of its row, in words. Rows overlap, so a cell holds the terminal that it is for; no two states
/// have the same offset, so the terminal proves that the cell is the state's own.
pub(crate) mod cell {
    pub(crate) const WORDS: usize = 3;
    /// The terminal, with the action in the bits below it. Zero is an unused cell.
    pub(crate) const KEY: usize = 0;
    /// The next state, or the finished production.
    pub(crate) const TARGET: usize = 1;
    /// The state to go on in after an entered nonterminal.
    pub(crate) const RESUME: usize = 2;

    pub(crate) const ACTION_BITS: u32 = 2;
    pub(crate) const MATCH: u32 = 1;
    pub(crate) const ENTER: u32 = 2;
    pub(crate) const FINISH: u32 = 3;
}
