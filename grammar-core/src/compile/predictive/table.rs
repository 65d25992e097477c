//! Lays out the decision table. A row keeps only the cells from its first terminal to its last.
//!
//! Each state has a row. After an operand, the state that called an operator rule reads the next
//! operator. No state calls the start symbol, so each of its states has a second, *outermost* row,
//! which reads that operator itself.

use super::Prediction;
use super::trie::{LlActionKind, Trie};
use crate::bnf::ids::{NonTerminalId, ProductionId, RuleId};
use crate::bnf::shortest::Shortest;
use crate::compile::analysis::sets::{SetId, SetPool, Union, members, members_of_word};
use crate::compile::limits::{self, Overflow};
use crate::compile::resolve::levels::Resolution;
use crate::tables::layout::cell::Cell;
use crate::tables::layout::exit::Exit;

pub(crate) struct DecisionTable {
    pub(crate) cells: Vec<u32>,
    pub(crate) strides: Vec<u32>,
    /// By nonterminal, its `KnownReturn`. It is empty if `strides` is.
    pub(crate) returns: Vec<u32>,
    /// By nonterminal, its first state.
    pub(crate) entries: Vec<u32>,
    /// In ascending order of `state`.
    pub(crate) states: Vec<PlacedState>,
    /// The sets that the states expect.
    pub(crate) sets: SetPool,
}

/// A state as the tables name it, with what is known of it besides its cells.
pub(crate) struct PlacedState {
    pub(crate) state: u32,
    pub(crate) nonterminal: NonTerminalId,
    pub(crate) expected: SetId,
    pub(crate) exit: Option<Exit>,
    pub(crate) only_finishes: bool,
}

/// Where the rows of each state lie, in cells.
pub(crate) struct Offsets {
    ordinary: Vec<u32>,
    outermost: Vec<Option<u32>>,
}

/// Gives each row an offset of its own, so that no two use one cell. `rule` gives the alternative
/// of a production, for the error.
pub(crate) fn place(
    trie: &Trie,
    pool: &SetPool,
    end: usize,
    rule: impl Fn(ProductionId) -> RuleId,
) -> Result<Offsets, Overflow> {
    let mut is_taken: Vec<bool> = Vec::new();
    let mut first_free: usize = 0;
    let mut place_row = |state: usize| -> Result<u32, Overflow> {
        let mut extent = trie.extent(state, pool).unwrap_or(0..1);
        if trie
            .nullable_starts
            .binary_search(&NonTerminalId::new(state))
            .is_ok()
        {
            extent.end = end + 1;
        }
        let mut offset = first_free.max(extent.start) - extent.start;
        while is_taken.get(offset) == Some(&true) {
            offset += 1;
        }
        first_free = offset + extent.end;
        if let Some(action) = trie.actions[state].first() {
            let advice =
                "do without `predictive`, or move long lists of terminals into rules of their own";
            limits::DECISION_CELLS.check_at(first_free, rule(action.production), advice)?;
        }
        is_taken.resize(is_taken.len().max(offset + 1), false);
        is_taken[offset] = true;
        Ok(offset as u32)
    };
    let ordinary = (0..trie.states.len())
        .map(&mut place_row)
        .collect::<Result<_, _>>()?;
    let outermost = trie.states.iter().enumerate().map(|(state, prefix)| {
        trie.extensions[prefix.nonterminal.index()]
            .map(|_| place_row(state))
            .transpose()
    });
    Ok(Offsets {
        ordinary,
        outermost: outermost.collect::<Result<_, _>>()?,
    })
}

/// Fills the rows. Where two actions conflict and precedence says nothing, the first is taken, so
/// continuing beats returning.
pub(crate) fn fill(prediction: &Prediction, pool: &SetPool, terminals: usize) -> DecisionTable {
    let Prediction { trie, offsets, .. } = prediction;
    let grammar = &prediction.grammar;
    let length = offsets
        .ordinary
        .iter()
        .chain(offsets.outermost.iter().flatten())
        .max()
        .map_or(0, |&last| last as usize + terminals);
    let mut cells: Vec<[u32; Cell::WORDS]> = vec![[0; Cell::WORDS]; length];
    let mut states: Vec<PlacedState> = Vec::new();
    let mut sets: SetPool = SetPool::default();
    let mut expected = Union::new(terminals);
    let exits = exits(prediction);
    let ordinary = |state: usize| Cell::state_at(offsets.ordinary[state]);
    let outermost =
        |state: usize| Cell::state_at(offsets.outermost[state].unwrap_or(offsets.ordinary[state]));
    for (state, prefix) in trie.states.iter().enumerate() {
        for (offset, is_outermost) in [(offsets.ordinary[state], false)]
            .into_iter()
            .chain(offsets.outermost[state].map(|offset| (offset, true)))
        {
            let successor = |state: usize| {
                if is_outermost {
                    outermost(state)
                } else {
                    ordinary(state)
                }
            };
            let row = &mut cells[offset as usize..];
            let mut finish = Cell::Reject;
            for &action in &trie.actions[state] {
                let cell = match action.kind {
                    LlActionKind::Read { symbol, next } if symbol.is_terminal() => Cell::Match {
                        next: successor(next.index()),
                    },
                    LlActionKind::Read { symbol, next } => Cell::Enter {
                        first: ordinary(symbol.index()),
                        resume: successor(next.index()),
                    },
                    LlActionKind::Extend(extension) => Cell::Enter {
                        first: ordinary(extension.state.index()),
                        resume: successor(state),
                    },
                    LlActionKind::Finish => {
                        finish = Cell::Finish {
                            production: grammar.sources[action.production.index()].0,
                        };
                        finish
                    }
                };
                let set = trie.lookahead(state, action, pool);
                for (at, &word) in (set.skipped..).zip(set.words) {
                    for terminal in members_of_word(at, word & !expected.word(at)) {
                        row[terminal.index()] = cell.pack(terminal.0);
                    }
                }
                expected.add(set);
            }
            for &(terminal, resolution) in &prediction.resolutions[state] {
                match resolution {
                    Resolution::Shift => {}
                    Resolution::Reduce => row[terminal.index()] = finish.pack(terminal.0),
                    Resolution::Error => {
                        row[terminal.index()] = Cell::Reject.pack(terminal.0);
                        expected.remove(terminal.index());
                    }
                }
            }
            // To finish the outermost production before an operator, a parser first puts the state
            // after the operand below it.
            if let Some(extension) = trie.extensions[prefix.nonterminal.index()]
                .filter(|_| is_outermost && finish != Cell::Reject)
            {
                for terminal in members(pool.get(extension.operators))
                    .filter(|terminal| row[terminal.index()] == finish.pack(terminal.0))
                    .collect::<Vec<_>>()
                {
                    row[terminal.index()] = Cell::Enter {
                        first: ordinary(state),
                        resume: outermost(extension.state.index()),
                    }
                    .pack(terminal.0);
                }
            }
            states.push(PlacedState {
                state: Cell::state_at(offset),
                nonterminal: grammar.originals[prefix.nonterminal.index()],
                expected: sets.intern(expected.as_set().trimmed()),
                exit: exits[state],
                only_finishes: !is_outermost
                    && matches!(trie.actions[state], [only] if only.kind == LlActionKind::Finish),
            });
            expected.clear();
        }
    }
    states.sort_by_key(|placed| placed.state);
    for start in &trie.nullable_starts {
        let at = Cell::position(outermost(start.index()), terminals - 1);
        cells[at / Cell::WORDS] = Cell::Accept.pack(terminals as u32 - 1);
    }
    DecisionTable {
        cells: cells.into_flattened(),
        strides: Vec::new(),
        returns: Vec::new(),
        entries: (0..trie.extensions.len()).map(outermost).collect(),
        states,
        sets,
    }
}

/// By state: the production that is quickest to complete from it.
fn exits(Prediction { trie, grammar, .. }: &Prediction) -> Vec<Option<Exit>> {
    let shortest = Shortest::new(&grammar.bnf);
    let mut best: Vec<Option<(u64, ProductionId)>> = vec![None; trie.states.len()];
    // A state comes before those that it leads to.
    for state in (0..trie.states.len()).rev() {
        best[state] = trie.actions[state]
            .iter()
            .filter_map(|action| match action.kind {
                LlActionKind::Read { symbol, next } => {
                    best[next.index()].map(|(tokens, production)| {
                        (tokens.saturating_add(shortest.length(symbol)), production)
                    })
                }
                LlActionKind::Extend(_) => None,
                LlActionKind::Finish => Some((0, action.production)),
            })
            .min();
    }
    best.iter()
        .zip(&trie.states)
        .map(|(best, prefix)| {
            best.map(|(_, production)| Exit {
                target: grammar.sources[production.index()].0,
                dot: prefix.length,
            })
        })
        .collect()
}
