//! The states of prediction: the productions of each nonterminal as a tree of shared prefixes.
//!
//! In a state a parser can continue with any symbol that extends the prefix, on the FIRST set of
//! that symbol, or finish the production that equals the prefix, on the FOLLOW set of its
//! nonterminal.
//!
//! An *operator rule* may begin with itself. A parser parses it as a Pratt loop does: first an
//! alternative that does not, and then, each time that the rule has just been finished, it may
//! *extend* it from the state after that left operand.

use std::ops::Range;

use crate::bnf::ids::{NonTerminalId, ProductionId, id};
use crate::bnf::{Bnf, SymbolId};
use crate::compile::analysis::sets::{Set, SetId, SetPool, Sets, Union};
use crate::compile::maps::IndexMap;
use crate::util::rows::Rows;

id! {
    /// A state of a `Trie`. The first state of a nonterminal has the nonterminal's index.
    pub(crate) TrieStateId
}

/// One thing that a parser can do in a state.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct LlAction {
    /// The first production that it leads to.
    pub(crate) production: ProductionId,
    pub(crate) kind: LlActionKind,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum LlActionKind {
    /// Read `symbol`, and continue in `next`.
    Read {
        symbol: SymbolId,
        next: TrieStateId,
    },
    /// Take the operator rule that has just been read for a left operand, and come back to this
    /// state.
    Extend(Extension),
    Finish,
}

/// How an operator rule continues after a left operand.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Extension {
    pub(crate) state: TrieStateId,
    pub(crate) operators: SetId,
}

/// What a state has read: the first `length` symbols of some productions of `nonterminal`.
#[derive(Clone, Copy)]
pub(crate) struct Prefix {
    pub(crate) nonterminal: NonTerminalId,
    pub(crate) length: u32,
}

pub(crate) struct Trie {
    pub(crate) sets: Sets,
    /// By state.
    pub(crate) states: Vec<Prefix>,
    /// By state, in the order read, extend, finish.
    pub(crate) actions: Rows<LlAction>,
    /// By nonterminal. Only an operator rule has one.
    pub(crate) extensions: Vec<Option<Extension>>,
    /// The starts that derive the empty sentence, in ascending order.
    pub(crate) nullable_starts: Vec<NonTerminalId>,
}

/// Each word with one bit set, so that a lone terminal can be a borrowed set too.
static SINGLE_BITS: [u32; 32] = {
    let mut words = [0; 32];
    let mut bit = 0;
    while bit < 32 {
        words[bit] = 1 << bit;
        bit += 1;
    }
    words
};

impl Trie {
    pub(crate) fn new(
        bnf: &Bnf,
        sets: Sets,
        is_operator_rule: impl Fn(NonTerminalId) -> bool,
        pool: &mut SetPool,
        terminals: usize,
    ) -> Self {
        let mut states: Vec<Prefix> = bnf
            .nonterminals()
            .map(|lhs| Prefix {
                nonterminal: lhs,
                length: 0,
            })
            .collect();
        let mut edges: IndexMap<(TrieStateId, SymbolId), TrieStateId> = IndexMap::default();
        let mut actions: Vec<(u32, LlAction)> = Vec::new();
        let mut finishes: Vec<(u32, LlAction)> = Vec::new();
        // For each operator rule: the state after its left operand, and the first production that
        // has one.
        let mut after_operands: Vec<(TrieStateId, ProductionId)> = Vec::new();
        for production in bnf.productions() {
            let lhs = bnf.lhs(production);
            let mut state = TrieStateId(lhs.0);
            for (length, &symbol) in (1..).zip(bnf.rhs(production)) {
                state = *edges.get_or_insert_with((state, symbol), |_| {
                    let next = TrieStateId::new(states.len());
                    states.push(Prefix {
                        nonterminal: lhs,
                        length,
                    });
                    if length == 1 && symbol == lhs.into() && is_operator_rule(lhs) {
                        after_operands.push((next, production));
                    } else {
                        actions.push((
                            state.0,
                            LlAction {
                                production,
                                kind: LlActionKind::Read { symbol, next },
                            },
                        ));
                    }
                    next
                });
            }
            finishes.push((
                state.0,
                LlAction {
                    production,
                    kind: LlActionKind::Finish,
                },
            ));
        }
        let mut trie = Trie {
            sets,
            actions: Rows::grouped(states.len(), &actions),
            states,
            extensions: vec![None; bnf.nonterminal_count()],
            nullable_starts: Vec::new(),
        };
        let mut extending: Vec<Option<LlAction>> = vec![None; bnf.nonterminal_count()];
        let mut operators = Union::new(terminals);
        for (state, production) in after_operands {
            for &action in &trie.actions[state.index()] {
                operators.add(trie.lookahead(state.index(), action, pool));
            }
            let extension = Extension {
                state,
                operators: pool.intern(operators.as_set()),
            };
            operators.clear();
            trie.extensions[bnf.lhs(production).index()] = Some(extension);
            extending[bnf.lhs(production).index()] = Some(LlAction {
                production,
                kind: LlActionKind::Extend(extension),
            });
        }
        actions.extend(
            trie.actions
                .items()
                .iter()
                .filter_map(|action| match action.kind {
                    LlActionKind::Read { symbol, next } => {
                        Some((next.0, extending[symbol.nonterminal()?.index()]?))
                    }
                    _ => None,
                }),
        );
        actions.append(&mut finishes);
        trie.actions = Rows::grouped(trie.states.len(), &actions);
        trie
    }

    /// The terminals on which a parser may make `action` in `state`.
    pub(crate) fn lookahead<'p>(
        &self,
        state: usize,
        action: LlAction,
        pool: &'p SetPool,
    ) -> Set<'p> {
        match action.kind {
            LlActionKind::Read { symbol, .. } => self.first(symbol, pool),
            LlActionKind::Extend(extension) => pool.get(extension.operators),
            LlActionKind::Finish => {
                pool.get(self.sets.follow[self.states[state].nonterminal.index()])
            }
        }
    }

    pub(crate) fn first<'p>(&self, symbol: SymbolId, pool: &'p SetPool) -> Set<'p> {
        match symbol.is_terminal() {
            true => Set {
                skipped: symbol.index() / 32,
                words: std::slice::from_ref(&SINGLE_BITS[symbol.index() % 32]),
            },
            false => pool.get(self.sets.first[symbol.index()]),
        }
    }

    /// From the first terminal that `state` expects to just past the last.
    pub(crate) fn extent(&self, state: usize, pool: &SetPool) -> Option<Range<usize>> {
        let extents = self.actions[state]
            .iter()
            .filter_map(|&action| self.lookahead(state, action, pool).extent());
        extents.reduce(|left, right| left.start.min(right.start)..left.end.max(right.end))
    }
}

#[cfg(test)]
mod tests {
    use crate::compile::worked;

    #[test]
    fn productions_share_the_states_of_their_common_prefix() {
        worked::staged("s:: a b | a c | a", |mut stage| {
            let trie = super::Trie::new(
                &stage.epsilon_free.bnf,
                stage.sets.written,
                |_| false,
                &mut stage.sets.pool,
                4,
            );
            // After `a` there are three actions: `b`, `c`, and to return.
            assert!(
                (0..trie.states.len())
                    .map(|state| trie.actions[state].len())
                    .eq([1, 3, 1, 1])
            );
        });
    }
}
