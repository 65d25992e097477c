//! The columns that every grammar has: its symbols, its productions, their sets and their origins.

use super::numbering::Numbering;
use crate::bnf::ids::{NonTerminalId, ProductionId, RuleId, TerminalId};
use crate::compile::loaded::Loaded;
use crate::compile::lower::plain::{Instance, Plain};
use crate::compile::resolve::resolved::Resolved;
use crate::compile::stage::Stage;
use crate::tables::Storage;
use crate::tables::layout::empty::EmptyRow;

/// The written symbols and alternatives, and the productions before ε-removal.
pub(super) fn pack_written(
    resolved: &Resolved<'_>,
    lowered: &Plain,
    has_descent: bool,
    storage: &mut Storage<Loaded>,
) {
    storage.terminal_values = (0..resolved.terminal_count())
        .map(TerminalId::new)
        .collect();
    storage.nonterminal_values = (0..resolved.nonterminals.len())
        .map(NonTerminalId::new)
        .collect();
    storage.rule_values = (0..resolved.alternatives.len()).map(RuleId::new).collect();
    storage.owners = resolved
        .alternatives
        .iter()
        .map(|alternative| alternative.owner.0)
        .collect();
    storage.start_list = resolved.starts.iter().map(|start| start.0).collect();
    storage.plain_offsets.clone_from(&lowered.bnf.offsets);
    storage.plain_rhs = lowered.bnf.rhs.map_to_column(|symbol| symbol.0);
    if has_descent {
        let head = |production: ProductionId| {
            let has_node = lowered.synthetics.has_node(lowered.bnf.lhs(production));
            EmptyRow::pack_head(has_node.then_some(lowered.rule(production).0))
        };
        storage.plain_rules = lowered.bnf.productions().map(head).collect();
    }
}

pub(super) fn pack_emitted(
    stage: &Stage<'_>,
    numbering: &Numbering,
    storage: &mut Storage<Loaded>,
) {
    let bnf = stage.bnf();
    storage.production_offsets = numbering.column(|lhs| bnf.offsets[lhs.index()]);
    storage.production_offsets.push(bnf.lhs.len() as u32);
    storage.lhs = bnf
        .lhs
        .iter()
        .map(|lhs| numbering.indices[lhs.index()].0)
        .collect();
    storage.rhs = bnf.rhs.map_to_column(|symbol| numbering.symbol(symbol).0);
}

/// Nullable, FIRST and FOLLOW.
pub(super) fn pack_sets(stage: &Stage<'_>, numbering: &Numbering, storage: &mut Storage<Loaded>) {
    let is_written = |lhs: NonTerminalId| lhs.index() < stage.resolved.nonterminals.len();
    let nullable = &stage.derives.nullable.holds;
    storage.nullable = numbering.column(|lhs| u32::from(is_written(lhs) && nullable[lhs.index()]));
    for Instance {
        template,
        synthetic,
    } in &stage.plain.instances
    {
        storage.nullable[template.index()] |= u32::from(nullable[synthetic.index()]);
    }
    let sets_of = |lhs: NonTerminalId| {
        if is_written(lhs) {
            &stage.sets.written
        } else {
            stage.synthetic_sets()
        }
    };
    storage.first = numbering.column(|lhs| sets_of(lhs).first[lhs.index()].0);
    storage.follow = numbering.column(|lhs| sets_of(lhs).follow[lhs.index()].0);
    storage.sets = stage.sets.pool.0.rows.to_column();
}

/// What it takes to turn a parse into a tree over the written rules.
pub(super) fn pack_origins(stage: Stage<'_>, storage: &mut Storage<Loaded>) {
    if let Some(marking) = stage.marking() {
        storage.sources = marking.sources.iter().map(|source| source.0).collect();
        storage.markers = marking.markers.map_to_column(|marker| marker.0);
        storage.marker_pairs.clone_from(&marking.marker_pairs);
    }
    let expansions = stage.epsilon_free.expansions;
    storage.omitted = expansions.omitted.to_column();
    storage.positions = expansions.positions.to_column();
    storage.omitted_symbols = expansions.omitted_symbols.to_column();
    storage.empties = expansions.empties.to_column();
    storage.origins = expansions.origins;
    storage.shapes = expansions.shapes;
}
