//! A clash in written terms, and whether `greedy` settles it.

use super::Prediction;
use super::clashes::Clash;
use super::trie::{Choice, ChoiceKind};
use crate::compile::lower::plain::Precedence;
use crate::compile::stage::Stage;
use crate::runtime::bnf::SymbolId;
use crate::runtime::ids::{NonTerminalId, ProductionId, RuleId, TerminalId};

/// A choice in written terms.
#[derive(Clone, Copy)]
pub(crate) struct Side {
    pub(crate) rule: RuleId,
    /// The terminal or written rule to go on with, or `None` to finish.
    pub(crate) symbol: Option<SymbolId>,
}

/// A clash that no level settles.
#[derive(Clone, Copy)]
pub(crate) struct Conflict<'a> {
    pub(crate) clash: &'a Clash,
    pub(crate) first: Side,
    pub(crate) second: Side,
    pub(crate) nonterminal: NonTerminalId,
    pub(crate) prefix: &'a [SymbolId],
}

impl<'a> Conflict<'a> {
    pub(super) fn new(stage: &Stage<'_>, prediction: &'a Prediction, clash: &'a Clash) -> Self {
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
    pub(crate) fn is_settled(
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
        let written = stage.provenance(prediction.grammar.sources[production.index()]);
        let lost_level = prediction.grammar.levels[production.index()].is_none()
            && written.precedence != Precedence::None
            && !written.borrows_level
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
    let begins = |symbol: SymbolId| {
        trie.first(symbol, &stage.sets.pool)
            .contains(terminal.index())
    };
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
        let Some(helper) = symbol.and_then(SymbolId::nonterminal).filter(|entered| {
            stage
                .helpers
                .is_synthetic(grammar.originals[entered.index()])
        }) else {
            break;
        };
        let Some(inner) = bnf
            .productions_of(helper)
            .find(|&inner| bnf.rhs(inner)[0] != helper.into() && begins(bnf.rhs(inner)[0]))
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
