//! A conflict in written terms, and whether `greedy` resolves it.

use super::Prediction;
use super::overlaps::Overlap;
use super::trie::{LlAction, LlActionKind};
use crate::bnf::SymbolId;
use crate::bnf::ids::{NonTerminalId, ProductionId, RuleId, TerminalId};
use crate::compile::lower::plain::Precedence;
use crate::compile::stage::Stage;

/// An action in written terms.
#[derive(Clone, Copy)]
pub(crate) struct Side {
    pub(crate) rule: RuleId,
    /// The terminal or written rule to continue with, or `None` to return.
    pub(crate) symbol: Option<SymbolId>,
}

/// A conflict that no precedence level resolves.
#[derive(Clone, Copy)]
pub(crate) struct LlConflict<'a> {
    pub(crate) overlap: &'a Overlap,
    pub(crate) first: Side,
    pub(crate) second: Side,
    pub(crate) nonterminal: NonTerminalId,
    pub(crate) prefix: &'a [SymbolId],
}

impl<'a> LlConflict<'a> {
    pub(super) fn new(stage: &Stage<'_>, prediction: &'a Prediction, overlap: &'a Overlap) -> Self {
        let [first, second] = [overlap.first, overlap.second]
            .map(|action| side(stage, prediction, action, overlap.terminals[0]));
        let state = prediction.trie.states[overlap.state.index()];
        let own = if matches!(overlap.first.kind, LlActionKind::Extend(_)) {
            overlap.second
        } else {
            overlap.first
        };
        LlConflict {
            overlap,
            first,
            second,
            nonterminal: state.nonterminal,
            prefix: &prediction.grammar.bnf.rhs(own.production)[..state.length as usize],
        }
    }

    /// Whether `greedy` resolves it. `everywhere` is the module's option.
    pub(crate) fn is_resolved(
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
        .chain(optional.map(|entered| stage.synthetics.written(resolved, entered)));
        let is_greedy =
            everywhere || involved.any(|rule| resolved.nonterminals[rule.index()].is_greedy);
        // A rewrite may have lost the precedence of the production. Always continuing could then
        // contradict the `precedence` block.
        let production = self.overlap.second.production;
        let written = stage.provenance(prediction.grammar.sources[production.index()]);
        let lost_level = prediction.grammar.levels[production.index()].is_none()
            && written.precedence != Precedence::None
            && !written.has_operand_precedence
            && self
                .overlap
                .terminals
                .iter()
                .any(|&terminal| resolved.terminal_level(terminal).is_some());
        self.second.symbol.is_none() && is_greedy && !lost_level
    }
}

/// Looks through synthetic nonterminals for the symbol that `terminal` begins.
fn side(
    stage: &Stage<'_>,
    Prediction { grammar, trie, .. }: &Prediction,
    action: LlAction,
    terminal: TerminalId,
) -> Side {
    let bnf = &grammar.bnf;
    let begins = |symbol: SymbolId| {
        trie.first(symbol, &stage.sets.pool)
            .contains(terminal.index())
    };
    let (mut production, mut symbol): (ProductionId, Option<SymbolId>) = match action.kind {
        LlActionKind::Read { symbol, .. } => (action.production, Some(symbol)),
        LlActionKind::Finish => (action.production, None),
        LlActionKind::Extend(extension) => trie.actions[extension.state.index()]
            .iter()
            .find_map(|inner| match inner.kind {
                LlActionKind::Read { symbol, .. } if begins(symbol) => {
                    Some((inner.production, Some(symbol)))
                }
                _ => None,
            })
            .unwrap_or((action.production, Some(terminal.into()))),
    };
    // The number of steps is bounded, as synthetic nonterminals can be left-recursive in a grammar
    // that has other errors.
    for _ in 0..bnf.nonterminal_count() {
        let Some(synthetic) = symbol.and_then(SymbolId::nonterminal).filter(|entered| {
            stage
                .synthetics
                .is_synthetic(grammar.originals[entered.index()])
        }) else {
            break;
        };
        let Some(inner) = bnf
            .productions_of(synthetic)
            .find(|&inner| bnf.rhs(inner)[0] != synthetic.into() && begins(bnf.rhs(inner)[0]))
        else {
            break;
        };
        production = inner;
        symbol = Some(bnf.rhs(inner)[0]);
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
