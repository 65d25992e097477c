//! Prefers inserting a separator to inserting an operator.
//!
//! The grammar does not say which terminals are separators, but the parser shows it. In `f(a & b,
//! c)` the stack after the comma is the same as in `f(a, c)`. So the comma binds more loosely than
//! `&`, however the list and the operator are written.

use alloc::vec::Vec;

use super::parser::{Checkpoint, RecoveryParser};
use super::search::ParseDistance;
use crate::runtime::engine::Snapshot;
use crate::runtime::parser::source::TokenSource;
use crate::tables::Vocabulary;
use crate::tables::step::Outcome;

/// An operand is looked for among so many tokens of a shortest completion.
const LONGEST_OPERAND: usize = 8;

impl<V: Vocabulary> RecoveryParser<'_, V> {
    /// Inserting `first` at `point` repairs the input. Returns the terminal that binds most loosely
    /// among `first` and the `others` that repair it equally well.
    pub(super) fn loosest(
        &mut self,
        point: &Checkpoint<impl TokenSource>,
        first: u32,
        others: &[u32],
    ) -> u32 {
        self.attempt(|parser| {
            let point = point.for_trial();
            let mut best = first;
            let mut after_best = parser.after_operands(point.snapshot, best);
            let mut reach: Option<ParseDistance> = None;
            // The terminals before `first` were tried before it, and did not get as far.
            for &other in others.iter().skip_while(|&&other| other != first).skip(1) {
                if !parser.lets_next_token_in(&point, other)
                    || !parser.ends_operand(point.snapshot, &after_best, other)
                {
                    continue;
                }
                let after_other = parser.after_operands(point.snapshot, other);
                // In the middle of a list, each may leave the stack as it was. The looser one then
                // has its operand on a lower stack.
                let mut depth =
                    |after: &[Snapshot]| after.first().map(|&first| parser.at(first).depth());
                let is_lower = depth(&after_other) < depth(&after_best);
                if !is_lower && parser.ends_operand(point.snapshot, &after_other, best) {
                    continue;
                }
                let reach = *reach.get_or_insert_with(|| parser.reach_after(&point, first));
                let other_reach = parser.reach_after(&point, other);
                if !parser.is_further(reach, other_reach) {
                    best = other;
                    after_best = after_other;
                }
            }
            best
        })
    }

    /// The parser after `operator` and each of the first tokens that would complete the input.
    fn after_operands(&mut self, before: Snapshot, operator: u32) -> Vec<Snapshot> {
        let Some(after) = self.after(before, operator) else {
            return Vec::new();
        };
        let completion = self.at(after).view().beginning_of_completion();
        let step = |snapshot: &mut Snapshot, terminal: u32| {
            *snapshot = self.after(*snapshot, terminal)?;
            Some(*snapshot)
        };
        completion
            .into_iter()
            .take(LONGEST_OPERAND)
            .scan(after, step)
            .collect()
    }

    /// Whether `terminal` leads to the same stack from one of `later` as it does from `before`.
    fn ends_operand(&mut self, before: Snapshot, later: &[Snapshot], terminal: u32) -> bool {
        let mut stack_after = |snapshot: Snapshot| {
            let after = self.after(snapshot, terminal)?;
            self.at(after).fingerprint()
        };
        stack_after(before).is_some_and(|direct| {
            later
                .iter()
                .any(|&snapshot| stack_after(snapshot) == Some(direct))
        })
    }

    fn lets_next_token_in(&mut self, point: &Checkpoint<impl TokenSource>, terminal: u32) -> bool {
        self.attempt(|parser| {
            let mut point = point.clone();
            parser.insert(&mut point, &[terminal]) && parser.advance(&mut point) == Outcome::Shifted
        })
    }

    fn reach_after(
        &mut self,
        point: &Checkpoint<impl TokenSource>,
        terminal: u32,
    ) -> ParseDistance {
        self.attempt(|parser| {
            let mut point = point.clone();
            parser.insert(&mut point, &[terminal]);
            parser.run_to(&mut point, usize::MAX)
        })
    }
}
