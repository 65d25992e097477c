//! The terminals that can be inserted at one point, in the order in which they are preferred.

use alloc::collections::BTreeSet;
use alloc::vec::Vec;
use core::cmp::Reverse;

use super::parser::RecoveryParser;
use crate::runtime::engine::Snapshot;
use crate::tables::Vocabulary;
use crate::tables::step::Sink;

struct ReductionCounter(usize);

impl Sink for ReductionCounter {
    const RECORDS: bool = false;

    fn reduce(&mut self, _production: u32) {
        self.0 += 1;
    }
}

impl<V: Vocabulary> RecoveryParser<'_, V> {
    /// The terminals that can be inserted. Those that close the most come first.
    pub(super) fn insertions(&mut self, snapshot: Snapshot) -> Vec<u32> {
        let mut ranked: Vec<(u32, Reverse<usize>, u32)> = Vec::new();
        let mut seen: BTreeSet<(u64, u32)> = BTreeSet::new();
        let origin = snapshot.for_trial();
        let mut units: BTreeSet<(usize, u32)> = BTreeSet::new();
        for possible in self.at(origin).view().possible_terminals() {
            // Hundreds of keywords may each stand for a name, and one of them is enough.
            if possible
                .unit_rule
                .is_some_and(|rule| !units.insert((possible.reductions, rule)))
            {
                continue;
            }
            self.attempt(|parser| {
                let state = parser.at(origin.before_shifting(&possible));
                let mut reductions = ReductionCounter(possible.reductions);
                if state.shift(possible.terminal, &mut reductions)
                    && state
                        .fingerprint_after_unit()
                        .is_none_or(|stack| seen.insert(stack))
                {
                    ranked.push((state.depth(), Reverse(reductions.0), possible.terminal));
                }
            });
        }
        ranked.sort_unstable();
        ranked.into_iter().map(|(.., terminal)| terminal).collect()
    }
}
