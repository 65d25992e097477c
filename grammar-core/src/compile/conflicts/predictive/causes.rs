//! Reports the clashes that nothing settles, once for each cause.

use super::Report;
use super::explain::Explainer;
use crate::compile::conflicts::operators::OperatorRule;
use crate::compile::maps::{IndexMap, IndexSet};
use crate::compile::predictive::Prediction;
use crate::compile::predictive::conflict::Conflict;
use crate::compile::predictive::trie::ChoiceKind;
use crate::compile::stage::Stage;
use crate::runtime::ids::{NonTerminalId, RuleId};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Cause {
    /// The operators of this rule compete for an operand.
    Operators(NonTerminalId),
    /// These two alternatives go on with the same terminal.
    TwoWaysOn(RuleId, RuleId),
    /// This alternative goes on with a terminal that can also follow its rule.
    GoOnOrFinish(RuleId),
}

pub(super) fn report(report: &mut Report<'_>, stage: &Stage<'_>, prediction: &Prediction) {
    let resolved = stage.resolved;
    let mut conflicts: Vec<Conflict<'_>> = prediction.conflicts(stage, report.is_greedy).collect();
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
    let mut reported: IndexSet<Cause> = IndexSet::default();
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
                    .clash
                    .terminals
                    .iter()
                    .any(|terminal| rule.after_operand.contains(terminal))
        };
        let rule = rule
            .filter(competes)
            .filter(|_| resolved.owner(second) == owner);
        let cause = match (rule, conflict.second.symbol) {
            (Some(_), _) => Cause::Operators(owner),
            (None, Some(_)) => Cause::TwoWaysOn(first.min(second), first.max(second)),
            (None, None) if matches!(conflict.clash.first.kind, ChoiceKind::Extend(_)) => {
                Cause::GoOnOrFinish(second)
            }
            (None, None) => Cause::GoOnOrFinish(first),
        };
        if reported.insert(cause) {
            let error = if conflict.second.symbol.is_some() {
                explainer.two_ways_on(report, conflict)
            } else {
                explainer.go_on_or_finish(report, conflict, rule)
            };
            report.errors.push(error);
        }
    }
}
