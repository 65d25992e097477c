//! Notices a loop that makes no progress.

use alloc::format;
use core::panic::Location;

use super::Descent;
use crate::tables::Vocabulary;
use crate::util::hash::mix;

/// One token may be looked at this often, and twice more for each alternative of the grammar.
const LOOKS: usize = 1000;

/// A scan ahead may look this often for each token that it passes.
const LOOKS_PER_TOKEN_AHEAD: usize = 64;

/// At the end of the input, a parse may get this many false answers, and 64 more for each terminal.
const FALSE_ANSWERS: usize = 4096;

#[derive(Clone, Copy)]
pub(super) struct Progress {
    /// How far ahead the parser has peeked from this token.
    distance: usize,
    looks: usize,
    limit: usize,
    /// The earliest unattached node that has been closed since the last token.
    earliest_closed: usize,
    /// The number of false answers that `peek` has given.
    false_peeks: usize,
    /// The number of all false answers.
    false_answers: usize,
    seed: u64,
}

impl Progress {
    pub(super) fn new(alternatives: usize) -> Self {
        Progress {
            looks: 0,
            limit: LOOKS + 2 * alternatives,
            earliest_closed: usize::MAX,
            seed: 0,
            distance: 0,
            false_peeks: 0,
            false_answers: 0,
        }
    }

    #[inline]
    pub(super) fn note_token(&mut self) {
        self.distance = 0;
        self.looks = 0;
        self.earliest_closed = usize::MAX;
    }

    #[inline]
    pub(super) fn note_distance(&mut self, distance: usize) {
        self.distance = self.distance.max(distance);
    }

    /// A failed attempt has made no progress.
    pub(super) fn go_back_to(&mut self, earlier: Progress) {
        *self = Progress {
            seed: self.seed,
            false_peeks: self.false_peeks,
            false_answers: self.false_answers,
            ..earlier
        };
    }

    pub(super) fn next_in_turn(&mut self) -> usize {
        self.false_peeks += 1;
        self.false_peeks
    }

    /// Returning from deep recursion is progress too, though each level looks at the same token.
    #[inline]
    pub(super) fn note_close(&mut self, first: usize) {
        if first < self.earliest_closed {
            self.earliest_closed = first;
            self.looks = 0;
        }
    }

    /// The next of a fixed sequence of numbers below `bound`.
    fn random(&mut self, bound: usize) -> usize {
        self.seed = mix(self.seed, 1);
        (self.seed >> 32) as usize % bound
    }
}

impl<V: Vocabulary> Descent<'_, V> {
    /// Counts a look at the next token. Returns true if the caller has to give a false answer.
    #[track_caller]
    #[inline]
    pub(super) fn look(&mut self) -> bool {
        self.progress.looks += 1;
        self.progress.looks > self.progress.limit && self.break_stuck_loop()
    }

    #[cold]
    #[track_caller]
    fn break_stuck_loop(&mut self) -> bool {
        let caller = Location::caller();
        let limit = self.progress.limit + LOOKS_PER_TOKEN_AHEAD * self.progress.distance;
        if self.progress.looks <= limit {
            return false;
        }
        self.report_fault(format!(
            "the parser makes no progress: it has looked at one token more than {limit} times, \
             last at {caller}"
        ));
        if !self.is_at_end() {
            self.skip_reported();
            return false;
        }
        self.progress.false_answers += 1;
        assert!(
            self.progress.false_answers <= FALSE_ANSWERS + 64 * self.tables.terminals().len(),
            "the parser's loop around {caller} does not end at the end of the input"
        );
        // The distance between false answers varies, so that one soon falls on the test of the
        // loop.
        self.progress.looks = self.progress.random(limit / 2);
        true
    }
}
