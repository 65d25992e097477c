//! Removes unit productions, `A:: B`: `A` gets a copy of every other production that it reaches
//! through them.
//!
//! Only a nonterminal that is still used afterwards is searched from, and a search stops at one
//! that is already done and takes its result, so a long chain costs linear time. The output can be
//! quadratic: a lower bound on it is checked first, and then it is counted as small references
//! before any production is copied.

use std::collections::VecDeque;

use super::marked::{Marked, MarkedProduction, MarkedSymbol, Marker};
use crate::bnf::SymbolId;
use crate::bnf::ids::NonTerminalId;
use crate::compile::limits::{self, Overflow, Tally};
use crate::util::graph::Components;
use crate::util::hash::RowIndex;
use crate::util::rows::Rows;

/// Which unit productions to remove.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Units {
    All,
    /// Those that lie on a cycle of unit productions.
    Cyclic,
}

/// A production that stays, with the markers of the unit productions that lead to it.
#[derive(Clone, Copy)]
struct Inherited {
    /// Its index among all that stay.
    production: u32,
    lead: Marker,
    trail: Marker,
}

const ADVICE: &str = "do without `remove_units` and `cnf`, or shorten the chains of rules that \
                       have one nonterminal as an alternative";

pub(crate) fn remove(
    grammar: &mut Marked,
    starts: &[NonTerminalId],
    which: Units,
) -> Result<(), Overflow> {
    let count = grammar.rules.len();
    let components = Components::find(&grammar.graph(MarkedProduction::unit));
    let removed = |lhs: usize, production: &MarkedProduction| {
        production
            .unit()
            .filter(|next| which == Units::All || components.of[lhs] == components.of[next.index()])
    };

    let mut is_used: Vec<bool> = vec![false; count];
    for start in starts {
        is_used[start.index()] = true;
    }
    // The productions that stay, with an index for each distinct right-hand side.
    let mut staying: Vec<(&MarkedProduction, usize)> = Vec::new();
    let mut own: Rows<Inherited> = Rows::new();
    let mut sides: Rows<SymbolId> = Rows::new();
    let mut distinct: RowIndex = RowIndex::default();
    let mut units: Rows<(NonTerminalId, &MarkedProduction)> = Rows::new();
    for (lhs, productions) in grammar.rules.iter().enumerate() {
        for production in productions {
            if let Some(next) = removed(lhs, production) {
                units.push((next, production));
                continue;
            }
            for used in production.nonterminals() {
                is_used[used.index()] = true;
            }
            for &MarkedSymbol { symbol, .. } in &production.steps {
                sides.push(symbol);
            }
            own.push(Inherited {
                production: staying.len() as u32,
                lead: Marker::NONE,
                trail: Marker::NONE,
            });
            staying.push((
                production,
                distinct
                    .find_or_add(&sides, |symbol| symbol.0)
                    .unwrap_or(sides.len()),
            ));
            sides.close_row();
        }
        own.close_row();
        units.close_row();
    }

    // A lower bound on the output: a production with a unique right-hand side is never dropped as a
    // duplicate, so it is copied to every rule above it in a chain of units.
    let mut side_counts: Vec<usize> = vec![0; sides.len()];
    for &(_, side) in &staying {
        side_counts[side] += 1;
    }
    let mut fewest: Vec<u64> = vec![0; count];
    let mut total: Tally = Tally::new();
    for lhs in components.members.items().iter().map(|&lhs| lhs as usize) {
        let below = units[lhs]
            .iter()
            .map(|(next, _)| fewest[next.index()])
            .max()
            .unwrap_or(0);
        let unique = own[lhs]
            .iter()
            .filter(|inner| side_counts[staying[inner.production as usize].1] == 1);
        fewest[lhs] = below + unique.count() as u64;
        if let Some(first) = grammar.rules[lhs].first().filter(|_| is_used[lhs]) {
            total.add(fewest[lhs], first.rule());
        }
    }
    total.check(limits::PRODUCTIONS, ADVICE)?;

    let markers = &mut grammar.markers;
    let mut done: Vec<Option<Vec<Inherited>>> = vec![None; count];
    // The last search that met each nonterminal, and each right-hand side.
    let mut met: Vec<usize> = vec![usize::MAX; count];
    let mut met_side: Vec<usize> = vec![usize::MAX; sides.len()];
    let mut steps: usize = 0;
    let mut productions: usize = 0;
    let mut symbols: usize = 0;
    for lhs in components
        .members
        .items()
        .iter()
        .map(|&lhs| lhs as usize)
        .filter(|&lhs| is_used[lhs])
    {
        let mut result: Vec<Inherited> = Vec::new();
        let mut queue: VecDeque<(usize, Marker, Marker)> =
            VecDeque::from([(lhs, Marker::NONE, Marker::NONE)]);
        met[lhs] = lhs;
        while let Some((current, lead, trail)) = queue.pop_front() {
            let (found, onward) = done[current]
                .as_deref()
                .map_or((&own[current], &units[current]), |all| (all, &[]));
            // Slices and a `while` loop halve the time that the unoptimised macro takes to reach a
            // limit.
            let mut rest = found;
            let staying = staying.as_slice();
            let met_side = met_side.as_mut_slice();
            while let [inner, others @ ..] = rest {
                let (production, side) = staying[inner.production as usize];
                if met_side[side] != lhs {
                    met_side[side] = lhs;
                    let lead = markers.join(lead, inner.lead);
                    let trail = markers.join(inner.trail, trail);
                    result.push(Inherited {
                        lead,
                        trail,
                        ..*inner
                    });
                    symbols += production.steps.len();
                }
                rest = others;
            }
            for &(next, unit) in onward {
                if std::mem::replace(&mut met[next.index()], lhs) != lhs {
                    queue.push_back((
                        next.index(),
                        markers.join(lead, unit.lead),
                        markers.join(unit.steps[0].marker, trail),
                    ));
                }
            }
            steps += found.len() + onward.len();
        }
        productions += result.len();
        if let Some(rule) = grammar.rules[lhs].first().map(MarkedProduction::rule) {
            limits::PRODUCTIONS.check_at(productions, rule, ADVICE)?;
            limits::RHS_SYMBOLS.check_at(symbols, rule, ADVICE)?;
            limits::UNIT_STEPS.check_at(steps, rule, ADVICE)?;
        }
        done[lhs] = Some(result);
    }

    let mut copy = |Inherited {
                        production,
                        lead,
                        trail,
                    }| {
        let mut copy: MarkedProduction = staying[production as usize].0.clone();
        copy.lead = markers.join(lead, copy.lead);
        copy.end_with(trail, markers);
        copy
    };
    grammar.rules = done
        .into_iter()
        .map(|result| result.into_iter().flatten().map(&mut copy).collect())
        .collect();
    Ok(())
}

#[cfg(test)]
mod tests {
    use crate::compile::stage::Rewrite;
    use crate::compile::worked;

    #[test]
    fn a_rule_inherits_what_it_reaches_through_units() {
        assert_eq!(
            worked::rewritten("s:: a | x ; a:: b ; b:: y z", Rewrite::Units),
            "s:: x | y z"
        );
    }
}
