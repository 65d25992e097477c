//! Puts one conflict into words.

use super::complete::Continuation;
use super::prefix_search::ConflictPrefix;
use super::show::ExamplePrinter;
use super::unify::{Subtree, TwoTrees, Unifier};
use crate::bnf::SymbolId;
use crate::bnf::ids::RuleId;
use crate::compile::conflicts::trial::Trials;
use crate::compile::diagnostic::wording::quoted;
use crate::compile::diagnostic::{Diagnostic, DiagnosticKind};
use crate::compile::lr::conflict::LrAction;
use crate::compile::plan::Purpose;
use crate::compile::resolve::resolved::Resolved;

/// A message that is longer than this has its parses on lines of their own, from the nearest rule
/// on.
const LONGEST_LINE: usize = 120;

/// An example that is too long shows only this many symbols after the conflict.
const MOST_AFTER: usize = 4;

pub(super) struct Explanation<'e, 'a> {
    pub(super) unifier: &'e mut Unifier<'a>,
    pub(super) prefix: ConflictPrefix,
    /// The alternative and the sentence of each action. The reduction is first.
    pub(super) rules: [RuleId; 2],
    pub(super) continuations: [Option<Continuation>; 2],
    pub(super) trees: Option<TwoTrees>,
}

impl<'a> Explanation<'_, 'a> {
    fn resolved(&self) -> &'a Resolved<'a> {
        self.unifier.items.stage.resolved
    }

    fn printer(&self) -> ExamplePrinter<'a> {
        ExamplePrinter::new(self.unifier.items, &self.unifier.completer.shortest)
    }

    fn names(&self) -> [&'a str; 2] {
        self.rules.map(|rule| self.resolved().owner_name(rule))
    }

    fn shifts(&self) -> bool {
        self.prefix.conflict.rival == LrAction::Shift
    }

    /// Whether it is proved that some sentence has two trees, and `#[preferred]` does not choose
    /// between them.
    pub(super) fn is_ambiguity(&self) -> bool {
        let items = self.unifier.items;
        let is_preferred = |subtree: &&Subtree| {
            items
                .stage
                .makes_preferred_node(items.original(items.bnf.lhs(subtree.production)))
        };
        let count = |subtrees: &[Subtree]| subtrees.iter().filter(is_preferred).count();
        self.trees
            .as_ref()
            .is_some_and(|trees| count(&trees.subtrees[0]) == count(&trees.subtrees[1]))
    }

    pub(super) fn diagnostic(
        &self,
        kind: DiagnosticKind,
        preface: &str,
        help: String,
    ) -> Diagnostic {
        let resolved = self.resolved();
        let [rule, rival] = self.rules;
        let message = self.trees.as_ref().map_or_else(
            || self.lookahead_message(),
            |trees| self.ambiguity_message(trees),
        );
        kind.at(resolved.span(rule), format!("{preface}{message}"), help)
            .with_related(
                resolved.span(rival),
                format!("the other parse is in {}", resolved.quote(rival)),
            )
    }

    fn ambiguity_message(&self, trees: &TwoTrees) -> String {
        let [name, _] = self.names();
        let [sentence, first, second] = self.printer().grouped(trees, false);
        let whole = match first == second {
            true => format!("`{name}` is ambiguous: `{sentence}` can be parsed in two ways"),
            false => format!(
                "`{name}` is ambiguous: `{sentence}` can be parsed as `{first}` or as `{second}`"
            ),
        };
        if whole.chars().count() <= LONGEST_LINE || sentence.chars().count() <= LONGEST_LINE / 3 {
            return whole;
        }
        match self.printer().grouped(trees, true) {
            [part, first, second] if first == second => {
                format!("`{name}` is ambiguous: this can be parsed in two ways\n  `{part}`")
            }
            [_, first, second] => format!(
                "`{name}` is ambiguous: one input can be parsed as\n  `{first}` or as\n  `{second}`"
            ),
        }
    }

    fn lookahead_message(&self) -> String {
        let resolved = self.resolved();
        let items = self.unifier.items;
        let ConflictPrefix {
            conflict, symbols, ..
        } = &self.prefix;
        let token = match conflict.terminal.index() == resolved.terminals.len() {
            true => String::from("the end of the input"),
            false => quoted(resolved.spelling(conflict.terminal)),
        };
        let terminal = [SymbolId::from(conflict.terminal)];
        let after = self.continuations.each_ref().map(|continuation| {
            continuation
                .as_ref()
                .map_or(&terminal[..], |continuation| &continuation.symbols)
        });
        let length = |symbols: &[SymbolId]| self.printer().words(symbols).join(" ").chars().count();
        let is_long = after
            .iter()
            .any(|after| length(symbols) + length(after) > LONGEST_LINE / 3);
        let nearest = self
            .unifier
            .automaton
            .kernel(conflict.state)
            .iter()
            .map(|&item| items.dot(item))
            .max()
            .unwrap_or(0);
        let [first, second] = after.map(|after| {
            let left_out = if is_long {
                symbols.len().saturating_sub(nearest)
            } else {
                0
            };
            let shown = if is_long {
                after.len().min(MOST_AFTER)
            } else {
                after.len()
            };
            let mut words = Vec::from_iter((left_out > 0).then(|| String::from("…")));
            words.extend(self.printer().words(&symbols[left_out..]));
            words.push(String::from("•"));
            words.extend(self.printer().words(&after[..shown]));
            words.extend((shown < after.len()).then(|| String::from("…")));
            words.join(" ")
        });
        let part = if items.has_node(conflict.production) {
            ""
        } else {
            "a part of "
        };
        let other_choice = if self.shifts() {
            "shifts in"
        } else {
            "reduces"
        };
        format!(
            "`{}` has a conflict that one token of lookahead cannot resolve: on {token},\n  \
             `{first}` reduces {part}{},\n  but `{second}` {other_choice} {}",
            self.names()[0],
            resolved.quote(self.rules[0]),
            resolved.quote(self.rules[1])
        )
    }

    /// The help for a conflict of a table that takes one action.
    pub(super) fn help(&mut self, trials: &Trials<'_>) -> String {
        let written = self.resolved().written;
        if self.trees.is_none() {
            return trials.after_generalized(written, self.help_to_put_off());
        }
        let help = self.help_to_decide();
        let lost = (trials.plan.purpose == Purpose::ForTheUser)
            .then(|| self.unifier.lost_sentence(&self.prefix))
            .flatten();
        match lost {
            Some((winner, sentence)) => {
                let [name, rival_name] = self.names();
                let cause = match (self.shifts(), name == rival_name) {
                    (true, _) => String::from("is then rejected"),
                    (false, false) => format!("is rejected if `{}` wins", self.names()[winner]),
                    (false, true) => format!(
                        "is rejected if {} wins",
                        self.resolved().quote(self.rules[winner])
                    ),
                };
                trials.after_generalized(
                    written,
                    format!(
                        "{help}; but `{}` {cause}",
                        self.printer().words(&sentence).join(" ")
                    ),
                )
            }
            None if written.directives.glr_parser.is_some() => {
                trials.after_generalized(written, help)
            }
            None => help,
        }
    }

    /// The help that makes one parse of an ambiguous input win.
    pub(super) fn help_to_decide(&self) -> String {
        let [name, rival_name] = self.names();
        match (&self.trees, self.shifts()) {
            (Some(trees), true) => {
                let [.., shift_kernel] = self.printer().grouped(trees, false);
                let continuation = if shift_kernel.chars().count() <= LONGEST_LINE / 2 {
                    format!("parses it as `{shift_kernel}`")
                } else {
                    String::from("is the second parse")
                };
                format!("to always shift, which {continuation}, put `#[greedy]` on `{name}`")
            }
            _ if name != rival_name => {
                format!(
                    "put `#[preferred]` on the rule that should win, `{name}` or `{rival_name}`"
                )
            }
            _ => {
                let change = self.shorter_is_first().map_or_else(
                    || String::from("remove the overlap between the two alternatives, or"),
                    |[longer, shorter]| format!("write {longer} before {shorter}, and"),
                );
                format!(
                    "{change} add the `prefer_first` option, which lets the one that is written first win"
                )
            }
        }
    }

    /// The two alternatives, if the shorter one is written first. If that won, the beginning of the
    /// longer one would be left over.
    fn shorter_is_first(&self) -> Option<[String; 2]> {
        let (items, conflict) = (self.unifier.items, self.prefix.conflict);
        let mut both = [conflict.production, conflict.rival.production()?]
            .map(|production| (items.bnf.rhs(production).len(), items.rule(production)));
        both.sort_by_key(|&(_, rule)| rule.index());
        let [(first_length, first), (second_length, second)] = both;
        (first_length < second_length && first != second)
            .then(|| [second, first].map(|rule| self.resolved().quote(rule)))
    }

    fn help_to_put_off(&self) -> String {
        let [name, rival_name] = self.names();
        match self.unifier.items.has_node(self.prefix.conflict.production) {
            true if self.shifts() || name == rival_name => format!(
                "postpone the decision: write the symbols of `{name}` in the alternatives that \
                 use it, so that it need not be reduced at the `•`"
            ),
            true => format!(
                "postpone the decision: write the symbols of `{name}` and `{rival_name}` in the \
                 alternatives that use them, so that neither has to be reduced at the `•`"
            ),
            false => String::from(
                "postpone the decision: a group, a list or the end of a long alternative has to \
                 be reduced at the `•`, so write its choices as alternatives of their own, or let \
                 both parses share one rule",
            ),
        }
    }
}
