//! The tops of the stacks that get the next terminal.

use crate::runtime::engine::graph::{Stacks, Top};

/// A fork in progress.
#[derive(Clone, Copy)]
pub(crate) struct Fork {
    /// The range of `StackGraph::heads` that the last token made. These are the tops of all the
    /// stacks.
    pub(super) first_head: u32,
    pub(super) end_of_heads: u32,
    /// The index of that token in `StackGraph::shifted`.
    pub(super) last_token: u32,
}

/// The stacks that get the next terminal: those of `fork`, or else only `top`.
#[derive(Clone, Copy)]
pub(crate) struct Heads<'s> {
    pub(super) stacks: Stacks<'s>,
    pub(super) top: Top,
    pub(super) fork: Option<Fork>,
}

impl<'s> Stacks<'s> {
    #[inline]
    pub(crate) fn heads(self, top: Top, fork: Option<Fork>) -> Heads<'s> {
        Heads {
            stacks: self,
            top,
            fork,
        }
    }
}
