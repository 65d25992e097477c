//! Explains the conflicts in terms of the written alternatives, with one error for each cause.
//!
//! `arrive` finds a shortest input that reaches a conflict. `unify` looks for a way to go on from
//! there that both choices can read, which proves the grammar ambiguous. `finish` completes a
//! reading to a sentence, and `show` spells it out.

mod arrive;
mod finish;
mod show;
mod unify;

use self::arrive::{Arrival, Arrivals};
use self::finish::{Finisher, Reading};
use crate::compile::epsilon::expand::Duplicate;
use crate::compile::shift_reduce::Built;
use crate::compile::stage::Stage;

use crate::compile::check::ambiguity::Ambiguity;
use crate::compile::conflicts::operators::OperatorRule;
use crate::compile::conflicts::trial::Trials;
use crate::compile::diagnostic::wording::quoted;
use crate::compile::diagnostic::{Diagnostic, DiagnosticKind};
use crate::compile::limits::Overflow;
use crate::compile::lower::plain::Plain;
use crate::compile::maps::{IndexMap, IndexSet};
use crate::compile::plan::Purpose;
use crate::compile::shift_reduce::choice::{Action, Conflict};
use crate::compile::shift_reduce::items::Items;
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

/// The errors for the `ambiguous` alternatives, which ε-removal hides from the table.
pub(crate) fn explain_hidden(stage: &Stage<'_>, ambiguous: &[Ambiguity]) -> Vec<Diagnostic> {
    ambiguous
        .iter()
        .map(|ambiguity| hidden_ambiguity(stage, ambiguity))
        .collect()
}

/// The errors for the conflicts of a table. What is known to be `ambiguous` shows again as
/// conflicts, which get no error of their own.
pub(crate) fn explain(
    built: &Built<'_>,
    lowered: &Plain,
    ambiguous: &[Ambiguity],
    trials: &Trials<'_>,
) -> Result<Vec<Diagnostic>, Overflow> {
    let Built { items, decided, .. } = built;
    let automaton = &built.automaton;
    let resolved = items.stage.resolved;
    let mut operators: IndexMap<NonTerminalId, Option<OperatorRule>> = IndexMap::default();
    let causes = by_cause(built, lowered, ambiguous, &mut operators);
    if causes.is_empty() {
        return built
            .unsplit
            .filter(|_| ambiguous.is_empty())
            .map_or(Ok(Vec::new()), Err);
    }
    let finisher = Finisher::new(items, automaton);
    let mut arrivals = Arrivals::new(items, automaton, decided, &finisher.shortest)?;
    let mut found: Vec<(Cause, Arrival)> = causes
        .iter()
        .filter_map(|(cause, conflicts)| Some((*cause, arrivals.shortest(conflicts)?)))
        .collect();
    // A conflict that no input is found for may be only LALR(1)'s, so it is reported only if there
    // is no other error.
    if found.is_empty() && ambiguous.is_empty() {
        built.unsplit.map_or(Ok(()), Err)?;
        found.extend(
            causes
                .iter()
                .map(|(cause, conflicts)| (*cause, arrivals.any(conflicts[0]))),
        );
    }
    let mut unifier = unify::Unifier::new(items, automaton, &finisher);
    let mut errors: Vec<Diagnostic> = Vec::new();
    let mut reported: IndexSet<(NonTerminalId, RuleId, bool)> = IndexSet::default();
    for (cause, arrival) in found {
        let readings = [
            Action::Reduce(arrival.conflict.production),
            arrival.conflict.rival,
        ]
        .map(|choice| finisher.reading(&arrival, choice));
        let rules = blamed(items, &arrival, &readings);
        // Alternatives of one rule that all give way to the same other alternative have one cause
        // too.
        if !reported.insert((
            resolved.owner(rules[0]),
            rules[1],
            arrival.conflict.rival == Action::Shift,
        )) {
            continue;
        }
        let trees = if trials.plan.purpose == Purpose::Trial {
            None
        } else {
            unifier.two_trees(&arrival)
        };
        let mut error = Explanation {
            items,
            finisher: &finisher,
            arrival: &arrival,
            rules,
        }
        .error(&readings, trees.as_ref());
        if let Cause::Operators(rule) = cause
            && let Some(Some(operators)) = operators.get(&rule)
        {
            error = error.with_help(operators.help(resolved, trials));
        }
        errors.push(error);
    }
    Ok(errors)
}

fn by_cause(
    built: &Built<'_>,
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
    for conflict in built.decided.conflicts() {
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
                .find(|&production| items.is_visible(production))
        });
        items.rule(visible.unwrap_or(fallbacks[side]))
    })
}

struct Explanation<'a> {
    items: &'a Items<'a>,
    finisher: &'a Finisher<'a>,
    arrival: &'a Arrival,
    rules: [RuleId; 2],
}

impl Explanation<'_> {
    fn error(
        &self,
        readings: &[Option<Reading>; 2],
        trees: Option<&unify::TwoTrees>,
    ) -> Diagnostic {
        let resolved = self.items.stage.resolved;
        let [rule, rival] = self.rules;
        let name = resolved.owner_name(rule);
        let rival_name = resolved.owner_name(rival);
        let printer = show::ExamplePrinter::new(self.items, &self.finisher.shortest);
        let shifts = self.arrival.conflict.rival == Action::Shift;
        let (message, help) = if let Some(trees) = trees {
            let [sentence, first, second] = printer.grouped(trees);
            let message = match first == second {
                true => format!("`{name}` is ambiguous: `{sentence}` can be read in two ways"),
                false => format!(
                    "`{name}` is ambiguous: `{sentence}` can be read as `{first}` or as `{second}`"
                ),
            };
            let help = match (shifts, name == rival_name) {
                (true, _) => format!(
                    "to always go on, which reads it as `{second}`, put `#[greedy]` on `{name}`; \
                     an input that can only be read by finishing `{name}` here is then rejected"
                ),
                (false, false) => format!(
                    "put `#[preferred]` on the rule that is to win, `{name}` or `{rival_name}`; \
                     an input that only the other can read here is then rejected"
                ),
                (false, true) => String::from(
                    "remove the overlap between the two alternatives, or add the `prefer_first` \
                     option, which lets the one that is written first win",
                ),
            };
            (message, help)
        } else {
            let before = printer.words(&self.arrival.symbols);
            let input = |reading: &Option<Reading>| {
                let after = printer.words(
                    reading
                        .as_ref()
                        .map_or(&[self.arrival.conflict.terminal.into()][..], |reading| {
                            &reading.symbols
                        }),
                );
                format!("`{} • {}`", before.join(" "), after.join(" ")).replace(" `", "`")
            };
            let other_choice = if shifts { "goes on in" } else { "finishes" };
            let token = match self.arrival.conflict.terminal.index() == resolved.terminals.len() {
                true => String::from("the end of the input"),
                false => quoted(resolved.spelling(self.arrival.conflict.terminal)),
            };
            let is_whole = self.items.is_visible(self.arrival.conflict.production);
            let part = if is_whole { "" } else { "a part of " };
            let message = format!(
                "`{name}` has a conflict that one token of lookahead cannot settle: on {token}, \
                 {} finishes {part}{}, but {} {other_choice} {}",
                input(&readings[0]),
                resolved.quote(rule),
                input(&readings[1]),
                resolved.quote(rival)
            );
            let help = match is_whole {
                true if shifts || name == rival_name => format!(
                    "put the choice off: write the symbols of `{name}` in the alternatives that \
                     use it, so that it need not be finished at the `•`"
                ),
                true => format!(
                    "put the choice off: write the symbols of `{name}` and `{rival_name}` in the \
                     alternatives that use them, so that neither has to be finished at the `•`"
                ),
                false => String::from(
                    "a group, a list or the end of a long alternative has to be finished at the \
                     `•`; put that off by writing its choices as alternatives of their own, or by \
                     letting both readings share one rule",
                ),
            };
            (message, help)
        };
        DiagnosticKind::Conflict
            .at(resolved.span(rule), message, help)
            .with_related(
                resolved.span(rival),
                format!("the other reading is in {}", resolved.quote(rival)),
            )
    }
}

/// The error for an ambiguity that ε-removal hides from the table.
fn hidden_ambiguity(stage: &Stage<'_>, ambiguity: &Ambiguity) -> Diagnostic {
    let name = stage.resolved.owner_name(ambiguity.rule);
    let is_within_one_production = |duplicate: &Duplicate| {
        let kept = stage.epsilon_free.recipes.sources[duplicate.kept.index()].production;
        kept == duplicate.dropped.production
            && stage.bnf().lhs(duplicate.kept) == ambiguity.nonterminal
            && stage.bnf().rhs(duplicate.kept) == ambiguity.witness
    };
    let error = ambiguity.diagnostic(
        stage.resolved,
        DiagnosticKind::Conflict,
        format!("`{name}` is ambiguous: {}", ambiguity.message),
    );
    match stage
        .epsilon_free
        .duplicates
        .iter()
        .any(is_within_one_production)
    {
        true => error.with_help(format!(
            "{}, or put `#[greedy]` on `{name}` to give the tokens to the earlier symbol",
            ambiguity.help
        )),
        false => error,
    }
}
