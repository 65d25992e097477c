//! Finds the nonterminals that always return to one state, as the synthetic nonterminal of a list
//! usually does. A parser that builds no tree need not keep that state on its stack.

use crate::bnf::ids::NonTerminalId;
use crate::compile::analysis::sets::members;
use crate::compile::maps::IndexMap;
use crate::tables::Column;
use crate::tables::layout::cell::Cell;
use crate::util::graph::Graph;

use super::table::{DecisionTable, PlacedState};

/// Where a parser continues once it has finished a nonterminal.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Return {
    NeverEntered,
    To(u32),
    /// It depends on the input, so only the stack can tell.
    Varies,
}

impl Return {
    fn join(self, other: Return) -> Return {
        match (self, other) {
            (Return::NeverEntered, only) | (only, Return::NeverEntered) => only,
            _ if self == other => self,
            _ => Return::Varies,
        }
    }
}

/// What the states of one table do after their nonterminals.
pub(super) struct Returns<'a> {
    states: IndexMap<u32, &'a PlacedState>,
    by_nonterminal: Vec<Return>,
}

impl<'a> Returns<'a> {
    pub(super) fn find(table: &'a DecisionTable, starts: &[NonTerminalId]) -> Self {
        let mut returns = Returns {
            states: IndexMap::default(),
            by_nonterminal: vec![Return::NeverEntered; table.entries.len()],
        };
        for placed in &table.states {
            returns.states.insert(placed.state, placed);
        }
        // Only the empty stack tells that a parse is over.
        for start in starts {
            returns.by_nonterminal[start.index()] = Return::Varies;
        }

        // A nonterminal that ends a production returns to wherever that production's own does.
        let mut endings: Vec<(u32, u32)> = Vec::new();
        for placed in &table.states {
            for terminal in members(table.sets.get(placed.expected)) {
                let cell = Cell::read(Column::Loaded(&table.cells), placed.state, terminal.index());
                let Cell::Enter { first, resume } = cell else {
                    continue;
                };
                let entered: NonTerminalId = returns.placed(first).nonterminal;
                if returns.only_finishes(resume) {
                    endings.push((placed.nonterminal.0, entered.0));
                } else {
                    returns.add(entered.index(), Return::To(resume));
                }
            }
        }
        let endings = Graph::grouped(table.entries.len(), &endings);
        let mut changed: Vec<usize> = (0..endings.len()).collect();
        while let Some(outer) = changed.pop() {
            for &inner in &endings[outer] {
                if returns.add(inner as usize, returns.by_nonterminal[outer]) {
                    changed.push(inner as usize);
                }
            }
        }
        returns
    }

    /// Returns true if the value changed. It changes at most twice for each nonterminal.
    fn add(&mut self, nonterminal: usize, found: Return) -> bool {
        let known: Return = self.by_nonterminal[nonterminal];
        self.by_nonterminal[nonterminal] = known.join(found);
        self.by_nonterminal[nonterminal] != known
    }

    fn placed(&self, state: u32) -> &'a PlacedState {
        self.states.get(&state).expect("cells lead only to states")
    }

    pub(super) fn only_finishes(&self, state: u32) -> bool {
        self.placed(state).only_finishes
    }

    /// The state that the nonterminal of `state` always returns to. States that only return in
    /// their turn are passed over.
    pub(super) fn after(&self, state: u32) -> Option<u32> {
        self.of(self.placed(state).nonterminal)
    }

    /// The state that `nonterminal` always returns to.
    pub(super) fn of(&self, nonterminal: NonTerminalId) -> Option<u32> {
        match self.by_nonterminal[nonterminal.index()] {
            Return::To(state) => Some(state),
            Return::NeverEntered | Return::Varies => None,
        }
    }
}
