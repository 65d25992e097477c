//! The record of the `exits` column, from which error recovery learns how to complete what a parser
//! has begun.

use super::column::Column;

/// A production that a state is inside, and the number of its symbols that have been read.
#[derive(Clone, Copy)]
pub(crate) struct Exit {
    /// A production with the decision table, and a record of `reduces` with the shift-reduce table.
    pub(crate) target: u32,
    pub(crate) dot: u32,
}

impl Exit {
    pub(crate) const fn pack(self) -> [u32; 2] {
        [self.target, self.dot]
    }

    /// The exits in one row of the column.
    pub(crate) fn read(row: Column<'_>) -> impl Iterator<Item = Exit> {
        (0..row.len() / 2).map(move |index| {
            let [target, dot] = row.record(index);
            Exit { target, dot }
        })
    }
}
