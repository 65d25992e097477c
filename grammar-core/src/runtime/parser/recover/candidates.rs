//! The repairs that are tried at one error, in the order in which they are preferred: the smaller
//! first, and then the nearer.

use alloc::vec;
use alloc::vec::Vec;

use super::parser::{Change, Checkpoint, RecoveryParser};
use super::search::{Candidate, RepairSearch};
use super::{CLOSE, HistoryEntry, LOOK_BACK};
use crate::runtime::engine::{Found, Snapshot};
use crate::runtime::parser::source::TokenSource;
use crate::tables::Vocabulary;

/// A token is removed, replaced or swapped at most this far before the error.
const NEAR: usize = 2;

/// Every terminal is tried only as far back as this many insertions allow. Further back, only those
/// that close what is open are.
const MOST_INSERTIONS: usize = 4000;

/// The tokens that close what is open are looked for among so many of a completion.
const MOST_CLOSERS: usize = 16;

/// Skipping this many tokens may still beat a small edit that does not get as far.
const SHORT_SKIP: usize = 3;

pub(super) struct Candidates<'r, 'a, V: Vocabulary, L> {
    pub(super) parser: &'r mut RecoveryParser<'a, V>,

    /// The steps since the last repair. The last one is that of the error.
    pub(super) history: &'r [HistoryEntry<L>],
    pub(super) search: RepairSearch,
}

impl<'r, V: Vocabulary, L: TokenSource> Candidates<'r, '_, V, L> {
    /// The best repair, or `None` if the rest of the input is of no use. `last_inserted` is the
    /// terminal that the last repair inserted, if that was all that it did.
    pub(super) fn best(mut self, last_inserted: Option<u32>) -> Option<Candidate> {
        if let Some(terminal) = last_inserted.filter(|_| self.history.len() <= CLOSE) {
            self.insert(0, &[terminal]);
        }
        let near = self.one_token();
        self.two_tokens(&near);
        let mut resumption = self.resumption();
        // A repair that also skips a consequence of this error saves a second error.
        let consequence = self
            .search
            .tokens_to_consequence
            .filter(|&count| count <= LOOK_BACK);
        let most_skipped = consequence.unwrap_or(0).max(SHORT_SKIP);
        while resumption.skipped <= most_skipped && self.resume(&mut resumption) {}
        for back in 1..=self.furthest(NEAR) {
            self.enter(
                back,
                Change {
                    skipped: 2,
                    ..Change::default()
                },
            );
        }
        let chain = consequence.is_none().then(|| self.chain(last_inserted));
        let mut best = chain.flatten().or_else(|| {
            while self.search.best_so_far.is_none() && self.resume(&mut resumption) {}
            self.search
                .best_so_far
                .take()
                .map(|(candidate, _)| candidate)
        })?;
        if let ([terminal], 0, Some(others)) =
            (&mut best.inserted[..], best.skipped, near.get(best.back))
        {
            *terminal = self
                .parser
                .loosest(&self.step(best.back).before, *terminal, others);
        }
        Some(best)
    }

    pub(super) fn step(&self, back: usize) -> &'r HistoryEntry<L> {
        &self.history[self.history.len() - 1 - back]
    }

    /// How far back an edit can be, if it may be at most `limit`.
    fn furthest(&self, limit: usize) -> usize {
        limit.min(self.history.len() - 1)
    }

    fn enter(&mut self, back: usize, change: Change<'_>) {
        let from = &self.step(back).before;
        self.search.enter(self.parser, from, change);
    }

    fn insert(&mut self, back: usize, inserted: &[u32]) {
        self.enter(
            back,
            Change {
                inserted,
                ..Change::default()
            },
        );
    }

    /// The beginning of a shortest completion.
    fn completion(&mut self, back: usize) -> Vec<u32> {
        let snapshot = self.step(back).before.snapshot;
        self.parser.at(snapshot).view().beginning_of_completion()
    }

    /// Whether a token is a literal, and the same as the one before it.
    fn is_doubled(&self, back: usize) -> bool {
        let tables = self.parser.state.tables;
        let found = self.step(back).found;
        let Found::Token(Some(terminal)) = found else {
            return false;
        };
        back + 1 < self.history.len()
            && self.step(back + 1).found == found
            && tables
                .spelling(tables.terminals()[terminal as usize])
                .starts_with(['\'', '"'])
    }

    /// Tries to insert or to remove one token. Returns the terminals that fit at the nearest
    /// points.
    fn one_token(&mut self) -> Vec<Vec<u32>> {
        let removal = Change {
            skipped: 1,
            ..Change::default()
        };
        let thorough = (MOST_INSERTIONS / self.parser.state.tables.terminals().len()).max(NEAR);
        let mut near: Vec<Vec<u32>> = Vec::new();
        for back in 0..=self.furthest(LOOK_BACK) {
            if self.search.is_over() {
                break;
            }
            if self.is_doubled(back) {
                self.enter(back, removal);
            }
            let mut terminals = match back <= thorough {
                true => self.parser.insertions(self.step(back).before.snapshot),
                false => self.completion(back),
            };
            if back > thorough {
                terminals.truncate(MOST_CLOSERS);
            }
            terminals
                .iter()
                .for_each(|&terminal| self.insert(back, &[terminal]));
            if back <= NEAR {
                self.enter(back, removal);
                near.push(terminals);
            }
        }
        near
    }

    /// Tries to swap two tokens, to replace one, and to insert two that close something.
    fn two_tokens(&mut self, near: &[Vec<u32>]) {
        for back in 0..=self.furthest(LOOK_BACK) {
            if self.search.is_over() {
                break;
            }
            if let Some(terminals) = near.get(back) {
                let mut point = self.step(back).before.clone();
                let second = self.parser.attempt(|parser| {
                    (parser.skip(&mut point) && parser.skip(&mut point)).then_some(parser.found)
                });
                if let Some(Found::Token(Some(second))) = second {
                    self.enter(
                        back,
                        Change {
                            inserted: &[second],
                            is_swap: true,
                            skipped: 1,
                        },
                    );
                }
                for &terminal in terminals {
                    self.enter(
                        back,
                        Change {
                            inserted: &[terminal],
                            is_swap: false,
                            skipped: 1,
                        },
                    );
                }
            }
            let completion = self.completion(back);
            completion
                .windows(2)
                .take(MOST_CLOSERS)
                .for_each(|pair| self.insert(back, pair));
        }
    }

    fn resumption(&mut self) -> Resumption<L> {
        let point = self.step(0).before.for_trial();
        let completion = if self.search.is_over() {
            Vec::new()
        } else {
            self.completion(0)
        };
        let mut snapshots: Vec<Snapshot> = vec![point.snapshot];
        for &terminal in &completion {
            let Some(next) = self.parser.after(snapshots[snapshots.len() - 1], terminal) else {
                break;
            };
            snapshots.push(next);
        }

        Resumption {
            completion,
            snapshots,
            point,
            skipped: 0,
        }
    }

    /// Tries to resume after each beginning of the completion, and then skips one more token.
    /// Returns whether there was one.
    fn resume(&mut self, resumption: &mut Resumption<L>) -> bool {
        for (length, &snapshot) in resumption.snapshots.iter().enumerate() {
            if self.search.is_over() {
                return false;
            }
            let change = Change {
                inserted: &resumption.completion[..length],
                is_swap: false,
                skipped: resumption.skipped,
            };
            let mut point = resumption.point.clone();
            point.snapshot = snapshot;
            for &terminal in change.inserted {
                point.lexer.note_repair(Some(terminal), None);
            }
            self.parser
                .attempt(|parser| self.search.run(parser, point, 0, change));
        }
        resumption.skipped += 1;
        self.parser
            .attempt(|parser| parser.skip(&mut resumption.point))
    }
}

/// Röhrich's method: skip tokens until one fits somewhere in a shortest completion of the stack,
/// and insert that much of the completion.
struct Resumption<L> {
    completion: Vec<u32>,
    /// The parser after each beginning of the completion, as far as the table takes it.
    snapshots: Vec<Snapshot>,
    /// The place in the input after the tokens that are skipped.
    point: Checkpoint<L>,
    skipped: usize,
}
