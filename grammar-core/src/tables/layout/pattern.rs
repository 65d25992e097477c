//! The record of the `patterns` column.
//!
//! Names do not change the productions. Instead, an alternative with names has a *pattern*: its
//! items as an automaton in Thompson's form, which is matched against the children of a finished
//! node. So names are exact after every rewrite.

use super::column::Column;
use super::symbol::SymbolId;

/// One state of a pattern. The others are given by their positions in the row, and the last one is
/// where matching begins.
#[derive(Clone, Copy)]
pub(crate) enum Instruction {
    /// All the children must have been matched.
    End,
    /// The next child must be of `symbol`, which is a terminal or a written nonterminal.
    Child {
        symbol: SymbolId,
        name: Option<u32>,
        next: u32,
    },
    /// Either will do, and `first` is preferred.
    Either { first: u32, second: u32 },
}

impl Instruction {
    pub(crate) const WORDS: usize = 3;

    pub(crate) const fn pack(self) -> [u32; Self::WORDS] {
        match self {
            Instruction::End => [0; Self::WORDS],
            Instruction::Either { first, second } => [1, first, second],
            Instruction::Child {
                symbol,
                name: None,
                next,
            } => [2, symbol.0, next],
            Instruction::Child {
                symbol,
                name: Some(name),
                next,
            } => [3 + name, symbol.0, next],
        }
    }

    #[inline]
    pub(crate) const fn read(pattern: Column<'_>, position: u32) -> Self {
        match pattern.record(position as usize) {
            [0, _, _] => Instruction::End,
            [1, first, second] => Instruction::Either { first, second },
            [kind, symbol, next] => Instruction::Child {
                symbol: SymbolId(symbol),
                name: kind.checked_sub(3),
                next,
            },
        }
    }
}
