//! Errors that lie close together, such as a run of statements without their `;`.
//!
//! No single repair gets far there, except one that throws good tokens away. So a *chain* of small
//! repairs, each of which leads to the next error, competes with that as a whole.

use alloc::vec;
use alloc::vec::Vec;

use super::CLOSE;
use super::candidates::Candidates;
use super::parser::{Checkpoint, RecoveryParser};
use super::search::{Candidate, ParseDistance};
use crate::tables::step::Outcome;

/// A chain this long is good enough.
const MOST_LINKS: usize = 8;

/// The repairs that a chain is made of.
#[derive(Clone, Copy, PartialEq)]
enum Links {
    Insertions,
    /// Also removing or replacing one token.
    SmallEdits,
}

struct Chain {
    first: Candidate,
    /// All its repairs are the same.
    is_uniform: bool,
    /// It ends because it has `MOST_LINKS`, and not because the errors do.
    is_cut: bool,
    /// The tokens that all its repairs skip.
    skipped: usize,
    reach: ParseDistance,
}

impl RecoveryParser<'_> {
    /// The repair after which most of the next few tokens parse, if any does.
    fn link(&mut self, from: &Checkpoint<'_>, links: Links) -> Option<Candidate> {
        let edit = |inserted: Vec<u32>, skipped: usize| Candidate {
            inserted,
            skipped,
            ..Candidate::default()
        };
        let terminals = self.insertions(from.snapshot);
        let mut edits: Vec<Candidate> = terminals
            .iter()
            .map(|&terminal| edit(vec![terminal], 0))
            .collect();
        if links == Links::SmallEdits {
            edits.push(edit(Vec::new(), 1));
            edits.extend(terminals.iter().map(|&terminal| edit(vec![terminal], 1)));
        }
        let mut best: Option<Candidate> = None;
        let error = self.attempt(|parser| parser.run_to(from.clone(), from.count));
        let mut furthest = error;
        for edit in edits {
            let reach = self
                .reach_of(from, edit.change(), from.count + CLOSE + 1)
                .unwrap_or(error);
            if reach.count > from.count + edit.skipped && self.is_further(reach, furthest) {
                best = Some(edit);
                furthest = reach;
            }
        }
        best
    }

    /// The chain that begins at `point`. It is not followed past `limit` tokens.
    fn chain(&mut self, mut point: Checkpoint<'_>, limit: usize, links: Links) -> Option<Chain> {
        let mut repairs: Vec<Candidate> = Vec::new();
        loop {
            let repair = self.link(&point, links)?;
            let close = point.count + CLOSE;
            self.apply(&mut point, repair.change());
            repairs.push(repair);
            let reach = self.run_to(point.clone(), limit.max(close + 1));
            if reach.count > close || repairs.len() == MOST_LINKS {
                return (repairs.len() > 1).then(|| Chain {
                    is_uniform: repairs.iter().all(|repair| *repair == repairs[0]),
                    is_cut: reach.count <= close,
                    skipped: repairs.iter().map(|repair| repair.skipped).sum(),
                    first: repairs.swap_remove(0),
                    reach,
                });
            }
            while point.count < reach.count && self.advance(&mut point) == Outcome::Shifted {}
        }
    }
}

impl Candidates<'_, '_, '_> {
    /// The first repair of a chain, if the chain is better than the best repair so far.
    pub(super) fn chain(&mut self, last_inserted: Option<u32>) -> Option<Candidate> {
        let best = self.search.best_so_far.as_ref();
        if best.is_some_and(|(best, _)| best.skipped == 0 || best.is_swap || best.has_clue) {
            return None;
        }
        let best = best.map(|(best, score)| (best.skipped, score.reach));
        self.chain_of_insertions(best, last_inserted)
            .or_else(|| self.chain_of_edits(best))
    }

    /// `best` is how many tokens the best repair skips, and how far it gets.
    fn find_chain(&mut self, best: Option<(usize, ParseDistance)>, links: Links) -> Option<Chain> {
        let limit = best.map_or(0, |(_, reach)| reach.count.saturating_add(1));
        let error = self.step(0).before.for_trial();
        self.parser
            .attempt(|parser| parser.chain(error, limit, links))
    }

    fn chain_of_insertions(
        &mut self,
        best: Option<(usize, ParseDistance)>,
        last_inserted: Option<u32>,
    ) -> Option<Candidate> {
        let chain = self.find_chain(best, Links::Insertions)?;
        // Removing one token beats inserting two, unless the last repair inserted the same
        // terminal, or the same token repeats, as in the list `[1 2 3]`.
        let is_in_a_row =
            chain.is_uniform && self.history.len() > 1 && self.step(1).found == self.step(0).found;
        let is_likely = is_in_a_row || last_inserted == Some(chain.first.inserted[0]);
        let wins = best.is_none_or(|(skipped, reach)| match skipped > 1 || is_likely {
            true => !self.parser.is_further(reach, chain.reach),
            false => self.parser.is_further(chain.reach, reach),
        });
        wins.then_some(chain.first)
    }

    /// The first repair of a chain of small edits, if the chain skips fewer tokens than the best
    /// repair and gets as far.
    fn chain_of_edits(&mut self, best: Option<(usize, ParseDistance)>) -> Option<Candidate> {
        if best.is_some_and(|(skipped, _)| skipped == 1) {
            return None;
        }
        let chain = self.find_chain(best, Links::SmallEdits)?;
        // A long chain of different edits would only explain away text that is better skipped
        // whole.
        let is_noise = chain.is_cut && !chain.is_uniform;
        let wins = !is_noise
            && best.is_none_or(|(skipped, reach)| {
                chain.skipped < skipped && !self.parser.is_further(reach, chain.reach)
            });
        wins.then_some(chain.first)
    }
}
