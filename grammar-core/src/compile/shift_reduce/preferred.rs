//! What `#[preferred]` needs besides the order of the actions: the counts by which the GLR parser
//! compares two parses, and the rules on which the attribute has no effect.

use super::LrTable;
use crate::bnf::SymbolId;
use crate::bnf::ids::{NonTerminalId, ProductionId, TerminalId};
use crate::compile::empty_rules::reductions;
use crate::compile::lr::items::Items;
use crate::compile::maps::IndexSet;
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

/// The written rules on whose behalf `production` is reduced when `terminal` comes next. Several
/// rules may share one group or list, and what follows it may tell them apart.
fn beneficiaries(
    items: &Items<'_>,
    production: ProductionId,
    terminal: TerminalId,
) -> Vec<NonTerminalId> {
    let mut rules: Vec<NonTerminalId> = Vec::new();
    let mut pending: Vec<(ProductionId, bool)> = vec![(production, true)];
    let mut seen: IndexSet<(NonTerminalId, bool)> = IndexSet::default();
    while let Some((production, is_at_end)) = pending.pop() {
        let lhs = items.bnf.lhs(production);
        if items.is_root(production) || items.has_node(production) {
            rules.push(items.stage.resolved.owner(items.rule(production)));
        } else if seen.insert((lhs, is_at_end)) {
            for item in (0..items.next.len()).filter(|&item| items.next[item] == Some(lhs.into())) {
                let after = items.next[item + 1];
                if !is_at_end || after.is_none_or(|after| items.may_begin_with(after, terminal)) {
                    pending.push((items.production(item as u32), is_at_end && after.is_none()));
                }
            }
        }
    }
    rules
}

/// Whether all the rules that need `production` before `terminal` have `#[preferred]`.
pub(super) fn is_preferred_on(
    items: &Items<'_>,
    production: ProductionId,
    terminal: TerminalId,
) -> bool {
    let rules = &items.stage.resolved.nonterminals;
    rules.iter().any(|rule| rule.is_preferred)
        && beneficiaries(items, production, terminal)
            .iter()
            .all(|rule| rules[rule.index()].is_preferred)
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
    let has_preferred = stage
        .resolved
        .nonterminals
        .iter()
        .any(|rule| rule.is_preferred);
    for conflict in conflicts.iter().filter(|_| has_preferred) {
        let productions: Vec<ProductionId> = conflict
            .actions
            .iter()
            .filter_map(|entry| entry.0.production())
            .collect();
        for &production in &productions {
            if is_generalized {
                matters[stage.resolved.owner(items.rule(production)).index()] = true;
            } else if productions.len() > 1 {
                for rule in beneficiaries(items, production, conflict.terminal) {
                    matters[rule.index()] = true;
                }
            }
        }
    }
    matters
}
