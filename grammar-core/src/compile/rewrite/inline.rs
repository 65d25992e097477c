//! Writes the productions of a nonterminal out in those that use it, so that a shift-reduce parser
//! no longer has to decide where it ends.

use super::marked::{Marked, MarkedProduction, MarkerPairs};
use crate::bnf::SymbolId;
use crate::bnf::ids::NonTerminalId;
use crate::compile::maps::IndexSet;

/// The productions that one call may add.
const MOST_COPIES: usize = 1 << 12;

/// Replaces the symbol at `dot` by the right-hand side of `inner`.
pub(super) fn substitute(
    production: &mut MarkedProduction,
    dot: usize,
    inner: &MarkedProduction,
    markers: &mut MarkerPairs,
) {
    let before = if dot == 0 {
        &mut production.lead
    } else {
        &mut production.steps[dot - 1].marker
    };
    *before = markers.join(*before, inner.lead);
    let after = production.steps[dot].marker;
    production
        .steps
        .splice(dot..=dot, inner.steps.iter().copied());
    let last = &mut production.steps[dot + inner.steps.len() - 1].marker;
    *last = markers.join(*last, after);
}

/// Writes out each of `chosen` that does not use itself. It gives `None` if that takes too many
/// copies, or if it makes two productions equal, which would hide an ambiguity.
pub(crate) fn inline(
    Marked { rules, markers }: &mut Marked,
    chosen: &[NonTerminalId],
) -> Option<()> {
    let mut copies_left = MOST_COPIES;
    for &inlined in chosen {
        let uses_it =
            |production: &MarkedProduction| production.nonterminals().any(|used| used == inlined);
        let inner = rules[inlined.index()].clone();
        if inner.iter().any(uses_it) {
            continue;
        }
        for productions in rules
            .iter_mut()
            .filter(|productions| productions.iter().any(uses_it))
        {
            let mut pending: Vec<MarkedProduction> = productions.drain(..).rev().collect();
            let mut distinct: IndexSet<Vec<SymbolId>> = IndexSet::default();
            while let Some(production) = pending.pop() {
                let Some(dot) = production
                    .steps
                    .iter()
                    .position(|step| step.symbol == inlined.into())
                else {
                    distinct
                        .insert(production.steps.iter().map(|step| step.symbol).collect())
                        .then_some(())?;
                    productions.push(production);
                    continue;
                };
                copies_left = copies_left.checked_sub(inner.len())?;
                for inner in inner.iter().rev() {
                    let mut copy = production.clone();
                    substitute(&mut copy, dot, inner, markers);
                    pending.push(copy);
                }
            }
        }
    }
    Some(())
}
