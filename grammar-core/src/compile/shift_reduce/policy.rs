//! What `greedy`, `#[preferred]` and `prefer_first` say about a choice that precedence has not
//! settled.

use std::cmp::Reverse;

use super::timeline::Event;
use crate::compile::notation::written::Definition;
use crate::compile::plan::Defaults;
use crate::compile::resolve::resolved::WrittenNonTerminal;
use crate::compile::stage::Stage;
use crate::runtime::ids::{NonTerminalId, RuleId};
use crate::util::graph::{Graph, reachable};

/// A production that could be finished.
#[derive(Clone, Copy)]
pub(super) struct Contender<'t> {
    pub(super) lhs: NonTerminalId,
    pub(super) rule: RuleId,
    pub(super) length: usize,
    /// It is empty unless both of yacc's defaults are on.
    pub(super) timeline: &'t [Event],
}

/// The place of an alternative in the text. The definitions lie in one list in that order, so their
/// addresses tell it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct WrittenOrder(*const Definition, RuleId);

pub(super) struct Policy<'a> {
    stage: &'a Stage<'a>,
    pub(super) defaults: Defaults,
    /// By nonterminal.
    is_greedy: Vec<bool>,
    is_preferred: Vec<bool>,
}

/// By nonterminal: whether its rule `has` an attribute. Rules share helpers, so a helper has it
/// only if all its users do.
fn marked(stage: &Stage<'_>, has: fn(&WrittenNonTerminal<'_>) -> bool) -> Vec<bool> {
    let bnf = &stage.plain.bnf;
    let helpers = &stage.helpers;
    if !stage.resolved.nonterminals.iter().any(has) {
        return vec![false; bnf.nonterminal_count()];
    }
    let mut parts = Graph::new();
    for lhs in bnf.nonterminals() {
        bnf.symbols_of(lhs)
            .iter()
            .filter_map(|symbol| symbol.nonterminal())
            .filter(|&used| helpers.is_spliced(used))
            .for_each(|used| parts.push(used.0));
        parts.close_row();
    }
    let lacks = |&lhs: &NonTerminalId| {
        !helpers.is_spliced(lhs)
            && !has(&stage.resolved.nonterminals[helpers.written(stage.resolved, lhs).index()])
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
    pub(super) fn new(stage: &'a Stage<'a>, defaults: Defaults) -> Self {
        Policy {
            stage,
            defaults,
            is_greedy: marked(stage, |rule| rule.is_greedy),
            is_preferred: marked(stage, |rule| rule.is_preferred),
        }
    }

    pub(super) fn is_greedy(&self, nonterminal: NonTerminalId) -> bool {
        self.defaults.greedy || self.is_greedy[nonterminal.index()]
    }

    /// Whether `first` is to be finished rather than `second`. If neither beats the other, they are
    /// in conflict.
    pub(super) fn beats<'t>(&self, first: Contender<'t>, second: Contender<'t>) -> bool {
        let [is_first_preferred, is_second_preferred] =
            [first, second].map(|contender| self.is_preferred[contender.lhs.index()]);
        if is_first_preferred != is_second_preferred {
            return is_first_preferred;
        }
        // If two parts of one alternative want the same tokens, the longer one began earlier, so
        // `greedy` favours it.
        if self.defaults.prefer_first {
            let key = |contender: Contender<'t>| {
                (
                    contender.timeline,
                    self.written_order(contender.rule),
                    Reverse(contender.length),
                )
            };
            return key(first) < key(second);
        }
        first.rule == second.rule && first.length > second.length && self.is_greedy(first.lhs)
    }

    pub(super) fn written_order(&self, rule: RuleId) -> WrittenOrder {
        WrittenOrder(
            self.stage.resolved.alternatives[rule.index()].definition,
            rule,
        )
    }
}
