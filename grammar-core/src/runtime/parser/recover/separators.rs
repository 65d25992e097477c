//! Prefers inserting a separator to inserting an operator.
//!
//! The grammar does not say which terminals are separators, but the parser shows it. In `f(a & b,
//! c)` the stack after the comma is the same as in `f(a, c)`. So the comma binds more loosely than
//! `&`, however the list and the operator are written.

use alloc::vec::Vec;

use super::parser::{Change, Checkpoint, RecoveryParser};
use super::search::ParseDistance;
use crate::runtime::engine::Snapshot;

/// An operand is looked for among so many tokens of a shortest completion.
const LONGEST_OPERAND: usize = 8;

impl RecoveryParser<'_> {
    /// Inserting `first` at `point` repairs the input. Returns the terminal that binds most loosely
    /// among `first` and the `others` that repair it equally well.
    pub(super) fn loosest(&mut self, point: &Checkpoint<'_>, first: u32, others: &[u32]) -> u32 {
        self.attempt(|parser| {
            let point = point.for_trial();
            let mut best = first;
            let mut after_best = parser.after_operands(point.snapshot, best);
            let mut reach: Option<ParseDistance> = None;
            // The terminals before `first` were tried before it, and did not get as far.
            for &other in others.iter().skip_while(|&&other| other != first).skip(1) {
                let next = parser.reach_of(&point, Change::new(&[other], 0), point.count + 1);
                if next.is_none_or(|reach| reach.count <= point.count)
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
                reach =
                    reach.or_else(|| parser.reach_of(&point, Change::new(&[first], 0), usize::MAX));
                let other_reach = parser.reach_of(&point, Change::new(&[other], 0), usize::MAX);
                if reach
                    .zip(other_reach)
                    .is_some_and(|(reach, other)| !parser.is_further(reach, other))
                {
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
        let completion = self.at(after).completion();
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
}
