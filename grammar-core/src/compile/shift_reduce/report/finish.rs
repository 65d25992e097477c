//! Completes a parser's stack to a sentence, with as few tokens as it can. It is Dijkstra's
//! algorithm over the items that wait on the stack.

use std::cell::RefCell;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::super::automaton::{Automaton, StateId};
use super::super::decide::Rival;
use super::super::items::{Item, Items};
use super::arrive::Arrival;
use crate::compile::analysis::leading::{Leading, by_first_symbol};
use crate::compile::maps::{IndexMap, IndexSet};
use crate::runtime::bnf::SymbolId;
use crate::runtime::ids::{ProductionId, TerminalId};
use crate::runtime::shortest::Shortest;
use crate::util::rows::Rows;

/// The rest of a sentence.
pub(super) struct Reading {
    /// Their shortest sentences are the tokens that come.
    pub(super) symbols: Vec<SymbolId>,
    /// The productions on the stack that are finished on the way, the innermost first.
    pub(super) finished: Vec<ProductionId>,
}

/// An item to finish, whose dot is after the state at `depth` on the stack.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Goal {
    item: Item,
    depth: usize,
    /// No token has been added yet, and the first one is prescribed.
    needs_terminal: bool,
}

pub(super) struct Finisher<'a> {
    items: &'a Items<'a>,
    automaton: &'a Automaton,
    pub(super) shortest: Shortest,
    by_first: Rows<ProductionId>,
    leading: RefCell<IndexMap<TerminalId, Leading>>,
}

impl<'a> Finisher<'a> {
    pub(super) fn new(items: &'a Items<'a>, automaton: &'a Automaton) -> Self {
        Finisher {
            items,
            automaton,
            shortest: Shortest::new(&items.bnf),
            by_first: by_first_symbol(&items.bnf, items.terminals()),
            leading: RefCell::default(),
        }
    }

    /// A sentence that goes on with the terminal of the conflict, and in which a parser has to make
    /// `choice` there.
    pub(super) fn reading(
        &self,
        Arrival {
            conflict, stack, ..
        }: &Arrival,
        choice: Rival,
    ) -> Option<Reading> {
        let Rival::Reduce(production) = choice else {
            let shifted = self
                .automaton
                .goto(conflict.state, conflict.terminal.into())?;
            let mut reading = self.finish(
                &[stack.as_slice(), &[shifted]].concat(),
                self.automaton.kernel(shifted),
                conflict.terminal,
                false,
            )?;
            reading.symbols.insert(0, conflict.terminal.into());
            return Some(reading);
        };
        self.finish(
            stack,
            &[self.items.first(production) + self.items.bnf.rhs(production).len() as u32],
            conflict.terminal,
            true,
        )
    }

    /// Finishes one of the kernel items `first` of the top state, and all below it. With
    /// `needs_terminal`, the tokens must begin with `terminal`.
    pub(super) fn finish(
        &self,
        stack: &[StateId],
        first: &[Item],
        terminal: TerminalId,
        needs_terminal: bool,
    ) -> Option<Reading> {
        let items = self.items;
        let automaton = self.automaton;
        let mut cache = self.leading.borrow_mut();
        let leading = &*cache.get_or_insert_with(terminal, |_| {
            Leading::new(&items.bnf, &self.by_first, &self.shortest, terminal)
        });
        // Each goal with the index of the goal before it.
        let mut goals: Vec<(Goal, Option<usize>)> = Vec::new();
        let mut queue: BinaryHeap<Reverse<(u64, usize)>> = BinaryHeap::new();
        let add = |goals: &mut Vec<(Goal, Option<usize>)>,
                   goal: Goal,
                   tokens: u64,
                   before: Option<usize>| {
            let more = match items.rest(goal.item) {
                [next, rest @ ..] if goal.needs_terminal => leading
                    .length(*next)?
                    .saturating_add(self.shortest.length_of(rest)),
                rest => self.shortest.length_of(rest),
            };
            goals.push((goal, before));
            Some(Reverse((tokens.saturating_add(more), goals.len() - 1)))
        };
        queue.extend(first.iter().filter_map(|&item| {
            add(
                &mut goals,
                Goal {
                    item,
                    depth: stack.len() - 1,
                    needs_terminal,
                },
                0,
                None,
            )
        }));
        let mut seen: IndexSet<Goal> = IndexSet::default();
        let last = loop {
            let Reverse((tokens, index)) = queue.pop()?;
            let goal = goals[index].0;
            if items.is_root(items.production(goal.item)) {
                break index;
            }
            let below = goal.depth - items.dot(goal.item);
            let needs_terminal = goal.needs_terminal && items.rest(goal.item).is_empty();
            let next = automaton.goto(stack[below], items.lhs(goal.item).into())?;
            // The first item of the next state stands for the whole state.
            if seen.insert(Goal {
                item: automaton.kernel(next)[0],
                depth: below + 1,
                needs_terminal,
            }) {
                queue.extend(automaton.kernel(next).iter().filter_map(|&item| {
                    add(
                        &mut goals,
                        Goal {
                            item,
                            depth: below + 1,
                            needs_terminal,
                        },
                        tokens,
                        Some(index),
                    )
                }));
            }
        };
        let path: Vec<Goal> = std::iter::successors(Some(last), |&index| goals[index].1)
            .map(|index| goals[index].0)
            .collect();
        let mut symbols: Vec<SymbolId> = path
            .iter()
            .rev()
            .flat_map(|goal| items.rest(goal.item))
            .copied()
            .collect();
        if needs_terminal {
            symbols = leading.opened(&items.bnf, &symbols);
        }
        // The root ends with the end of input, which is no token.
        symbols.pop();
        Some(Reading {
            symbols,
            finished: path
                .iter()
                .rev()
                .map(|goal| items.production(goal.item))
                .collect(),
        })
    }
}
