//! Productions in flat arrays: the form that every analysis reads and every rewrite writes.
//!
//! The passes and the parser's error recovery both use this folder.

pub(crate) mod ids;
pub(crate) mod shortest;

use alloc::vec;
use alloc::vec::Vec;

use self::ids::{NonTerminalId, ProductionId, TerminalId};
use crate::tables::Column;
pub(crate) use crate::tables::layout::symbol::SymbolId;
use crate::util::rows::Rows;

impl SymbolId {
    #[inline(always)]
    pub(crate) fn nonterminal(self) -> Option<NonTerminalId> {
        if self.is_terminal() {
            None
        } else {
            Some(NonTerminalId::new(self.index()))
        }
    }

    #[inline(always)]
    pub(crate) fn terminal(self) -> Option<TerminalId> {
        if self.is_terminal() {
            Some(TerminalId::new(self.index()))
        } else {
            None
        }
    }
}

impl From<TerminalId> for SymbolId {
    #[inline(always)]
    fn from(terminal: TerminalId) -> SymbolId {
        SymbolId::of_terminal(terminal.0)
    }
}

impl From<NonTerminalId> for SymbolId {
    #[inline(always)]
    fn from(nonterminal: NonTerminalId) -> SymbolId {
        SymbolId::of_nonterminal(nonterminal.0)
    }
}

/// Productions, grouped by nonterminal. It is written in order: symbols, `close_production`,
/// `close_nonterminal`.
#[derive(Clone, Debug)]
pub(crate) struct Bnf {
    /// By nonterminal, and one more: its first production.
    pub(crate) offsets: Vec<u32>,
    /// By production.
    pub(crate) lhs: Vec<NonTerminalId>,
    /// By production.
    pub(crate) rhs: Rows<SymbolId>,
}

impl Bnf {
    pub(crate) fn with_capacity(productions: usize, symbols: usize) -> Self {
        Bnf {
            offsets: vec![0],
            lhs: Vec::with_capacity(productions),
            rhs: Rows::with_capacity(productions, symbols),
        }
    }

    /// Reads productions back from the tables: by nonterminal its first production, and by
    /// production its symbols.
    pub(crate) fn from_columns(offsets: Column<'_>, rhs: Column<'_>) -> Self {
        let mut bnf = Bnf::with_capacity(0, rhs.len());
        for nonterminal in 0..offsets.len() - 1 {
            for production in offsets.get(nonterminal)..offsets.get(nonterminal + 1) {
                for word in rhs.row(production).iter() {
                    bnf.rhs.push(SymbolId(word as u32));
                }
                bnf.close_production();
            }
            bnf.close_nonterminal();
        }
        bnf
    }

    #[inline(always)]
    pub(crate) fn close_production(&mut self) {
        self.lhs.push(NonTerminalId::new(self.nonterminal_count()));
        self.rhs.close_row();
    }

    pub(crate) fn close_nonterminal(&mut self) {
        self.offsets.push(self.lhs.len() as u32);
    }

    #[inline(always)]
    pub(crate) fn nonterminal_count(&self) -> usize {
        self.offsets.len() - 1
    }

    pub(crate) fn nonterminals(&self) -> impl DoubleEndedIterator<Item = NonTerminalId> + use<> {
        (0..self.nonterminal_count() as u32).map(NonTerminalId)
    }

    pub(crate) fn productions(&self) -> impl ExactSizeIterator<Item = ProductionId> + use<> {
        (0..self.lhs.len() as u32).map(ProductionId)
    }

    #[inline]
    pub(crate) fn productions_of(
        &self,
        lhs: NonTerminalId,
    ) -> impl ExactSizeIterator<Item = ProductionId> + Clone + use<> {
        (self.offsets[lhs.index()]..self.offsets[lhs.index() + 1]).map(ProductionId)
    }

    /// The symbols of all the productions of `lhs`, end to end.
    #[inline]
    pub(crate) fn symbols_of(&self, lhs: NonTerminalId) -> &[SymbolId] {
        self.rhs.joined(self.run(lhs))
    }

    /// The indices of the productions of `lhs`.
    #[inline(always)]
    pub(crate) fn run(&self, lhs: NonTerminalId) -> core::ops::Range<usize> {
        self.offsets[lhs.index()] as usize..self.offsets[lhs.index() + 1] as usize
    }

    #[inline(always)]
    pub(crate) fn lhs(&self, production: ProductionId) -> NonTerminalId {
        self.lhs[production.index()]
    }

    #[inline(always)]
    pub(crate) fn rhs(&self, production: ProductionId) -> &[SymbolId] {
        &self.rhs[production.index()]
    }
}
