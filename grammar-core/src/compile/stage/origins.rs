//! Traces a production of [`Stage::bnf`] back through the passes.

use super::Stage;
use crate::bnf::ids::{NonTerminalId, ProductionId, RuleId};
use crate::compile::epsilon::variant::Variant;
use crate::compile::lower::plain::Provenance;

impl Stage<'_> {
    /// The ε-free production that `production` is, or that a rewrite made it from.
    pub(crate) fn expanded(&self, production: ProductionId) -> ProductionId {
        self.marking()
            .map_or(production, |marking| marking.sources[production.index()])
    }

    /// The variant that `production` is, unless a rewrite has changed it.
    pub(crate) fn variant(&self, production: ProductionId) -> Option<Variant> {
        let expanded = self.expanded(production);
        let original = &self.epsilon_free.bnf;
        let is_unchanged = self.rewritten.is_none()
            || self.bnf().lhs(production) == original.lhs(expanded)
                && self.bnf().rhs(production) == original.rhs(expanded);
        is_unchanged.then(|| self.epsilon_free.expansions.sources[expanded.index()])
    }

    /// The production before ε-removal that `production` came from.
    pub(crate) fn plain_production(&self, production: ProductionId) -> ProductionId {
        self.epsilon_free.expansions.sources[self.expanded(production).index()].production
    }

    /// What that production stands for.
    pub(crate) fn provenance(&self, production: ProductionId) -> Provenance {
        self.plain.provenance[self.plain_production(production).index()]
    }

    /// Whether reducing to `nonterminal` makes a node of a `#[preferred]` rule.
    pub(crate) fn makes_preferred_node(&self, nonterminal: NonTerminalId) -> bool {
        let rule = self.synthetics.written(self.resolved, nonterminal);
        self.synthetics.has_node(nonterminal)
            && self.resolved.nonterminals[rule.index()].is_preferred
    }

    /// The alternative that `production` came from.
    pub(crate) fn rule(&self, production: ProductionId) -> RuleId {
        self.epsilon_free.expansions.rule(self.expanded(production))
    }
}
