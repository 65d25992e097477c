//! Finds the ambiguity that ε-removal hides: cycles, repetitions of ε, and derivations that merge.
//!
//! Each is a warning, or an error if the grammar is to be predictive. One cause often shows in
//! several of these ways. So once a nonterminal has been reported for a cycle or a repetition, it
//! is not reported again.

use std::cell::LazyCell;

use crate::bnf::SymbolId;
use crate::bnf::ids::{NonTerminalId, ProductionId, RuleId};
use crate::compile::analysis::examples::Examples;
use crate::compile::diagnostic::wording::{self, quoted};
use crate::compile::diagnostic::{Diagnostic, DiagnosticKind, Span};
use crate::compile::epsilon::expand::Duplicate;
use crate::compile::epsilon::nullable::Derives;
use crate::compile::lower::plain::Plain;
use crate::compile::maps::IndexSet;
use crate::compile::resolve::resolved::Resolved;
use crate::compile::stage::Stage;
use crate::util::graph::{Components, Graph};

/// One way in which a nonterminal has two trees for one input.
pub(crate) struct GrammarAmbiguity {
    pub(crate) kind: DiagnosticKind,
    pub(crate) nonterminal: NonTerminalId,
    pub(crate) rule: RuleId,
    /// The alternative of the other tree, which may be the same.
    pub(crate) rival: RuleId,
    pub(crate) span: Span,
    pub(crate) message: String,
    pub(crate) help: &'static str,
    /// Symbols that `nonterminal` derives in both ways. Empty for ε, and for a cycle.
    pub(crate) witness: Vec<SymbolId>,
}

pub(crate) const TWO_TREES_HELP: &str = "rewrite it so that each input has one parse";

struct Finder<'a> {
    resolved: &'a Resolved<'a>,
    plain: &'a Plain,
    derives: &'a Derives,
    /// The nonterminals whose ambiguity has been put down to a cycle or a repetition.
    explained: Vec<bool>,
    reported: IndexSet<(RuleId, Span)>,
    found: Vec<GrammarAmbiguity>,
}

pub(crate) fn find(stage: &Stage<'_>) -> Vec<GrammarAmbiguity> {
    find_with(stage, &stage.epsilon_free.duplicates)
}

/// Finds the cycles and repetitions that [`find`] does, but reports only the given `duplicates`.
pub(crate) fn find_with(stage: &Stage<'_>, duplicates: &[Duplicate]) -> Vec<GrammarAmbiguity> {
    let epsilon_free = &stage.epsilon_free;
    let mut finder = Finder {
        resolved: stage.resolved,
        plain: &stage.plain,
        derives: &stage.derives,
        explained: vec![false; stage.plain.bnf.nonterminal_count()],
        reported: IndexSet::default(),
        found: Vec::new(),
    };
    finder.repetitions();
    finder.cycles();
    finder.empty_twice();
    let examples = LazyCell::new(|| Examples::new(stage.resolved, &epsilon_free.bnf));
    for run in
        duplicates.chunk_by(|left, right| left.dropped.production == right.dropped.production)
    {
        let Duplicate { kept, dropped } = run[0];
        let rhs = epsilon_free.bnf.rhs(kept);
        finder.report_pair(
            epsilon_free.expansions.sources[kept.index()].production,
            dropped.production,
            rhs.to_vec(),
            |name| {
                format!(
                    "{} has two trees in `{name}`, which ε-removal merges into one",
                    examples.sentence(rhs)
                )
            },
        );
    }
    finder.found
}

impl Finder<'_> {
    fn report(&mut self, ambiguity: GrammarAmbiguity) {
        if self.reported.insert((ambiguity.rule, ambiguity.span)) {
            self.found.push(ambiguity);
        }
    }

    fn repetitions(&mut self) {
        for list in &self.plain.lists {
            let all_nullable = |symbols: &[SymbolId]| {
                symbols
                    .iter()
                    .all(|&symbol| self.derives.is_nullable(symbol))
            };
            // `field ++ ','` counts its empty fields by their commas, so it is not ambiguous.
            if !self.derives.reachable[list.synthetic.index()]
                || !all_nullable(&list.body)
                || !list.may_be_empty && !all_nullable(&list.separator)
            {
                continue;
            }
            self.explained[list.synthetic.index()] = true;
            self.report(GrammarAmbiguity {
                kind: DiagnosticKind::NullableRepetition,
                nonterminal: list.synthetic,
                rule: list.rule,
                rival: list.rule,
                span: list.span,
                message: format!(
                    "this list in `{}` repeats something that can be empty",
                    self.resolved.owner_name(list.rule)
                ),
                help: "repeat only the part that takes tokens, as `x*` does for `(x?)*`; with a \
                       separator, that no longer allows empty items",
                witness: Vec::new(),
            });
        }
    }

    /// The nonterminals that a production derives alone, when all its other symbols are empty.
    fn derived_alone(&self, production: ProductionId) -> impl Iterator<Item = NonTerminalId> {
        let rhs = self.plain.bnf.rhs(production);
        let required = rhs
            .iter()
            .filter(|&&symbol| !self.derives.is_nullable(symbol))
            .count();
        let alone = rhs
            .iter()
            .filter(move |&&symbol| required == usize::from(!self.derives.is_nullable(symbol)));
        alone.filter_map(|symbol| symbol.nonterminal())
    }

    fn cycles(&mut self) {
        let bnf = &self.plain.bnf;
        let synthetics = &self.plain.synthetics;
        let mut graph = Graph::new();
        for lhs in bnf.nonterminals() {
            for production in bnf
                .productions_of(lhs)
                .filter(|_| self.derives.reachable[lhs.index()])
            {
                for next in self.derived_alone(production) {
                    graph.push(next.0);
                }
            }
            graph.close_row();
        }
        let components = Components::find(&graph);
        for component in 0..components.members.len() {
            let members = components.members[component]
                .iter()
                .map(|&member| NonTerminalId(member));
            if !components.is_cyclic(&graph, components.members[component][0] as usize) {
                continue;
            }
            for member in members.clone() {
                self.explained[member.index()] = true;
            }
            // A cycle of synthetic nonterminals alone is a list of something nullable.
            let Some(first) = members
                .filter(|&member| !synthetics.is_synthetic(member))
                .min()
            else {
                continue;
            };
            let cycle = components.cycle(&graph, first.index());
            let second = NonTerminalId::new(cycle[1 % cycle.len()]);
            let step = bnf
                .productions_of(first)
                .find(|&production| self.derived_alone(production).any(|next| next == second));
            let Some(rule) = step.map(|production| self.plain.rule(production)) else {
                continue;
            };
            let path = wording::cycle(&synthetics.names(self.resolved, &cycle));
            self.report(GrammarAmbiguity {
                kind: DiagnosticKind::Cycle,
                nonterminal: first,
                rule,
                rival: rule,
                span: self.resolved.span(rule),
                message: format!(
                    "`{}` can derive just itself, in the cycle {path}",
                    self.resolved.owner_name(rule)
                ),
                help: "break the cycle: an alternative that is only its own rule adds no sentence \
                       and can go, and rules that derive one another can become one rule",
                witness: Vec::new(),
            });
        }
    }

    fn empty_twice(&mut self) {
        let bnf = &self.plain.bnf;
        let synthetics = &self.plain.synthetics;
        let derives = self.derives;
        for lhs in bnf
            .nonterminals()
            .filter(|lhs| derives.reachable[lhs.index()])
        {
            let mut first_empty: Option<ProductionId> = None;
            for production in bnf.productions_of(lhs) {
                let rhs = bnf.rhs(production);
                if derives.nullable.holds[lhs.index()]
                    && rhs.iter().all(|&symbol| derives.is_nullable(symbol))
                {
                    let first = *first_empty.get_or_insert(production);
                    let part = if synthetics.is_synthetic(lhs) {
                        "a part of "
                    } else {
                        ""
                    };
                    if first != production {
                        self.report_pair(first, production, Vec::new(), |name| {
                            format!("{part}`{name}` is empty in two ways")
                        });
                    }
                }
                for (dot, symbol) in rhs.iter().enumerate() {
                    if !symbol.is_optional()
                        || !derives.is_nullable(symbol.required())
                        || self.explained[symbol.index()]
                    {
                        continue;
                    }
                    let rule = self.plain.rule(production);
                    let written = &self.resolved.alternatives[rule.index()];
                    let Some(item) = written
                        .alternative
                        .items
                        .get(self.plain.positions(production)[dot] as usize)
                    else {
                        continue;
                    };
                    let mut text = String::new();
                    self.resolved
                        .written
                        .write_item(&mut text, written.definition, item);
                    self.report(GrammarAmbiguity {
                        kind: DiagnosticKind::Ambiguity,
                        nonterminal: NonTerminalId::new(symbol.index()),
                        rule,
                        rival: rule,
                        span: item.span,
                        message: format!(
                            "an option in {} is empty in two ways: absent, or present and empty",
                            quoted(&text)
                        ),
                        help: "remove the `?` or `[…]` from what can already be empty",
                        witness: Vec::new(),
                    });
                }
            }
        }
    }

    /// Reports that `second` can derive what `first` does. `message` takes the name of their rule.
    fn report_pair(
        &mut self,
        first: ProductionId,
        second: ProductionId,
        witness: Vec<SymbolId>,
        message: impl FnOnce(&str) -> String,
    ) {
        let bnf = &self.plain.bnf;
        let nonterminal = bnf.lhs(second);
        let rule = self.plain.rule(second);
        let rival = self.plain.rule(first);
        let name = self.resolved.owner_name(rule);
        let (kind, message, help) = if first != second && bnf.rhs(first) == bnf.rhs(second) {
            let message = match rule == rival {
                true => format!("a group in `{name}` has the same alternative twice"),
                false => format!(
                    "the alternative {} is written twice",
                    self.resolved.quote(rule)
                ),
            };
            (
                DiagnosticKind::DuplicateAlternative,
                message,
                "remove one of them",
            )
        } else if self.explained[nonterminal.index()] {
            return;
        } else {
            (DiagnosticKind::Ambiguity, message(name), TWO_TREES_HELP)
        };
        self.report(GrammarAmbiguity {
            kind,
            nonterminal,
            rule,
            rival,
            span: self.resolved.span(rule),
            message,
            help,
            witness,
        });
    }
}

impl GrammarAmbiguity {
    /// The finding as a diagnostic of `kind`, with the rival alternative as its second place.
    pub(crate) fn diagnostic(
        &self,
        resolved: &Resolved<'_>,
        kind: DiagnosticKind,
        message: String,
    ) -> Diagnostic {
        let diagnostic = kind.at(self.span, message, self.help);
        match self.rival == self.rule {
            true => diagnostic,
            false => diagnostic.with_related(
                resolved.span(self.rival),
                format!("the other alternative is {}", resolved.quote(self.rival)),
            ),
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::compile::worked;

    #[test]
    fn two_copies_that_come_out_equal_are_an_ambiguity() {
        let found = worked::staged("s:: k a? a?", |stage| super::find(&stage));
        assert_eq!(
            found[0].message,
            "`k a` has two trees in `s`, which ε-removal merges into one"
        );
    }
}
