//! Takes a unit production `A:: B` away by writing `B` where `A` is used, instead of copying `B`
//! into `A`.
//!
//! When `B` is a list of 400 keywords and `A` is used three times, that is 3 productions instead of
//! 400. `A` then derives less than it did, but every start derives the same. Both steps are linear.

use super::inline::substitute;
use super::marked::{Marked, MarkedProduction, MarkedSymbol};
use crate::bnf::Bnf;
use crate::bnf::ids::NonTerminalId;
use crate::compile::analysis::derives;
use crate::util::graph::Components;

/// A place on a right-hand side: `production` counts within the productions of `user`.
#[derive(Clone, Copy)]
struct Occurrence {
    user: usize,
    production: usize,
    dot: usize,
}

/// Replaces each use of a nonterminal whose only production is a unit.
pub(super) fn aliases(grammar: &mut Marked) {
    let order = Components::find(&grammar.graph(MarkedProduction::unit)).members;
    let Marked { rules, markers } = grammar;
    // For each alias, a unit production to where its chain ends.
    let mut shortcuts: Vec<Option<MarkedProduction>> = vec![None; rules.len()];
    for alias in order.items().iter().map(|&alias| alias as usize) {
        if let [only] = rules[alias].as_slice()
            && let Some(next) = only.unit()
        {
            let mut shortcut = only.clone();
            if let Some(onward) = &shortcuts[next.index()] {
                substitute(&mut shortcut, 0, onward, markers);
            }
            shortcuts[alias] = Some(shortcut);
        }
    }
    for production in rules.iter_mut().flatten() {
        for dot in 0..production.steps.len() {
            if let Some(shortcut) = production.steps[dot]
                .symbol
                .nonterminal()
                .and_then(|used| shortcuts[used.index()].as_ref())
            {
                substitute(production, dot, shortcut, markers);
            }
        }
    }
}

/// In a binarised grammar, bypasses each unit whose target has far more productions than its rule
/// has uses. It at most doubles the grammar.
pub(super) fn heavy_units(grammar: &mut Marked, starts: &[NonTerminalId]) {
    let order = Components::find(&grammar.graph(MarkedProduction::unit)).members;
    let Marked { rules, markers } = grammar;
    // About how many productions each nonterminal would have with its units copied out.
    let mut weights: Vec<usize> = vec![0; rules.len()];
    // By nonterminal, the places where it is used.
    let mut uses: Vec<Vec<Occurrence>> = vec![Vec::new(); rules.len()];
    let note_uses =
        |uses: &mut [Vec<Occurrence>], lhs: usize, index: usize, production: &MarkedProduction| {
            for (dot, MarkedSymbol { symbol, .. }) in production
                .steps
                .iter()
                .enumerate()
                .filter(|(_, MarkedSymbol { symbol, .. })| !symbol.is_terminal())
            {
                uses[symbol.index()].push(Occurrence {
                    user: lhs,
                    production: index,
                    dot,
                });
            }
        };
    for lhs in order.items().iter().map(|&lhs| lhs as usize) {
        for (index, production) in rules[lhs].iter().enumerate() {
            weights[lhs] = weights[lhs]
                .saturating_add(production.unit().map_or(1, |next| weights[next.index()]));
            note_uses(&mut uses, lhs, index, production);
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
            // An estimate of the new productions. It is doubled, since one may use the rule twice.
            let cost = 2 * uses[lhs].len();
            let is_heavy = |next: NonTerminalId| {
                next.index() != lhs && weights[next.index()] > cost && cost <= budget
            };
            if !rules[lhs][index].unit().is_some_and(is_heavy) {
                continue;
            }
            let unit = MarkedProduction {
                steps: std::mem::take(&mut rules[lhs][index].steps),
                ..rules[lhs][index]
            };
            let mut next = 0;
            while let Some(&Occurrence {
                user,
                production: at,
                dot,
            }) = uses[lhs].get(next)
            {
                next += 1;
                let mut copy = rules[user][at].clone();
                if !copy.steps.is_empty() {
                    substitute(&mut copy, dot, &unit, markers);
                    note_uses(&mut uses, user, rules[user].len(), &copy);
                    rules[user].push(copy);
                    budget = budget.saturating_sub(1);
                }
            }
        }
    }
    drop_useless(rules);
}

/// Drops the productions that were taken away, and those that need a nonterminal which now derives
/// nothing.
fn drop_useless(rules: &mut [Vec<MarkedProduction>]) {
    let mut bnf = Bnf::with_capacity(0, 0);
    for productions in rules.iter_mut() {
        productions.retain(|production| !production.steps.is_empty());
        for production in productions.iter() {
            for &MarkedSymbol { symbol, .. } in &production.steps {
                bnf.rhs.push(symbol);
            }
            bnf.close_production();
        }
        bnf.close_nonterminal();
    }
    let productive = derives::productive(&bnf);
    for productions in rules {
        productions.retain(|production| {
            production
                .nonterminals()
                .all(|used| productive[used.index()])
        });
    }
}

#[cfg(test)]
mod tests {
    use crate::compile::stage::Rewrite;
    use crate::compile::worked;

    #[test]
    fn a_rule_that_only_renames_another_is_passed_over() {
        assert_eq!(
            worked::rewritten("s:: a a ; a:: b ; b:: x | y", Rewrite::Cnf),
            "s:: b b ; b:: x | y"
        );
    }
}
