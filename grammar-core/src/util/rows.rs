//! A list of lists in two flat arrays.

use alloc::vec;
use alloc::vec::Vec;
use core::ops::{Index, Range};

/// Rows of items. The items after the last offset form the open row, which is still being written.
#[derive(Clone, Debug)]
pub(crate) struct Rows<T> {
    offsets: Vec<u32>,
    items: Vec<T>,
}

impl<T: Copy> Rows<T> {
    pub(crate) fn with_capacity(rows: usize, items: usize) -> Self {
        let mut offsets = Vec::with_capacity(rows + 1);
        offsets.push(0);
        Rows {
            offsets,
            items: Vec::with_capacity(items),
        }
    }

    /// Sorts `(row, item)` pairs into `count` rows, in linear time. The items of a row keep their
    /// order.
    pub(crate) fn grouped(count: usize, pairs: &[(u32, T)]) -> Self {
        let mut offsets: Vec<u32> = vec![0; count + 2];
        let mut items: Vec<T> = pairs
            .first()
            .map_or_else(Vec::new, |&(_, filler)| vec![filler; pairs.len()]);
        // Slices and `while` loops take half the time in the unoptimised macro.
        let ends = offsets.as_mut_slice();
        let slots = items.as_mut_slice();
        let mut rest = pairs;
        while let [(row, _), later @ ..] = rest {
            ends[*row as usize + 2] += 1;
            rest = later;
        }
        let mut row = 2;
        while row < ends.len() {
            ends[row] += ends[row - 1];
            row += 1;
        }
        rest = pairs;
        while let [(row, item), later @ ..] = rest {
            let next = &mut ends[*row as usize + 1];
            slots[*next as usize] = *item;
            *next += 1;
            rest = later;
        }
        offsets.pop();
        Rows { offsets, items }
    }

    /// Where a row lies among all the items.
    #[inline(always)]
    pub(crate) fn range(&self, row: usize) -> Range<usize> {
        let offsets = self.offsets.as_slice();
        offsets[row] as usize..offsets[row + 1] as usize
    }

    /// Adds an item to the open row.
    #[inline(always)]
    pub(crate) fn push(&mut self, item: T) {
        self.items.push(item);
    }

    #[inline(always)]
    pub(crate) fn close_row(&mut self) {
        self.offsets.push(self.items.len() as u32);
    }

    pub(crate) fn new() -> Self {
        Self::with_capacity(0, 0)
    }

    #[inline(always)]
    pub(crate) fn len(&self) -> usize {
        self.offsets.len() - 1
    }

    pub(crate) fn items(&self) -> &[T] {
        &self.items
    }

    /// The items of neighbouring rows, end to end.
    #[inline]
    pub(crate) fn joined(&self, rows: Range<usize>) -> &[T] {
        &self.items[self.joined_range(rows)]
    }

    #[inline(always)]
    pub(crate) fn joined_range(&self, rows: Range<usize>) -> Range<usize> {
        self.offsets[rows.start] as usize..self.offsets[rows.end] as usize
    }

    #[inline]
    pub(crate) fn open_row(&self) -> &[T] {
        &self.items[self.offsets[self.len()] as usize..]
    }

    pub(crate) fn discard_open_row(&mut self) {
        self.items.truncate(self.offsets[self.len()] as usize);
    }

    /// Adds `items` to the open row.
    #[inline]
    pub(crate) fn extend(&mut self, items: &[T]) {
        self.items.extend_from_slice(items);
    }

    /// Adds whole `rows` of another list. No row may be open.
    pub(crate) fn copy_rows(&mut self, from: &Self, rows: Range<usize>) {
        let old_start = from.offsets[rows.start];
        let new_start = self.items.len() as u32;
        self.offsets.extend(
            from.offsets[rows.start + 1..rows.end + 1]
                .iter()
                .map(|end| end - old_start + new_start),
        );
        self.items.extend_from_slice(from.joined(rows));
    }

    /// The rows as one column of the tables: the offsets, then a word for each item.
    pub(crate) fn map_to_column(&self, word: impl Fn(T) -> u32) -> Vec<u32> {
        let mut column = column_header(&self.offsets, self.items.len());
        column.extend(self.items.iter().map(|&item| word(item)));
        column
    }
}

impl Rows<u32> {
    /// The rows as one column of the tables: the offsets, then the items.
    pub(crate) fn to_column(&self) -> Vec<u32> {
        let mut column = column_header(&self.offsets, self.items.len());
        column.extend_from_slice(&self.items);
        column
    }
}

/// The beginning of a column of rows, with room for its `items`.
fn column_header(offsets: &[u32], items: usize) -> Vec<u32> {
    let header = offsets.len() as u32;
    let mut column: Vec<u32> = Vec::with_capacity(offsets.len() + items);
    column.extend(offsets.iter().map(|offset| offset + header));
    column
}

impl<T: Copy> Default for Rows<T> {
    fn default() -> Self {
        Self::new()
    }
}

impl<T: Copy> Index<usize> for Rows<T> {
    type Output = [T];

    #[inline(always)]
    fn index(&self, row: usize) -> &[T] {
        &self.items[self.range(row)]
    }
}
