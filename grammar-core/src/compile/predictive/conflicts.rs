//! Reports the clashes that nothing settles, once for each cause.

use super::Prediction;
use super::clashes::Clash;
use super::explain::Explainer;
use super::report::Report;
use super::trie::{Choice, ChoiceKind};
use crate::compile::lower::precedence::Precedence;
use crate::compile::maps::{IndexMap, IndexSet};
use crate::compile::precedence::advice::OperatorRule;
use crate::compile::stage::Stage;
use crate::runtime::bnf::SymbolId;
use crate::runtime::ids::{NonTerminalId, ProductionId, RuleId, TerminalId};

/// A choice in written terms.
#[derive(Clone, Copy)]
pub(super) struct Side {
    pub(super) rule: RuleId,
    /// The terminal or written rule to go on with, or `None` to finish.
    pub(super) symbol: Option<SymbolId>,
}

/// A clash that nothing settles.
#[derive(Clone, Copy)]
pub(super) struct Conflict<'a> {
    pub(super) clash: &'a Clash,
    pub(super) first: Side,
    pub(super) second: Side,
    pub(super) nonterminal: NonTerminalId,
    pub(super) prefix: &'a [SymbolId],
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
    pub(super) fn is_settled(
        &self,
        stage: &Stage<'_>,
        prediction: &Prediction,
        everywhere: bool,
    ) -> bool {
        let resolved = stage.resolved;
        // `#[greedy]` also counts on a nullable rule that is entered, such as an optional `else`.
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
        let written = stage.epsilon_free.recipes.sources[stage
            .recipe(prediction.grammar.sources[production.index()])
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
