//! Removes the conflicts that only the notation causes, by inlining. A group has to be reduced at a
//! point where the same symbols, written out, need no reduction. The same holds for a rule that
//! ends with a list, compared with a left-recursive rule.

use super::{LrTable, build};
use crate::bnf::SymbolId;
use crate::bnf::ids::{NonTerminalId, ProductionId};
use crate::compile::lr::conflict::LrAction;
use crate::compile::maps::IndexSet;
use crate::compile::plan::{BackEnd, Defaults};
use crate::compile::stage::Stage;

/// Writing a group out can bring one around it into conflict. This many rounds are tried.
const MOST_ROUNDS: usize = 6;

/// The nonterminals in the conflicts of `built` whose end could be put off.
pub(crate) fn candidates(
    LrTable {
        items,
        state_actions,
        ..
    }: &LrTable<'_>,
) -> Option<Vec<NonTerminalId>> {
    let is_synthetic = |nonterminal: NonTerminalId| {
        items
            .stage
            .synthetics
            .is_synthetic(items.original(nonterminal))
    };
    let is_recursive =
        |lhs: NonTerminalId| items.bnf.symbols_of(lhs).contains(&SymbolId::from(lhs));
    let can_wait = |&production: &ProductionId| {
        let lhs = items.bnf.lhs(production);
        let last = items
            .bnf
            .rhs(production)
            .last()
            .and_then(|last| last.nonterminal());
        !is_recursive(lhs)
            && (is_synthetic(lhs)
                || last.is_some_and(|last| is_synthetic(last) && is_recursive(last)))
    };
    let mut found: IndexSet<NonTerminalId> = IndexSet::default();
    for conflict in state_actions.unresolved() {
        let sides = [LrAction::Reduce(conflict.production), conflict.rival]
            .map(|action| action.production().filter(can_wait));
        // A conflict that nothing here can take away makes the whole attempt useless.
        sides.iter().find_map(|&side| side)?;
        for production in sides.into_iter().flatten() {
            found.insert(items.original(items.bnf.lhs(production)));
        }
    }
    Some(found.iter().copied().collect())
}

/// Inlines the `chosen` nonterminals, and then more, until `stage` has no conflict. It gives `None`
/// if that fails.
pub(crate) fn without_conflicts<'a>(
    mut stage: Stage<'a>,
    mut chosen: Vec<NonTerminalId>,
    defaults: Defaults,
) -> Option<Stage<'a>> {
    for _ in 0..MOST_ROUNDS {
        stage = stage.inlined(&chosen)?;
        chosen = candidates(&build(&stage, BackEnd::ShiftReduce(defaults)).ok()?)?;
        if chosen.is_empty() {
            return Some(stage);
        }
    }
    None
}
