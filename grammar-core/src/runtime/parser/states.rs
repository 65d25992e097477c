//! The stack of the quick loop.

use alloc::vec;
use alloc::vec::Vec;

use crate::tables::step::Stack;

/// The states of a parser are `below[..height]`, and then `top`. Popping leaves `below` as it is,
/// so putting back `height` and `top` undoes a step that was refused.
#[derive(Clone, Default)]
pub(crate) struct States {
    pub(super) below: Vec<u32>,
    pub(super) height: usize,
    pub(super) top: u32,
}

impl States {
    #[inline]
    pub(crate) fn new(first: u32) -> Self {
        States {
            below: vec![0; 64],
            height: 0,
            top: first,
        }
    }
}

#[cold]
fn grown(mut states: Vec<u32>) -> Vec<u32> {
    states.resize(2 * states.len(), 0);
    states
}

impl Stack for States {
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
