//! The record of the `strides` column, which lies over the decision table cell for cell.
//!
//! A parser that builds no tree need not hear of productions. So it need not come back to a state
//! that can only finish, and it can take a whole run of cells, up to the one that matches the
//! token, in one *stride*.

use super::cell::Cell;
use super::column::Column;

/// What a state does on one terminal, when productions do not matter.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Stride {
    /// Consume the token.
    Take {
        next: u32,
    },
    /// Consume the token, and leave `resume` on the stack.
    TakeAndPush {
        next: u32,
        resume: u32,
    },
    /// Consume the token, and pop a state. `next` can only finish, and stands in if the stack is
    /// empty.
    TakeAndPop {
        next: u32,
    },
    /// Leave `resume` on the stack, and look at the token again.
    Push {
        next: u32,
        resume: u32,
    },
    /// Pop a state, and look at the token again.
    Pop,
    Reject,
}

impl Stride {
    const KIND_BITS: u32 = 3;

    pub(crate) const fn pack(self, terminal: u32) -> [u32; Cell::WORDS] {
        let key = terminal << Self::KIND_BITS;
        match self {
            Stride::Take { next } => [key | 1, next, 0],
            Stride::TakeAndPush { next, resume } => [key | 2, next, resume],
            Stride::Pop => [key | 3, 0, 0],
            Stride::TakeAndPop { next } => [key | 4, next, 0],
            Stride::Push { next, resume } => [key | 5, next, resume],
            Stride::Reject => [0; Cell::WORDS],
        }
    }

    /// The commonest kind, `Take`, is told from the others by one comparison.
    #[inline(always)]
    pub(crate) const fn taken(strides: Column<'_>, state: u32, terminal: usize) -> Option<u32> {
        let (strides, at) = (strides.skip(Cell::WORDS * terminal), state as usize);
        let (_, next) = (strides.word(at + 2), strides.word(at + 1));
        if strides.word(at) ^ (terminal as u32) << Self::KIND_BITS == 1 {
            Some(next)
        } else {
            None
        }
    }

    #[inline(always)]
    pub(crate) const fn read(strides: Column<'_>, state: u32, terminal: usize) -> Stride {
        let (strides, at) = (strides.skip(Cell::WORDS * terminal), state as usize);
        let (resume, next) = (strides.word(at + 2), strides.word(at + 1));
        let kind = strides.word(at) ^ (terminal as u32) << Self::KIND_BITS;
        if kind < 3 {
            if kind == 2 {
                Stride::TakeAndPush { next, resume }
            } else if kind == 1 {
                Stride::Take { next }
            } else {
                Stride::Reject
            }
        } else if kind == 3 {
            Stride::Pop
        } else if kind == 4 {
            Stride::TakeAndPop { next }
        } else if kind == 5 {
            Stride::Push { next, resume }
        } else {
            Stride::Reject
        }
    }
}
