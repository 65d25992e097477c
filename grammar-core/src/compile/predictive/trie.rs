//! The states of prediction: the productions of each nonterminal as a tree of shared prefixes.
//!
//! In a state a parser can go on with any symbol that extends the prefix, on the FIRST set of that
//! symbol, or finish the production that equals the prefix, on the FOLLOW set of its nonterminal.
//!
//! An *operator rule* may begin with itself. A parser reads it as a Pratt loop does: first an
//! alternative that does not, and then, each time that the rule has just been finished, it may
//! *extend* it from the state after that left operand.

use std::ops::Range;

use crate::compile::analysis::sets::{Set, SetId, SetPool, Sets, Union};
use crate::compile::maps::IndexMap;
use crate::runtime::bnf::{Bnf, SymbolId};
use crate::runtime::ids::{NonTerminalId, ProductionId, id};
use crate::util::rows::Rows;

id! {
    /// A state of a `Trie`. The first state of a nonterminal has the nonterminal's index.
    pub(crate) StateId
}

/// One thing that a parser can do in a state.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Choice {
    /// The first production that it leads to.
    pub(crate) production: ProductionId,
    pub(crate) kind: ChoiceKind,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum ChoiceKind {
    /// Read `symbol`, and go on in `next`.
    Read {
        symbol: SymbolId,
        next: StateId,
    },
    /// Take the operator rule that has just been read for a left operand, and come back to this
    /// state.
    Extend(Extension),
    Finish,
}

/// How an operator rule goes on after a left operand.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Extension {
    pub(crate) state: StateId,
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
    pub(crate) choices: Rows<Choice>,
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
        let mut edges: IndexMap<(StateId, SymbolId), StateId> = IndexMap::default();
        let mut choices: Vec<(u32, Choice)> = Vec::new();
        let mut finishes: Vec<(u32, Choice)> = Vec::new();
        // For each operator rule: the state after its left operand, and the first production that
        // has one.
        let mut after_operands: Vec<(StateId, ProductionId)> = Vec::new();
        for production in bnf.productions() {
            let lhs = bnf.lhs(production);
            let mut state = StateId(lhs.0);
            for (length, &symbol) in (1..).zip(bnf.rhs(production)) {
                state = *edges.get_or_insert_with((state, symbol), |_| {
                    let next = StateId::new(states.len());
                    states.push(Prefix {
                        nonterminal: lhs,
                        length,
                    });
                    if length == 1 && symbol == lhs.into() && is_operator_rule(lhs) {
                        after_operands.push((next, production));
                    } else {
                        choices.push((
                            state.0,
                            Choice {
                                production,
                                kind: ChoiceKind::Read { symbol, next },
                            },
                        ));
                    }
                    next
                });
            }
            finishes.push((
                state.0,
                Choice {
                    production,
                    kind: ChoiceKind::Finish,
                },
            ));
        }
        let mut trie = Trie {
            sets,
            choices: Rows::grouped(states.len(), &choices),
            states,
            extensions: vec![None; bnf.nonterminal_count()],
            nullable_starts: Vec::new(),
        };
        let mut extending: Vec<Option<Choice>> = vec![None; bnf.nonterminal_count()];
        let mut operators = Union::new(terminals);
        for (state, production) in after_operands {
            trie.choices[state.index()]
                .iter()
                .for_each(|&choice| operators.add(trie.lookahead(state.index(), choice, pool)));
            let extension = Extension {
                state,
                operators: pool.intern(operators.as_set()),
            };
            operators.clear();
            trie.extensions[bnf.lhs(production).index()] = Some(extension);
            extending[bnf.lhs(production).index()] = Some(Choice {
                production,
                kind: ChoiceKind::Extend(extension),
            });
        }
        choices.extend(
            trie.choices
                .items()
                .iter()
                .filter_map(|choice| match choice.kind {
                    ChoiceKind::Read { symbol, next } => {
                        Some((next.0, extending[symbol.nonterminal()?.index()]?))
                    }
                    _ => None,
                }),
        );
        choices.append(&mut finishes);
        trie.choices = Rows::grouped(trie.states.len(), &choices);
        trie
    }

    /// The terminals on which a parser may make `choice` in `state`.
    pub(crate) fn lookahead<'p>(&self, state: usize, choice: Choice, pool: &'p SetPool) -> Set<'p> {
        match choice.kind {
            ChoiceKind::Read { symbol, .. } => self.first(symbol, pool),
            ChoiceKind::Extend(extension) => pool.get(extension.operators),
            ChoiceKind::Finish => {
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
        let extents = self.choices[state]
            .iter()
            .filter_map(|&choice| self.lookahead(state, choice, pool).extent());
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
            // After `a` there are three choices: `b`, `c`, and to finish.
            assert!(
                (0..trie.states.len())
                    .map(|state| trie.choices[state].len())
                    .eq([1, 3, 1, 1])
            );
        });
    }
}
