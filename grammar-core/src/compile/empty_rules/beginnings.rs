//! Compares two parses that make different empty reductions and then read the same symbol.

use std::rc::Rc;

use super::reductions::{self, MOST_IN_A_ROW};
use super::yacc_actions::{YaccAction, first_difference};
use crate::bnf::SymbolId;
use crate::bnf::ids::{ProductionId, TerminalId};
use crate::compile::lr::policy::Policy;
use crate::compile::maps::{IndexMap, IndexSet};
use crate::compile::stage::Stage;

/// The most derivations that are followed down to their first terminal. Any further one is
/// represented by the empty reductions that it has made so far.
const MOST_PATHS: usize = 1 << 12;

/// The empty reductions with which a symbol begins, and the terminal that comes after them.
type Beginning = (Vec<ProductionId>, TerminalId);

/// Finds the beginnings of each symbol once, and answers each question about them once.
#[derive(Default)]
pub(crate) struct Beginnings {
    by_symbol: IndexMap<SymbolId, Rc<[Beginning]>>,
    /// By emitted production: the empty reductions before its first symbol.
    leading: IndexMap<ProductionId, Vec<ProductionId>>,
    answers: IndexMap<(SymbolId, [Vec<ProductionId>; 2]), bool>,
    /// The work so far, for the caller's budget.
    pub(super) steps: usize,
}

impl Beginnings {
    /// Two parses make their `reductions`, and then both read `next`. Returns whether the first
    /// wins for every way in which `next` can begin.
    pub(super) fn always_wins(
        &mut self,
        policy: &Policy<'_>,
        reductions: [&[ProductionId]; 2],
        next: SymbolId,
    ) -> bool {
        let question = (next, reductions.map(<[_]>::to_vec));
        if let Some(&answer) = self.answers.get(&question) {
            return answer;
        }
        let mut whole = question.1.clone();
        let answer = self
            .of(policy.stage, next)
            .iter()
            .all(|(leading, terminal)| {
                self.steps += 1;
                for (whole, own) in whole.iter_mut().zip(reductions) {
                    whole.truncate(own.len());
                    whole.extend_from_slice(leading);
                }
                let continuations = [
                    (&whole[0][..], YaccAction::Shift),
                    (&whole[1][..], YaccAction::Shift),
                ];
                first_difference(policy, continuations)
                    .is_some_and(|[first, second]| policy.excludes(first, second, *terminal))
            });
        *self.answers.get_or_insert(question, answer)
    }

    pub(crate) fn of(&mut self, stage: &Stage<'_>, symbol: SymbolId) -> Rc<[Beginning]> {
        if let Some(known) = self.by_symbol.get(&symbol) {
            return known.clone();
        }
        let bnf = stage.bnf();
        let mut found: Vec<Beginning> = Vec::new();
        let mut seen = IndexSet::from_iter([(Vec::new(), symbol)]);
        let mut pending: Vec<(Vec<ProductionId>, SymbolId)> = vec![(Vec::new(), symbol)];
        while let Some((earlier, first)) = pending.pop() {
            found.extend(first.terminal().map(|terminal| (earlier.clone(), terminal)));
            let Some(rule) = first.nonterminal() else {
                continue;
            };
            for production in bnf.productions_of(rule) {
                self.steps += 1;
                let mut reductions = earlier.clone();
                if seen.len() < MOST_PATHS {
                    let leading = self
                        .leading
                        .get_or_insert_with(production, |_| reductions::at(stage, production, 0));
                    reductions.extend(leading.iter());
                    reductions.truncate(MOST_IN_A_ROW);
                }
                let next = (reductions, bnf.rhs(production)[0]);
                pending.extend(seen.insert(next.clone()).then_some(next));
            }
        }
        self.by_symbol.get_or_insert(symbol, found.into()).clone()
    }
}
