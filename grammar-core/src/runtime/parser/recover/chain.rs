//! Errors that lie close together, such as a run of statements without their `;`.
//!
//! No one repair gets far there, except one that throws tokens away. So a *chain* of insertions,
//! each of which leads to the next error, competes with that as a whole.

use alloc::vec;

use super::candidates::Candidates;
use super::parser::{Checkpoint, RecoveryParser};
use super::search::{Candidate, ParseDistance};
use crate::runtime::parser::source::TokenSource;
use crate::tables::Vocabulary;
use crate::tables::step::Outcome;

/// Two errors are close if at most this many tokens lie between them.
const CLOSE: usize = 6;

/// A chain this long is good enough.
const MOST_LINKS: usize = 8;

struct Chain {
    /// The terminal of its first insertion.
    first: u32,
    /// All its insertions are of that terminal.
    is_uniform: bool,
    reach: ParseDistance,
}

impl<V: Vocabulary> RecoveryParser<'_, V> {
    /// Parses until `count` tokens have been read, and leaves `point` before the next error if that
    /// comes sooner.
    fn run_to(&mut self, point: &mut Checkpoint<impl TokenSource>, count: usize) -> ParseDistance {
        loop {
            let mut next = point.clone();
            match self.advance(&mut next) {
                Outcome::Accepted => return ParseDistance::CLEAR,
                Outcome::Shifted if point.count < count => *point = next,
                _ => return self.reach(point),
            }
        }
    }

    /// The insertion after which most of the next few tokens parse, if any does.
    fn link(&mut self, from: &Checkpoint<impl TokenSource>) -> Option<u32> {
        let mut best: Option<u32> = None;
        let mut furthest = from.count;
        for terminal in self.insertions(from.snapshot) {
            let mut point = from.clone();
            let count = self.attempt(|parser| {
                parser.insert(&mut point, &[terminal]);
                parser.run_to(&mut point, from.count + CLOSE + 1).count
            });
            if count > furthest {
                best = Some(terminal);
                furthest = count;
            }
        }
        best
    }

    /// The chain that begins at `point`. It is not followed past `limit` tokens.
    fn chain(&mut self, mut point: Checkpoint<impl TokenSource>, limit: usize) -> Option<Chain> {
        let mut first: Option<u32> = None;
        let mut is_uniform = true;
        for links in 1.. {
            let terminal = self.link(&point)?;
            let first = *first.get_or_insert(terminal);
            is_uniform &= terminal == first;
            let close = point.count + CLOSE;
            self.insert(&mut point, &[terminal]);
            let reach = self.run_to(&mut point, limit.max(close + 1));
            if reach.count > close || links == MOST_LINKS {
                return (links > 1).then_some(Chain {
                    first,
                    is_uniform,
                    reach,
                });
            }
        }
        None
    }
}

impl<V: Vocabulary, L: TokenSource> Candidates<'_, '_, V, L> {
    /// The first insertion of a chain, if the chain is better than the best repair so far.
    pub(super) fn chain(&mut self, last_inserted: Option<u32>) -> Option<Candidate> {
        let best_so_far = self.search.best_so_far.as_ref();
        if best_so_far
            .is_some_and(|(best_so_far, _)| best_so_far.skipped == 0 || best_so_far.is_swap)
        {
            return None;
        }
        let error = self.step(0);
        let limit = best_so_far.map_or(0, |(_, reach)| reach.count.saturating_add(1));
        let Chain {
            first: terminal,
            is_uniform,
            reach,
        } = self
            .parser
            .attempt(|parser| parser.chain(error.before.for_trial(), limit))?;

        // One wrong token is likelier than two forgotten ones, unless they were forgotten before,
        // or the token is one of a row.
        let is_in_a_row = is_uniform && self.history.len() > 1 && self.step(1).found == error.found;
        let wins = best_so_far.is_none_or(|(best_so_far, best)| {
            match best_so_far.skipped > 1 || last_inserted == Some(terminal) || is_in_a_row {
                true => !self.parser.is_further(*best, reach),
                false => self.parser.is_further(reach, *best),
            }
        });
        wins.then(|| Candidate {
            inserted: vec![terminal],
            ..Candidate::default()
        })
    }
}
