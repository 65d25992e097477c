//! Asks whether a terminal can come, without changing the stack.
//!
//! The answer may lie at the bottom of a deep stack, and a lexer may ask before every token. So the
//! stack has *checkpoints* at regular heights, where answers are kept for as long as the states
//! under them stay.

use alloc::vec::Vec;
use core::sync::atomic::{AtomicU32, Ordering};

use super::states::States;
use crate::tables::step::{Outcome, Stack};
use crate::tables::{Tables, Vocabulary};

/// The answers at the checkpoints. They are atomic so that a question needs no `&mut`.
pub(super) struct Answers {
    /// By checkpoint and terminal: a key for the first stack under the checkpoint, with the answer in its lowest bit.
    slots: Vec<AtomicU32>,
    /// It is at least the number of terminals, so the answers take no more room than the stack.
    spacing: usize,
    /// The height of the highest checkpoint, or zero.
    highest: usize,
}

impl Clone for Answers {
    fn clone(&self) -> Self {
        let copy = |slot: &AtomicU32| AtomicU32::new(slot.load(Ordering::Relaxed));
        Answers {
            slots: self.slots.iter().map(copy).collect(),
            ..*self
        }
    }
}

impl Answers {
    pub(super) fn new(terminals: usize) -> Self {
        Answers {
            slots: Vec::new(),
            spacing: terminals.max(32),
            highest: 0,
        }
    }

    /// Notes that the stack has been down to `lowest`, and now has `height`. A checkpoint is set only well under the top, so that it lasts.
    #[inline(always)]
    pub(super) fn follow(&mut self, lowest: usize, height: usize) {
        if lowest < self.highest || height >= self.highest + 2 * self.spacing {
            self.move_checkpoints(lowest, height);
        }
    }

    #[cold]
    fn move_checkpoints(&mut self, lowest: usize, height: usize) {
        let checkpoint_under = |height: usize| height - height % self.spacing;
        self.slots.truncate(checkpoint_under(lowest));
        self.highest = self
            .slots
            .len()
            .max(checkpoint_under(height.saturating_sub(self.spacing)));
        self.slots.resize_with(self.highest, AtomicU32::default);
    }
}

pub(super) struct Probe<'s> {
    below: &'s [u32],
    top: u32,
    answers: &'s Answers,
    /// The height of the next checkpoint on the way down.
    checkpoint: usize,
    /// The slots that had no answer, each with its key.
    passed: Vec<(&'s AtomicU32, u32)>,
    known: Option<bool>,
}

impl<'s> Probe<'s> {
    #[inline]
    pub(super) fn new(states: &'s States, answers: &'s Answers) -> Self {
        Probe {
            below: &states.below[..states.height],
            top: states.top,
            answers,
            checkpoint: answers.highest,
            passed: Vec::new(),
            known: None,
        }
    }

    pub(super) fn height(&self) -> usize {
        self.below.len()
    }

    #[inline]
    pub(super) fn step<V: Vocabulary>(&mut self, tables: &Tables<V>, terminal: u32) -> Outcome {
        let outcome = tables.step(self, terminal, &mut ());
        match self.known {
            Some(true) => Outcome::Taken,
            Some(false) => Outcome::Rejected,
            None => outcome,
        }
    }

    /// Keeps `answer` at the checkpoints that the step has passed.
    #[inline]
    pub(super) fn remember(self, answer: bool) {
        for (slot, key) in self.passed {
            slot.store(key | u32::from(answer), Ordering::Relaxed);
        }
    }

    #[cold]
    fn pass_checkpoint(&mut self, terminal: u32) {
        const MOST_DISTANCE: usize = (1 << 15) - 1;
        let distance = self.checkpoint - self.below.len();
        self.checkpoint -= self.answers.spacing;
        if distance > MOST_DISTANCE {
            return;
        }
        // A state of the shift-reduce table has 16 bits, and in the decision table the height alone tells the state.
        let key = self.top << 16 | (distance as u32) << 1;
        let slot = &self.answers.slots[self.checkpoint + terminal as usize];
        match slot.load(Ordering::Relaxed) {
            stored if stored & !1 == key => self.known = Some(stored & 1 == 1),
            _ => self.passed.push((slot, key)),
        }
    }
}

impl Stack for Probe<'_> {
    const IS_PROBE: bool = true;

    #[inline]
    fn top(&self) -> u32 {
        self.top
    }

    #[inline]
    fn set_top(&mut self, state: u32) {
        self.top = state;
    }

    #[inline]
    fn push_under(&mut self, _state: u32) {}

    #[inline]
    fn pop(&mut self) -> bool {
        self.below
            .split_off_last()
            .inspect(|&&state| self.top = state)
            .is_some()
    }

    #[inline]
    fn drop_under(&mut self, count: u32) -> u32 {
        self.below = &self.below[..self.below.len() - count as usize];
        self.below[self.below.len() - 1]
    }

    #[inline]
    fn skip_ahead(&mut self, terminal: u32) -> bool {
        while self.below.len() < self.checkpoint && self.known.is_none() {
            self.pass_checkpoint(terminal);
        }
        self.known.is_some()
    }
}
