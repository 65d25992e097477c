//! What the ready parser needs to know of each state for syntax errors and suggestions.

use crate::bnf::ids::NonTerminalId;
use crate::compile::lr::automaton::Automaton;
use crate::compile::lr::items::{Items, LrItem};

use crate::tables::layout::exit::Exit;
use crate::util::rows::Rows;

/// By state: the items through which error recovery may leave it.
///
/// An item with two symbols before its dot shortens the stack, so the one that is quickest to
/// finish is all that a state needs. Failing that, it needs one for each nonterminal, since the
/// state below decides which of them leads anywhere. A state that is inside a root has none, as
/// there is nothing to complete.
pub(super) fn exits(items: &Items<'_>, automaton: &Automaton) -> Rows<u32> {
    let shortest = items.stage.shortest();
    // By item: the fewest tokens that complete it.
    let mut remaining: Vec<u64> = vec![0; items.next.len()];
    for item in (0..remaining.len()).rev() {
        remaining[item] = items.next[item].map_or(0, |next| {
            shortest
                .length(items.original_symbol(next))
                .saturating_add(remaining[item + 1])
        });
    }
    let mut exits: Rows<u32> = Rows::new();
    for state in automaton.states() {
        let kernel = automaton.kernel(state);
        let quickest = |items_of: &mut dyn Iterator<Item = LrItem>| {
            items_of.min_by_key(|&item| remaining[item as usize])
        };
        let mut add = |item: LrItem| {
            exits.extend(
                &Exit {
                    target: items.production(item).0,
                    dot: items.dot(item) as u32,
                }
                .pack(),
            )
        };
        if !items.is_root(items.production(kernel[kernel.len() - 1])) {
            match quickest(&mut kernel.iter().copied().filter(|&item| items.dot(item) > 1)) {
                Some(item) => add(item),
                None => kernel
                    .chunk_by(|&left, &right| items.lhs(left) == items.lhs(right))
                    .filter(|run| items.next[run[0] as usize - 1] != Some(items.lhs(run[0]).into()))
                    .filter_map(|run| quickest(&mut run.iter().copied()))
                    .for_each(add),
            }
        }
        exits.close_row();
    }
    exits
}

/// By state: the nonterminals after the dots of its kernel items.
pub(super) fn awaited(items: &Items<'_>, automaton: &Automaton) -> Rows<NonTerminalId> {
    let mut awaited: Rows<NonTerminalId> = Rows::new();
    for state in automaton.states() {
        for &item in automaton.kernel(state) {
            if let Some(next) = items.next[item as usize].and_then(|symbol| symbol.nonterminal())
                && !awaited.open_row().contains(&items.original(next))
            {
                awaited.push(items.original(next));
            }
        }
        awaited.close_row();
    }
    awaited
}

/// By state: the described rules that can begin in it. There are no rows if no rule is described.
pub(super) fn beginnings(items: &Items<'_>, automaton: &Automaton) -> Rows<NonTerminalId> {
    let stage = items.stage;
    let mut beginnings: Rows<NonTerminalId> = Rows::new();
    if stage
        .resolved
        .nonterminals
        .iter()
        .any(|rule| rule.description().is_some())
    {
        for state in automaton.states() {
            let rules = automaton
                .closure(state)
                .nonterminals
                .iter()
                .map(|&part| items.original(NonTerminalId(part)));
            for rule in
                rules.filter(|&rule| stage.synthetics.description(stage.resolved, rule).is_some())
            {
                beginnings.push(rule);
            }
            beginnings.close_row();
        }
    }
    beginnings
}
