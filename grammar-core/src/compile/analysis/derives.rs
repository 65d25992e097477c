//! What each nonterminal can derive, and whether a start reaches it.
//!
//! Nullable and productive are one fixpoint: each production counts the symbols that it still waits
//! for, and a nonterminal that holds counts down the productions that use it. Every symbol is
//! visited twice, so it is linear.

use crate::bnf::ids::{NonTerminalId, ProductionId};
use crate::bnf::{Bnf, SymbolId};
use crate::util::graph::{self, Graph};
use crate::util::rows::Rows;

/// The nonterminals that have some property.
pub(crate) struct Fixpoint {
    pub(crate) holds: Vec<bool>,
    /// For each nonterminal that holds, the production that proved it. A proof comes after those of
    /// its symbols.
    pub(crate) proofs: Vec<ProductionId>,
}

/// A nonterminal holds if all the symbols that one of its productions `waits_for` hold. A terminal
/// never holds.
#[inline]
pub(crate) fn fixpoint(bnf: &Bnf, waits_for: impl Fn(NonTerminalId, SymbolId) -> bool) -> Fixpoint {
    let mut holds: Vec<bool> = vec![false; bnf.nonterminal_count()];
    let mut proofs: Vec<ProductionId> = Vec::new();
    let mut unproved: Vec<u32> = vec![0; bnf.lhs.len()];
    let mut uses: Vec<(u32, ProductionId)> = Vec::with_capacity(bnf.lhs.len());
    for lhs in bnf.nonterminals() {
        'productions: for production in bnf.productions_of(lhs) {
            let before = uses.len();
            for &symbol in bnf.rhs(production) {
                if !waits_for(lhs, symbol) {
                    continue;
                }
                if symbol.is_terminal() {
                    uses.truncate(before);
                    continue 'productions;
                }
                uses.push((symbol.index() as u32, production));
            }
            unproved[production.index()] = (uses.len() - before) as u32;
            if uses.len() == before {
                holds[lhs.index()] = true;
                proofs.push(production);
                break;
            }
        }
    }
    let uses = Rows::grouped(holds.len(), &uses);
    let mut next = 0;
    while let Some(&proof) = proofs.get(next) {
        for &user in &uses[bnf.lhs(proof).index()] {
            unproved[user.index()] -= 1;
            if unproved[user.index()] == 0
                && !std::mem::replace(&mut holds[bnf.lhs(user).index()], true)
            {
                proofs.push(user);
            }
        }
        next += 1;
    }
    Fixpoint { holds, proofs }
}

/// Whether each nonterminal derives some sentence.
pub(crate) fn productive(bnf: &Bnf) -> Vec<bool> {
    fixpoint(bnf, |_, symbol| {
        !symbol.is_terminal() && !symbol.is_optional()
    })
    .holds
}

/// The graph from each nonterminal to those in its productions.
pub(crate) fn uses(bnf: &Bnf) -> Graph {
    let mut uses = Graph::new();
    for lhs in bnf.nonterminals() {
        for used in bnf.symbols_of(lhs) {
            if !used.is_terminal() {
                uses.push(used.index() as u32);
            }
        }
        uses.close_row();
    }
    uses
}

/// Whether a start leads to each nonterminal.
pub(crate) fn reachable(bnf: &Bnf, starts: &[NonTerminalId]) -> Vec<bool> {
    graph::reachable(&uses(bnf), starts.iter().map(|start| start.index()))
}

#[cfg(test)]
mod tests {
    use crate::compile::worked;

    #[test]
    fn a_rule_that_always_needs_itself_derives_nothing() {
        let productive = worked::lowered("s:: x | a ; a:: x a", |_, plain| {
            super::productive(&plain.bnf)
        });
        assert_eq!(productive, [true, false]);
    }
}
