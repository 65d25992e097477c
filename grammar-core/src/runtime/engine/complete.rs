//! Makes up the rest of a sentence, from the shortest sentences of the symbols that the parser
//! still waits for.
//!
//! Each state has *exits*: productions that it is inside. Completing one of the decision table pops
//! a state. In the shift-reduce table it may only replace the top state, so Dijkstra's algorithm
//! finds the cheapest way to a lower stack.

use alloc::vec;
use alloc::vec::Vec;

use super::View;
use super::graph::Top;
use crate::bnf::SymbolId;
use crate::bnf::ids::ProductionId;
use crate::tables::layout::exit::Exit;
use crate::tables::layout::shortest::ShortestRecord;
use crate::tables::step::Sink;
use crate::tables::{Actions, Column, Indexed, State, Vocabulary, may_have};
use crate::util::search::Search;

/// A production to complete, of which `dot` symbols have been read.
#[derive(Clone, Copy)]
struct Unfinished {
    production: ProductionId,
    dot: usize,
}

impl<V: Vocabulary> View<'_, V> {
    /// Emits the rest of a parse, and returns the terminals that it made up. No fork may be in
    /// progress.
    pub(super) fn complete(&self, sink: &mut impl Sink) -> Vec<u32> {
        let mut terminals: Vec<u32> = Vec::new();
        let mut top = Some(self.top);
        while let Some((productions, lower)) = top.map(|top| self.exit(top)) {
            for unfinished in productions {
                self.derive(unfinished, sink, &mut terminals);
            }
            top = lower;
        }
        terminals
    }

    /// The beginning of what [`complete`](Self::complete) would return. It takes a bounded number
    /// of steps. During a fork, it is the shortest that one of the first few stacks has.
    pub(crate) fn beginning_of_completion(&self) -> Vec<u32> {
        const MOST_STACKS: usize = 4;
        let mut shortest = self.completion_from(self.lowest_top());
        if may_have!(V::CONFLICTS)
            && let Some(fork) = self.fork
        {
            for head in self.stacks.graph.heads_of(fork).iter().take(MOST_STACKS) {
                shortest =
                    core::cmp::min_by_key(shortest, self.completion_from(head.top), Vec::len);
            }
        }
        shortest
    }

    fn completion_from(&self, mut top: Top) -> Vec<u32> {
        const MOST_TOKENS: u64 = 48;
        const MOST_STEPS: usize = 128;
        let mut terminals: Vec<u32> = Vec::new();
        for _ in 0..MOST_STEPS {
            let (productions, lower) = self.exit(top);
            for unfinished in productions {
                if self.tokens_left(unfinished) + terminals.len() as u64 > MOST_TOKENS {
                    return terminals;
                }
                self.derive(unfinished, &mut (), &mut terminals);
            }
            let Some(lower) = lower else { break };
            top = lower;
        }
        terminals
    }

    fn symbols_left(&self, Unfinished { production, dot }: Unfinished) -> Column<'_> {
        self.tables.rhs().row(production.index()).skip(dot)
    }

    /// The production with which the shortest sentence of `nonterminal` begins.
    fn shortest_production(&self, nonterminal: usize) -> Option<Unfinished> {
        let record = ShortestRecord::read(self.tables.shortest(), nonterminal);
        (record.length > 0).then_some(Unfinished {
            production: ProductionId(record.production),
            dot: 0,
        })
    }

    fn tokens_left(&self, unfinished: Unfinished) -> u64 {
        let length = |symbol: SymbolId| match symbol.is_terminal() {
            true => 1,
            false => u64::from(ShortestRecord::read(self.tables.shortest(), symbol.index()).length),
        };
        self.symbols_left(unfinished)
            .iter()
            .map(|word| length(SymbolId(word as u32)))
            .sum()
    }

    /// The productions to complete next, and the lower stack that they leave, or `None` if they end
    /// the sentence.
    fn exit(&self, top: Top) -> (Vec<Unfinished>, Option<Top>) {
        let tables = self.tables;
        if top == self.first_top() {
            return (
                self.shortest_production(self.start.index())
                    .into_iter()
                    .collect(),
                None,
            );
        }
        if may_have!(V::ENTRIES) && tables.actions().is_none() {
            let row = tables
                .decisions()
                .map_or(0, |decisions| decisions.index_of(State(top.state)));
            let exits = Exit::read(tables.exits().row(row)).map(|exit| Unfinished {
                production: ProductionId(exit.target),
                dot: exit.dot as usize,
            });
            return (exits.collect(), self.stacks.pop(top));
        }
        let actions = Actions { tables };

        // Each stack that has been found, with the production that led to it.
        let mut search: Search<(Top, Option<Unfinished>)> = Search::new();
        search.add(0, (top, None), None);
        let mut seen: Vec<u32> = Vec::new();
        while let Some((tokens, visit)) = search.cheapest() {
            let current = search.node(visit).0;
            let exits = tables.exits().row(current.state as usize);
            if exits.is_empty()
                || self.stacks.graph.depth(current.below) < self.stacks.graph.depth(top.below)
            {
                let path = search.path(Some(visit));
                let productions = path.iter().filter_map(|step| step.1).collect();
                return (productions, (!exits.is_empty()).then_some(current));
            }
            if seen.contains(&current.state) {
                continue;
            }
            seen.push(current.state);
            for Exit { target, dot } in Exit::read(exits) {
                let unfinished = Unfinished {
                    production: ProductionId(actions.record(target).production),
                    dot: dot as usize,
                };
                let next = self.reduced(current, target, dot).unwrap_or(current);
                let cost = tokens.saturating_add(self.tokens_left(unfinished));
                search.add(cost, (next, Some(unfinished)), Some(visit));
            }
        }
        (Vec::new(), None)
    }

    fn derive(&self, unfinished: Unfinished, sink: &mut impl Sink, terminals: &mut Vec<u32>) {
        let mut path: Vec<Unfinished> = vec![unfinished];
        while let Some(current) = path.pop() {
            let Some(word) = self.symbols_left(current).iter().next() else {
                sink.reduce(current.production.0);
                continue;
            };
            path.push(Unfinished {
                dot: current.dot + 1,
                ..current
            });
            let symbol = SymbolId(word as u32);
            if symbol.is_terminal() {
                sink.shift(symbol.index() as u32);
                terminals.push(symbol.index() as u32);
            } else {
                path.extend(self.shortest_production(symbol.index()));
            }
        }
    }
}
