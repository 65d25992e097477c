//! What `greedy`, `#[preferred]` and `prefer_first` say about a choice that precedence has not
//! settled.

use std::cmp::Reverse;

use crate::compile::notation::written::Definition;
use crate::compile::plan::Defaults;
use crate::compile::precedence::empties;
use crate::compile::resolve::levels::Verdict;
use crate::compile::resolve::resolved::LevelId;
use crate::compile::resolve::resolved::WrittenNonTerminal;
use crate::compile::stage::Stage;
use crate::runtime::ids::{NonTerminalId, RuleId};
use crate::runtime::ids::{ProductionId, TerminalId};
use crate::util::graph::{Graph, reachable};

/// A production that could be finished.
#[derive(Clone, Copy)]
pub(super) struct Contender {
    pub(super) lhs: NonTerminalId,
    pub(super) rule: RuleId,
    pub(super) length: usize,
}

/// What a parser for the written grammar does next in one reading.
#[derive(Clone, Copy)]
pub(super) enum Move {
    Shift,
    Reduce(Contender, Option<LevelId>),
}

/// The place of an alternative in the text. The definitions lie in one list in that order, so their
/// addresses tell it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct WrittenOrder(*const Definition, RuleId);

pub(super) struct Policy<'a> {
    stage: &'a Stage<'a>,
    pub(super) defaults: Defaults,
    /// A choice is settled where its readings first part, and not only at the choice itself.
    pub(super) looks_back: bool,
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
            .filter(|&used| helpers.is_synthetic(used))
            .for_each(|used| parts.push(used.0));
        parts.close_row();
    }
    let lacks = |&lhs: &NonTerminalId| {
        !helpers.is_synthetic(lhs)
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
            looks_back: true,
            is_greedy: marked(stage, |rule| rule.is_greedy),
            is_preferred: marked(stage, |rule| rule.is_preferred),
        }
    }

    pub(super) fn is_greedy(&self, nonterminal: NonTerminalId) -> bool {
        self.defaults.greedy || self.is_greedy[nonterminal.index()]
    }

    pub(super) fn is_preferred(&self, nonterminal: NonTerminalId) -> bool {
        self.is_preferred[nonterminal.index()]
    }

    /// Whether `first` is to be finished rather than `second`. If neither beats the other, they are
    /// in conflict.
    pub(super) fn beats(&self, first: Contender, second: Contender) -> bool {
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
    pub(super) fn place(
        &self,
        Contender { rule, length, .. }: Contender,
    ) -> (WrittenOrder, Reverse<usize>) {
        (
            WrittenOrder(
                self.stage.resolved.alternatives[rule.index()].definition,
                rule,
            ),
            Reverse(length),
        )
    }

    /// A plain `production` that could be finished over no token.
    pub(super) fn empty_contender(&self, production: ProductionId) -> Contender {
        let plain = &self.stage.plain;
        Contender {
            lhs: plain.bnf.lhs(production),
            rule: plain.rule(production),
            length: 0,
        }
    }

    /// The move that reduces a plain `production` over no token.
    pub(super) fn empty_move(&self, production: ProductionId) -> Move {
        Move::Reduce(
            self.empty_contender(production),
            empties::level(self.stage, production),
        )
    }

    /// What the level of a move says when `terminal` comes next.
    pub(super) fn verdict(&self, step: Move, terminal: TerminalId) -> Option<Verdict> {
        match step {
            Move::Shift => None,
            Move::Reduce(_, level) => self.stage.resolved.verdict(level, terminal),
        }
    }

    /// Whether a parser that could make the move `first` on `terminal` is sure not to make
    /// `second`.
    pub(super) fn excludes(&self, first: Move, second: Move, terminal: TerminalId) -> bool {
        match (first, second) {
            (Move::Shift, Move::Shift) => false,
            (Move::Shift, Move::Reduce(loser, _)) => self
                .verdict(second, terminal)
                .map_or(self.is_greedy(loser.lhs), |verdict| {
                    verdict != Verdict::Finish
                }),
            (Move::Reduce(..), Move::Shift) => self
                .verdict(first, terminal)
                .is_some_and(|verdict| verdict != Verdict::GoOn),
            // A reduction that would lose to a shift may be gone before it meets the other.
            (Move::Reduce(winner, _), Move::Reduce(loser, _)) => {
                self.beats(winner, loser)
                    && self
                        .verdict(first, terminal)
                        .is_none_or(|verdict| verdict == Verdict::Finish)
            }
        }
    }
}
