//! Chomsky normal form: every production is one terminal or two nonterminals.
//!
//! Only the last step, removing units, is more than linear: it copies a nonterminal's productions
//! to each one that derives it alone. So the steps before it leave it little to copy: long
//! productions are binarised with one production for each distinct first symbol, and `bypass` takes
//! away the units that are cheaper to expand elsewhere.

use std::collections::VecDeque;

use super::bypass;
use super::marked::{Mark, Marked, MarkedProduction, MarkedSymbol};
use super::units::{self, Units};
use crate::compile::limits::Overflow;
use crate::compile::lower::helpers::Helpers;
use crate::compile::maps::IndexMap;
use crate::runtime::bnf::SymbolId;
use crate::runtime::ids::NonTerminalId;

pub(crate) fn normalise(
    grammar: &mut Marked,
    helpers: &mut Helpers,
    starts: &[NonTerminalId],
) -> Result<(), Overflow> {
    bypass::aliases(grammar);
    let mut binariser = Binariser {
        rules: &mut grammar.rules,
        helpers,
        shared: IndexMap::default(),
    };
    for lhs in (0..binariser.rules.len()).map(NonTerminalId::new) {
        binariser.binarise(lhs)?;
    }
    bypass::heavy_units(grammar, starts);
    units::remove(grammar, starts, Units::All)
}

struct Binariser<'a> {
    rules: &'a mut Vec<Vec<MarkedProduction>>,
    helpers: &'a mut Helpers,
    /// Each helper that has a single production, found by that production's right-hand side.
    shared: IndexMap<Vec<MarkedSymbol>, NonTerminalId>,
}

impl Binariser<'_> {
    fn new_helper(&mut self, like: &MarkedProduction) -> Result<NonTerminalId, Overflow> {
        self.rules.push(Vec::new());
        self.helpers.add(like.rule()).map_err(|overflow| Overflow {
            way_out: "do without `cnf`, or divide the grammar into several modules",
            ..overflow
        })
    }

    fn shared_helper(
        &mut self,
        steps: Vec<MarkedSymbol>,
        like: &MarkedProduction,
    ) -> Result<SymbolId, Overflow> {
        if let Some(&known) = self.shared.get(&steps) {
            return Ok(known.into());
        }
        let helper = self.new_helper(like)?;
        self.shared.insert(steps.clone(), helper);
        self.rules[helper.index()].push(MarkedProduction {
            source: like.source,
            lead: Mark::NONE,
            steps,
        });
        Ok(helper.into())
    }

    fn binarise(&mut self, lhs: NonTerminalId) -> Result<(), Overflow> {
        let mut productions = std::mem::take(&mut self.rules[lhs.index()]);
        for production in productions
            .iter_mut()
            .filter(|production| production.steps.len() > 1)
        {
            for at in 0..production.steps.len() {
                if production.steps[at].symbol.is_terminal() {
                    production.steps[at].symbol = self.shared_helper(
                        vec![MarkedSymbol::bare(production.steps[at].symbol)],
                        production,
                    )?;
                }
            }
        }
        // Each job is a nonterminal and its productions, of which the first `done` symbols are
        // already accounted for.
        let mut jobs: VecDeque<(NonTerminalId, usize, Vec<MarkedProduction>)> =
            VecDeque::from([(lhs, 0, productions)]);
        while let Some((lhs, done, productions)) = jobs.pop_front() {
            let mut groups: Vec<Vec<MarkedProduction>> = Vec::new();
            let mut group_of: IndexMap<(Mark, MarkedSymbol), usize> = IndexMap::default();
            for production in productions {
                let is_long = production.steps.len() - done > 2;
                let group = if is_long {
                    *group_of.get_or_insert((production.lead, production.steps[done]), groups.len())
                } else {
                    groups.len()
                };
                if group == groups.len() {
                    groups.push(Vec::new());
                }
                groups[group].push(production);
            }
            for mut group in groups {
                let source = group[0].source;
                let lead = group[0].lead;
                let steps = if let [only] = group.as_slice() {
                    self.fold_tail(only, done)?
                } else {
                    let first = group[0].steps[done];
                    let helper = self.new_helper(&group[0])?;
                    group
                        .iter_mut()
                        .for_each(|production| production.lead = Mark::NONE);
                    jobs.push_back((helper, done + 1, group));
                    vec![first, MarkedSymbol::bare(helper.into())]
                };
                self.rules[lhs.index()].push(MarkedProduction {
                    source,
                    lead,
                    steps,
                });
            }
        }
        Ok(())
    }

    /// The steps of `production` from `start` on, as at most two. The last mark stays outside the
    /// helpers, so they are shared.
    fn fold_tail(
        &mut self,
        production: &MarkedProduction,
        start: usize,
    ) -> Result<Vec<MarkedSymbol>, Overflow> {
        let [first, middle @ .., last] = &production.steps[start..] else {
            return Ok(production.steps[start..].to_vec());
        };
        let mut tail = last.symbol;
        for &step in middle.iter().rev() {
            tail = self.shared_helper(vec![step, MarkedSymbol::bare(tail)], production)?;
        }
        Ok(vec![
            *first,
            MarkedSymbol {
                symbol: tail,
                mark: last.mark,
            },
        ])
    }
}

#[cfg(test)]
mod tests {
    use crate::compile::stage::Rewrite;
    use crate::compile::worked;

    #[test]
    fn terminals_get_helpers_and_long_productions_are_halved() {
        assert_eq!(
            worked::rewritten("s:: x s y | z", Rewrite::Cnf),
            "s:: h1 h3 | z ; h1:: x ; h2:: y ; h3:: s h2"
        );
    }
}
