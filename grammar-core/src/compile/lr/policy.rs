//! What `greedy`, `#[preferred]` and `prefer_first` say about a conflict that precedence has not
//! resolved.

use std::cmp::Reverse;

use crate::compile::notation::written::Definition;
use crate::compile::plan::{BackEnd, Defaults};

use super::items::Items;
use crate::bnf::ids::{NonTerminalId, ProductionId, RuleId};
use crate::compile::resolve::resolved::WrittenNonTerminal;
use crate::compile::stage::Stage;

use crate::util::graph::{Graph, reachable};

/// A production that could be reduced.
#[derive(Clone, Copy)]
pub(crate) struct Reducible {
    pub(crate) lhs: NonTerminalId,
    pub(crate) rule: RuleId,
    pub(crate) length: usize,
}

impl Reducible {
    pub(crate) fn of(items: &Items<'_>, production: ProductionId) -> Self {
        Reducible {
            lhs: items.original(items.bnf.lhs(production)),
            rule: items.rule(production),
            length: items.bnf.rhs(production).len(),
        }
    }
}

/// The place of an alternative in the text. The definitions lie in one list in that order, so their
/// addresses tell it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct WrittenOrder(*const Definition, RuleId);

pub(crate) struct Policy<'a> {
    pub(crate) stage: &'a Stage<'a>,
    pub(crate) defaults: Defaults,
    /// The table keeps every action of a conflict, so the policy only puts them in order.
    pub(crate) keeps_losers: bool,
    /// By nonterminal.
    is_greedy: Vec<bool>,
    is_preferred: Vec<bool>,
}

/// By nonterminal: whether its rule `has` an attribute. A synthetic nonterminal has it only if all
/// the rules that share it do.
fn marked(stage: &Stage<'_>, has: fn(&WrittenNonTerminal<'_>) -> bool) -> Vec<bool> {
    let bnf = &stage.plain.bnf;
    let synthetics = &stage.synthetics;
    if !stage.resolved.nonterminals.iter().any(has) {
        return vec![false; bnf.nonterminal_count()];
    }
    let mut parts = Graph::new();
    for lhs in bnf.nonterminals() {
        for used in bnf
            .symbols_of(lhs)
            .iter()
            .filter_map(|symbol| symbol.nonterminal())
            .filter(|&used| synthetics.is_synthetic(used))
        {
            parts.push(used.0);
        }
        parts.close_row();
    }
    let lacks = |&lhs: &NonTerminalId| {
        !synthetics.is_synthetic(lhs)
            && !has(&stage.resolved.nonterminals[synthetics.written(stage.resolved, lhs).index()])
    };
    reachable(
        &parts,
        bnf.nonterminals().filter(lacks).map(NonTerminalId::index),
    )
    .into_iter()
    .map(|lacks| !lacks)
    .collect()
}

impl<'a> Policy<'a> {
    pub(crate) fn new(stage: &'a Stage<'a>, back_end: BackEnd) -> Self {
        Policy {
            stage,
            defaults: back_end.defaults(),
            keeps_losers: back_end.is_generalized(),
            is_greedy: marked(stage, |rule| rule.is_greedy),
            is_preferred: marked(stage, |rule| rule.is_preferred),
        }
    }

    pub(crate) fn is_greedy(&self, nonterminal: NonTerminalId) -> bool {
        self.defaults.greedy || self.is_greedy[nonterminal.index()]
    }

    pub(crate) fn is_preferred(&self, nonterminal: NonTerminalId) -> bool {
        self.is_preferred[nonterminal.index()]
    }

    /// Whether `first` is to be reduced rather than `second`. If neither beats the other, they are
    /// in conflict.
    pub(crate) fn beats(&self, first: Reducible, second: Reducible) -> bool {
        if self.is_preferred(first.lhs) != self.is_preferred(second.lhs) {
            return self.is_preferred(first.lhs);
        }
        // If two parts of one alternative want the same tokens, the longer one began earlier, so
        // `greedy` favours it.
        if self.defaults.prefer_first {
            return self.place(first) < self.place(second);
        }
        first.rule == second.rule && first.length > second.length && self.is_greedy(first.lhs)
    }

    /// Orders productions as they are written, and those of one alternative from the longest down.
    pub(crate) fn place(
        &self,
        Reducible { rule, length, .. }: Reducible,
    ) -> (WrittenOrder, Reverse<usize>) {
        (
            WrittenOrder(
                self.stage.resolved.alternatives[rule.index()].definition,
                rule,
            ),
            Reverse(length),
        )
    }
}
