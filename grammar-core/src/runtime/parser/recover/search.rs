//! Compares repairs: the one that parses furthest wins, and of equals the one that was tried first.
//!
//! Each runs until its next error, or until it has the stack that an earlier one had at the same
//! token. None gets further than the winner, whose tokens are then free of errors. So the time
//! stays linear in the input.

use alloc::collections::BTreeSet;
use alloc::vec::Vec;

use super::parser::{Change, Checkpoint, LONG_TOKEN, RecoveryParser};
use crate::runtime::engine::Found;
use crate::runtime::parser::source::TokenSource;
use crate::tables::step::Outcome;
use crate::tables::{Lexer, Vocabulary};
use crate::util::hash::mix;

/// A repair must parse this many tokens, or else it has only moved the error.
const LEAST_PROGRESS: usize = 3;

/// Only so many repairs may run further than `SHORT_RUN` tokens past the error.
const MOST_LONG_RUNS: usize = 24;
const SHORT_RUN: usize = 100;

/// This far past the error, stacks are compared only at every so many tokens.
const SPACING: usize = 8;

/// Where a repair meets its next error.
#[derive(Clone, Copy)]
pub(super) struct ParseDistance {
    /// The number of tokens before it.
    pub(super) count: usize,
    /// The start of its span.
    offset: usize,
    /// The checkpoint's `swallowed`.
    swallowed: usize,
    /// The bytes that were read, without the swallowed ones.
    credited: usize,
}

impl ParseDistance {
    fn new<L>(point: &Checkpoint<L>, count: usize, offset: usize) -> Self {
        ParseDistance {
            count,
            offset,
            swallowed: point.swallowed,
            credited: point.end.saturating_sub(point.swallowed),
        }
    }

    /// The reach of a repair that has met no error, and has ended at `point`.
    fn clear<L>(point: &Checkpoint<L>) -> Self {
        Self::new(point, usize::MAX, usize::MAX)
    }

    fn is_clear(self) -> bool {
        self.count == usize::MAX
    }
}

impl<V: Vocabulary> RecoveryParser<'_, V> {
    /// The reach of a repair that has stopped at `point`.
    pub(super) fn reach<L>(&self, point: &Checkpoint<L>) -> ParseDistance {
        let offset = match self.found {
            Found::End => usize::MAX - 1,
            Found::Token(_) => self.span.start,
        };
        ParseDistance::new(point, point.count, offset)
    }

    /// Parses until `count` tokens have been read, and leaves `point` before the next error if that
    /// comes sooner.
    pub(super) fn run_to(
        &mut self,
        point: &mut Checkpoint<impl TokenSource>,
        count: usize,
    ) -> ParseDistance {
        loop {
            let mut next = point.clone();
            match self.advance(&mut next) {
                Outcome::Accepted => return ParseDistance::clear(point),
                Outcome::Shifted if point.count < count => *point = next,
                _ => return self.reach(point),
            }
        }
    }

    /// Whether `first` lies past `second`. A lexer that asks may cut one text into different
    /// tokens, so the text then decides. But a repair that inserts an opening quote may turn the
    /// rest of the file into one token, and that must not count as getting far.
    pub(super) fn is_further(&self, first: ParseDistance, second: ParseDistance) -> bool {
        if !self.has_asked {
            first.count > second.count
        } else if first.swallowed.abs_diff(second.swallowed) <= LONG_TOKEN {
            first.offset > second.offset
        } else {
            first.credited > second.credited
        }
    }
}

/// A repair, `back` tokens before the error.
#[derive(Default, PartialEq)]
pub(super) struct Candidate {
    pub(super) back: usize,
    pub(super) inserted: Vec<u32>,
    pub(super) is_swap: bool,
    pub(super) skipped: usize,
}

impl Candidate {
    pub(super) fn change(&self) -> Change<'_> {
        Change {
            inserted: &self.inserted,
            is_swap: self.is_swap,
            skipped: self.skipped,
        }
    }
}

pub(super) struct RepairSearch {
    /// The number of tokens before the error.
    error: usize,
    /// The `swallowed` of the checkpoint before the error.
    swallowed: usize,
    /// The counts and the fingerprints of the stacks that some repair has had.
    seen: BTreeSet<(usize, u64)>,
    long_runs: usize,
    pub(super) best_so_far: Option<(Candidate, ParseDistance)>,
    /// The number of tokens up to and including an error of the lexer that this error has
    /// probably caused. That is a terminal with `#[error]` later on the same line. After the
    /// missing `}` in `f"{a b"`, the last quote begins a string that is never closed.
    pub(super) tokens_to_consequence: Option<usize>,
}

impl RepairSearch {
    pub(super) fn new<L>(before_error: &Checkpoint<L>) -> Self {
        RepairSearch {
            error: before_error.count,
            swallowed: before_error.swallowed,
            seen: BTreeSet::new(),
            long_runs: 0,
            best_so_far: None,
            tokens_to_consequence: None,
        }
    }

    /// Whether no further repair can win.
    pub(super) fn is_over(&self) -> bool {
        self.best_so_far.as_ref().is_some_and(|(_, reach)| {
            reach.is_clear() && reach.swallowed <= self.swallowed + LONG_TOKEN
        })
    }

    /// Enters `change` at the point `from`.
    pub(super) fn enter<V: Vocabulary>(
        &mut self,
        parser: &mut RecoveryParser<'_, V>,
        from: &Checkpoint<impl TokenSource>,
        change: Change<'_>,
    ) {
        if self.is_over() {
            return;
        }
        parser.attempt(|parser| {
            let mut point = from.for_trial();
            if parser.apply(&mut point, change) {
                self.run(parser, point, self.error - from.count, change);
            }
        });
    }

    /// Runs on from `point`, where `change` has just been made.
    pub(super) fn run<V: Vocabulary>(
        &mut self,
        parser: &mut RecoveryParser<'_, V>,
        mut point: Checkpoint<impl TokenSource>,
        back: usize,
        change: Change<'_>,
    ) {
        let is_long = change.skipped > 1;
        let least = LEAST_PROGRESS
            + if is_long {
                point.count.max(self.error)
            } else {
                self.error
            };
        let resumed = point.count;
        let tables = parser.state.tables;
        let mut awaited_newline = tables.lexer().and_then(Lexer::newline);
        let reach = loop {
            match parser.advance(&mut point) {
                Outcome::Accepted => break ParseDistance::clear(&point),
                Outcome::Shifted => {}
                _ => break parser.reach(&point),
            }
            awaited_newline.take_if(|newline| {
                point.count > self.error && parser.found == Found::Token(Some(*newline))
            });
            if (point.count < resumed + SPACING || point.count.is_multiple_of(SPACING))
                && let Some(stack) = parser.state.fingerprint()
                && !self
                    .seen
                    .insert((point.count, mix(stack, parser.span.end as u64)))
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
        if awaited_newline.is_some()
            && reach.count > self.error
            && matches!(parser.found, Found::Token(token) if tables.error_message(token).is_some())
        {
            self.tokens_to_consequence
                .get_or_insert(reach.count + 1 - self.error);
        }
        if reach.count >= least
            && self
                .best_so_far
                .as_ref()
                .is_none_or(|&(_, best)| parser.is_further(reach, best))
        {
            let Change {
                inserted,
                is_swap,
                skipped,
            } = change;
            self.best_so_far = Some((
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
