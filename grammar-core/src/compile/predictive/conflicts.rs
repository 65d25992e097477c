//! Reports the clashes that nothing settles: once for each cause, with an input that reaches it and
//! a help that works.

use std::cell::OnceCell;

use super::Prediction;
use super::clashes::Clash;
use super::context::{Context, Contexts};
use super::merging;
use super::report::Report;
use super::table::{self, DecisionTable};
use super::trie::{Choice, ChoiceKind};
use crate::compile::analysis::examples::Examples;
use crate::compile::diagnostic::wording::{abridged, quoted};
use crate::compile::diagnostic::{Diagnostic, DiagnosticKind};
use crate::compile::lower::precedence::Precedence;
use crate::compile::maps::{HashMap, HashSet};
use crate::compile::precedence::advice::OperatorRule;
use crate::compile::stage::Stage;
use crate::runtime::bnf::SymbolId;
use crate::runtime::ids::{NonTerminalId, ProductionId, RuleId, TerminalId};
use crate::tables::Column;
use crate::tables::layout::cell::Cell;
use crate::util::sort::sort_by_key;

/// A choice in written terms.
#[derive(Clone, Copy)]
struct Side {
    rule: RuleId,
    /// The terminal or written rule to go on with, or `None` to finish.
    symbol: Option<SymbolId>,
}

/// A clash that nothing settles.
#[derive(Clone, Copy)]
struct Conflict<'a> {
    clash: &'a Clash,
    first: Side,
    second: Side,
    nonterminal: NonTerminalId,
    prefix: &'a [SymbolId],
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Cause {
    /// The operators of this rule compete for an operand.
    Operators(NonTerminalId),
    /// These two alternatives go on with the same terminal.
    TwoWaysOn(RuleId, RuleId),
    /// This alternative goes on with a terminal that can also follow its rule.
    GoOnOrFinish(RuleId),
}

struct Explainer<'a> {
    stage: &'a Stage<'a>,
    prediction: &'a Prediction,
    examples: Examples<'a>,
    contexts: Contexts<'a>,
    /// The table as `greedy` would make it.
    greedy_table: OnceCell<DecisionTable>,
}

pub(super) fn report(report: &mut Report<'_>, stage: &Stage<'_>, prediction: &Prediction) {
    let resolved = stage.resolved;
    let mut conflicts: Vec<Conflict<'_>> = prediction
        .clashes
        .iter()
        .map(|clash| Conflict::new(stage, prediction, clash))
        .collect();
    conflicts.retain(|conflict| {
        !report.ambiguous.contains(&conflict.first.rule)
            && !report.ambiguous.contains(&conflict.second.rule)
            && !conflict.is_settled(stage, prediction, report.is_greedy)
    });
    if conflicts.is_empty() {
        return;
    }
    let bnf = &prediction.grammar.bnf;
    let mut explainer = Explainer {
        stage,
        prediction,
        examples: Examples::new(resolved, bnf),
        contexts: Contexts::new(resolved, bnf),
        greedy_table: OnceCell::new(),
    };
    sort_by_key(&mut conflicts, |conflict| {
        explainer
            .examples
            .distance(conflict.nonterminal, conflict.prefix)
    });

    let mut operators: HashMap<NonTerminalId, Option<OperatorRule>> = HashMap::default();
    let mut reported: HashSet<Cause> = HashSet::default();
    for conflict in &conflicts {
        let (first, second) = (conflict.first.rule, conflict.second.rule);
        let owner = resolved.owner(first);
        let rule = operators
            .entry(owner)
            .or_insert_with(|| OperatorRule::find(resolved, report.lowered, owner))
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

impl<'a> Conflict<'a> {
    fn new(stage: &Stage<'_>, prediction: &'a Prediction, clash: &'a Clash) -> Self {
        let [first, second] = [clash.first, clash.second]
            .map(|choice| side(stage, prediction, choice, clash.terminals[0]));
        let state = prediction.trie.states[clash.state.index()];
        let own = if matches!(clash.first.kind, ChoiceKind::Extend(_)) {
            clash.second
        } else {
            clash.first
        };
        Conflict {
            clash,
            first,
            second,
            nonterminal: state.nonterminal,
            prefix: &prediction.grammar.bnf.rhs(own.production)[..state.length as usize],
        }
    }

    /// Whether `greedy` settles it. `everywhere` is the module's option.
    fn is_settled(&self, stage: &Stage<'_>, prediction: &Prediction, everywhere: bool) -> bool {
        let resolved = stage.resolved;
        // `else_opt:: "else" stmt | eps` holds the choice as much as the rule that uses it does.
        let optional = self
            .first
            .symbol
            .and_then(SymbolId::nonterminal)
            .filter(|entered| stage.derives.nullable.holds.get(entered.index()) == Some(&true));
        let mut involved = [
            resolved.owner(self.first.rule),
            resolved.owner(self.second.rule),
        ]
        .into_iter()
        .chain(optional.map(|entered| stage.helpers.written(resolved, entered)));
        let is_greedy =
            everywhere || involved.any(|rule| resolved.nonterminals[rule.index()].is_greedy);
        // Where a rewrite has taken a production from its level, going on regardless could go
        // against the levels.
        let production = self.clash.second.production;
        let written = stage.epsilon_free.reductions.sources[stage
            .reduction(prediction.grammar.sources[production.index()])
            .index()]
        .production;
        let lost_level = prediction.grammar.levels[production.index()].is_none()
            && stage.plain.provenance[written.index()].precedence != Precedence::None
            && self
                .clash
                .terminals
                .iter()
                .any(|&terminal| resolved.terminal_level(terminal).is_some());
        self.second.symbol.is_none() && is_greedy && !lost_level
    }
}

/// Looks through helpers for the symbol that `terminal` begins.
fn side(
    stage: &Stage<'_>,
    Prediction { grammar, trie, .. }: &Prediction,
    choice: Choice,
    terminal: TerminalId,
) -> Side {
    let bnf = &grammar.bnf;
    let begins = |symbol: SymbolId| trie.first(symbol, &stage.pool).contains(terminal.index());
    let (mut production, mut symbol): (ProductionId, Option<SymbolId>) = match choice.kind {
        ChoiceKind::Read { symbol, .. } => (choice.production, Some(symbol)),
        ChoiceKind::Finish => (choice.production, None),
        ChoiceKind::Extend(extension) => trie.choices[extension.state.index()]
            .iter()
            .find_map(|inner| match inner.kind {
                ChoiceKind::Read { symbol, .. } if begins(symbol) => {
                    Some((inner.production, Some(symbol)))
                }
                _ => None,
            })
            .unwrap_or((choice.production, Some(terminal.into()))),
    };
    // The number of steps is bounded, as helpers can be left-recursive in a grammar that has other
    // errors.
    for _ in 0..bnf.nonterminal_count() {
        let Some(helper) = symbol
            .and_then(SymbolId::nonterminal)
            .filter(|entered| stage.helpers.is_spliced(grammar.originals[entered.index()]))
        else {
            break;
        };
        let Some(inner) = bnf
            .productions_of(helper)
            .find(|&inner| bnf.rhs(inner)[0] != helper.into() && begins(bnf.rhs(inner)[0]))
        else {
            break;
        };
        (production, symbol) = (inner, Some(bnf.rhs(inner)[0]));
    }
    let original = |symbol: SymbolId| {
        symbol
            .nonterminal()
            .map_or(symbol, |entered| grammar.originals[entered.index()].into())
    };
    Side {
        rule: stage.rule(grammar.sources[production.index()]),
        symbol: symbol.map(original),
    }
}

impl Explainer<'_> {
    fn tokens(&self, terminals: &[TerminalId]) -> String {
        abridged(
            terminals
                .iter()
                .map(|&terminal| quoted(self.stage.resolved.spelling(terminal))),
            ", ",
        )
    }

    fn two_ways_on(&self, report: &Report<'_>, conflict: &Conflict<'_>) -> Diagnostic {
        let (resolved, Conflict { first, second, .. }) = (self.stage.resolved, *conflict);
        let when = format!(
            "{}, on {}",
            self.examples.arrival(conflict.nonterminal, conflict.prefix),
            self.tokens(&conflict.clash.terminals)
        );
        let [one, other] =
            [first, second].map(|side| match side.symbol.and_then(SymbolId::nonterminal) {
                Some(entered) => format!(
                    "enter `{}`",
                    resolved.name(self.stage.helpers.written(resolved, entered))
                ),
                None => String::from("take the token"),
            });
        let choice = match (first.rule == second.rule, one == other) {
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
            String::from("write the beginning that they share with the same symbols in both")
        });
        let message = format!(
            "`{}` is not predictive: {when}, it can {choice}",
            resolved.owner_name(second.rule)
        );
        Diagnostic::new(
            DiagnosticKind::Conflict,
            resolved.span(second.rule),
            message,
            help,
        )
        .with_related(
            resolved.span(first.rule),
            format!(
                "{when}, the other choice is in {}",
                resolved.quote(first.rule)
            ),
        )
    }

    fn go_on_or_finish(
        &mut self,
        report: &Report<'_>,
        conflict: &Conflict<'_>,
        operators: Option<&OperatorRule>,
    ) -> Diagnostic {
        const MOST_TERMINALS_TRIED: usize = 4;
        let (
            stage,
            Prediction { grammar, trie, .. },
            Conflict {
                clash,
                first,
                second,
                ..
            },
        ) = (self.stage, self.prediction, *conflict);
        let resolved = stage.resolved;
        let contexts: Vec<Context> = clash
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
            taker.is_none_or(|(_, next)| trie.first(next, &stage.pool).contains(terminal.index()))
        };
        let tokens = self.tokens(
            &clash
                .terminals
                .iter()
                .copied()
                .filter(follows_here)
                .collect::<Vec<TerminalId>>(),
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
        let choice = match (first.rule == second.rule, taker) {
            _ if operators.is_some() => {
                String::from("give the last operand to that operator or to the one before it")
            }
            (true, None) => String::from("go on or finish"),
            (false, None) => {
                format!(
                    "go on in {}, or finish {}",
                    resolved.quote(first.rule),
                    resolved.quote(second.rule)
                )
            }
            (_, Some(taker)) => format!(
                "go on in {}, or finish and leave the token to {}",
                resolved.quote(first.rule),
                resolved.quote(taker)
            ),
        };
        let here = if matches!(clash.first.kind, ChoiceKind::Extend(_)) {
            second.rule
        } else {
            first.rule
        };
        let name = resolved.owner_name(here);
        let help = operators.map(|operators| operators.help(resolved, &report.trials)).or_else(|| report.shift_reduce_help()).unwrap_or_else(|| {
match !contexts.is_empty() && contexts.iter().all(|context| self.greedy_takes(context, conflict.prefix)) && conflict.is_settled(stage, self.prediction, true) {
true => format!("to always go on, put `#[greedy]` on `{name}`: the innermost `{name}` then takes {tokens}, and an input that needs it to finish first is rejected"),
false => taker.and_then(|taker| merging::help(resolved, &report.trials, resolved.owner(second.rule), taker)).unwrap_or_else(|| {
format!("always going on would reject valid input, so one rule has to hold both choices: rewrite `{name}` together with what can follow it")
}),
}
});
        let other = taker.unwrap_or(if here == first.rule {
            second.rule
        } else {
            first.rule
        });
        Diagnostic::new(
            DiagnosticKind::Conflict,
            resolved.span(here),
            format!("`{name}` is not predictive: {when}, it can either {choice}"),
            help,
        )
        .with_related(
            resolved.span(other),
            format!("{when}, the other choice is in {}", resolved.quote(other)),
        )
    }

    /// Whether a table that always goes on still takes the sentence in which `finished` has to be
    /// finished in `context`. If it does, the sentence has both readings, and the choice is a
    /// dangling one.
    fn greedy_takes(&self, context: &Context, finished: &[SymbolId]) -> bool {
        const MOST_STEPS: usize = 10_000;
        let (resolved, symbols) = (
            self.stage.resolved,
            [&context.before, finished, &context.after].concat(),
        );
        let table = self.greedy_table.get_or_init(|| {
            table::fill(self.prediction, &self.stage.pool, resolved.terminal_count())
        });
        let mut unread: Vec<TerminalId> = self
            .contexts
            .shortest
            .backwards(&self.prediction.grammar.bnf, &symbols)
            .take(MOST_STEPS)
            .collect();
        let mut stack: Vec<u32> = vec![table.entries[context.start.index()]];
        for _ in 0..MOST_STEPS {
            let Some(state) = stack.pop() else {
                return unread.is_empty();
            };
            match Cell::read(
                Column::Loaded(&table.cells),
                state,
                unread
                    .last()
                    .map_or(resolved.terminals.len(), |next| next.index()),
            ) {
                Cell::Match { next } => {
                    unread.pop();
                    stack.push(next);
                }
                Cell::Enter { first, resume } => stack.extend([resume, first]),
                Cell::Finish { .. } => {}
                Cell::Reject => break,
            }
        }
        false
    }
}
