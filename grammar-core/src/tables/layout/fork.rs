//! The records of the `forks` and `twins` columns, which only a generalized table has.
//!
//! Where a state has several actions for a terminal, its move is a reduction with a number past
//! the last real one. The excess is a row of `forks`.

use super::action::Move;
use super::column::Column;

/// One of the actions of a fork.
#[derive(Clone, Copy)]
pub(crate) struct Branch {
    pub(crate) action: Move,
    pub(crate) rank: Rank,
}

/// Where an action stands in the order of its fork.
#[derive(Clone, Copy, Default)]
pub(crate) struct Rank {
    pub(crate) position: u32,
    /// A level, an attribute or an option puts it before every action from this position on.
    pub(crate) rules_out: u32,
}

impl Branch {
    pub(crate) const fn pack(action: Move, rules_out: u32) -> [u32; 2] {
        [action.pack(), rules_out]
    }

    /// The branches in one row of the column, the best first.
    #[inline]
    pub(crate) fn read(row: Column<'_>) -> impl Iterator<Item = Branch> + Clone {
        (0..row.len() as u32 / 2).map(move |position| {
            let [action, rules_out] = row.record(position as usize);
            Branch {
                action: Move::read(action),
                rank: Rank {
                    position,
                    rules_out,
                },
            }
        })
    }
}

/// The alternatives at which two readings part, if ε-removal has merged them into one.
#[derive(Clone, Copy)]
pub(crate) struct Twin(pub(crate) Option<[u32; 2]>);

impl Twin {
    pub(crate) fn pack(self) -> [u32; 2] {
        self.0.map_or([0, 0], |[taken, other]| [taken + 1, other])
    }

    #[inline]
    pub(crate) fn read(twins: Column<'_>, index: usize) -> Self {
        let [taken, other] = twins.record(index);
        Twin(taken.checked_sub(1).map(|taken| [taken, other]))
    }
}
