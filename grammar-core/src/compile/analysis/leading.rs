//! The shortest sentences that begin with a given terminal, in a grammar that has no ε. It is
//! Dijkstra's algorithm.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::runtime::bnf::{Bnf, SymbolId};
use crate::runtime::ids::{ProductionId, TerminalId};
use crate::runtime::shortest::Shortest;
use crate::util::rows::Rows;

pub(crate) struct Leading {
    terminal: TerminalId,
    /// By nonterminal: the length of the sentence, and the production that derives it.
    best: Vec<Option<(u64, ProductionId)>>,
}

/// By the bits of a symbol: the productions that begin with it.
pub(crate) fn by_first_symbol(bnf: &Bnf, terminals: usize) -> Rows<ProductionId> {
    let firsts: Vec<(u32, ProductionId)> = bnf
        .productions()
        .map(|production| (bnf.rhs(production)[0].0, production))
        .collect();
    Rows::grouped(
        SymbolId::array_length(terminals.max(bnf.nonterminal_count())),
        &firsts,
    )
}

impl Leading {
    pub(crate) fn new(
        bnf: &Bnf,
        by_first: &Rows<ProductionId>,
        shortest: &Shortest,
        terminal: TerminalId,
    ) -> Self {
        let mut best: Vec<Option<(u64, ProductionId)>> = vec![None; bnf.nonterminal_count()];
        let users = |symbol: SymbolId, length: u64| {
            by_first[symbol.0 as usize].iter().map(move |&user| {
                Reverse((
                    length.saturating_add(shortest.length_of(&bnf.rhs(user)[1..])),
                    user,
                ))
            })
        };
        let mut queue: BinaryHeap<Reverse<(u64, ProductionId)>> =
            users(terminal.into(), 1).collect();
        while let Some(Reverse((length, production))) = queue.pop() {
            let lhs = bnf.lhs(production);
            if best[lhs.index()].is_none() {
                best[lhs.index()] = Some((length, production));
                queue.extend(users(lhs.into(), length));
            }
        }
        Leading { terminal, best }
    }

    /// The length of the shortest sentence of `symbol` that begins with the terminal, if it has
    /// one.
    pub(crate) fn length(&self, symbol: SymbolId) -> Option<u64> {
        if symbol.is_terminal() {
            (symbol == self.terminal.into()).then_some(1)
        } else {
            self.best[symbol.index()].map(|(length, _)| length)
        }
    }

    /// `symbols` with their first one opened until the terminal is in front.
    pub(crate) fn opened(&self, bnf: &Bnf, symbols: &[SymbolId]) -> Vec<SymbolId> {
        let mut backwards: Vec<SymbolId> = symbols.iter().rev().copied().collect();
        while let Some((_, production)) = backwards
            .last()
            .and_then(|first| self.best[first.nonterminal()?.index()])
        {
            backwards.pop();
            backwards.extend(bnf.rhs(production).iter().rev());
        }
        backwards.reverse();
        backwards
    }
}
