//! The states of prediction: the productions of each nonterminal as a tree of shared prefixes.
//!
//! In a state a parser can go on with any symbol that extends the prefix, on the FIRST set of that symbol, or finish
//! the production that equals the prefix, on the FOLLOW set of its nonterminal.

use std::ops::Range;

use crate::compile::analysis::sets::{Set, SetPool, Sets};
use crate::compile::maps::HashMap;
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
    /// The symbol to go on with and the state after it, or `None` to finish.
    pub(crate) next: Option<(SymbolId, StateId)>,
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
    /// By state. To finish comes last.
    pub(crate) choices: Rows<Choice>,
}

/// Each word with one bit set, so that a lone terminal can be a borrowed set too.
static SINGLE_BITS: [u32; 32] = {
    let (mut words, mut bit) = ([0; 32], 0);
    while bit < 32 {
        words[bit] = 1 << bit;
        bit += 1;
    }
    words
};

impl Trie {
    pub(crate) fn new(bnf: &Bnf, sets: Sets) -> Self {
        let mut states: Vec<Prefix> = bnf.nonterminals().map(|lhs| Prefix { nonterminal: lhs, length: 0 }).collect();
        let mut edges: HashMap<(StateId, SymbolId), StateId> = HashMap::default();
        let mut choices: Vec<(u32, Choice)> = Vec::new();
        let mut finishes: Vec<(u32, Choice)> = Vec::new();
        for production in bnf.productions() {
            let lhs = bnf.lhs(production);
            let mut state = StateId(lhs.0);
            for (depth, &symbol) in (1..).zip(bnf.rhs(production)) {
                state = *edges.entry((state, symbol)).or_insert_with(|| {
                    let next = StateId::new(states.len());
                    states.push(Prefix { nonterminal: lhs, length: depth });
                    choices.push((state.0, Choice { production, next: Some((symbol, next)) }));
                    next
                });
            }
            finishes.push((state.0, Choice { production, next: None }));
        }
        choices.append(&mut finishes);
        Trie { sets, choices: Rows::grouped(states.len(), &choices), states }
    }

    /// The terminals on which a parser may make `choice` in `state`.
    pub(crate) fn lookahead<'p>(&self, state: usize, choice: Choice, pool: &'p SetPool) -> Set<'p> {
        match choice.next {
            Some((symbol, _)) => self.first(symbol, pool),
            None => pool.get(self.sets.follow[self.states[state].nonterminal.index()]),
        }
    }

    pub(crate) fn first<'p>(&self, symbol: SymbolId, pool: &'p SetPool) -> Set<'p> {
        match symbol.is_terminal() {
            true => {
                Set { skipped: symbol.index() / 32, words: std::slice::from_ref(&SINGLE_BITS[symbol.index() % 32]) }
            }
            false => pool.get(self.sets.first[symbol.index()]),
        }
    }

    /// From the first terminal that `state` expects to just past the last.
    pub(crate) fn extent(&self, state: usize, pool: &SetPool) -> Option<Range<usize>> {
        let extents = self.choices[state].iter().filter_map(|&choice| self.lookahead(state, choice, pool).extent());
        extents.reduce(|left, right| left.start.min(right.start)..left.end.max(right.end))
    }
}

#[cfg(test)]
mod tests {
    use crate::compile::worked;

    #[test]
    fn productions_share_the_states_of_their_common_prefix() {
        worked::staged("s:: a b | a c | a", |stage| {
            let trie = super::Trie::new(&stage.epsilon_free.bnf, stage.written_sets);
            // After `a` there are three choices: `b`, `c`, and to finish.
            assert!((0..trie.states.len()).map(|state| trie.choices[state].len()).eq([1, 3, 1, 1]));
        });
    }
}
