//! The bit layouts that the packer writes and the tables read.

/// A terminal or a nonterminal on a right-hand side. Before ε-removal it may be optional, as in `x?`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Slot(pub(crate) u32);

impl Slot {
    pub(crate) const NONTERMINAL: u32 = 1;
    #[cfg(feature = "alloc")]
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
#[cfg(feature = "alloc")]
#[derive(Clone, Copy, Debug)]
pub(crate) struct Shape(pub(crate) u32);

#[cfg(feature = "alloc")]
impl Shape {
    /// The left-hand side is a helper: its children go to its parent.
    pub(crate) const SPLICED: u32 = 1;
    /// Several alternatives begin this way, and the last child knows which of them it was.
    pub(crate) const DEFERS: u32 = 2;
    /// Above the flags is the number of symbols that the reduction takes.
    pub(crate) const FLAG_BITS: u32 = 2;
}

/// The fields of a 64-bit cell of the decision table, which is stored as two words, the low one first.
///
/// A state is the offset of its row. Rows overlap, so a cell holds the terminal that it is for; no two states have the
/// same offset, so the terminal proves that the cell is the state's own.
pub(crate) mod cell {
    /// The low bits say what to do. Zero is an unused cell.
    pub(crate) const ACTION_BITS: u32 = 2;
    pub(crate) const MATCH: u64 = 1;
    pub(crate) const ENTER: u64 = 2;
    pub(crate) const FINISH: u64 = 3;
    /// Between the action and here is the terminal.
    pub(crate) const RESUME_SHIFT: u32 = 18;
    /// From here up is the next state, or the finished production.
    pub(crate) const TARGET_SHIFT: u32 = 41;
}
