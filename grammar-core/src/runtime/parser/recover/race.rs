//! Lets repairs race: the one that parses furthest wins, and of equals the one that was tried
//! first.
//!
//! Each runs until its next error, or until it has the stack that an earlier one had at the same
//! token. None gets further than the winner, whose tokens are then free of errors. So the time
//! stays linear in the input.

use alloc::collections::BTreeSet;
use alloc::vec::Vec;

use super::reader::{Change, Point, Reader};
use crate::runtime::engine::Found;
use crate::runtime::parser::source::TokenSource;
use crate::tables::Vocabulary;
use crate::tables::step::Outcome;
use crate::util::hash::mix;

/// A repair must parse this many tokens, or else it has only moved the error.
const ENOUGH: usize = 3;

/// Only so many repairs may run further than `SHORT_RUN` tokens past the error.
const MOST_LONG_RUNS: usize = 24;
const SHORT_RUN: usize = 100;

/// This far past the error, stacks are compared only at every so many tokens.
const SPACING: usize = 8;

/// Where a repair meets its next error.
#[derive(Clone, Copy)]
pub(super) struct Reach {
    /// The number of tokens before it.
    pub(super) count: usize,
    /// The start of its span.
    offset: usize,
}

impl Reach {
    /// The reach of a repair that meets no error.
    pub(super) const CLEAR: Reach = Reach {
        count: usize::MAX,
        offset: usize::MAX,
    };

    pub(super) fn is_clear(self) -> bool {
        self.count == usize::MAX
    }
}

impl<V: Vocabulary> Reader<'_, V> {
    /// The reach of a repair that has stopped at `point`.
    pub(super) fn reach<L>(&self, point: &Point<L>) -> Reach {
        Reach {
            count: point.count,
            offset: if self.found == Found::End {
                usize::MAX - 1
            } else {
                self.span.start
            },
        }
    }

    /// Whether `first` lies past `second`. A lexer that asks may cut one text into different
    /// tokens, so the text then decides.
    pub(super) fn is_further(&self, first: Reach, second: Reach) -> bool {
        if self.has_asked {
            first.offset > second.offset
        } else {
            first.count > second.count
        }
    }
}

/// A repair, `back` tokens before the error.
#[derive(Default)]
pub(super) struct Candidate {
    pub(super) back: usize,
    pub(super) inserted: Vec<u32>,
    pub(super) is_swap: bool,
    pub(super) skipped: usize,
}

pub(super) struct Race {
    /// The number of tokens before the error.
    error: usize,
    /// The counts and the fingerprints of the stacks that some repair has had.
    seen: BTreeSet<(usize, u64)>,
    long_runs: usize,
    pub(super) leader: Option<(Candidate, Reach)>,
}

impl Race {
    pub(super) fn new(error: usize) -> Self {
        Race {
            error,
            seen: BTreeSet::new(),
            long_runs: 0,
            leader: None,
        }
    }

    /// Whether no further repair can win.
    pub(super) fn is_over(&self) -> bool {
        self.leader
            .as_ref()
            .is_some_and(|(_, reach)| reach.is_clear())
    }

    /// Enters `change` at the point `from`.
    pub(super) fn enter<V: Vocabulary>(
        &mut self,
        reader: &mut Reader<'_, V>,
        from: &Point<impl TokenSource>,
        change: Change<'_>,
    ) {
        if self.is_over() {
            return;
        }
        reader.attempt(|reader| {
            let mut point = from.for_trial();
            if reader.apply(&mut point, change) {
                self.run(reader, point, self.error - from.count, change);
            }
        });
    }

    /// Runs on from `point`, where `change` has just been made.
    pub(super) fn run<V: Vocabulary>(
        &mut self,
        reader: &mut Reader<'_, V>,
        mut point: Point<impl TokenSource>,
        back: usize,
        change: Change<'_>,
    ) {
        let is_long = change.skipped > 1;
        let least = ENOUGH
            + if is_long {
                point.count.max(self.error)
            } else {
                self.error
            };
        let resumed = point.count;
        let reach = loop {
            match reader.advance(&mut point) {
                Outcome::Accepted => break Reach::CLEAR,
                Outcome::Shifted => {}
                _ => break reader.reach(&point),
            }
            if (point.count < resumed + SPACING || point.count.is_multiple_of(SPACING))
                && let Some(stack) = reader.state.fingerprint()
                && !self
                    .seen
                    .insert((point.count, mix(stack, reader.span.end as u64)))
            {
                return;
            }
            if point.count == least + SHORT_RUN {
                self.long_runs += 1;
                if self.long_runs > MOST_LONG_RUNS {
                    return;
                }
            }
        };
        if reach.count >= least
            && self
                .leader
                .as_ref()
                .is_none_or(|&(_, best)| reader.is_further(reach, best))
        {
            let Change {
                inserted,
                is_swap,
                skipped,
            } = change;
            self.leader = Some((
                Candidate {
                    back,
                    inserted: inserted.to_vec(),
                    is_swap,
                    skipped,
                },
                reach,
            ));
        }
    }
}
