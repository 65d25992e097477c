//! What `#[preferred]` needs besides the order of the actions: the counts by which the GLR parser
//! compares two parses, and the rules on which the attribute has no effect.

use super::LrTable;
use crate::bnf::SymbolId;
use crate::bnf::ids::{NonTerminalId, ProductionId};
use crate::compile::empty_rules::reductions;
use crate::compile::lr::conflict::Conflict;
use crate::compile::stage::Stage;

/// The `preferred_nodes` column. Counting them is tree-sitter's dynamic precedence, with a weight
/// of one.
pub(super) fn node_counts(stage: &Stage<'_>) -> Vec<u32> {
    if !stage
        .resolved
        .nonterminals
        .iter()
        .any(|rule| rule.is_preferred)
    {
        return Vec::new();
    }
    let count = |production: ProductionId| {
        let empty = stage
            .variant(production)
            .map(|variant| reductions::reductions(stage, variant));
        let of_empty_rules = reductions::preferred_nodes(stage, &empty.unwrap_or_default());
        u32::from(stage.makes_preferred_node(stage.bnf().lhs(production))) + of_empty_rules as u32
    };
    stage.bnf().productions().map(count).collect()
}

/// By written nonterminal: whether `#[preferred]` on it could change a parse or hide an ambiguity.
pub(crate) fn may_matter(table: &LrTable<'_>, is_generalized: bool) -> Vec<bool> {
    let items = &table.items;
    let stage = items.stage;
    let conflicts = &table.state_actions.conflicts;
    let has_duplicates = !stage.epsilon_free.duplicates.is_empty();
    let has_open_conflict = is_generalized && table.state_actions.unresolved().next().is_some();
    let has_conflicts = !conflicts.is_empty();

    // Every parse has one node of a start that no rule uses, so counting those decides nothing.
    let is_only_a_root = |rule: NonTerminalId| {
        stage.resolved.starts.contains(&rule)
            && !stage
                .plain
                .bnf
                .rhs
                .items()
                .iter()
                .any(|symbol| symbol.required() == SymbolId::from(rule))
    };
    let is_nullable = &stage.derives.nullable.holds;
    let mut matters: Vec<bool> = (0..stage.resolved.nonterminals.len())
        .map(NonTerminalId::new)
        .map(|rule| {
            let may_be_empty =
                is_nullable[rule.index()] || stage.resolved.nonterminals[rule.index()].arity > 0;
            has_duplicates
                || has_conflicts && may_be_empty
                || has_open_conflict && !is_only_a_root(rule)
        })
        .collect();
    let reduced = |conflict: &Conflict| {
        conflict
            .actions
            .iter()
            .filter_map(|entry| entry.0.production())
            .collect::<Vec<_>>()
    };
    for productions in conflicts
        .iter()
        .map(reduced)
        .filter(|productions| is_generalized || productions.len() > 1)
    {
        for production in productions {
            matters[stage.resolved.owner(items.rule(production)).index()] = true;
        }
    }
    matters
}
