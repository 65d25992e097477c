//! The look-ups of a grammar in Chomsky normal form.

use super::layout::symbol::SymbolId;
use super::{AnyNonTerminal, Indexed, Production, Tables, Vocabulary};

/// Finds productions by their right-hand side, which is one terminal or two nonterminals.
///
/// ```
/// # #[cfg(feature = "std")] {
/// use grammar_core::{Grammar, Options};
///
/// let grammar: Grammar = "pair:: item item ; item:: 'i'".parse()?;
/// let tables = grammar.compile(Options::new().cnf(true))?;
/// let cnf = tables.cnf().unwrap();
/// let item = cnf.by_terminal(tables.terminal_for_literal("i").unwrap()).next().unwrap().lhs();
/// assert_eq!(cnf.by_pair(item, item).next().unwrap().lhs().name(), "pair");
/// # }
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Cnf<'a, V: Vocabulary> {
    pub(super) tables: &'a Tables<V>,
}

impl<'a, V: Vocabulary> Cnf<'a, V> {
    /// The productions `A:: terminal`, in O(1).
    pub fn by_terminal(
        self,
        terminal: V::Terminal,
    ) -> impl ExactSizeIterator<Item = Production<'a, V>> + Clone {
        self.tables
            .by_rhs()
            .row(terminal.index())
            .iter()
            .map(move |index| self.production(index))
    }

    /// The productions `A:: left right`, by binary search among those that begin with `left`.
    pub fn by_pair(
        self,
        left: AnyNonTerminal<'a, V>,
        right: AnyNonTerminal<'a, V>,
    ) -> impl ExactSizeIterator<Item = Production<'a, V>> + Clone {
        let row = self
            .tables
            .by_rhs()
            .row(self.tables.terminals().len() + left.index());
        let second =
            |production: usize| SymbolId(self.tables.rhs().row(production).word(1)).index();
        let start = row.partition_point(|production| second(production) < right.index());
        let end = row.partition_point(|production| second(production) <= right.index());
        (start..end).map(move |position| self.production(row.get(position)))
    }

    fn production(self, index: usize) -> Production<'a, V> {
        Production {
            tables: self.tables,
            index: index as u32,
        }
    }
}
