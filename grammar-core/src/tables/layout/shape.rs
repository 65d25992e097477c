//! The record of the `shapes` column.

/// How an ε-free production builds its part of the restored tree.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Shape {
    /// The number of symbols that the ε-free production takes.
    pub(crate) arity: usize,
    /// The left-hand side has no node, as a group or a list has none, so its children go to its
    /// parent. An instance such as `list<x>` is synthetic too, but has a node.
    pub(crate) is_hidden: bool,
    /// The production is the common prefix of several alternatives, followed by a synthetic
    /// nonterminal for their rests. The reduction of that nonterminal has chosen the alternative.
    pub(crate) defers: bool,
    /// Its row of `omitted_symbols` is not empty.
    pub(crate) omits_symbols: bool,
}

impl Shape {
    #[inline(always)]
    pub(crate) const fn pack(self) -> u32 {
        (self.arity as u32) << 3
            | (self.omits_symbols as u32) << 2
            | (self.defers as u32) << 1
            | self.is_hidden as u32
    }

    /// Whether a packed shape makes a node of one symbol, and does nothing else.
    #[inline(always)]
    pub(crate) const fn is_unit(word: u32) -> bool {
        word == Shape {
            arity: 1,
            is_hidden: false,
            defers: false,
            omits_symbols: false,
        }
        .pack()
    }

    #[inline(always)]
    pub(crate) const fn read(word: u32) -> Self {
        Shape {
            arity: (word >> 3) as usize,
            omits_symbols: word & 4 != 0,
            defers: word & 2 != 0,
            is_hidden: word & 1 != 0,
        }
    }
}
