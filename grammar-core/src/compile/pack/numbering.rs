//! Numbers the nonterminals of the tables.

use crate::bnf::ids::NonTerminalId;
use crate::bnf::{Bnf, SymbolId};

/// The nonterminals that the tables keep: every written one, and the synthetic nonterminals that
/// have productions.
pub(super) struct Numbering {
    pub(super) kept: Vec<NonTerminalId>,
    /// By nonterminal of the passes: its index in the tables.
    pub(super) indices: Vec<NonTerminalId>,
    /// The number of written nonterminals, which keep their indices.
    written: usize,
}

impl Numbering {
    pub(super) fn new(bnf: &Bnf, written: usize) -> Self {
        let mut numbering = Numbering {
            kept: Vec::new(),
            indices: Vec::new(),
            written,
        };
        for lhs in bnf.nonterminals() {
            numbering
                .indices
                .push(NonTerminalId::new(numbering.kept.len()));
            if lhs.index() < written || bnf.productions_of(lhs).len() > 0 {
                numbering.kept.push(lhs);
            }
        }
        numbering
    }

    #[inline]
    pub(super) fn symbol(&self, symbol: SymbolId) -> SymbolId {
        // One branch that is nearly always taken is quicker than two that are hard to predict.
        if symbol.is_terminal() | (symbol.index() < self.written) {
            symbol
        } else {
            self.indices[symbol.index()].into()
        }
    }

    pub(super) fn column(&self, word: impl Fn(NonTerminalId) -> u32) -> Vec<u32> {
        self.kept.iter().map(|&lhs| word(lhs)).collect()
    }
}
