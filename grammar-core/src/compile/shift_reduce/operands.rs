//! Finds the conflicts in which two operators compete for one operand, as in `a + b * c`. Only
//! there does precedence discard a parse of the GLR parser.

use crate::compile::lr::automaton::{Automaton, StateId};
use crate::compile::lr::items::{Items, LrItem};
use crate::compile::maps::{IndexMap, IndexSet};
use crate::runtime::ids::{NonTerminalId, ProductionId, TerminalId};
use crate::util::graph::{Graph, reachable};
use crate::util::rows::Rows;

/// A production that ends with an operand, and an operator that could take that operand instead.
#[derive(Clone, Copy)]
pub(super) struct OperatorConflict {
    /// Only such operators shift the terminal here, so without the shift no sentence is lost.
    pub(super) can_drop_shift: bool,
    /// Only such operators take the terminal after the production, so the same holds without the
    /// reduction.
    pub(super) can_drop_reduction: bool,
}

pub(super) struct Operands<'a> {
    items: &'a Items<'a>,
    /// From each nonterminal to those that are a whole production of it, or a synthetic nonterminal
    /// at the end of one.
    forms: Graph,
    /// By operand, and then by nonterminal: whether `forms` leads there.
    known_forms: IndexMap<NonTerminalId, Vec<bool>>,
    /// By nonterminal: the items that have it after the dot.
    uses: Rows<LrItem>,
    known_followers: IndexMap<(NonTerminalId, NonTerminalId, TerminalId), bool>,
}

/// Whether the nonterminal after the dot of `item` is the whole production, or a synthetic
/// nonterminal at its end.
fn is_operand_position(items: &Items<'_>, item: LrItem) -> bool {
    let is_synthetic =
        |used: NonTerminalId| items.stage.synthetics.is_synthetic(items.original(used));
    matches!(items.rest(item), [last] if items.dot(item) == 0 || last.nonterminal().is_some_and(is_synthetic))
}

impl<'a> Operands<'a> {
    pub(super) fn new(items: &'a Items<'a>) -> Self {
        let mut forms: Vec<(u32, u32)> = Vec::new();
        let mut uses: Vec<(u32, LrItem)> = Vec::new();
        for (item, next) in (0..).zip(&items.next) {
            let Some(used) = next.and_then(|symbol| symbol.nonterminal()) else {
                continue;
            };
            uses.push((used.0, item));
            if is_operand_position(items, item) {
                forms.push((items.lhs(item).0, used.0));
            }
        }
        let count = items.bnf.nonterminal_count();
        Operands {
            items,
            forms: Graph::grouped(count, &forms),
            known_forms: IndexMap::default(),
            uses: Rows::grouped(count, &uses),
            known_followers: IndexMap::default(),
        }
    }

    /// The contest between reducing `production` in `state` and shifting `terminal`, if it is one.
    pub(super) fn operator_conflict(
        &mut self,
        automaton: &Automaton,
        state: StateId,
        production: ProductionId,
        terminal: TerminalId,
    ) -> Option<OperatorConflict> {
        let items = self.items;
        let lhs = items.bnf.lhs(production);
        let operand = items.bnf.rhs(production).last()?.nonterminal()?;
        let is_form = &*self
            .known_forms
            .get_or_insert_with(operand, |_| reachable(&self.forms, [operand.index()]));
        // An operator begins with the operand, and is itself one.
        let is_operator = |item: LrItem| {
            items.dot(item) == 1
                && items.next[item as usize - 1] == Some(operand.into())
                && is_form[items.lhs(item).index()]
        };
        let takes = |item: LrItem| {
            items.next[item as usize].is_some_and(|next| items.may_begin_with(next, terminal))
        };
        let mut takers = automaton
            .kernel(state)
            .iter()
            .copied()
            .filter(|&item| takes(item));
        if !is_form[lhs.index()] || !takers.clone().any(is_operator) {
            return None;
        }
        // Grouping the other way puts one form of the operand where another stood, which must be
        // allowed there.
        let is_only_an_operand = |form: NonTerminalId| {
            let mut seen = IndexSet::from_iter([operand, form]);
            let mut pending = Vec::from_iter((form != operand).then_some(form));
            while let Some(inner) = pending.pop() {
                for &user in &self.uses[inner.index()] {
                    let outer = items.lhs(user);
                    if !is_form[outer.index()] || !is_operand_position(items, user) {
                        return false;
                    }
                    pending.extend(seen.insert(outer).then_some(outer));
                }
            }
            true
        };
        let operators_fit = is_only_an_operand(lhs)
            && takers
                .clone()
                .filter(|&item| is_operator(item))
                .all(|item| is_only_an_operand(items.lhs(item)));
        let only_operators_follow = |_: &_| {
            let mut seen = IndexSet::from_iter([lhs]);
            let mut pending: Vec<NonTerminalId> = vec![lhs];
            while let Some(finished) = pending.pop() {
                for after in self.uses[finished.index()].iter().map(|item| item + 1) {
                    if takes(after) && !is_operator(after) {
                        return false;
                    }
                    pending.extend(
                        Some(items.lhs(after))
                            .filter(|&outer| items.rest(after).is_empty() && seen.insert(outer)),
                    );
                }
            }
            true
        };
        Some(OperatorConflict {
            can_drop_shift: operators_fit && takers.all(is_operator),
            can_drop_reduction: operators_fit
                && *self
                    .known_followers
                    .get_or_insert_with((lhs, operand, terminal), only_operators_follow),
        })
    }
}
