//! The records of the decision table.
//!
//! A state is the offset of its row in `cells`. Rows overlap, so a cell holds the terminal that it
//! is for. No two states have the same offset, so that terminal proves that the cell is the state's
//! own.

use super::column::Column;

/// What a state does on one terminal. Each field is a word of its own, so the next state is only
/// one load away.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Cell {
    Match {
        next: u32,
    },
    Enter {
        first: u32,
        resume: u32,
    },
    Finish {
        production: u32,
    },
    /// The end of input in the first state of a nullable start. No production stands for that.
    Accept,
    Reject,
}

impl Cell {
    pub(crate) const WORDS: usize = 3;
    const KIND_BITS: u32 = 2;

    /// The state whose row begins `offset` cells into the table.
    pub(crate) const fn state_at(offset: u32) -> u32 {
        offset * Self::WORDS as u32
    }

    /// Where the cell of `state` for `terminal` begins.
    pub(crate) const fn position(state: u32, terminal: usize) -> usize {
        state as usize + Self::WORDS * terminal
    }

    #[inline]
    pub(crate) const fn pack(self, terminal: u32) -> [u32; Self::WORDS] {
        let key = terminal << Self::KIND_BITS;
        match self {
            Cell::Match { next } => [key | 1, next, 0],
            Cell::Enter { first, resume } => [key | 2, first, resume],
            Cell::Finish { production } => [key | 3, production, 0],
            Cell::Accept => [key, 1, 0],
            Cell::Reject => [0; Self::WORDS],
        }
    }

    #[inline(always)]
    pub(crate) const fn read(cells: Column<'_>, state: u32, terminal: usize) -> Cell {
        let cells = cells.skip(Self::WORDS * terminal);
        let at = state as usize;
        // The last word is read first, so that one bounds check covers all three.
        let resume = cells.word(at + 2);
        let target = cells.word(at + 1);
        let kind = cells.word(at) ^ (terminal as u32) << Self::KIND_BITS;
        if kind == 1 {
            Cell::Match { next: target }
        } else if kind == 2 {
            Cell::Enter {
                first: target,
                resume,
            }
        } else if kind == 3 {
            Cell::Finish { production: target }
        } else if kind == 0 && target == 1 {
            Cell::Accept
        } else {
            Cell::Reject
        }
    }
}
