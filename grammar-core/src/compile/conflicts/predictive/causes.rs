//! Reports the conflicts that nothing resolves, once for each cause.

use super::LlReport;
use super::explain::Explainer;
use crate::bnf::ids::{NonTerminalId, RuleId};
use crate::compile::conflicts::operators::OperatorRule;
use crate::compile::maps::{IndexMap, IndexSet};
use crate::compile::predictive::Prediction;
use crate::compile::predictive::conflict::LlConflict;
use crate::compile::predictive::trie::LlActionKind;
use crate::compile::stage::Stage;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum LlCause {
    /// The operators of this rule compete for an operand.
    Operators(NonTerminalId),
    /// These two alternatives continue with the same terminal.
    FirstFirst(RuleId, RuleId),
    /// This alternative continues with a terminal that can also follow its rule.
    FirstFollow(RuleId),
}

pub(super) fn report(report: &mut LlReport<'_>, stage: &Stage<'_>, prediction: &Prediction) {
    let resolved = stage.resolved;
    let mut conflicts: Vec<LlConflict<'_>> =
        prediction.conflicts(stage, report.is_greedy).collect();
    conflicts.retain(|conflict| {
        !report.ambiguous.contains(&conflict.first.rule)
            && !report.ambiguous.contains(&conflict.second.rule)
    });
    if conflicts.is_empty() {
        return;
    }
    let mut explainer = Explainer::new(stage, prediction);
    conflicts.sort_by_key(|conflict| {
        explainer
            .examples
            .distance(conflict.nonterminal, conflict.prefix)
    });

    let mut operators: IndexMap<NonTerminalId, Option<OperatorRule>> = IndexMap::default();
    let mut reported: IndexSet<LlCause> = IndexSet::default();
    for conflict in &conflicts {
        let first = conflict.first.rule;
        let second = conflict.second.rule;
        let owner = resolved.owner(first);
        let rule = operators
            .get_or_insert_with(owner, |_| {
                OperatorRule::find(resolved, report.lowered, owner)
            })
            .as_ref();
        let competes = |rule: &&OperatorRule| {
            conflict.second.symbol.is_none()
                && rule.alternatives.contains(&first)
                && conflict
                    .overlap
                    .terminals
                    .iter()
                    .any(|terminal| rule.after_operand.contains(terminal))
        };
        let rule = rule
            .filter(competes)
            .filter(|_| resolved.owner(second) == owner);
        let cause = match (rule, conflict.second.symbol) {
            (Some(_), _) => LlCause::Operators(owner),
            (None, Some(_)) => LlCause::FirstFirst(first.min(second), first.max(second)),
            (None, None) if matches!(conflict.overlap.first.kind, LlActionKind::Extend(_)) => {
                LlCause::FirstFollow(second)
            }
            (None, None) => LlCause::FirstFollow(first),
        };
        if reported.insert(cause) {
            let error = if conflict.second.symbol.is_some() {
                explainer.first_first_conflict(report, conflict)
            } else {
                explainer.first_follow_conflict(report, conflict, rule)
            };
            report.errors.push(error);
        }
    }
}
