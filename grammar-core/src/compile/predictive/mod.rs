//! One-token prediction: the states, the choices in them that a token cannot settle, and the table.

mod clashes;
pub(crate) mod factor;
pub(crate) mod report;
pub(crate) mod table;
mod trie;

use crate::compile::analysis::sets::{SetPool, Sets};
use crate::compile::limits::Overflow;
use crate::compile::stage::Stage;
use crate::runtime::ids::ProductionId;
use crate::util::graph::{Components, Graph};

/// All that is known of a grammar's decisions before its table is filled.
pub(crate) struct Prediction {
    pub(crate) trie: trie::Trie,
    /// By state: where its row lies in the table.
    offsets: Vec<u32>,
    /// The graph of "begins with", whose cycles are left recursion.
    corners: Graph,
    components: Components,
    /// Those of the nonterminals that are not left-recursive.
    clashes: Vec<clashes::Clash>,
}

impl Prediction {
    /// `sets` are those of the productions of `stage`.
    pub(crate) fn new(stage: &Stage<'_>, sets: Sets, pool: &SetPool, terminals: usize) -> Result<Self, Overflow> {
        let bnf = stage.bnf();
        let trie = trie::Trie::new(bnf, sets);
        // Finding clashes takes time in proportion to the table, so one that is too large is refused first.
        let offsets = table::place(&trie, pool, |production| stage.rule(production))?;
        let corner = |production: ProductionId| Some((bnf.lhs(production).0, bnf.rhs(production)[0].nonterminal()?.0));
        let corners =
            Graph::grouped(bnf.nonterminal_count(), &bnf.productions().filter_map(corner).collect::<Vec<_>>());
        let components = Components::find(&corners);
        let is_left_recursive: Vec<bool> = (0..corners.len()).map(|lhs| components.is_cyclic(&corners, lhs)).collect();
        let clashes = clashes::find(&trie, pool, terminals, &is_left_recursive);
        Ok(Prediction { trie, offsets, corners, components, clashes })
    }

    /// A production for each side of each clash.
    pub(crate) fn clashing_productions(&self) -> impl Iterator<Item = ProductionId> {
        self.clashes.iter().flat_map(|clash| [clash.first.production, clash.second.production])
    }
}
