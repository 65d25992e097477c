//! Puts one conflict into words, with an input that reaches it and a help that works.

use std::cell::OnceCell;

use super::context::{Context, Contexts};
use super::{LlReport, moves};
use crate::bnf::SymbolId;
use crate::bnf::ids::TerminalId;
use crate::compile::analysis::examples::Examples;
use crate::compile::conflicts::operators::OperatorRule;
use crate::compile::diagnostic::wording::{abridged, quoted};
use crate::compile::diagnostic::{Diagnostic, DiagnosticKind};
use crate::compile::predictive::Prediction;
use crate::compile::predictive::conflict::LlConflict;
use crate::compile::predictive::table::{self, DecisionTable};
use crate::compile::predictive::trie::LlActionKind;
use crate::compile::stage::Stage;
use crate::tables::Column;
use crate::tables::step::{Outcome, predict};
use crate::util::stack::PlainStack;

pub(super) struct Explainer<'a> {
    stage: &'a Stage<'a>,
    prediction: &'a Prediction,
    pub(super) examples: Examples<'a>,
    contexts: Contexts<'a>,
    /// The table as `greedy` would make it.
    greedy_table: OnceCell<DecisionTable>,
}

impl<'a> Explainer<'a> {
    pub(super) fn new(stage: &'a Stage<'a>, prediction: &'a Prediction) -> Self {
        let resolved = stage.resolved;
        let bnf = &prediction.grammar.bnf;
        Explainer {
            stage,
            prediction,
            examples: Examples::new(resolved, bnf),
            contexts: Contexts::new(resolved, bnf),
            greedy_table: OnceCell::new(),
        }
    }

    fn tokens(&self, terminals: &[TerminalId]) -> String {
        abridged(
            terminals
                .iter()
                .map(|&terminal| quoted(self.stage.resolved.spelling(terminal))),
            ", ",
        )
    }

    pub(super) fn first_first_conflict(
        &self,
        report: &LlReport<'_>,
        conflict: &LlConflict<'_>,
    ) -> Diagnostic {
        let resolved = self.stage.resolved;
        let LlConflict { first, second, .. } = *conflict;
        let when = format!(
            "{}, on {}",
            self.examples.arrival(conflict.nonterminal, conflict.prefix),
            self.tokens(&conflict.overlap.terminals)
        );
        let [one, other] =
            [first, second].map(|side| match side.symbol.and_then(SymbolId::nonterminal) {
                Some(entered) => format!(
                    "enter `{}`",
                    resolved.name(self.stage.synthetics.written(resolved, entered))
                ),
                None => String::from("take the token"),
            });
        let action = match (first.rule == second.rule, one == other) {
            (true, true) => format!("{one} in two ways in {}", resolved.quote(first.rule)),
            (true, false) => format!("either {one} or {other} in {}", resolved.quote(first.rule)),
            (false, _) => {
                format!(
                    "either {one} in {}, or {other} in {}",
                    resolved.quote(first.rule),
                    resolved.quote(second.rule)
                )
            }
        };
        let help = report.shift_reduce_help().unwrap_or_else(|| {
            report.trials.after_generalized(
                resolved.written,
                String::from("write the beginning that they share with the same symbols in both"),
            )
        });
        let message = format!(
            "`{}` is not predictive: {when}, it can {action}",
            resolved.owner_name(second.rule)
        );
        DiagnosticKind::Conflict
            .at(resolved.span(second.rule), message, help)
            .with_related(
                resolved.span(first.rule),
                format!(
                    "{when}, the other action is in {}",
                    resolved.quote(first.rule)
                ),
            )
    }

    pub(super) fn first_follow_conflict(
        &mut self,
        report: &LlReport<'_>,
        conflict: &LlConflict<'_>,
        operators: Option<&OperatorRule>,
    ) -> Diagnostic {
        const MOST_TERMINALS_TRIED: usize = 4;
        let stage = self.stage;
        let Prediction { grammar, trie, .. } = self.prediction;
        let LlConflict { first, second, .. } = *conflict;
        let overlap = conflict.overlap;
        let resolved = stage.resolved;
        let contexts: Vec<Context> = overlap
            .terminals
            .iter()
            .take(MOST_TERMINALS_TRIED)
            .filter_map(|&terminal| self.contexts.find(conflict.nonterminal, terminal))
            .collect();
        let context = contexts
            .iter()
            .min_by_key(|context| self.contexts.shortest.length_of(&context.before));
        let taker = context.and_then(|context| context.taker);
        let follows_here = |terminal: &TerminalId| {
            taker.is_none_or(|(_, next)| {
                trie.first(next, &stage.sets.pool)
                    .contains(terminal.index())
            })
        };
        let tokens = self.tokens(
            &overlap
                .terminals
                .iter()
                .copied()
                .filter(follows_here)
                .collect::<Vec<_>>(),
        );
        let when = match context {
            Some(context) => {
                format!(
                    "{}, on {tokens}",
                    self.examples
                        .after(&[&context.before, conflict.prefix].concat())
                )
            }
            None => format!("on {tokens}"),
        };
        let taker = taker
            .map(|(production, _)| stage.rule(grammar.sources[production.index()]))
            .filter(|&taker| taker != first.rule && taker != second.rule);
        let action = match (first.rule == second.rule, taker) {
            _ if operators.is_some() => {
                String::from("give the last operand to that operator or to the one before it")
            }
            (true, None) => String::from("continue or return"),
            (false, None) => {
                format!(
                    "continue in {}, or return from {}",
                    resolved.quote(first.rule),
                    resolved.quote(second.rule)
                )
            }
            (_, Some(taker)) => format!(
                "continue in {}, or return and leave the token to {}",
                resolved.quote(first.rule),
                resolved.quote(taker)
            ),
        };
        let here = if matches!(overlap.first.kind, LlActionKind::Extend(_)) {
            second.rule
        } else {
            first.rule
        };
        let name = resolved.owner_name(here);
        let help = operators
            .map(|operators| operators.help(resolved, report.trials))
            .or_else(|| report.shift_reduce_help())
            .unwrap_or_else(|| {
                match !contexts.is_empty()
                    && contexts
                        .iter()
                        .all(|context| self.greedy_takes(context, conflict.prefix))
                    && conflict.is_resolved(stage, self.prediction, true)
                {
                    true => format!(
                        "to always continue, put `#[greedy]` on `{name}`: the innermost `{name}` \
                         then takes {tokens}, and an input that needs it to return first is \
                         rejected"
                    ),
                    false => taker
                        .and_then(|taker| {
                            moves::help(resolved, report.trials, resolved.owner(second.rule), taker)
                        })
                        .unwrap_or_else(|| {
                            let by_hand = format!(
                                "rewrite `{name}` together with what can follow it: always going \
                                 on would reject valid input, so one rule has to hold both choices"
                            );
                            report.trials.after_generalized(resolved.written, by_hand)
                        }),
                }
            });
        let other = taker.unwrap_or(if here == first.rule {
            second.rule
        } else {
            first.rule
        });
        DiagnosticKind::Conflict
            .at(
                resolved.span(here),
                format!("`{name}` is not predictive: {when}, it can either {action}"),
                help,
            )
            .with_related(
                resolved.span(other),
                format!("{when}, the other action is in {}", resolved.quote(other)),
            )
    }

    /// Whether the `greedy` table still accepts the example sentence, in which the parser should
    /// return from `finished` in `context`. If it does, the sentence has two parses, as with a
    /// dangling `else`, and `greedy` loses nothing.
    fn greedy_takes(&self, context: &Context, finished: &[SymbolId]) -> bool {
        const MOST_TOKENS: usize = 10_000;
        let resolved = self.stage.resolved;
        let symbols = [&context.before, finished, &context.after].concat();
        let table = self.greedy_table.get_or_init(|| {
            table::fill(
                self.prediction,
                &self.stage.sets.pool,
                resolved.terminal_count(),
            )
        });
        let backwards = self
            .contexts
            .shortest
            .backwards(&self.prediction.grammar.bnf, &symbols);
        let sentence: Vec<TerminalId> = backwards.take(MOST_TOKENS).collect();
        let mut stack = PlainStack::new(table.entries[context.start.index()]);
        let end = resolved.terminals.len() as u32;
        let mut step = |terminal: u32| {
            predict(
                Column::Loaded(&table.cells),
                end,
                &mut stack,
                terminal,
                &mut (),
            )
        };
        // A left-recursive table would enter its nonterminals without end.
        !self.prediction.is_left_recursive.contains(&true)
            && sentence
                .iter()
                .rev()
                .all(|terminal| step(terminal.0) == Outcome::Shifted)
            && step(end) == Outcome::Accepted
    }
}
