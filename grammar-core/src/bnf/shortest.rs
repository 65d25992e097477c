//! The shortest sentence of each nonterminal, and the shortest way to each from a start.
//!
//! Both are Dijkstra's algorithm, the first in Knuth's form for grammars: a production is ready
//! once the lengths of its nonterminals are known. So the chosen productions never form a cycle.
//! O(n log n). Lengths saturate, as they can be exponential.

use alloc::collections::BinaryHeap;
use alloc::vec;
use alloc::vec::Vec;
use core::cmp::Reverse;

use super::ids::{NonTerminalId, ProductionId, TerminalId};
use super::{Bnf, SymbolId};
use crate::util::rows::Rows;
pub(crate) use crate::util::search::INFINITE;
use crate::util::search::{self, Route};

/// Real lengths are capped at this, so that they never reach `INFINITE`, which is the length of
/// what derives no sentence.
const HUGE: u64 = 1 << 60;

fn add(left: u64, right: u64) -> u64 {
    if left == INFINITE || right == INFINITE {
        INFINITE
    } else {
        (left + right).min(HUGE)
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Shortest {
    lengths: Vec<u64>,
    choices: Vec<Option<ProductionId>>,
}

/// How a nonterminal is best reached: it stands at `dot` in `production`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Approach {
    pub(crate) production: ProductionId,
    pub(crate) dot: usize,
}

/// Which tokens count when approaches are compared.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Counted {
    Before,
    Around,
}

impl Shortest {
    pub(crate) fn new(bnf: &Bnf) -> Self {
        let count = bnf.nonterminal_count();
        let mut shortest = Shortest {
            lengths: vec![INFINITE; count],
            choices: vec![None; count],
        };
        let mut unknown_parts: Vec<u32> = vec![0; bnf.lhs.len()];
        let mut uses: Vec<(u32, ProductionId)> = Vec::new();
        let mut ready: BinaryHeap<Reverse<(u64, ProductionId)>> = BinaryHeap::new();
        // A production is queued only if it is the best so far for its nonterminal, which few are.
        let mut best: Vec<(u64, ProductionId)> = vec![(INFINITE, ProductionId(u32::MAX)); count];
        let mut offer = |ready: &mut BinaryHeap<_>, entry: (u64, ProductionId)| {
            let best = &mut best[bnf.lhs(entry.1).index()];
            if entry < *best {
                *best = entry;
                ready.push(Reverse(entry));
            }
        };
        for production in bnf.productions() {
            for needed in bnf
                .rhs(production)
                .iter()
                .filter(|symbol| !symbol.is_optional())
                .filter_map(|symbol| symbol.nonterminal())
            {
                uses.push((needed.0, production));
                unknown_parts[production.index()] += 1;
            }
            if unknown_parts[production.index()] == 0 {
                offer(
                    &mut ready,
                    (shortest.length_of(bnf.rhs(production)), production),
                );
            }
        }
        let uses = Rows::grouped(count, &uses);
        while let Some(Reverse((length, production))) = ready.pop() {
            let lhs = bnf.lhs(production).index();
            if shortest.choices[lhs].is_some() {
                continue;
            }
            shortest.lengths[lhs] = length;
            shortest.choices[lhs] = Some(production);
            for &user in &uses[lhs] {
                unknown_parts[user.index()] -= 1;
                if unknown_parts[user.index()] == 0 {
                    offer(&mut ready, (shortest.length_of(bnf.rhs(user)), user));
                }
            }
        }
        shortest
    }

    pub(crate) fn length(&self, symbol: SymbolId) -> u64 {
        if symbol.is_optional() {
            0
        } else {
            symbol
                .nonterminal()
                .map_or(1, |nonterminal| self.lengths[nonterminal.index()])
        }
    }

    pub(crate) fn length_of(&self, symbols: &[SymbolId]) -> u64 {
        symbols
            .iter()
            .fold(0, |sum, &symbol| add(sum, self.length(symbol)))
    }

    /// The first production in the derivation of the shortest sentence of `nonterminal`.
    pub(crate) fn choice(&self, nonterminal: NonTerminalId) -> Option<ProductionId> {
        self.choices[nonterminal.index()]
    }

    /// The shortest sentence of `symbols`, from its last terminal to its first, lazily.
    pub(crate) fn backwards<'a>(
        &'a self,
        bnf: &'a Bnf,
        symbols: &'a [SymbolId],
    ) -> impl Iterator<Item = TerminalId> + 'a {
        let mut pending: Vec<&[SymbolId]> = vec![symbols];
        core::iter::from_fn(move || {
            loop {
                let Some((&symbol, rest)) = pending.pop()?.split_last() else {
                    continue;
                };
                pending.push(rest);
                match symbol.nonterminal() {
                    _ if self.length(symbol) == 0 => {}
                    Some(nonterminal) => {
                        pending.extend(self.choice(nonterminal).map(|choice| bnf.rhs(choice)))
                    }
                    None => return symbol.terminal(),
                }
            }
        })
    }

    /// For each nonterminal, the fewest `counted` tokens with which a start reaches it, and the
    /// last step there.
    pub(crate) fn approaches(
        &self,
        bnf: &Bnf,
        starts: &[NonTerminalId],
        counted: Counted,
    ) -> Vec<Route<Approach>> {
        let starts = starts.iter().map(|start| start.index());
        search::routes(bnf.nonterminal_count(), starts, |lhs, edge| {
            self.each_use(
                bnf,
                NonTerminalId::new(lhs),
                counted,
                |used, tokens, approach| edge(used.index(), tokens, approach),
            );
        })
    }

    /// Visits each nonterminal in the productions of `lhs`, with the `counted` tokens beside it.
    pub(crate) fn each_use(
        &self,
        bnf: &Bnf,
        lhs: NonTerminalId,
        counted: Counted,
        mut visit: impl FnMut(NonTerminalId, u64, Approach),
    ) {
        for production in bnf.productions_of(lhs) {
            let whole = self.length_of(bnf.rhs(production));
            let mut before = 0;
            for (dot, &symbol) in bnf.rhs(production).iter().enumerate() {
                if let Some(used) = symbol.nonterminal().filter(|_| whole != INFINITE) {
                    let tokens = match counted {
                        Counted::Before => before,
                        Counted::Around => whole - self.length(symbol),
                    };
                    visit(used, tokens, Approach { production, dot });
                }
                before = add(before, self.length(symbol));
            }
        }
    }
}
