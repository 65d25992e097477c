//! Finds the conflicts in which two operators compete for one operand, as in `a + b * c`. Only
//! there does precedence discard a parse of the GLR parser.
//!
//! An action may be dropped only if every parse that needs it can be regrouped into one that does
//! not, by rotating the two operators. That keeps the language as it is.

use crate::bnf::ids::{NonTerminalId, ProductionId, TerminalId};
use crate::compile::lr::automaton::{Automaton, StateId};
use crate::compile::lr::items::{Items, LrItem};
use crate::compile::maps::{IndexMap, IndexSet};
use crate::util::graph::{Graph, reachable};
use crate::util::rows::Rows;

/// A production that ends with an operand, and an operator that could take that operand instead.
#[derive(Clone, Copy)]
pub(super) struct OperatorConflict {
    /// Every parse that shifts can be regrouped into one that reduces. The shift is dropped only if
    /// that holds for all the reductions of the state.
    pub(super) can_drop_shift: bool,
    /// Every parse that reduces can be regrouped into one that shifts.
    pub(super) can_drop_reduction: bool,
}

/// What an operand can be, by nonterminal.
struct OperandKinds {
    /// The operand derives it through unit productions.
    is_whole: Vec<bool>,
    /// `is_whole` holds for it, or it is a synthetic nonterminal that ends a production of such a
    /// nonterminal.
    is_ending: Vec<bool>,
    /// `is_ending` holds for it, and it is used only as a part of the operand.
    is_only_operand: Vec<bool>,
}

pub(super) struct Operands<'a> {
    items: &'a Items<'a>,
    /// From each nonterminal to those that are a whole production of it.
    units: Graph,
    /// The edges of `units`, and those from each nonterminal to the synthetic ones that end its
    /// productions.
    endings: Graph,
    /// By nonterminal: the items that have it after the dot.
    uses: Rows<LrItem>,
    kinds: IndexMap<NonTerminalId, OperandKinds>,
    known_followers: IndexMap<(NonTerminalId, NonTerminalId, TerminalId), bool>,
}

/// Whether the nonterminal after the dot of `item` is the whole production, or a synthetic
/// nonterminal at its end.
fn is_ending(items: &Items<'_>, item: LrItem) -> bool {
    let is_synthetic =
        |used: NonTerminalId| items.stage.synthetics.is_synthetic(items.original(used));
    matches!(items.rest(item), [last] if items.dot(item) == 0 || last.nonterminal().is_some_and(is_synthetic))
}

impl<'a> Operands<'a> {
    pub(super) fn new(items: &'a Items<'a>) -> Self {
        let mut units: Vec<(u32, u32)> = Vec::new();
        let mut endings: Vec<(u32, u32)> = Vec::new();
        let mut uses: Vec<(u32, LrItem)> = Vec::new();
        for (item, next) in (0..).zip(&items.next) {
            let Some(used) = next.and_then(|symbol| symbol.nonterminal()) else {
                continue;
            };
            uses.push((used.0, item));
            if is_ending(items, item) {
                let edge = (items.lhs(item).0, used.0);
                endings.push(edge);
                units.extend((items.dot(item) == 0).then_some(edge));
            }
        }
        let count = items.bnf.nonterminal_count();
        Operands {
            items,
            units: Graph::grouped(count, &units),
            endings: Graph::grouped(count, &endings),
            uses: Rows::grouped(count, &uses),
            kinds: IndexMap::default(),
            known_followers: IndexMap::default(),
        }
    }

    fn find_kinds(&self, operand: NonTerminalId) -> OperandKinds {
        let items = self.items;
        let endings = reachable(&self.endings, [operand.index()]);
        let is_used_elsewhere = |inner: usize| {
            let is_foreign =
                |&user: &LrItem| !endings[items.lhs(user).index()] || !is_ending(items, user);
            inner != operand.index() && endings[inner] && self.uses[inner].iter().any(is_foreign)
        };
        let mut is_only_operand = endings.clone();
        let mut pending: Vec<usize> = (0..endings.len())
            .filter(|&inner| is_used_elsewhere(inner))
            .collect();
        while let Some(inner) = pending.pop() {
            if inner != operand.index() && std::mem::take(&mut is_only_operand[inner]) {
                pending.extend(self.endings[inner].iter().map(|&next| next as usize));
            }
        }
        OperandKinds {
            is_whole: reachable(&self.units, [operand.index()]),
            is_ending: endings,
            is_only_operand,
        }
    }

    /// What can be dropped from the conflict between reducing `production` in `state` and shifting
    /// `terminal`, if it lies between two operators.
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
        if !self.kinds.contains_key(&operand) {
            self.kinds.insert(operand, self.find_kinds(operand));
        }
        let kinds = &self.kinds[&operand];

        let follows_operand = |item: LrItem| {
            items.dot(item) == 1 && items.next[item as usize - 1] == Some(operand.into())
        };
        let takes_terminal = |item: LrItem| {
            items.next[item as usize].is_some_and(|next| items.may_begin_with(next, terminal))
        };
        let kernel = automaton.kernel(state);
        let competes = |&item: &LrItem| {
            follows_operand(item)
                && takes_terminal(item)
                && kinds.is_ending[items.lhs(item).index()]
        };
        if !kinds.is_ending[lhs.index()] || !kernel.iter().any(competes) {
            return None;
        }

        // A rotation puts one kind of operand where another stood, so both must fit every such
        // place.
        let is_operator = |item: LrItem| {
            let lhs = items.lhs(item).index();
            follows_operand(item) && kinds.is_whole[lhs] && kinds.is_only_operand[lhs]
        };
        let only_operators_follow = |_: &_| {
            let mut seen = IndexSet::from_iter([lhs]);
            let mut pending: Vec<NonTerminalId> = vec![lhs];
            while let Some(reduced) = pending.pop() {
                for after in self.uses[reduced.index()].iter().map(|item| item + 1) {
                    if takes_terminal(after) && !is_operator(after) {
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
        // Any other item, such as `"if" e • "else" e`, needs the shift to extend its operand.
        let is_operator_or_complete =
            |&item: &LrItem| items.rest(item).is_empty() || is_operator(item);
        let fits = kinds.is_only_operand[lhs.index()];
        Some(OperatorConflict {
            can_drop_shift: fits && kernel.iter().all(is_operator_or_complete),
            can_drop_reduction: fits
                && *self
                    .known_followers
                    .get_or_insert_with((lhs, operand, terminal), only_operators_follow),
        })
    }
}
