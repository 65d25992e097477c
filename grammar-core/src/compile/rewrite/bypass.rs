//! Takes a unit production `A:: B` away by writing `B` where `A` is used, instead of copying `B` into `A`.
//!
//! When `B` is a list of 400 keywords and `A` is used three times, that is 3 productions instead of 400. `A` then
//! derives less than it did, but every start derives the same. Both steps are linear.

use super::marked::{Draft, Mark, Marked, Marks};
use crate::compile::analysis::derives;
use crate::runtime::bnf::{Bnf, Slot};
use crate::runtime::ids::NonTerminalId;
use crate::util::graph::Components;

/// Replaces the symbol at `dot` by the right-hand side of `unit`.
fn substitute(draft: &mut Draft, dot: usize, unit: &Draft, marks: &mut Marks) {
    let before = if dot == 0 { &mut draft.lead } else { &mut draft.steps[dot - 1].1 };
    *before = marks.join(*before, unit.lead);
    let (target, trail): (Slot, Mark) = unit.steps[0];
    draft.steps[dot] = (target, marks.join(trail, draft.steps[dot].1));
}

/// Replaces each use of a nonterminal whose only production is a unit.
pub(super) fn aliases(grammar: &mut Marked) {
    let order = Components::find(&grammar.graph(Draft::unit)).members;
    let Marked { rules, marks } = grammar;
    // For each alias, a unit production to where its chain ends.
    let mut shortcuts: Vec<Option<Draft>> = vec![None; rules.len()];
    for alias in order.items().iter().map(|&alias| alias as usize) {
        if let [only] = rules[alias].as_slice()
            && let Some(next) = only.unit()
        {
            let mut shortcut = only.clone();
            shortcuts[next.index()].iter().for_each(|onward| substitute(&mut shortcut, 0, onward, marks));
            shortcuts[alias] = Some(shortcut);
        }
    }
    for draft in rules.iter_mut().flatten() {
        for dot in 0..draft.steps.len() {
            if let Some(shortcut) = draft.steps[dot].0.nonterminal().and_then(|used| shortcuts[used.index()].as_ref()) {
                substitute(draft, dot, shortcut, marks);
            }
        }
    }
}

/// In a binarised grammar, bypasses each unit whose target has far more productions than its rule has uses. It at most
/// doubles the grammar.
pub(super) fn heavy_units(grammar: &mut Marked, starts: &[NonTerminalId]) {
    let order = Components::find(&grammar.graph(Draft::unit)).members;
    let Marked { rules, marks } = grammar;
    // About how many productions each nonterminal would have with its units copied out.
    let mut weights: Vec<usize> = vec![0; rules.len()];
    // Where each nonterminal is used: the rule, the production and the dot.
    let mut uses: Vec<Vec<(usize, usize, usize)>> = vec![Vec::new(); rules.len()];
    let note_uses = |uses: &mut [Vec<(usize, usize, usize)>], lhs: usize, index: usize, draft: &Draft| {
        for (dot, (slot, _)) in draft.steps.iter().enumerate().filter(|(_, (slot, _))| !slot.is_terminal()) {
            uses[slot.index()].push((lhs, index, dot));
        }
    };
    for lhs in order.items().iter().map(|&lhs| lhs as usize) {
        for (index, draft) in rules[lhs].iter().enumerate() {
            weights[lhs] = weights[lhs].saturating_add(draft.unit().map_or(1, |next| weights[next.index()]));
            note_uses(&mut uses, lhs, index, draft);
        }
    }

    let mut budget: usize = rules.iter().map(Vec::len).sum();
    // A production that is taken away keeps its place until the end, with no symbols.
    for lhs in order
        .items()
        .iter()
        .rev()
        .map(|&lhs| lhs as usize)
        .filter(|&lhs| starts.binary_search(&NonTerminalId::new(lhs)).is_err())
    {
        for index in 0..rules[lhs].len() {
            // A production that uses the rule twice is copied three times.
            let cost = 2 * uses[lhs].len();
            let is_heavy = |next: NonTerminalId| next.index() != lhs && weights[next.index()] > cost && cost <= budget;
            if !rules[lhs][index].unit().is_some_and(is_heavy) {
                continue;
            }
            let unit = Draft { steps: std::mem::take(&mut rules[lhs][index].steps), ..rules[lhs][index] };
            let mut next = 0;
            while let Some(&(user, at, dot)) = uses[lhs].get(next) {
                next += 1;
                let mut copy = rules[user][at].clone();
                if !copy.steps.is_empty() {
                    substitute(&mut copy, dot, &unit, marks);
                    note_uses(&mut uses, user, rules[user].len(), &copy);
                    rules[user].push(copy);
                    budget = budget.saturating_sub(1);
                }
            }
        }
    }
    drop_useless(rules);
}

/// Drops the productions that were taken away, and those that need a nonterminal which now derives nothing.
fn drop_useless(rules: &mut [Vec<Draft>]) {
    let mut bnf = Bnf::with_capacity(0, 0);
    for drafts in rules.iter_mut() {
        drafts.retain(|draft| !draft.steps.is_empty());
        for draft in drafts.iter() {
            draft.steps.iter().for_each(|&(slot, _)| bnf.rhs.push(slot));
            bnf.close_production();
        }
        bnf.close_nonterminal();
    }
    let productive = derives::productive(&bnf);
    for drafts in rules {
        drafts.retain(|draft| draft.nonterminals().all(|used| productive[used.index()]));
    }
}
