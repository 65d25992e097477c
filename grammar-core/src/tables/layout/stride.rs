//! The records of the `strides` column, which lies over the decision table cell for cell, and of
//! the `returns` column.
//!
//! A parser that builds no tree has no use for productions. So it need not come back to a state
//! that can only return, and it can take a whole run of cells, up to the one that matches the
//! token, in one *stride*. Nor does it put a state on its stack if the nonterminal that it enters
//! can return to no other.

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
    /// Consume the token, and pop a state. `next` can only return, and stands in if the stack is
    /// empty.
    TakeAndPop {
        next: u32,
    },
    /// Leave `resume` on the stack, and look at the token again.
    Push {
        next: u32,
        resume: u32,
    },
    /// Look at the token again. This ends a run that is too long for one stride.
    Move {
        next: u32,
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
            Stride::TakeAndPop { next } => (2, next, 0),
            Stride::Pop => (3, 0, 0),
            Stride::Push { next, resume } => (4, next, resume),
            Stride::Move { next } => (5, next, 0),
            Stride::Reject => (6, 0, 0),
        };
        [kind << Self::TERMINAL_BITS | terminal, next, resume]
    }

    /// `strides`, shifted so that the stride for a state and `terminal` is at the index of the
    /// state. The slice has the same length for every terminal up to `last`, so the bounds checks
    /// compare with a constant.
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
        let kind = (key ^ terminal).rotate_right(Self::TERMINAL_BITS);
        // One `match` would become a jump table, which the processor predicts worse than these
        // comparisons.
        if kind < 3 {
            match kind {
                0 => Stride::Take { next },
                1 => Stride::TakeAndPush { next, resume },
                _ => Stride::TakeAndPop { next },
            }
        } else {
            match kind {
                3 => Stride::Pop,
                4 => Stride::Push { next, resume },
                5 => Stride::Move { next },
                _ => Stride::Reject,
            }
        }
    }
}

/// The state that a nonterminal always returns to, and that strides therefore leave off the stack.
#[derive(Clone, Copy)]
pub(crate) struct KnownReturn(pub(crate) Option<u32>);

impl KnownReturn {
    pub(crate) fn pack(self) -> u32 {
        self.0.map_or(0, |state| state + 1)
    }

    pub(crate) const fn read(returns: Column<'_>, nonterminal: usize) -> Self {
        KnownReturn(returns.word(nonterminal).checked_sub(1))
    }
}
