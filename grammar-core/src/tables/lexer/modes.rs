//! The stack of the lexer's modes.

use crate::tables::layout::modes::{MOST_MODES, StackChange};

/// A mode that stands on the stack once, and `repeats` more times just above that.
#[derive(Clone, Copy)]
struct Entry {
    mode: u32,
    repeats: u32,
}

#[derive(Clone)]
pub(super) struct ModeStack {
    entries: [Entry; MOST_MODES + 1],
    /// The index of the current mode.
    top: usize,
}

/// The stack is full.
pub(super) struct Overflow;

impl ModeStack {
    pub(super) fn new(mode: u32) -> Self {
        ModeStack {
            entries: [Entry { mode, repeats: 0 }; MOST_MODES + 1],
            top: 0,
        }
    }

    /// Makes `change`, and gives the mode that is then current.
    pub(super) fn apply(&mut self, change: StackChange) -> Result<u32, Overflow> {
        let current = &mut self.entries[self.top];
        match (change, current.repeats) {
            (StackChange::Keep, _) => {}
            (StackChange::Push(mode), _) => self.push(mode)?,
            (StackChange::Pop, 0) => self.top = self.top.saturating_sub(1),
            (StackChange::Pop, _) => current.repeats -= 1,
            (StackChange::Switch(mode), 0) => current.mode = mode,
            (StackChange::Switch(mode), _) => {
                current.repeats -= 1;
                self.push(mode)?;
            }
        }
        Ok(self.entries[self.top].mode)
    }

    fn push(&mut self, mode: u32) -> Result<(), Overflow> {
        let current = &mut self.entries[self.top];
        if current.mode == mode && current.repeats < u32::MAX {
            current.repeats += 1;
            return Ok(());
        }
        *self.entries.get_mut(self.top + 1).ok_or(Overflow)? = Entry { mode, repeats: 0 };
        self.top += 1;
        Ok(())
    }
}
