//! Finds the rules that prediction treats in a special way.

use crate::bnf::ids::{NonTerminalId, ProductionId};
use crate::compile::analysis::sets::members;
use crate::compile::empty_rules::reductions::first_precedence;
use crate::compile::lower::plain::Precedence;
use crate::compile::stage::Stage;
use crate::util::graph::{Graph, reachable};

/// By nonterminal: whether it has a production that begins with it, and a precedence level that
/// bears on its operators.
pub(super) fn operator_rules(stage: &Stage<'_>) -> Vec<bool> {
    let bnf = stage.bnf();
    let resolved = stage.resolved;
    bnf.nonterminals()
        .map(|lhs| {
            let is_left = |production: ProductionId| bnf.rhs(production)[0] == lhs.into();
            let operator_has_level =
                |production: ProductionId| match bnf.rhs(production)[1].nonterminal() {
                    None => bnf.rhs(production)[1]
                        .terminal()
                        .and_then(|terminal| resolved.terminal_level(terminal))
                        .is_some(),
                    Some(inner) => {
                        members(stage.sets.pool.get(stage.sets.written.first[inner.index()]))
                            .any(|terminal| resolved.terminal_level(terminal).is_some())
                    }
                };
            let has_level = |production: ProductionId| {
                is_left(production) && operator_has_level(production)
                    || bnf.rhs(production).contains(&lhs.into())
                        && first_precedence(stage, production) != Precedence::None
            };
            resolved.has_levels()
                && bnf.productions_of(lhs).any(is_left)
                && bnf.productions_of(lhs).any(has_level)
        })
        .collect()
}

/// The rules and groups that supply the operator of a production which ends in an operand.
pub(super) fn operator_suppliers(stage: &Stage<'_>, operator_rules: &[bool]) -> Vec<NonTerminalId> {
    let bnf = stage.bnf();
    let has_operand = |&production: &ProductionId| {
        bnf.rhs(production).iter().any(|symbol| {
            symbol
                .nonterminal()
                .is_some_and(|used| operator_rules.get(used.index()) == Some(&true))
        })
    };
    let productions = bnf
        .productions()
        .filter(|_| stage.resolved.has_levels())
        .filter(has_operand);
    productions
        .filter_map(|production| {
            if let Precedence::Operator(supplier) = first_precedence(stage, production) {
                Some(supplier)
            } else {
                None
            }
        })
        .collect()
}

/// By plain nonterminal: whether it is a rule that has groups or lists, and one of `productions`
/// came from the rule or from those.
pub(super) fn rules_with_synthetics(
    stage: &Stage<'_>,
    productions: impl Iterator<Item = ProductionId>,
) -> Vec<bool> {
    let bnf = &stage.plain.bnf;

    let synthetics_in = |lhs| {
        bnf.symbols_of(lhs)
            .iter()
            .filter_map(|symbol| symbol.nonterminal())
            .filter(|&used| stage.synthetics.is_synthetic(used))
    };
    let users: Vec<(u32, u32)> = bnf
        .nonterminals()
        .flat_map(|lhs| synthetics_in(lhs).map(move |synthetic| (synthetic.0, lhs.0)))
        .collect();
    let givers = productions.map(|production| bnf.lhs(stage.plain_production(production)).index());
    let involved = reachable(&Graph::grouped(bnf.nonterminal_count(), &users), givers);
    let is_rule_with_synthetics =
        |lhs| !stage.synthetics.is_synthetic(lhs) && synthetics_in(lhs).next().is_some();
    bnf.nonterminals()
        .map(|lhs| {
            involved[lhs.index()]
                && stage.derives.reachable[lhs.index()]
                && is_rule_with_synthetics(lhs)
        })
        .collect()
}
