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
    /// The first word of a stride has its terminal in these low bits, and its kind above them.
    const TERMINAL_BITS: u32 = 13;
    pub(crate) const MOST_TERMINALS: usize = 1 << Self::TERMINAL_BITS;

    pub(crate) const fn pack(self, terminal: u32) -> [u32; Cell::WORDS] {
        let (kind, next, resume) = match self {
            Stride::Take { next } => (0, next, 0),
            Stride::TakeAndPush { next, resume } => (1, next, resume),
            Stride::Pop => (2, 0, 0),
            Stride::TakeAndPop { next } => (3, next, 0),
            Stride::Push { next, resume } => (4, next, resume),
            Stride::Reject => (5, 0, 0),
        };
        [kind << Self::TERMINAL_BITS | terminal, next, resume]
    }

    /// The part of `strides` in which each state is the position of its stride for `terminal`. It
    /// is as long for any terminal as for the `last` one, so a bounds check compares with a
    /// constant.
    #[inline(always)]
    pub(crate) const fn window(strides: Column<'_>, terminal: usize, last: usize) -> Column<'_> {
        strides
            .skip(Cell::WORDS * terminal)
            .take(strides.len() - Cell::WORDS * last)
    }

    /// The commonest kind, `Take`, is told from the others by one comparison.
    #[inline(always)]
    pub(crate) const fn taken(window: Column<'_>, state: u32, terminal: u32) -> Option<u32> {
        let [key, next, _] = window.words_from(state as usize);
        if key == terminal { Some(next) } else { None }
    }

    #[inline(always)]
    pub(crate) const fn read(window: Column<'_>, state: u32, terminal: u32) -> Stride {
        let [key, next, resume] = window.words_from(state as usize);
        // Plain comparisons are foreseen better than the jump table that a `match` would become.
        let kind = (key ^ terminal).rotate_right(Self::TERMINAL_BITS);
        if kind < 2 {
            if kind == 1 {
                Stride::TakeAndPush { next, resume }
            } else {
                Stride::Take { next }
            }
        } else if kind == 2 {
            Stride::Pop
        } else if kind == 3 {
            Stride::TakeAndPop { next }
        } else if kind == 4 {
            Stride::Push { next, resume }
        } else {
            Stride::Reject
        }
    }
}
