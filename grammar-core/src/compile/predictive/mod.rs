//! One-token prediction: the states, the choices in them that a token cannot settle, and the table.

mod clashes;
mod factor;
mod report;
pub(crate) mod table;
mod trie;

use std::borrow::Cow;

use self::report::Report;
use crate::compile::analysis::sets;
use crate::compile::check::ambiguity;
use crate::compile::limits::Overflow;
use crate::compile::lower::plain::Plain;
use crate::compile::outcome::Stop;
use crate::compile::pack::Table;
use crate::compile::plan::Plan;
use crate::compile::stage::Stage;
use crate::runtime::ids::ProductionId;
use crate::util::graph::{Components, Graph};

/// The decision table, and the grammar that it is for: that of `stage`, or `lowered` with some of its rules factored.
pub(crate) fn build<'a>(
    mut stage: Stage<'a>,
    lowered: &Plain,
    plan: &Plan,
    greedy: bool,
) -> Result<(Stage<'a>, Table), Stop> {
    let resolved = stage.resolved;
    let mut report = Report::new(resolved);
    report.ambiguities(&stage, ambiguity::find(&stage));
    let mut prediction = Prediction::new(&mut stage)?;
    // A helper may be what hides a common prefix. The rules where that can be so are factored, and all starts again.
    let chosen = stage.rules_with_helpers(prediction.clashing_productions());
    if chosen.contains(&true) {
        let (factored, readings) = factor::factor(lowered, &chosen)?;
        stage = Stage::new(resolved, Cow::Owned(factored), plan)?;
        report.ambiguities(&stage, report.two_readings(&stage, readings));
        report.ambiguities(&stage, ambiguity::find(&stage));
        prediction = Prediction::new(&mut stage)?;
    }
    report.prediction(&stage, &prediction, &stage.pool, greedy);
    if !report.errors.is_empty() {
        return Err(Stop::Errors(report.errors));
    }
    let table = table::fill(&prediction, &mut stage.pool, resolved.terminal_count());
    Ok((stage, Table::Decisions(table)))
}

/// All that is known of a grammar's decisions before its table is filled.
pub(crate) struct Prediction {
    pub(crate) trie: trie::Trie,
    /// By state: where its row lies in the table.
    offsets: Vec<u32>,
    /// The graph of "begins with", whose cycles are left recursion.
    corners: Graph,
    components: Components,
    /// The clashes in every nonterminal that is not left-recursive. In one that is, they would only repeat that error.
    clashes: Vec<clashes::Clash>,
}

impl Prediction {
    fn new(stage: &mut Stage<'_>) -> Result<Self, Overflow> {
        let bnf = &stage.bnf().clone();
        let sets = sets::of_epsilon_free(stage.resolved, bnf, &mut stage.pool)?;
        let (pool, terminals) = (&stage.pool, stage.resolved.terminal_count());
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
