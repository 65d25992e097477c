//! Explains the conflicts in terms of the written alternatives, with one error for each cause.
//!
//! `arrive` finds a shortest input that reaches a conflict. `unify` looks for a way to go on from
//! there that both choices can read, which proves the grammar ambiguous. `finish` completes a
//! reading to a sentence, and `show` spells it out.

mod arrive;
mod explain;
mod finish;
pub(crate) mod hidden;
mod lose;
mod show;
mod unify;

use self::arrive::{Arrival, Arrivals};
use self::explain::Explanation;
use self::finish::{Finisher, Reading};
use super::caveats;
use crate::compile::empty_rules::duplicates::Unsettled;
use crate::compile::lr::conflict::Choice;
use crate::compile::plan::Defaults;
use crate::compile::shift_reduce::Built;

use crate::compile::check::ambiguity::Ambiguity;
use crate::compile::conflicts::operators::OperatorRule;
use crate::compile::conflicts::trial::Trials;
use crate::compile::diagnostic::{Diagnostic, DiagnosticKind};
use crate::compile::limits::Overflow;
use crate::compile::lower::plain::Plain;
use crate::compile::lr::conflict::{Action, Conflict};
use crate::compile::lr::items::Items;
use crate::compile::maps::{IndexMap, IndexSet};
use crate::compile::plan::Purpose;
use crate::runtime::ids::{NonTerminalId, ProductionId, RuleId};

/// What conflicts with one cause have in common.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Cause {
    /// The operators of this rule compete for an operand.
    Operators(NonTerminalId),
    /// This alternative may be finished, or something may go on.
    FinishOrGoOn(RuleId),
    /// Either of these rules may be finished.
    TwoRules(NonTerminalId, NonTerminalId),
}

impl Cause {
    /// The rule whose operators it is about, among those that are `known`.
    fn operators(
        self,
        known: &IndexMap<NonTerminalId, Option<OperatorRule>>,
    ) -> Option<&OperatorRule> {
        match self {
            Cause::Operators(rule) => known.get(&rule)?.as_ref(),
            _ => None,
        }
    }
}

/// The errors for the conflicts of a table. What is known to be `ambiguous` shows again as
/// conflicts, which get no error of their own.
pub(crate) fn explain(
    built: &Built<'_>,
    lowered: &Plain,
    ambiguous: &[Ambiguity],
    trials: &Trials<'_>,
) -> Result<Vec<Diagnostic>, Overflow> {
    let resolved = built.items.stage.resolved;
    let mut operators: IndexMap<NonTerminalId, Option<OperatorRule>> = IndexMap::default();
    let causes = by_cause(
        built,
        built.decided.conflicts(),
        lowered,
        ambiguous,
        &mut operators,
    );
    let errors_for = |arriving: Arriving| {
        let mut errors: Vec<Diagnostic> = Vec::new();
        let outcome = each_example(
            built,
            &causes,
            arriving,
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
    let errors = errors_for(Arriving::Surely)?;
    // A conflict that no input is found for may be only LALR(1)'s, so it is reported only if there
    // is no other error.
    if errors.is_empty() && ambiguous.is_empty() && !causes.is_empty() {
        built.unsplit.map_or(Ok(()), Err)?;
        return errors_for(Arriving::Anyhow);
    }
    Ok(errors)
}

/// The warnings of a table that has no error.
pub(crate) fn warnings(
    built: &Built<'_>,
    lowered: &Plain,
    hidden: &Unsettled,
    defaults: Defaults,
    trials: &Trials<'_>,
) -> Vec<Diagnostic> {
    let resolved = built.items.stage.resolved;
    let demands = resolved.written.demands;
    let choices = &built.decided.choices;
    let mut warnings: Vec<Diagnostic> = Vec::new();
    let mut operators: IndexMap<NonTerminalId, Option<OperatorRule>> = IndexMap::default();
    // If the search for examples meets a limit, the warnings that it has not found are left out.
    if defaults.generalized {
        warnings = hidden::warnings(resolved, hidden);
        let is_wanted = |rule: RuleId| {
            !trials.plan.allowed.contains(DiagnosticKind::Ambiguity)
                && !resolved.allows(resolved.owner(rule), DiagnosticKind::Ambiguity)
        };
        let open = built
            .decided
            .conflicts()
            .filter(|conflict| is_wanted(built.items.rule(conflict.production)));
        let causes = by_cause(built, open, lowered, &hidden.ambiguities, &mut operators);
        _ = each_example(
            built,
            &causes,
            Arriving::Surely,
            trials,
            &mut |cause, explanation| {
                if explanation.is_ambiguity() && explanation.rules.into_iter().all(is_wanted) {
                    let help = cause.operators(&operators).map_or_else(
                        || explanation.help_to_decide(),
                        |rule| rule.help(resolved, trials),
                    );
                    warnings.push(explanation.diagnostic(DiagnosticKind::Ambiguity, "", help));
                }
            },
        );
    } else if demands.forking.or(demands.no_conflicts).is_some() {
        let preface = if demands.forking.is_some() {
            "`%glr-parser` follows both choices of this conflict, and this table only one: "
        } else {
            "`%expect 0` allows no conflict, but an option settles this one: "
        };
        let causes = by_cause(
            built,
            choices.iter().flat_map(Choice::settled_by_options),
            lowered,
            &[],
            &mut operators,
        );
        _ = each_example(
            built,
            &causes,
            Arriving::Surely,
            trials,
            &mut |_, explanation| {
                let help = trials
                    .after_generalized(resolved.written, String::from("settle it with levels"));
                warnings.push(explanation.diagnostic(
                    DiagnosticKind::DiffersFromYacc,
                    preface,
                    help,
                ));
            },
        );
    }
    if built.unsplit.is_some() && demands.exact_lookaheads && !defaults.generalized {
        let message = "the file asks for exact lookaheads, but telling all contexts apart takes too many steps, so a level may decide where Bison has no conflict";
        let help = trials.after_generalized(
            resolved.written,
            String::from("simplify the rules that have conflicts"),
        );
        warnings.push(DiagnosticKind::DiffersFromYacc.at(resolved.span(RuleId(0)), message, help));
    }
    let caveats = choices
        .iter()
        .flat_map(|choice| &choice.caveats)
        .chain(&hidden.caveats);
    warnings.extend(caveats::warnings(resolved, caveats));
    super::abridged(warnings)
}

/// How the example of a conflict gets to its state.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Arriving {
    /// By a way on which both actions are open. A cause for which none is found is passed over.
    Surely,
    Anyhow,
}

/// Gives `report` one example for each of `causes`.
fn each_example(
    built: &Built<'_>,
    causes: &[(Cause, Vec<Conflict>)],
    arriving: Arriving,
    trials: &Trials<'_>,
    report: &mut dyn FnMut(Cause, Explanation<'_, '_>),
) -> Result<(), Overflow> {
    if causes.is_empty() {
        return Ok(());
    }
    let Built {
        items,
        automaton,
        decided,
        ..
    } = built;
    let finisher = Finisher::new(items, automaton);
    let mut arrivals = Arrivals::new(items, automaton, decided, &finisher.shortest)?;
    let mut unifier = unify::Unifier::new(items, automaton, &finisher);
    let mut reported: IndexSet<(NonTerminalId, RuleId, bool)> = IndexSet::default();
    for (cause, conflicts) in causes {
        let Some(arrival) = (match arriving {
            Arriving::Surely => arrivals.shortest(conflicts),
            Arriving::Anyhow => Some(arrivals.any(conflicts[0])),
        }) else {
            continue;
        };
        let readings = [
            Action::Reduce(arrival.conflict.production),
            arrival.conflict.rival,
        ]
        .map(|choice| finisher.reading(&arrival, choice));
        let rules = blamed(items, &arrival, &readings);
        // Alternatives of one rule that all give way to the same other alternative have one cause
        // too.
        if reported.insert((
            items.stage.resolved.owner(rules[0]),
            rules[1],
            arrival.conflict.rival == Action::Shift,
        )) {
            let trees = (trials.plan.purpose == Purpose::ForTheUser)
                .then(|| unifier.two_trees(&arrival))
                .flatten();
            report(
                *cause,
                Explanation {
                    unifier: &mut unifier,
                    arrival,
                    rules,
                    readings,
                    trees,
                },
            );
        }
    }
    Ok(())
}

fn by_cause(
    built: &Built<'_>,
    conflicts: impl Iterator<Item = Conflict>,
    lowered: &Plain,
    ambiguous: &[Ambiguity],
    operators: &mut IndexMap<NonTerminalId, Option<OperatorRule>>,
) -> Vec<(Cause, Vec<Conflict>)> {
    let items = &built.items;
    let resolved = items.stage.resolved;
    let ambiguous: IndexSet<RuleId> = ambiguous
        .iter()
        .flat_map(|ambiguity| [ambiguity.rule, ambiguity.rival])
        .collect();
    let mut causes: Vec<(Cause, Vec<Conflict>)> = Vec::new();
    let mut places: IndexMap<Cause, usize> = IndexMap::default();
    for conflict in conflicts {
        let rule = items.rule(conflict.production);
        let owner = resolved.owner(rule);
        let cause = match conflict.rival {
            _ if ambiguous.contains(&rule) => continue,
            Action::Reduce(other) if ambiguous.contains(&items.rule(other)) => continue,
            Action::Reduce(other) => {
                let other = resolved.owner(items.rule(other));
                Cause::TwoRules(owner.min(other), owner.max(other))
            }
            Action::Shift => {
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
                    Cause::Operators(owner)
                } else {
                    Cause::FinishOrGoOn(rule)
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

/// The alternative of each choice. Rules share helpers, so it is the input that tells whose helper
/// is being read.
fn blamed(items: &Items<'_>, arrival: &Arrival, readings: &[Option<Reading>; 2]) -> [RuleId; 2] {
    let own: ProductionId = arrival.conflict.production;
    let fallbacks = [own, arrival.conflict.rival.production().unwrap_or(own)];
    [0, 1].map(|side| {
        let visible = readings[side].as_ref().and_then(|reading| {
            reading
                .finished
                .iter()
                .copied()
                .find(|&production| items.has_node(production))
        });
        items.rule(visible.unwrap_or(fallbacks[side]))
    })
}
