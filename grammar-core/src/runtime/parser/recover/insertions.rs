//! The terminals that can be inserted at one point, in the order in which they are preferred.

use alloc::vec::Vec;

use super::parser::RecoveryParser;
use crate::runtime::engine::Snapshot;
use crate::util::hash::{WordSet, mix};
use crate::util::search::ascending;

impl RecoveryParser<'_> {
    /// The terminals that can be inserted. Those that close the most come first: they leave the
    /// lowest stack, or else cause the most reductions.
    pub(super) fn insertions(&mut self, snapshot: Snapshot) -> Vec<u32> {
        let mut ranked: Vec<(u64, u32)> = Vec::new();
        let (mut units, mut stacks) = (WordSet::default(), WordSet::default());
        let origin = snapshot.for_trial();
        for possible in self.at(origin).possible_terminals() {
            // Hundreds of keywords may each stand for a name, and one of them is enough.
            if possible.unit_rule.is_some_and(|rule| {
                !units.insert(mix(mix(0, rule.into()), possible.reductions as u64))
            }) {
                continue;
            }
            self.attempt(|parser| {
                if parser
                    .after(origin.before_shifting(&possible), possible.terminal)
                    .is_some()
                    && parser
                        .machine
                        .fingerprint_after_unit()
                        .is_none_or(|stack| stacks.insert(stack))
                {
                    let reductions = (possible.reductions + parser.machine.reductions()) as u32;
                    ranked.push((
                        u64::from(parser.machine.depth()) << 32 | u64::from(!reductions),
                        possible.terminal,
                    ));
                }
            });
        }
        let order = ascending(&mut ranked.iter().map(|&(rank, _)| rank));
        order.into_iter().map(|index| ranked[index].1).collect()
    }
}
