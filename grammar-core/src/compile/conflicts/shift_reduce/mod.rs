//! Explains the conflicts in terms of the written alternatives, with one error for each cause.
//!
//! `prefix_search` finds a shortest input that reaches a conflict. `unify` looks for a continuation
//! that both actions can parse, which proves the grammar ambiguous. `complete` extends a parse to a
//! sentence, and `show` prints it. In the terms of Isradisaikul and Myers (2015), these are
//! unifying and nonunifying counterexamples.

mod complete;
mod explain;
pub(crate) mod findings;
pub(crate) mod hidden;
mod lost_sentence;
mod prefix_search;
mod show;
mod unify;
pub(crate) mod unused;

use self::complete::{Completer, Continuation};
use self::explain::Explanation;
use self::prefix_search::{ConflictPrefix, PrefixSearch};
use crate::compile::shift_reduce::LrTable;

use crate::bnf::ids::{NonTerminalId, ProductionId, RuleId};
use crate::compile::check::ambiguity::GrammarAmbiguity;
use crate::compile::conflicts::operators::OperatorRule;
use crate::compile::conflicts::trial::Trials;
use crate::compile::diagnostic::{Diagnostic, DiagnosticKind};
use crate::compile::limits::Overflow;
use crate::compile::lower::plain::Plain;
use crate::compile::lr::conflict::{ConflictPair, LrAction};
use crate::compile::lr::items::Items;
use crate::compile::maps::{IndexMap, IndexSet};
use crate::compile::plan::Purpose;

/// What conflicts with one cause have in common.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum LrCause {
    /// The operators of this rule compete for an operand.
    Operators(NonTerminalId),
    /// This alternative may be reduced, or a token may be shifted.
    ShiftReduce(RuleId),
    /// Either of these rules may be reduced.
    ReduceReduce(NonTerminalId, NonTerminalId),
}

impl LrCause {
    /// The entry of `known` for this cause, if it is a conflict between operators.
    fn operators(
        self,
        known: &IndexMap<NonTerminalId, Option<OperatorRule>>,
    ) -> Option<&OperatorRule> {
        match self {
            LrCause::Operators(rule) => known.get(&rule)?.as_ref(),
            _ => None,
        }
    }
}

/// The errors for the conflicts of a table. What is known to be `ambiguous` shows again as
/// conflicts, which get no error of their own.
pub(crate) fn explain(
    built: &LrTable<'_>,
    lowered: &Plain,
    ambiguous: &[GrammarAmbiguity],
    trials: &Trials<'_>,
) -> Result<Vec<Diagnostic>, Overflow> {
    let resolved = built.items.stage.resolved;
    let mut operators: IndexMap<NonTerminalId, Option<OperatorRule>> = IndexMap::default();
    let causes = by_cause(
        built,
        built.state_actions.unresolved(),
        lowered,
        ambiguous,
        &mut operators,
    );
    let errors_for = |example: Example| {
        let mut errors: Vec<Diagnostic> = Vec::new();
        let outcome = each_example(
            built,
            &causes,
            example,
            trials,
            &mut |cause, mut explanation| {
                let help = cause.operators(&operators).map_or_else(
                    || explanation.help(trials),
                    |rule| rule.help(resolved, trials),
                );
                errors.push(explanation.diagnostic(DiagnosticKind::Conflict, "", help));
            },
        );
        outcome.map(|()| errors)
    };
    let errors = errors_for(Example::BothActionsPossible)?;
    // A conflict that no input is found for may be only LALR(1)'s, so it is reported only if there
    // is no other error.
    if errors.is_empty() && ambiguous.is_empty() && !causes.is_empty() {
        built.unsplit.map_or(Ok(()), Err)?;
        return errors_for(Example::AnyPathToState);
    }
    Ok(errors)
}

/// How the example of a conflict gets to its state.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Example {
    /// By an input after which both actions are possible. A cause for which none is found is passed
    /// over.
    BothActionsPossible,
    AnyPathToState,
}

/// Gives `report` one example for each of `causes`.
fn each_example(
    built: &LrTable<'_>,
    causes: &[(LrCause, Vec<ConflictPair>)],
    example: Example,
    trials: &Trials<'_>,
    report: &mut dyn FnMut(LrCause, Explanation<'_, '_>),
) -> Result<(), Overflow> {
    if causes.is_empty() {
        return Ok(());
    }
    let LrTable {
        items,
        automaton,
        state_actions,
        ..
    } = built;
    let completer = Completer::new(items, automaton);
    let mut prefixes = PrefixSearch::new(items, automaton, state_actions, &completer.shortest)?;
    let mut unifier = unify::Unifier::new(items, automaton, &completer);
    let mut reported: IndexSet<(NonTerminalId, RuleId, bool)> = IndexSet::default();
    for (cause, unresolved) in causes {
        let Some(prefix) = (match example {
            Example::BothActionsPossible => prefixes.shortest(unresolved),
            Example::AnyPathToState => Some(prefixes.any(unresolved[0])),
        }) else {
            continue;
        };
        let continuations = [
            LrAction::Reduce(prefix.conflict.production),
            prefix.conflict.rival,
        ]
        .map(|action| completer.continuation(&prefix, action));
        let rules = blamed(items, &prefix, &continuations);
        // Alternatives of one rule that all lose to the same other alternative have one cause too.
        if reported.insert((
            items.stage.resolved.owner(rules[0]),
            rules[1],
            prefix.conflict.rival == LrAction::Shift,
        )) {
            // In a generalized table, only two trees show that there is anything to report.
            let trees = (trials.plan.purpose == Purpose::ForTheUser
                || trials.plan.back_end.is_generalized())
            .then(|| unifier.two_trees(&prefix))
            .flatten();
            report(
                *cause,
                Explanation {
                    unifier: &mut unifier,
                    prefix,
                    rules,
                    continuations,
                    trees,
                },
            );
        }
    }
    Ok(())
}

fn by_cause(
    built: &LrTable<'_>,
    unresolved: impl Iterator<Item = ConflictPair>,
    lowered: &Plain,
    ambiguous: &[GrammarAmbiguity],
    operators: &mut IndexMap<NonTerminalId, Option<OperatorRule>>,
) -> Vec<(LrCause, Vec<ConflictPair>)> {
    let items = &built.items;
    let resolved = items.stage.resolved;
    let ambiguous: IndexSet<RuleId> = ambiguous
        .iter()
        .flat_map(|ambiguity| [ambiguity.rule, ambiguity.rival])
        .collect();
    let mut causes: Vec<(LrCause, Vec<ConflictPair>)> = Vec::new();
    let mut places: IndexMap<LrCause, usize> = IndexMap::default();
    for conflict in unresolved {
        let rule = items.rule(conflict.production);
        let owner = resolved.owner(rule);
        let cause = match conflict.rival {
            _ if ambiguous.contains(&rule) => continue,
            LrAction::Reduce(other) if ambiguous.contains(&items.rule(other)) => continue,
            LrAction::Reduce(other) => {
                let other = resolved.owner(items.rule(other));
                LrCause::ReduceReduce(owner.min(other), owner.max(other))
            }
            LrAction::Shift => {
                let found = operators
                    .get_or_insert_with(owner, |_| OperatorRule::find(resolved, lowered, owner));
                // The token can continue the operand that the production ends in.
                let continues_operand = |&item: &u32| {
                    items.dot(item) == 1
                        && items.lhs(item) == owner
                        && items.next[item as usize - 1] == Some(owner.into())
                };
                let is_operator = found.as_ref().is_some_and(|found| {
                    found.alternatives.contains(&rule)
                        && found.after_operand.contains(&conflict.terminal)
                }) && built
                    .automaton
                    .kernel(conflict.state)
                    .iter()
                    .any(continues_operand);
                if is_operator {
                    LrCause::Operators(owner)
                } else {
                    LrCause::ShiftReduce(rule)
                }
            }
        };
        let place = *places.get_or_insert(cause, causes.len());
        if place == causes.len() {
            causes.push((cause, Vec::new()));
        }
        causes[place].1.push(conflict);
    }
    causes
}

/// The written alternative to blame for each action. Several rules may share one synthetic
/// nonterminal, such as that of `x*`, so the example input decides which of them is meant.
fn blamed(
    items: &Items<'_>,
    prefix: &ConflictPrefix,
    continuations: &[Option<Continuation>; 2],
) -> [RuleId; 2] {
    let own: ProductionId = prefix.conflict.production;
    let fallbacks = [own, prefix.conflict.rival.production().unwrap_or(own)];
    [0, 1].map(|side| {
        let visible = continuations[side].as_ref().and_then(|continuation| {
            continuation
                .finished
                .iter()
                .copied()
                .find(|&production| items.has_node(production))
        });
        items.rule(visible.unwrap_or(fallbacks[side]))
    })
}
