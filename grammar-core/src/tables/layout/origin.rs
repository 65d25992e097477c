//! Where an ε-free production came from: the records of the `origins`, `omitted` and `positions`
//! columns.

use core::ops::Range;

use super::column::Column;

/// The written alternative of an ε-free production, and the positions `start..end` in it that the
/// ε-free production stands for.
#[derive(Clone, Copy)]
pub(crate) struct OriginRecord {
    pub(crate) rule: u32,
    pub(crate) start: u32,
    pub(crate) end: u32,
}

impl OriginRecord {
    pub(crate) const WORDS: usize = 3;

    #[inline(always)]
    pub(crate) const fn pack(self) -> [u32; Self::WORDS] {
        [self.rule, self.start, self.end]
    }

    #[inline(always)]
    pub(crate) const fn read(origins: Column<'_>, expanded: usize) -> Self {
        let [rule, start, end] = origins.record(expanded);
        OriginRecord { rule, start, end }
    }
}

/// The written positions that an ε-free production leaves out, as runs in ascending order.
#[derive(Clone, Copy)]
pub(crate) struct OmittedRuns<'a>(pub(crate) Column<'a>);

impl OmittedRuns<'_> {
    #[inline(always)]
    pub(crate) const fn pack(run: Range<u32>) -> [u32; 2] {
        [run.start, run.end]
    }

    pub(crate) const fn len(self) -> usize {
        self.0.len() / 2
    }

    pub(crate) const fn get(self, run: usize) -> Range<usize> {
        let [start, end] = self.0.record(run);
        start as usize..end as usize
    }
}

/// The written position that a symbol of an ε-free production stands for.
#[derive(Clone, Copy)]
pub(crate) struct WrittenPosition {
    pub(crate) position: u32,
    /// The symbol also stands for all the later positions of its production.
    pub(crate) is_tail: bool,
}

impl WrittenPosition {
    #[inline(always)]
    pub(crate) const fn pack(self) -> u32 {
        self.position << 1 | self.is_tail as u32
    }

    pub(crate) const fn read(word: u32) -> Self {
        WrittenPosition {
            position: word >> 1,
            is_tail: word & 1 == 1,
        }
    }
}
