//! The repairs that are tried at one error, in the order in which they are preferred: the smaller
//! first, and then the nearer.

use alloc::vec;
use alloc::vec::Vec;

use super::parser::{Change, Checkpoint, RecoveryParser};
use super::search::{Candidate, RepairSearch};
use super::{CLOSE, HistoryEntry, LOOK_BACK};
use crate::runtime::engine::{Found, Snapshot};

/// A token is removed, replaced or swapped at most this far before the error.
const NEAR: usize = 2;

/// Every terminal is tried only as far back as this many insertions allow. Further back, only those
/// that close what is open are.
const MOST_INSERTIONS: usize = 4000;

/// The tokens that close what is open are looked for among so many of a completion.
const MOST_CLOSERS: usize = 16;

/// Skipping this many tokens may still beat a small edit that does not get as far.
const SHORT_SKIP: usize = 3;

pub(super) struct Candidates<'r, 'p, 's> {
    pub(super) parser: &'r mut RecoveryParser<'p>,
    /// The latest steps since the last repair. The last one is that of the error.
    pub(super) history: &'r [HistoryEntry<'s>],
    pub(super) search: RepairSearch,
}

impl<'r, 's> Candidates<'r, '_, 's> {
    /// The best repair, or `None` if the rest of the input is of no use. `last_inserted` is the
    /// terminal that the last repair inserted, if that was all that it did.
    pub(super) fn best(mut self, last_inserted: Option<u32>) -> Option<Candidate> {
        if let Some(text) = self.parser.text {
            self.clues(text.as_bytes());
        }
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
            self.enter(back, Change::new(&[], 2));
        }
        let chain = consequence.is_none().then(|| self.chain(last_inserted));
        let (mut best, reach) = match chain.flatten() {
            Some(first) => (first, None),
            None => {
                while self.search.best_so_far.is_none() && self.resume(&mut resumption) {}
                let (best, score) = self.search.best_so_far.take()?;
                (best, Some(score.reach))
            }
        };
        match (
            &mut best.inserted[..],
            best.skipped,
            near.get(best.back),
            reach,
        ) {
            _ if best.has_clue || best.is_swap => {}
            ([terminal], 0, Some(others), _) => {
                *terminal = self
                    .parser
                    .loosest(&self.step(best.back).before, *terminal, others)
            }
            ([_], 1, _, Some(reach)) => self.choose_replacement(&mut best, reach),
            _ => {}
        }
        Some(best)
    }

    pub(super) fn step(&self, back: usize) -> &'r HistoryEntry<'s> {
        &self.history[self.history.len() - 1 - back]
    }

    /// How far back an edit can be, if it may be at most `limit`.
    pub(super) fn furthest(&self, limit: usize) -> usize {
        limit.min(self.history.len() - 1)
    }

    pub(super) fn enter(&mut self, back: usize, change: Change<'_>) {
        let from = &self.step(back).before;
        self.search.enter(self.parser, from, change);
    }

    fn insert(&mut self, back: usize, inserted: &[u32]) {
        self.enter(back, Change::new(inserted, 0));
    }

    /// The beginning of a shortest completion.
    fn completion(&mut self, back: usize) -> Vec<u32> {
        let snapshot = self.step(back).before.snapshot;
        self.parser.at(snapshot).completion()
    }

    /// Whether a token is a literal, and the same as the one before it.
    fn is_doubled(&self, back: usize) -> bool {
        let found = self.step(back).found;
        let Found::Token(Some(terminal)) = found else {
            return false;
        };
        back + 1 < self.history.len()
            && self.step(back + 1).found == found
            && self.parser.symbols.quoted_text(terminal).is_some()
    }

    /// Tries to insert or to remove one token. Returns the terminals that fit at the nearest
    /// points.
    fn one_token(&mut self) -> Vec<Vec<u32>> {
        let removal = Change::new(&[], 1);
        let thorough = (MOST_INSERTIONS / self.parser.brackets.len()).max(NEAR);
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
                            is_swap: true,
                            ..Change::new(&[second], 1)
                        },
                    );
                }
                for &terminal in terminals {
                    self.enter(back, Change::new(&[terminal], 1));
                }
            }
            let completion = self.completion(back);
            completion
                .windows(2)
                .take(MOST_CLOSERS)
                .for_each(|pair| self.insert(back, pair));
        }
    }

    fn resumption(&mut self) -> Resumption<'s> {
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
    fn resume(&mut self, resumption: &mut Resumption<'s>) -> bool {
        for (length, &snapshot) in resumption.snapshots.iter().enumerate() {
            if self.search.is_over() {
                return false;
            }
            let change = Change::new(&resumption.completion[..length], resumption.skipped);
            let mut point = resumption.point.clone();
            point.pass(change.inserted, snapshot);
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
struct Resumption<'s> {
    completion: Vec<u32>,
    /// The parser after each beginning of the completion, as far as the table takes it.
    snapshots: Vec<Snapshot>,
    /// The place in the input after the tokens that are skipped.
    point: Checkpoint<'s>,
    skipped: usize,
}
