//! The plain stack: an array of states.

use alloc::vec;
use alloc::vec::Vec;

use crate::tables::step::Stack;

/// The states of a parser are `below[..height]`, and then `top`. Popping leaves `below` as it is,
/// so putting back `height` and `top` undoes a step that was rejected.
#[derive(Clone, Default)]
pub(crate) struct PlainStack {
    pub(crate) below: Vec<u32>,
    pub(crate) height: usize,
    pub(crate) top: u32,
    /// The lowest index of `below` that has been written since this field was last set.
    pub(crate) lowest_write: usize,
}

impl PlainStack {
    #[inline]
    pub(crate) fn new(first: u32) -> Self {
        PlainStack {
            // Zeroed memory would come from `calloc`, which is slower for a small block.
            below: vec![u32::MAX; 64],
            height: 0,
            top: first,
            lowest_write: 0,
        }
    }
}

#[cold]
fn grown(mut states: Vec<u32>) -> Vec<u32> {
    states.resize(2 * states.len(), 0);
    states
}

impl Stack for PlainStack {
    #[inline(always)]
    fn top(&self) -> u32 {
        self.top
    }

    #[inline(always)]
    fn set_top(&mut self, state: u32) {
        self.top = state;
    }

    #[inline(always)]
    fn push_under(&mut self, state: u32) {
        if self.height >= self.below.len() {
            self.below = grown(core::mem::take(&mut self.below));
        }
        self.below[self.height] = state;
        self.lowest_write = self.lowest_write.min(self.height);
        self.height += 1;
    }

    #[inline(always)]
    fn pop(&mut self) -> bool {
        let Some(&state) = self.below.get(self.height.wrapping_sub(1)) else {
            return false;
        };
        self.top = state;
        self.height -= 1;
        true
    }

    #[inline(always)]
    fn drop_under(&mut self, count: u32) -> u32 {
        self.height -= count as usize;
        self.below[self.height - 1]
    }
}
