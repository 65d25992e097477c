//! Lays out the decision table. A state's row keeps only the cells from its first terminal to its last.

use super::Prediction;
use super::trie::Trie;
use crate::compile::analysis::sets::{SetId, SetPool, Union, members_of_word};
use crate::compile::limits::{self, Overflow};
use crate::runtime::ids::{NonTerminalId, ProductionId, RuleId};
use crate::tables::layout::cell::Cell;
use crate::util::sort::sort_by_key;

pub(crate) struct DecisionTable {
    pub(crate) cells: Vec<u32>,
    /// By nonterminal, its first state.
    pub(crate) entries: Vec<u32>,
    /// In ascending order of `state`.
    pub(crate) states: Vec<PlacedState>,
}

/// A state as the tables name it, with its nonterminal and the set that it expects.
pub(crate) struct PlacedState {
    pub(crate) state: u32,
    pub(crate) nonterminal: NonTerminalId,
    pub(crate) expected: SetId,
}

/// Gives each state an offset of its own, so that no two rows use one cell. `rule` says whom a production is from.
pub(crate) fn place(trie: &Trie, pool: &SetPool, rule: impl Fn(ProductionId) -> RuleId) -> Result<Vec<u32>, Overflow> {
    let mut offsets: Vec<u32> = Vec::with_capacity(trie.states.len());
    let mut is_taken: Vec<bool> = Vec::new();
    let mut first_free = 0;
    for state in 0..trie.states.len() {
        let extent = trie.extent(state, pool).unwrap_or(0..1);
        let mut offset = first_free.max(extent.start) - extent.start;
        while is_taken.get(offset) == Some(&true) {
            offset += 1;
        }
        first_free = offset + extent.end;
        if let Some(choice) = trie.choices[state].first() {
            let way_out = "do without `predictive`, or move long lists of terminals into rules of their own";
            limits::DECISION_CELLS.check_at(first_free, rule(choice.production), way_out)?;
        }
        is_taken.resize(is_taken.len().max(offset + 1), false);
        is_taken[offset] = true;
        offsets.push(offset as u32);
    }
    Ok(offsets)
}

/// Fills the rows. Where two choices clash the first is taken, so going on beats finishing.
pub(crate) fn fill(prediction: &Prediction, pool: &mut SetPool, terminals: usize) -> DecisionTable {
    let Prediction { trie, offsets, .. } = prediction;
    let length = offsets.iter().max().map_or(0, |&last| last as usize + terminals);
    let mut cells: Vec<[u32; Cell::WORDS]> = vec![[0; Cell::WORDS]; length];
    let mut states: Vec<PlacedState> = Vec::with_capacity(offsets.len());
    let mut expected = Union::new(terminals);
    let in_words = |state: usize| Cell::state_at(offsets[state]);
    for (state, &offset) in offsets.iter().enumerate() {
        for &choice in &trie.choices[state] {
            let cell = match choice.next {
                None => Cell::Finish { production: choice.production.0 },
                Some((symbol, next)) if symbol.is_terminal() => Cell::Match { next: in_words(next.index()) },
                Some((symbol, next)) => Cell::Enter { first: in_words(symbol.index()), resume: in_words(next.index()) },
            };
            let set = trie.lookahead(state, choice, pool);
            for (at, &word) in (set.skipped..).zip(set.words) {
                for terminal in members_of_word(at, word & !expected.word(at)) {
                    cells[offset as usize + terminal.index()] = cell.pack(terminal.0);
                }
            }
            expected.add(set);
        }
        states.push(PlacedState {
            state: in_words(state),
            nonterminal: trie.states[state].nonterminal,
            expected: pool.intern(expected.as_set()),
        });
        expected.clear();
    }
    sort_by_key(&mut states, |placed| placed.state);
    DecisionTable { cells: cells.into_flattened(), entries: (0..trie.sets.first.len()).map(in_words).collect(), states }
}
