//! Finishes what a parser has begun, with the shortest sentences of the symbols that it still waits
//! for.
//!
//! Each state has *exits*: productions that it is inside. Finishing one of the decision table pops
//! a state. In the shift-reduce table it may only replace the top state, so a small search finds
//! the quickest way to a lower stack.

use alloc::collections::BTreeSet;
use alloc::vec;
use alloc::vec::Vec;

use super::machine::{Machine, Stack};
use super::stacks::Stacks;
use crate::tables::Column;
use crate::tables::layout::shortest::ShortestRecord;
use crate::tables::step::{Listener, Outcome};
use crate::util::search::Search;

use crate::runtime::bnf::SymbolId;
use crate::runtime::ids::ProductionId;
use crate::runtime::sentences::LONGEST_SENTENCE;
use crate::tables::layout::exit::Exit;
use crate::tables::{Indexed, State, Tables, Vocabulary};

/// A production to finish, of which `dot` symbols have been read.
#[derive(Clone, Copy)]
struct Unfinished {
    production: ProductionId,
    dot: usize,
}

#[derive(Clone, Copy)]
pub(crate) struct Completer<'a, V: Vocabulary>(pub(crate) &'a Tables<V>);

/// Passes a parse on, and lists its tokens.
struct Listening<'s, S> {
    listener: &'s mut S,
    terminals: Vec<u32>,
}

impl<V: Vocabulary> Completer<'_, V> {
    fn symbols(&self, production: ProductionId) -> Column<'_> {
        self.0.rhs().row(production.index())
    }

    /// The production with which the shortest sentence of `nonterminal` begins.
    fn shortest(&self, nonterminal: usize) -> Option<Unfinished> {
        let record = ShortestRecord::read(self.0.shortest(), nonterminal);
        (record.length > 0).then_some(Unfinished {
            production: ProductionId(record.production),
            dot: 0,
        })
    }

    fn length(&self, Unfinished { production, dot }: Unfinished) -> u64 {
        let length = |symbol: SymbolId| match symbol.is_terminal() {
            true => 1,
            false => u64::from(ShortestRecord::read(self.0.shortest(), symbol.index()).length),
        };
        self.symbols(production)
            .skip(dot)
            .iter()
            .map(|word| length(SymbolId(word as u32)))
            .sum()
    }

    /// The productions to finish next, and the lower stack that they leave, or `None` if they end
    /// the sentence.
    fn step_out(&self, machine: &Machine<'_, V>, stack: Stack) -> (Vec<Unfinished>, Option<Stack>) {
        let tables = machine.tables;
        if stack == machine.first {
            return (
                self.shortest(machine.start.index()).into_iter().collect(),
                None,
            );
        }
        let Some(actions) = tables.actions() else {
            let row = tables
                .decisions()
                .map_or(0, |decisions| decisions.index_of(State(stack.top)));
            let exits = Exit::read(tables.exits().row(row)).map(|exit| Unfinished {
                production: ProductionId(exit.target),
                dot: exit.dot as usize,
            });
            return (exits.collect(), machine.pop(stack));
        };
        // Each stack that has been found, with the production that led to it.
        let mut search: Search<(Stack, Option<Unfinished>)> = Search::new();
        search.add(0, (stack, None), None);
        let mut seen: BTreeSet<u32> = BTreeSet::new();
        while let Some((tokens, visit)) = search.cheapest() {
            let current = search.node(visit).0;
            let exits = tables.exits().row(current.top as usize);
            if exits.is_empty() || machine.depth(current) < machine.depth(stack) {
                let path = search.path(Some(visit));
                let productions = path.iter().filter_map(|step| step.1).collect();
                return (productions, (!exits.is_empty()).then_some(current));
            }
            if !seen.insert(current.top) {
                continue;
            }
            for Exit { target, dot } in Exit::read(exits) {
                let unfinished = Unfinished {
                    production: ProductionId(actions.record(target).production),
                    dot: dot as usize,
                };
                let next = machine.reduce(current, target, dot).unwrap_or(current);
                let cost = tokens.saturating_add(self.length(unfinished));
                search.add(cost, (next, Some(unfinished)), Some(visit));
            }
        }
        (Vec::new(), None)
    }

    fn derive<S: Listener>(&self, unfinished: Unfinished, output: &mut Listening<'_, S>) {
        let mut path: Vec<Unfinished> = vec![unfinished];
        while let Some(Unfinished { production, dot }) = path.pop() {
            let Some(symbol) = self
                .symbols(production)
                .skip(dot)
                .iter()
                .next()
                .map(|word| SymbolId(word as u32))
            else {
                output.listener.finish(production.0);
                continue;
            };
            path.push(Unfinished {
                production,
                dot: dot + 1,
            });
            match symbol.nonterminal() {
                Some(inner) => path.extend(self.shortest(inner.index())),
                None => {
                    output.listener.token(symbol.index() as u32);
                    output.terminals.push(symbol.index() as u32);
                }
            }
        }
    }

    /// Gives `listener` the rest of a parse that has got as far as `stacks`, and returns the terminals
    /// that this took.
    pub(crate) fn finish(
        &self,
        start: V::NonTerminal,
        mut stacks: Stacks,
        listener: &mut impl Listener,
    ) -> Vec<u32> {
        let tables = self.0;
        stacks.settle(tables, Outcome::Taken, listener);
        let (mut machine, snapshot) = Machine::resume(tables, start, &stacks);
        let stack = machine.one_stack(snapshot);
        let mut output = Listening {
            listener,
            terminals: Vec::new(),
        };
        let mut stack = Some(stack);
        while let Some((productions, lower)) = stack.map(|stack| self.step_out(&machine, stack)) {
            for unfinished in productions {
                assert!(
                    self.length(unfinished) <= LONGEST_SENTENCE,
                    "the input ends inside a rule whose shortest sentence is too long to make up"
                );
                self.derive(unfinished, &mut output);
            }
            stack = lower;
        }
        output.terminals
    }

    /// The beginning of what [`finish`](Self::finish) would return. It takes a bounded number of
    /// steps.
    pub(super) fn beginning(&self, machine: &Machine<'_, V>, mut stack: Stack) -> Vec<u32> {
        const MOST_TOKENS: u64 = 48;
        const MOST_STEPS: usize = 128;
        let mut output = Listening {
            listener: &mut (),
            terminals: Vec::new(),
        };
        for _ in 0..MOST_STEPS {
            let (productions, lower) = self.step_out(machine, stack);
            for unfinished in productions {
                if self
                    .length(unfinished)
                    .saturating_add(output.terminals.len() as u64)
                    > MOST_TOKENS
                {
                    return output.terminals;
                }
                self.derive(unfinished, &mut output);
            }
            let Some(lower) = lower else { break };
            stack = lower;
        }
        output.terminals
    }
}
