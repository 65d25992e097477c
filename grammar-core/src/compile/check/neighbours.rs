//! Decides whether a possible mistake in a pattern matters, by checking which terminals can be
//! adjacent in a sentence.

use crate::bnf::ids::TerminalId;
use crate::bnf::{Bnf, SymbolId};
use crate::compile::analysis::derives;
use crate::compile::diagnostic::{Diagnostic, Span};
use crate::compile::maps::IndexSet;
use crate::compile::resolve::resolved::Resolved;
use crate::util::graph::{Graph, reachable};

/// Each check takes time in proportion to the size of the grammar, so only this many are made.
const MOST_SUSPICIONS: usize = 32;

/// A diagnostic about a pattern, which is reported only if the grammar meets the `proviso`.
pub(crate) struct Suspicion {
    pub(crate) diagnostic: Diagnostic,
    pub(crate) proviso: Proviso,
}

#[derive(Clone, Copy)]
#[cfg_attr(not(feature = "__lexer"), expect(dead_code))]
pub(crate) enum Proviso {
    /// The second terminal can come straight after the first.
    Precedes(TerminalId, TerminalId),
    /// One rule has the two terminals side by side, or each can come straight after the other. This
    /// is stricter than `Precedes`, so that Go's `f(xs...)` does not count for a number and `...`.
    Joins(TerminalId, TerminalId),
    /// The first terminal can come after some terminal, or at the start, where the second cannot.
    ComesWithout(TerminalId, TerminalId),
}

/// Which symbols can be adjacent. Each `u32` is the number inside a `SymbolId`.
struct Neighbours<'g> {
    resolved: &'g Resolved<'g>,
    /// From each symbol to the nonterminals that can begin with it.
    begins: Graph,
    /// From each nonterminal to the symbols that it can end in.
    ends: Graph,
    /// The pairs of symbols of a production that have only nullable symbols between them.
    pairs: Vec<(u32, u32)>,
}

/// The diagnostics whose provisos hold, and at most one for each pattern.
pub(crate) fn confirmed(
    resolved: &Resolved<'_>,
    bnf: &Bnf,
    suspicions: Vec<Suspicion>,
) -> Vec<Diagnostic> {
    if suspicions.is_empty() {
        return Vec::new();
    }
    let neighbours = Neighbours::new(resolved, bnf);
    let mut reported: IndexSet<Span> = IndexSet::default();
    let looked_into = suspicions.into_iter().take(MOST_SUSPICIONS);
    looked_into
        .filter(|suspicion| {
            neighbours.holds(suspicion.proviso) && reported.insert(suspicion.diagnostic.__span())
        })
        .map(|suspicion| suspicion.diagnostic)
        .collect()
}

impl<'g> Neighbours<'g> {
    fn new(resolved: &'g Resolved<'g>, bnf: &Bnf) -> Self {
        /// A longer run of nullable symbols is not looked through, which keeps the pairs few.
        const LONGEST_RUN: usize = 16;
        let is_nullable = derives::fixpoint(bnf, |_, symbol| !symbol.is_optional()).holds;
        let may_be_empty = |symbol: &&SymbolId| {
            symbol.is_optional() || !symbol.is_terminal() && is_nullable[symbol.index()]
        };
        let leading = |symbols: &mut dyn Iterator<Item = &SymbolId>| {
            let mut found: Vec<u32> = Vec::new();
            for symbol in symbols.take(LONGEST_RUN) {
                found.push(symbol.required().0);
                if !may_be_empty(&symbol) {
                    break;
                }
            }
            found
        };
        let [mut begins, mut ends, mut pairs] = [const { Vec::<(u32, u32)>::new() }; 3];
        for production in bnf.productions() {
            let (lhs, rhs) = (SymbolId::from(bnf.lhs(production)).0, bnf.rhs(production));
            begins.extend(
                leading(&mut rhs.iter())
                    .into_iter()
                    .map(|first| (first, lhs)),
            );
            ends.extend(
                leading(&mut rhs.iter().rev())
                    .into_iter()
                    .map(|last| (lhs, last)),
            );
            for (at, symbol) in rhs.iter().enumerate() {
                pairs.extend(
                    leading(&mut rhs[at + 1..].iter())
                        .into_iter()
                        .map(|next| (symbol.required().0, next)),
                );
            }
        }
        let count = SymbolId::array_length(resolved.terminal_count().max(bnf.nonterminal_count()));
        Neighbours {
            resolved,
            begins: Graph::grouped(count, &begins),
            ends: Graph::grouped(count, &ends),
            pairs,
        }
    }

    /// By terminal: whether `terminal` can come straight after it. The end of input stands for the
    /// start.
    fn before(&self, terminal: TerminalId) -> Vec<bool> {
        let begins_with = reachable(&self.begins, [SymbolId::from(terminal).0 as usize]);
        let pairs = self
            .pairs
            .iter()
            .filter(|pair| begins_with[pair.1 as usize]);
        let is_before = reachable(&self.ends, pairs.map(|pair| pair.0 as usize));
        let is_first = self
            .resolved
            .starts
            .iter()
            .any(|&start| begins_with[SymbolId::from(start).0 as usize]);
        let terminals = 0..self.resolved.terminals.len() as u32;
        terminals
            .map(|other| is_before[SymbolId::of_terminal(other).0 as usize])
            .chain([is_first])
            .collect()
    }

    fn holds(&self, proviso: Proviso) -> bool {
        match proviso {
            Proviso::Precedes(first, second) => self.before(second)[first.index()],
            Proviso::Joins(first, second) => {
                self.pairs
                    .contains(&(SymbolId::from(first).0, SymbolId::from(second).0))
                    || self.before(second)[first.index()] && self.before(first)[second.index()]
            }
            Proviso::ComesWithout(loser, winner) => {
                let mut places = self.before(loser).into_iter().zip(self.before(winner));
                places.any(|(has_loser, has_winner)| has_loser && !has_winner)
            }
        }
    }
}
