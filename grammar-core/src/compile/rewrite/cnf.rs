//! Chomsky normal form: every production is one terminal or two nonterminals.
//!
//! Only the last step, removing units, is more than linear: it copies a nonterminal's productions
//! to each one that derives it alone. So the steps before it leave it little to copy: long
//! productions are binarised with one production for each distinct first symbol, and `bypass` takes
//! away the units that are cheaper to expand elsewhere.

use std::collections::VecDeque;

use super::bypass;
use super::marked::{Marked, MarkedProduction, MarkedSymbol, Marker};
use super::units::{self, Units};
use crate::bnf::SymbolId;
use crate::bnf::ids::NonTerminalId;
use crate::compile::limits::Overflow;
use crate::compile::lower::synthetics::Synthetics;
use crate::compile::maps::IndexMap;

pub(crate) fn normalise(
    grammar: &mut Marked,
    synthetics: &mut Synthetics,
    starts: &[NonTerminalId],
) -> Result<(), Overflow> {
    bypass::aliases(grammar);
    let mut binariser = Binariser {
        rules: &mut grammar.rules,
        synthetics,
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
    synthetics: &'a mut Synthetics,
    /// Each synthetic nonterminal that has a single production, found by that production's
    /// right-hand side.
    shared: IndexMap<Vec<MarkedSymbol>, NonTerminalId>,
}

impl Binariser<'_> {
    fn new_synthetic(&mut self, like: &MarkedProduction) -> Result<NonTerminalId, Overflow> {
        self.rules.push(Vec::new());
        self.synthetics
            .add(like.rule())
            .map_err(|overflow| Overflow {
                advice: "do without `cnf`, or divide the grammar into several modules",
                ..overflow
            })
    }

    fn shared_synthetic(
        &mut self,
        steps: Vec<MarkedSymbol>,
        like: &MarkedProduction,
    ) -> Result<SymbolId, Overflow> {
        if let Some(&known) = self.shared.get(&steps) {
            return Ok(known.into());
        }
        let synthetic = self.new_synthetic(like)?;
        self.shared.insert(steps.clone(), synthetic);
        self.rules[synthetic.index()].push(MarkedProduction {
            source: like.source,
            lead: Marker::NONE,
            steps,
        });
        Ok(synthetic.into())
    }

    fn binarise(&mut self, lhs: NonTerminalId) -> Result<(), Overflow> {
        let mut productions = std::mem::take(&mut self.rules[lhs.index()]);
        for production in productions
            .iter_mut()
            .filter(|production| production.steps.len() > 1)
        {
            for at in 0..production.steps.len() {
                if production.steps[at].symbol.is_terminal() {
                    production.steps[at].symbol = self.shared_synthetic(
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
            let mut group_of: IndexMap<(Marker, MarkedSymbol), usize> = IndexMap::default();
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
                    let synthetic = self.new_synthetic(&group[0])?;
                    for production in &mut group {
                        production.lead = Marker::NONE;
                    }
                    jobs.push_back((synthetic, done + 1, group));
                    vec![first, MarkedSymbol::bare(synthetic.into())]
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

    /// The steps of `production` from `start` on, as at most two. The last marker stays outside the
    /// synthetic nonterminals, so they are shared.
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
            tail = self.shared_synthetic(vec![step, MarkedSymbol::bare(tail)], production)?;
        }
        Ok(vec![
            *first,
            MarkedSymbol {
                symbol: tail,
                marker: last.marker,
            },
        ])
    }
}

#[cfg(test)]
mod tests {
    use crate::compile::stage::Rewrite;
    use crate::compile::worked;

    #[test]
    fn terminals_get_synthetics_and_long_productions_are_halved() {
        assert_eq!(
            worked::rewritten("s:: x s y | z", Rewrite::Cnf),
            "s:: h1 h3 | z ; h1:: x ; h2:: y ; h3:: s h2"
        );
    }
}
