//! Explains, in terms of the written alternatives, why a grammar is not predictive.

use std::cell::LazyCell;

use super::Prediction;
use super::clashes::Clash;
use super::trie::{Choice, Prefix, Trie};
use crate::compile::analysis::examples::Examples;
use crate::compile::analysis::sets::{SetId, SetPool};
use crate::compile::check::ambiguity::{Ambiguity, TWO_TREES_HELP};
use crate::compile::diagnostic::wording::{self, abridged, quoted};
use crate::compile::diagnostic::{Diagnostic, DiagnosticKind};
use crate::compile::maps::HashSet;
use crate::compile::predictive::factor::TwoReadings;
use crate::compile::resolve::resolved::Resolved;
use crate::compile::stage::Stage;
use crate::runtime::bnf::SymbolId;
use crate::runtime::ids::{NonTerminalId, ProductionId, RuleId, TerminalId};
use crate::util::graph::{Components, Graph};
use crate::util::sort::sort_by_key;

/// Collects the errors. Ambiguity shows again as conflicts, so an alternative that is known to be ambiguous gets no more.
pub(crate) struct Report<'a> {
    resolved: &'a Resolved<'a>,
    ambiguous: HashSet<RuleId>,
    pub(crate) errors: Vec<Diagnostic>,
}

impl<'a> Report<'a> {
    pub(crate) fn new(resolved: &'a Resolved<'a>) -> Self {
        Report { resolved, ambiguous: HashSet::default(), errors: Vec::new() }
    }

    /// Reports what `stage` found ambiguous.
    pub(crate) fn ambiguities(&mut self, stage: &Stage<'_>, found: Vec<Ambiguity>) {
        let (resolved, sets, pool) = (self.resolved, &stage.written_sets, &stage.pool);
        let examples = LazyCell::new(|| Examples::new(resolved, &stage.plain.bnf));
        for ambiguity in found.into_iter().filter(|ambiguity| self.ambiguous.insert(ambiguity.rule)) {
            let first_of = |set: SetId| Some(TerminalId::new(pool.get(set).extent()?.start));
            let next = match ambiguity.witness.first() {
                Some(symbol) => symbol.terminal().or_else(|| first_of(sets.first[symbol.index()])),
                None => first_of(sets.follow[ambiguity.nonterminal.index()]),
            };
            let token = next.map_or(String::new(), |next| format!(", on {}", quoted(resolved.spelling(next))));
            let arrival = examples.arrival(ambiguity.nonterminal, &[]);
            let message =
                format!("{}, so the grammar is not predictive: the choice comes {arrival}{token}", ambiguity.message);
            self.errors.push(ambiguity.diagnostic(resolved, DiagnosticKind::Conflict, message));
        }
    }

    /// What factoring found, in the form of the other ambiguities.
    pub(crate) fn two_readings(&self, stage: &Stage<'_>, readings: Vec<TwoReadings>) -> Vec<Ambiguity> {
        let examples = LazyCell::new(|| Examples::new(self.resolved, &stage.plain.bnf));
        let describe = |TwoReadings { nonterminal, rules: [rival, rule], symbols }| Ambiguity {
            kind: DiagnosticKind::Ambiguity,
            nonterminal,
            rule,
            rival,
            span: self.resolved.span(rule),
            message: format!(
                "`{}` can read {} in two ways",
                self.resolved.owner_name(rule),
                examples.sentence(&symbols)
            ),
            help: TWO_TREES_HELP,
            witness: symbols,
        };
        readings.into_iter().map(describe).collect()
    }

    /// Reports left recursion and conflicts. `all_greedy` is the module's `greedy`.
    pub(crate) fn prediction(&mut self, stage: &Stage<'_>, prediction: &Prediction, pool: &SetPool, all_greedy: bool) {
        self.left_recursion(stage, &prediction.corners, &prediction.components);
        self.conflicts(stage, prediction, pool, all_greedy);
    }

    fn left_recursion(&mut self, stage: &Stage<'_>, graph: &Graph, components: &Components) {
        let (bnf, resolved) = (stage.bnf(), self.resolved);
        for component in 0..components.members.len() {
            let members = components.members[component].iter().map(|&member| NonTerminalId(member));
            let Some(first) = members.min_by_key(|&member| (stage.helpers.is_spliced(member), member)) else {
                continue;
            };
            if !components.is_cyclic(graph, first.index()) {
                continue;
            }
            let cycle = components.cycle(graph, first.index());
            let second = SymbolId::from(NonTerminalId::new(cycle[1 % cycle.len()]));
            let step = bnf.productions_of(first).find(|&production| bnf.rhs(production)[0] == second);
            let mut names = stage.helpers.names(resolved, &cycle);
            // A cycle of helpers alone is a list of something nullable, which has been reported.
            let is_news =
                |rule: &RuleId| !self.ambiguous.contains(rule) && (!names.is_empty() || self.errors.is_empty());
            let Some(rule) = step.map(|production| stage.rule(production)).filter(is_news) else { continue };
            names.extend(names.is_empty().then(|| resolved.owner_name(rule)));
            let message = format!(
                "`{}` is left-recursive, so the grammar is not predictive: {}",
                names[0],
                wording::cycle(&names)
            );
            let help = "add the `remove_left_recursion` option; restored trees still lean left";
            self.errors.push(Diagnostic::new(DiagnosticKind::LeftRecursion, resolved.span(rule), message, help));
        }
    }

    /// Reports the clashes that `greedy` does not settle, each once, with its shortest input.
    fn conflicts(&mut self, stage: &Stage<'_>, prediction: &Prediction, pool: &SetPool, all_greedy: bool) {
        let Prediction { trie, clashes, .. } = prediction;
        let resolved = self.resolved;
        let is_greedy = |rule: NonTerminalId| resolved.nonterminals[rule.index()].is_greedy;
        let examples = LazyCell::new(|| Examples::new(resolved, stage.bnf()));
        let mut conflicts: Vec<Conflict<'_>> = Vec::new();
        for clash in clashes {
            let [first, second] =
                [clash.first, clash.second].map(|choice| Side::new(stage, trie, pool, choice, clash.terminals[0]));
            // `else_opt:: "else" stmt | eps` holds the choice as much as the rule that uses it does.
            let optional = first
                .symbol
                .and_then(SymbolId::nonterminal)
                .filter(|entered| stage.derives.nullable.holds.get(entered.index()) == Some(&true));
            let rules = [resolved.owner(first.rule), resolved.owner(second.rule)];
            let mut involved =
                rules.into_iter().chain(optional.map(|entered| stage.helpers.written(resolved, entered)));
            let is_settled = second.symbol.is_none() && (all_greedy || involved.any(is_greedy));
            if !is_settled && !self.ambiguous.contains(&first.rule) && !self.ambiguous.contains(&second.rule) {
                let Prefix { nonterminal: lhs, length: depth } = trie.states[clash.state.index()];
                let prefix = &stage.bnf().rhs(clash.first.production)[..depth as usize];
                conflicts.push(Conflict { distance: examples.distance(lhs, prefix), clash, first, second, prefix });
            }
        }
        sort_by_key(&mut conflicts, |conflict| conflict.distance);
        let mut reported: HashSet<(Side, Side)> = HashSet::default();
        for Conflict { clash, first, second, prefix, .. } in conflicts {
            if reported.insert((first, second)) {
                let arrival = examples.arrival(trie.states[clash.state.index()].nonterminal, prefix);
                let tokens =
                    abridged(clash.terminals.iter().map(|&terminal| quoted(resolved.spelling(terminal))), ", ");
                self.errors.push(self.conflict(stage, first, second, &format!("{arrival}, on {tokens}")));
            }
        }
    }

    fn conflict(&self, stage: &Stage<'_>, first: Side, second: Side, when: &str) -> Diagnostic {
        let resolved = self.resolved;
        let describe = |side: Side| {
            let symbol = side.symbol?;
            Some(match symbol.nonterminal() {
                Some(entered) => format!("enter `{}`", resolved.name(stage.helpers.written(resolved, entered))),
                None => String::from("match it"),
            })
        };
        let (here, there) = if second.symbol.is_some() { (second, first) } else { (first, second) };
        let name = resolved.owner_name(here.rule);
        let (choice, help) = match (describe(here), describe(there)) {
            (Some(one), Some(other)) if one != other => {
                (format!("either {one} or {other}"), BEGIN_ALIKE_HELP.to_owned())
            }
            (Some(one), Some(_)) => (format!("{one} in two ways"), BEGIN_ALIKE_HELP.to_owned()),
            _ => (String::from("either go on or finish"), format!("to always go on, put `#[greedy]` on `{name}`")),
        };
        let message = format!("`{name}` is not predictive: {when}, it can {choice}");
        let error = Diagnostic::new(DiagnosticKind::Conflict, resolved.span(here.rule), message, help);
        error.with_related(
            resolved.span(there.rule),
            format!("{when}, the other choice is in {}", resolved.quote(there.rule)),
        )
    }
}

const BEGIN_ALIKE_HELP: &str =
    "write the shared beginning with the same symbols in both, or make them begin with different tokens";

/// A clash that nothing settles.
struct Conflict<'a> {
    /// The length of the shortest input that reaches it.
    distance: u64,
    clash: &'a Clash,
    first: Side,
    second: Side,
    prefix: &'a [SymbolId],
}

/// A choice in written terms.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Side {
    rule: RuleId,
    /// The terminal or written rule to go on with, or `None` to finish.
    symbol: Option<SymbolId>,
}

impl Side {
    /// Looks through helpers for the symbol that `terminal` begins.
    fn new(stage: &Stage<'_>, trie: &Trie, pool: &SetPool, choice: Choice, terminal: TerminalId) -> Self {
        let bnf = stage.bnf();
        let (mut production, mut symbol) = (choice.production, choice.next.map(|(symbol, _)| symbol));
        // Bounded, as helpers can be left-recursive in a grammar that has other errors.
        for _ in 0..bnf.nonterminal_count() {
            let Some(helper) =
                symbol.and_then(SymbolId::nonterminal).filter(|&entered| stage.helpers.is_spliced(entered))
            else {
                break;
            };
            let fits = |&inner: &ProductionId| {
                bnf.rhs(inner)[0] != helper.into() && trie.first(bnf.rhs(inner)[0], pool).contains(terminal.index())
            };
            let Some(inner) = bnf.productions_of(helper).find(fits) else { break };
            (production, symbol) = (inner, Some(bnf.rhs(inner)[0]));
        }
        Side { rule: stage.rule(production), symbol }
    }
}
