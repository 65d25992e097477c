//! Explains, in terms of the written alternatives, why a grammar is not predictive.

mod causes;
mod context;
mod explain;
mod moves;

use std::cell::{LazyCell, OnceCell};

use crate::bnf::SymbolId;
use crate::bnf::ids::{NonTerminalId, RuleId, TerminalId};
use crate::compile::analysis::examples::Examples;
use crate::compile::analysis::sets::SetId;
use crate::compile::check::ambiguity::{self, GrammarAmbiguity, TWO_TREES_HELP};
use crate::compile::conflicts::operators::OperatorRule;
use crate::compile::conflicts::trial::Trials;
use crate::compile::diagnostic::wording::{self, quoted};
use crate::compile::diagnostic::{Diagnostic, DiagnosticKind};
use crate::compile::lower::plain::Plain;
use crate::compile::maps::IndexSet;
use crate::compile::plan::{BackEnd, Plan};
use crate::compile::predictive::factor::TwoParses;
use crate::compile::predictive::{LlTable, Prediction};
use crate::compile::resolve::resolved::Resolved;
use crate::compile::rewrite::left_corner::Bundling;
use crate::compile::stage::Stage;

/// Collects the errors. Ambiguity shows again as conflicts, so an alternative that is known to be
/// ambiguous gets no more.
struct LlReport<'a> {
    resolved: &'a Resolved<'a>,
    lowered: &'a Plain,
    /// The module has the `greedy` option.
    is_greedy: bool,
    ambiguous: IndexSet<RuleId>,
    trials: &'a Trials<'a>,
    shift_reduce_works: OnceCell<bool>,
    errors: Vec<Diagnostic>,
}

/// The errors of a grammar that is not predictive. `is_greedy` is the module's option.
pub(crate) fn explain(
    built: &LlTable<'_>,
    lowered: &Plain,
    is_greedy: bool,
    trials: &Trials<'_>,
) -> Vec<Diagnostic> {
    let stage = &built.stage;
    let mut report = LlReport {
        resolved: stage.resolved,
        lowered,
        is_greedy,
        ambiguous: IndexSet::default(),
        trials,
        shift_reduce_works: OnceCell::new(),
        errors: Vec::new(),
    };
    if let Some(unfactored) = &built.unfactored {
        report.ambiguities(unfactored, ambiguity::find(unfactored));
        report.ambiguities(stage, report.two_parses(stage, &built.two_parses));
    }
    report.ambiguities(stage, ambiguity::find(stage));
    report.left_recursion(stage, &built.prediction);
    causes::report(&mut report, stage, &built.prediction);
    report.errors
}

impl LlReport<'_> {
    /// The help to change the table, if the grammar has no conflict in the other one.
    fn shift_reduce_help(&self) -> Option<String> {
        let replaced = self.trials.plan.top_down_options();
        let works = *self.shift_reduce_works.get_or_init(|| {
            self.trials.takes(
                self.resolved.written,
                self.trials.plan.bottom_up(BackEnd::ShiftReduce),
            )
        });
        works.then(|| {
            format!(
                "write `shift_reduce` in place of {replaced}, which takes this grammar as it is"
            )
        })
    }

    /// Reports what `stage` found ambiguous.
    fn ambiguities(&mut self, stage: &Stage<'_>, found: Vec<GrammarAmbiguity>) {
        let resolved = self.resolved;
        let sets = &stage.sets.written;
        let pool = &stage.sets.pool;
        let examples = LazyCell::new(|| Examples::new(resolved, &stage.plain.bnf));
        for ambiguity in found
            .into_iter()
            .filter(|ambiguity| self.ambiguous.insert(ambiguity.rule))
        {
            let first_of = |set: SetId| Some(TerminalId::new(pool.get(set).extent()?.start));
            let next = match ambiguity.witness.first() {
                Some(symbol) => symbol
                    .terminal()
                    .or_else(|| first_of(sets.first[symbol.index()])),
                None => first_of(sets.follow[ambiguity.nonterminal.index()]),
            };
            let token = next.map_or(String::new(), |next| {
                format!(", on {}", quoted(resolved.spelling(next)))
            });
            let arrival = examples.arrival(ambiguity.nonterminal, &[]);
            let message = format!(
                "{}, so the grammar is not predictive: the choice comes {arrival}{token}",
                ambiguity.message
            );
            self.errors
                .push(ambiguity.diagnostic(resolved, DiagnosticKind::Conflict, message));
        }
    }

    /// What factoring found, in the form of the other ambiguities.
    fn two_parses(&self, stage: &Stage<'_>, parses: &[TwoParses]) -> Vec<GrammarAmbiguity> {
        let examples = LazyCell::new(|| Examples::new(self.resolved, &stage.plain.bnf));
        let describe = |found: &TwoParses| {
            let [rival, rule] = found.rules;
            let name = self.resolved.owner_name(rule);
            GrammarAmbiguity {
                kind: DiagnosticKind::Ambiguity,
                nonterminal: found.nonterminal,
                rule,
                rival,
                span: self.resolved.span(rule),
                message: format!(
                    "`{name}` derives {} in two ways",
                    examples.sentence(&found.symbols)
                ),
                help: TWO_TREES_HELP,
                witness: found.symbols.clone(),
            }
        };
        parses.iter().map(describe).collect()
    }

    fn left_recursion(&mut self, stage: &Stage<'_>, prediction: &Prediction) {
        let Prediction { grammar, .. } = prediction;
        let graph = &prediction.corners;
        let components = &prediction.components;
        let bnf = &grammar.bnf;
        let resolved = self.resolved;
        let removal_works: OnceCell<bool> = OnceCell::new();
        for component in 0..components.members.len() {
            let members = components.members[component]
                .iter()
                .map(|&member| NonTerminalId(member));
            let Some(first) = members.min_by_key(|&member| {
                (
                    stage
                        .synthetics
                        .is_synthetic(grammar.originals[member.index()]),
                    member,
                )
            }) else {
                continue;
            };
            if !components.is_cyclic(graph, first.index()) {
                continue;
            }
            let cycle = components.cycle(graph, first.index());
            let second = SymbolId::from(NonTerminalId::new(cycle[1 % cycle.len()]));
            let step = bnf
                .productions_of(first)
                .find(|&production| bnf.rhs(production)[0] == second);
            let mut names = stage.synthetics.names(
                resolved,
                &cycle
                    .iter()
                    .map(|&step| grammar.originals[step].index())
                    .collect::<Vec<_>>(),
            );
            // A cycle of synthetic nonterminals alone is a list of something nullable, which has
            // been reported.
            let is_unreported = |rule: &RuleId| {
                !self.ambiguous.contains(rule) && (!names.is_empty() || self.errors.is_empty())
            };
            let Some(rule) = step
                .map(|production| stage.rule(grammar.sources[production.index()]))
                .filter(is_unreported)
            else {
                continue;
            };
            names.extend(names.is_empty().then(|| resolved.owner_name(rule)));
            let message = format!(
                "`{}` is left-recursive, so the grammar is not predictive: {}",
                names[0],
                wording::cycle(&names)
            );
            const REMOVE: &str =
                "add the `remove_left_recursion` option; restored trees still lean left";
            let plan = Plan {
                left_recursion: Some(Bundling::Never),
                ..*self.trials.plan
            };
            let without_recursion = || self.trials.takes(resolved.written, plan);
            let help = match OperatorRule::find(resolved, self.lowered, resolved.owner(rule))
                .filter(OperatorRule::lacks_precedence)
            {
                Some(operators) => operators.help(resolved, self.trials),
                None => match (
                    *removal_works.get_or_init(without_recursion),
                    self.shift_reduce_help(),
                ) {
                    (true, None) => REMOVE.to_owned(),
                    (true, Some(other)) => format!("{REMOVE}. Or {other}"),
                    (false, Some(other)) => other,
                    (false, None) => self.trials.after_generalized(
                        resolved.written,
                        String::from(
                            "add the `remove_left_recursion` option, which removes this and will \
                             then show the grammar's other conflicts",
                        ),
                    ),
                },
            };
            self.errors
                .push(DiagnosticKind::LeftRecursion.at(resolved.span(rule), message, help));
        }
    }
}
