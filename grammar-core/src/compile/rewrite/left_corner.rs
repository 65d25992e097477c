//! Removes left recursion with the left-corner transform, on the left-recursive rules only (after
//! Moore, 2000).
//!
//! In an ε-free grammar no recursion hides behind a nullable symbol, so the left-recursive rules
//! are the cycles of "begins with". For a member `A` of such a component, the synthetic nonterminal
//! `A-X` derives what is left of an `A` once an `X` has been read at its start. A production `B:: X
//! rest` of the component becomes `A-X:: rest A-B` if `X` is a member, and `A:: X rest A-B` if not;
//! where `B` can be the whole `A`, there is also a copy without `A-B`.
//!
//! Tokens and markers keep their order, so trees still lean left. A component of p productions,
//! with k members that are used from elsewhere, gives at most 2kp productions; bundling alike
//! productions behind a synthetic nonterminal first makes p small.

use super::marked::{Marked, MarkedProduction, MarkedSymbol, Marker};
use super::units::{self, Units};
use crate::bnf::ids::NonTerminalId;
use crate::compile::limits::{self, Overflow, Tally};
use crate::compile::lower::synthetics::Synthetics;
use crate::compile::maps::IndexMap;
use crate::util::graph::Components;

const ADVICE: &str =
    "do without `remove_left_recursion`, or let fewer rules begin with one another";

/// Whether to put alike productions behind a synthetic nonterminal before they are copied.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Bundling {
    WhereSmaller,
    /// This is for prediction, since a synthetic nonterminal could hide a prefix that it has to
    /// share.
    Never,
}

/// Bundling must save this many productions, so that a small grammar gets the textbook result.
const WORTH_A_SYNTHETIC: usize = 4;

/// Removes left recursion. A rule that is marked in `operator_rules` stays as it is, if all its
/// left recursion is direct.
pub(crate) fn remove_left_recursion(
    grammar: &mut Marked,
    synthetics: &mut Synthetics,
    starts: &[NonTerminalId],
    bundling: Bundling,
    operator_rules: &[bool],
) -> Result<(), Overflow> {
    // A cycle of unit productions would come back as a cycle of synthetic nonterminals.
    units::remove(grammar, starts, Units::Cyclic)?;
    let graph = grammar.graph(|production| production.steps[0].symbol.nonterminal());
    let components = Components::find(&graph);

    let mut is_used: Vec<bool> = vec![false; graph.len()];
    for start in starts {
        is_used[start.index()] = true;
    }
    for (lhs, productions) in grammar.rules.iter().enumerate() {
        for (dot, MarkedSymbol { symbol, .. }) in productions
            .iter()
            .flat_map(|production| production.steps.iter().enumerate())
        {
            if !symbol.is_terminal()
                && (dot > 0 || components.of[symbol.index()] != components.of[lhs])
            {
                is_used[symbol.index()] = true;
            }
        }
    }
    let mut recursive: Vec<(Component, Vec<NonTerminalId>)> = Vec::new();
    let mut productions = Tally::new();
    let mut symbols = Tally::new();
    let mut new_synthetics = 0;
    for members in (0..components.members.len()).map(|component| &components.members[component]) {
        let is_kept = members.len() == 1 && operator_rules.get(members[0] as usize) == Some(&true);
        if is_kept || !components.is_cyclic(&graph, members[0] as usize) {
            continue;
        }
        let mut members: Vec<NonTerminalId> = members
            .iter()
            .map(|&member| NonTerminalId(member))
            .collect();
        members.sort();
        let old: Vec<Vec<MarkedProduction>> = members
            .iter()
            .map(|member| std::mem::take(&mut grammar.rules[member.index()]))
            .collect();
        let mut component = Component {
            places: members.iter().copied().zip(0..).collect(),
            old,
        };
        let goals: Vec<NonTerminalId> = members
            .iter()
            .copied()
            .filter(|member| is_used[member.index()])
            .collect();
        if bundling == Bundling::WhereSmaller {
            for (place, member) in members.iter().enumerate() {
                component.bundle(
                    place,
                    goals.len() + usize::from(is_used[member.index()]),
                    grammar,
                    synthetics,
                )?;
            }
        }
        let copies = 2 * goals.len() as u64;
        let rule = component.old[0][0].rule();
        productions.add(copies * component.old.iter().flatten().count() as u64, rule);
        symbols.add(
            copies
                * component
                    .old
                    .iter()
                    .flatten()
                    .map(|production| production.steps.len() as u64 + 1)
                    .sum::<u64>(),
            rule,
        );
        new_synthetics += goals.len() * members.len();
        synthetics
            .check_room(new_synthetics, rule)
            .map_err(|overflow| Overflow {
                advice: ADVICE,
                ..overflow
            })?;
        recursive.push((component, goals));
    }
    productions.check(limits::PRODUCTIONS, ADVICE)?;
    symbols.check(limits::RHS_SYMBOLS, ADVICE)?;
    for (component, goals) in recursive {
        goals
            .into_iter()
            .try_for_each(|goal| component.transform(goal, grammar, synthetics))?;
    }
    Ok(())
}

/// Rules that can begin with one another.
struct Component {
    /// The index of each member in `old`.
    places: IndexMap<NonTerminalId, usize>,
    old: Vec<Vec<MarkedProduction>>,
}

impl Component {
    /// The left corner of `production`: the member of the component that it begins with, if it
    /// begins with one.
    fn corner(&self, production: &MarkedProduction) -> Option<usize> {
        self.places
            .get(&production.steps[0].symbol.nonterminal()?)
            .copied()
    }

    /// Merges the productions of a rule that have the same left corner: `A:: B x | B y` becomes
    /// `A:: B H` and `H:: x | y`. The transform is going to make about this many `copies` of each.
    fn bundle(
        &mut self,
        place: usize,
        copies: usize,
        grammar: &mut Marked,
        synthetics: &mut Synthetics,
    ) -> Result<(), Overflow> {
        let mut groups: IndexMap<Option<usize>, Vec<MarkedProduction>> = IndexMap::default();
        for production in std::mem::take(&mut self.old[place]) {
            match self.corner(&production) {
                Some(_) if production.steps.len() == 1 => self.old[place].push(production),
                corner => groups
                    .get_or_insert_with(corner, |_| Vec::new())
                    .push(production),
            }
        }
        let mut groups = groups.into_entries();
        groups.sort_by_key(|&(corner, _)| corner);
        for (corner, mut group) in groups {
            if group.len() * copies < group.len() + copies + WORTH_A_SYNTHETIC {
                self.old[place].append(&mut group);
                continue;
            }
            // So far every marker is at the end of its production, so the corner can be split off.
            let shared = usize::from(corner.is_some());
            let mut bundle = group[0].clone();
            bundle.steps.truncate(shared);
            bundle
                .steps
                .push(MarkedSymbol::bare(synthetics.add(bundle.rule())?.into()));
            for production in &mut group {
                drop(production.steps.drain(..shared));
            }
            grammar.rules.push(group);
            self.old[place].push(bundle);
        }
        Ok(())
    }

    fn transform(
        &self,
        goal: NonTerminalId,
        grammar: &mut Marked,
        synthetics: &mut Synthetics,
    ) -> Result<(), Overflow> {
        let Marked { rules, markers } = grammar;
        let goal_place = self.places[&goal];
        // For each member that can be the whole goal: the markers of the unit productions up from
        // it.
        let mut endings: Vec<Option<Marker>> = vec![None; self.old.len()];
        endings[goal_place] = Some(Marker::NONE);
        let mut pending: Vec<(usize, Marker)> = vec![(goal_place, Marker::NONE)];
        while let Some((member, ending)) = pending.pop() {
            for unit in self.old[member]
                .iter()
                .filter(|production| production.steps.len() == 1)
            {
                if let Some(below) = self.corner(unit).filter(|&below| endings[below].is_none()) {
                    pending.push((
                        below,
                        *endings[below].insert(markers.join(unit.steps[0].marker, ending)),
                    ));
                }
            }
        }

        let rule = self.old[goal_place][0].rule();
        let rests: Vec<NonTerminalId> = self
            .old
            .iter()
            .map(|_| synthetics.add(rule))
            .collect::<Result<_, _>>()?;
        rules.resize(rules.len() + rests.len(), Vec::new());
        for (member, productions) in self.old.iter().enumerate() {
            for production in productions {
                let (lhs, mut new) = match self.corner(production) {
                    Some(corner) => (
                        rests[corner],
                        MarkedProduction {
                            source: production.source,
                            lead: production.steps[0].marker,
                            steps: production.steps[1..].to_vec(),
                        },
                    ),
                    None => (goal, production.clone()),
                };
                if let Some(ending) = endings[member].filter(|_| !new.steps.is_empty()) {
                    let mut last = new.clone();
                    last.end_with(ending, markers);
                    rules[lhs.index()].push(last);
                }
                new.steps.push(MarkedSymbol::bare(rests[member].into()));
                rules[lhs.index()].push(new);
            }
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use crate::compile::stage::Rewrite;
    use crate::compile::worked;

    #[test]
    fn the_recursion_moves_to_the_right_of_a_synthetic() {
        let rewritten = worked::rewritten(
            "e:: e plus n | n",
            Rewrite::LeftRecursion(super::Bundling::Never, &[]),
        );
        assert_eq!(rewritten, "e:: n | n h1 ; h1:: plus n | plus n h1");
    }
}
