//! Finds the line and the column of an error. LF, CRLF and CR each end a line.

use alloc::vec::Vec;
use core::fmt;
use core::sync::atomic::{AtomicUsize, Ordering};

use crate::tables::work::count_steps;

/// The distance in bytes between two places that are remembered.
const BLOCK: usize = 256;

/// A line, and a column in characters. Both count from 1.
#[derive(Clone, Copy)]
pub(super) struct Position {
    pub(super) line: usize,
    pub(super) column: usize,
}

/// The positions that have been counted in one text. The errors of a parse share it, so showing
/// them all reads the text once. It is atomic since an error is shown through a shared reference.
pub(super) struct Lines {
    /// The length of the text, which is known once a position has been asked for.
    length: AtomicUsize,
    /// For each multiple of `BLOCK`: its line and its column, or zeros.
    marks: Vec<[AtomicUsize; 2]>,
}

#[cfg(target_has_atomic = "ptr")]
pub(super) type SharedLines = alloc::sync::Arc<Lines>;
#[cfg(not(target_has_atomic = "ptr"))]
pub(super) type SharedLines = alloc::rc::Rc<Lines>;

/// Moves an `offset` that lies outside `text`, inside a character or inside a CRLF to the nearest
/// place before it. One before the end of a byte-order mark is moved past that.
pub(super) fn valid_offset(text: &str, offset: usize) -> usize {
    let mut offset = offset.min(text.len());
    while !text.is_char_boundary(offset)
        || text[..offset].ends_with('\r') && text[offset..].starts_with('\n')
    {
        offset -= 1;
    }
    offset.max(first_offset(text))
}

/// The offset after any byte-order mark.
pub(super) fn first_offset(text: &str) -> usize {
    text.len() - text.strip_prefix('\u{feff}').unwrap_or(text).len()
}

impl Lines {
    /// It has room for the positions up to `last_offset`, but for no more than 4 GB.
    pub(super) fn new(last_offset: usize) -> Self {
        let mut marks: Vec<[AtomicUsize; 2]> = Vec::new();
        marks.resize_with(
            last_offset.min(u32::MAX as usize) / BLOCK + 1,
            Default::default,
        );
        Lines {
            length: AtomicUsize::new(0),
            marks,
        }
    }

    pub(super) fn position(&self, text: &str, offset: usize) -> Position {
        let offset = valid_offset(text, offset);
        if self.length.load(Ordering::Relaxed) == 0 {
            self.length.store(text.len(), Ordering::Relaxed);
        }
        let is_same_text = self.length.load(Ordering::Relaxed) == text.len();
        let marks = if is_same_text {
            &self.marks[..self.marks.len().min(offset / BLOCK + 1)]
        } else {
            &[]
        };
        let (from, mut position) = match marks
            .iter()
            .rposition(|mark| mark[0].load(Ordering::Acquire) != 0)
        {
            Some(block) => {
                let [line, column] = &marks[block];
                (
                    block * BLOCK,
                    Position {
                        line: line.load(Ordering::Relaxed),
                        column: column.load(Ordering::Relaxed),
                    },
                )
            }
            None => (first_offset(text), Position { line: 1, column: 1 }),
        };
        count_steps(offset - from);
        let bytes = text.as_bytes();
        for at in from..offset {
            if at.is_multiple_of(BLOCK)
                && let Some([line, column]) = marks.get(at / BLOCK)
            {
                column.store(position.column, Ordering::Relaxed);
                line.store(position.line, Ordering::Release);
            }
            if bytes[at] == b'\n' || bytes[at] == b'\r' && bytes.get(at + 1) != Some(&b'\n') {
                position = Position {
                    line: position.line + 1,
                    column: 1,
                };
            } else {
                position.column += usize::from(text.is_char_boundary(at));
            }
        }
        position
    }
}

impl fmt::Display for Position {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}", self.line, self.column)
    }
}
