//! The shortest sentences that begin with a given terminal, in a grammar that has no ε. It is
//! Dijkstra's algorithm.

use crate::bnf::ids::{ProductionId, TerminalId};
use crate::bnf::shortest::Shortest;
use crate::bnf::{Bnf, SymbolId};
use crate::util::rows::Rows;
use crate::util::search::{self, INFINITE, Route};

pub(crate) struct Leading {
    /// By the bits of a symbol: the tokens after the terminal, and the production that derives
    /// them.
    best: Vec<Route<ProductionId>>,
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
        let source = [SymbolId::from(terminal).0 as usize].into_iter();
        let best = search::routes(by_first.len(), source, |symbol, edge| {
            for &user in &by_first[symbol] {
                let lhs = SymbolId::from(bnf.lhs(user));
                edge(
                    lhs.0 as usize,
                    shortest.length_of(&bnf.rhs(user)[1..]),
                    user,
                );
            }
        });
        Leading { best }
    }

    /// The length of the shortest sentence of `symbol` that begins with the terminal, if it has
    /// one.
    pub(crate) fn length(&self, symbol: SymbolId) -> Option<u64> {
        let after = self.best[symbol.0 as usize].cost;
        (after != INFINITE).then(|| after + 1)
    }

    /// Replaces the first of `symbols` by its best production, again and again, until it is the
    /// terminal.
    pub(crate) fn opened(&self, bnf: &Bnf, symbols: &[SymbolId]) -> Vec<SymbolId> {
        let mut backwards: Vec<SymbolId> = symbols.iter().rev().copied().collect();
        while let Some(production) = backwards
            .last()
            .and_then(|first| self.best[first.0 as usize].last_step)
        {
            backwards.pop();
            backwards.extend(bnf.rhs(production).iter().rev());
        }
        backwards.reverse();
        backwards
    }
}
