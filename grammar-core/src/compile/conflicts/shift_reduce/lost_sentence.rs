//! Looks for a sentence that is lost if one action of a conflict always wins.
//!
//! Each action starts a set of parsers that reduce as they like. Both sets read the same tokens,
//! the shortest inputs first, until one of them can read a token that the other cannot.

use std::collections::VecDeque;

use super::prefix_search::ConflictPrefix;
use super::unify::{MOST_REDUCED_STACKS, Reduced, StackIndex, Unifier};
use crate::bnf::SymbolId;
use crate::compile::lr::automaton::Transition;
use crate::compile::lr::conflict::LrAction;
use crate::compile::maps::IndexSet;

impl Unifier<'_> {
    /// A sentence that is rejected if one action always wins, with the index of that action. In a
    /// shift/reduce conflict, only a win of the shift is tried, since `greedy` gives no other.
    pub(super) fn lost_sentence(
        &mut self,
        prefix: &ConflictPrefix,
    ) -> Option<(usize, Vec<SymbolId>)> {
        let last_step = self.last_step();
        let winners: &[usize] = if prefix.conflict.rival == LrAction::Shift {
            &[1]
        } else {
            &[0, 1]
        };
        let first = self
            .sides(prefix)?
            .map(|side| side.into_iter().map(|reduced| reduced.stack).collect());
        let mut queue: VecDeque<(Vec<SymbolId>, [Vec<StackIndex>; 2])> =
            VecDeque::from([(Vec::new(), first)]);
        let mut seen: IndexSet<[Vec<StackIndex>; 2]> = IndexSet::default();
        while let Some((read, sides)) = queue.pop_front().filter(|_| self.steps < last_step) {
            let can_lose = |&winner: &usize| {
                sides[1 - winner]
                    .iter()
                    .any(|stack| !sides[winner].contains(stack))
            };
            // A set that is this large may be incomplete, so it proves nothing.
            if sides.iter().any(|side| side.len() >= MOST_REDUCED_STACKS)
                || !winners.iter().any(can_lose)
            {
                continue;
            }
            let terminals = if read.is_empty() {
                vec![prefix.conflict.terminal.into()]
            } else {
                self.terminals_after(&sides.concat())
            };
            for terminal in terminals {
                let read = [read.as_slice(), &[terminal]].concat();
                let after = sides.each_ref().map(|side| {
                    side.iter()
                        .filter_map(|&stack| self.read(stack, terminal))
                        .collect::<Vec<_>>()
                });
                if let Some(&winner) = winners
                    .iter()
                    .find(|&&winner| after[winner].is_empty() && !after[1 - winner].is_empty())
                {
                    return Some((winner, self.sentence(prefix, read, after[1 - winner][0])?));
                }
                if seen.insert(after.clone()) {
                    queue.push_back((read, after.map(|side| self.all_reductions(&side))));
                }
            }
        }
        None
    }

    fn all_reductions(&mut self, stacks: &[StackIndex]) -> Vec<StackIndex> {
        let mut all: Vec<StackIndex> = stacks
            .iter()
            .flat_map(|&stack| self.reductions(Reduced::new(stack)))
            .map(|reduced| reduced.stack)
            .collect();
        all.sort();
        all.dedup();
        all
    }

    fn terminals_after(&mut self, stacks: &[StackIndex]) -> Vec<SymbolId> {
        let mut terminals: IndexSet<SymbolId> = IndexSet::default();
        let mut transitions: Vec<Transition> = Vec::new();
        for &stack in stacks {
            self.automaton
                .transitions(self.top(stack), &mut transitions);
            self.steps += transitions.len() / 8;
            for next in transitions.iter().filter(|next| next.symbol.is_terminal()) {
                terminals.insert(next.symbol);
            }
        }
        terminals.iter().copied().collect()
    }

    /// The whole sentence in which `read` follows `prefix` and leads to `stack`.
    fn sentence(
        &self,
        prefix: &ConflictPrefix,
        mut read: Vec<SymbolId>,
        stack: StackIndex,
    ) -> Option<Vec<SymbolId>> {
        read.pop_if(|last| last.index() + 1 == self.items.terminals());
        let rest = self.completer.finish(
            &self.states(stack),
            self.automaton.kernel(self.top(stack)),
            prefix.conflict.terminal,
            false,
        )?;
        Some([prefix.symbols.as_slice(), &read, &rest.symbols].concat())
    }
}
