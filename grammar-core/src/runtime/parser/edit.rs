//! The place of an error, and the change to the input that repairs it.

use alloc::vec::Vec;
use core::ops::Range;

use crate::runtime::engine::Found;
use crate::runtime::tree::input::Input;

/// What stands where an error is.
#[derive(Clone)]
pub(crate) struct Site {
    pub(crate) position: usize,
    pub(crate) found: Found,
    pub(crate) span: Range<usize>,
}

impl Site {
    pub(crate) fn new(input: &Input, position: usize, found: Found) -> Self {
        Site {
            position,
            found,
            span: input.place(position..position + usize::from(found != Found::End)),
        }
    }
}

/// A change to the input: `inserted` goes before the token at `at`, and `skipped` goes away.
#[derive(Clone, Default)]
pub(crate) struct Edit {
    pub(crate) at: usize,
    pub(crate) inserted: Vec<u32>,
    /// The terminal `a`, if the edit turns `a b` into `b a`. It does that by inserting `b` before
    /// `a` and skipping the original `b`.
    pub(crate) swapped: Option<u32>,
    pub(crate) skipped: Range<usize>,
}

impl Edit {
    /// An edit that does nothing yet.
    pub(crate) fn at(at: usize) -> Self {
        Edit {
            at,
            skipped: at..at,
            ..Edit::default()
        }
    }
}
