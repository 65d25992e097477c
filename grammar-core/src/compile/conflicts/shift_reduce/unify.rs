//! Looks for a sentence with two parse trees: a unifying counterexample.
//!
//! Two parsers make the two choices of a conflict, and then read the same symbols, each reducing as
//! it likes. If their stacks become equal again, they have two parses of one input. Ambiguity is
//! undecidable, so the search has a bounded number of steps, and finding nothing proves nothing.

use super::complete::Completer;
use super::prefix_search::ConflictPrefix;
use crate::bnf::SymbolId;
use crate::bnf::ids::ProductionId;
use crate::compile::lr::automaton::{Automaton, StateId, Transition};
use crate::compile::lr::conflict::LrAction;
use crate::compile::lr::items::Items;
use crate::compile::maps::{IndexMap, IndexSet};
use crate::util::search::Search;

/// A subtree: a production, and the range of the sentence's symbols under it.
#[derive(Clone)]
pub(super) struct Subtree {
    pub(super) production: ProductionId,
    pub(super) symbols: std::ops::Range<usize>,
}

pub(super) struct TwoTrees {
    pub(super) symbols: Vec<SymbolId>,
    /// What each parser reduced between the conflict and the point where they agree again.
    pub(super) subtrees: [Vec<Subtree>; 2],
}

/// A stack, as an index into `Unifier::frames`. Equal stacks have one index.
pub(super) type StackIndex = usize;

/// A stack, and the reductions that made it since the last symbol was read.
#[derive(Clone)]
pub(super) struct Reduced {
    pub(super) stack: StackIndex,
    productions: Vec<ProductionId>,
}

impl Reduced {
    pub(super) fn new(stack: StackIndex) -> Self {
        Reduced {
            stack,
            productions: Vec::new(),
        }
    }
}

/// Both parsers, just after they have read `symbol`.
struct StackPair {
    stacks: [StackIndex; 2],
    symbol: SymbolId,
    /// What each parser reduced since the pair before it.
    reductions: [Vec<ProductionId>; 2],
}

const STEPS_FOR_ONE: usize = 40_000;
const STEPS_FOR_ALL: usize = 1_200_000;
pub(super) const MOST_REDUCED_STACKS: usize = 32;

pub(super) struct Unifier<'a> {
    pub(super) items: &'a Items<'a>,
    pub(super) automaton: &'a Automaton,
    pub(super) completer: &'a Completer<'a>,
    /// The top state of each stack, and the stack below it.
    frames: Vec<(StateId, Option<StackIndex>)>,
    known: IndexMap<(StateId, Option<StackIndex>), StackIndex>,
    pub(super) steps: usize,
}

impl<'a> Unifier<'a> {
    pub(super) fn new(
        items: &'a Items<'a>,
        automaton: &'a Automaton,
        completer: &'a Completer<'a>,
    ) -> Self {
        Unifier {
            items,
            automaton,
            completer,
            frames: Vec::new(),
            known: IndexMap::default(),
            steps: 0,
        }
    }

    fn push(&mut self, below: Option<StackIndex>, state: StateId) -> StackIndex {
        self.steps += 1;
        *self.known.get_or_insert_with((state, below), |_| {
            self.frames.push((state, below));
            self.frames.len() - 1
        })
    }

    pub(super) fn top(&self, stack: StackIndex) -> StateId {
        self.frames[stack].0
    }

    pub(super) fn read(&mut self, stack: StackIndex, symbol: SymbolId) -> Option<StackIndex> {
        self.steps += 1;
        Some(self.push(Some(stack), self.automaton.goto(self.top(stack), symbol)?))
    }

    fn reduce(&mut self, from: &Reduced, production: ProductionId) -> Option<Reduced> {
        let below = self
            .items
            .bnf
            .rhs(production)
            .iter()
            .try_fold(from.stack, |stack, _| self.frames[stack].1)?;
        Some(Reduced {
            stack: self.read(below, self.items.bnf.lhs(production).into())?,
            productions: [from.productions.as_slice(), &[production]].concat(),
        })
    }

    /// `first`, and the stacks that reductions make of it, those with the fewest first.
    pub(super) fn reductions(&mut self, first: Reduced) -> Vec<Reduced> {
        let items = self.items;
        let mut found = vec![first];
        let mut done = 0;
        while let Some(from) = found.get(done).cloned()
            && found.len() < MOST_REDUCED_STACKS
        {
            done += 1;
            for &item in self
                .automaton
                .kernel(self.top(from.stack))
                .iter()
                .filter(|&&item| items.next[item as usize].is_none())
            {
                found.extend(
                    self.reduce(&from, items.production(item))
                        .filter(|new| found.iter().all(|known| known.stack != new.stack)),
                );
            }
        }
        found
    }

    /// The symbols worth reading next: those that a kernel item of either stack waits for, or else
    /// any that both can read.
    fn candidates(&mut self, stacks: [StackIndex; 2]) -> Vec<SymbolId> {
        let automaton = self.automaton;
        let states = stacks.map(|stack| self.top(stack));
        let is_common = |transition: &&Transition| {
            states
                .iter()
                .all(|&state| automaton.goto(state, transition.symbol).is_some())
        };
        let own = states
            .iter()
            .flat_map(|state| &automaton.own[state.index()]);
        self.steps += own.clone().count();
        let mut symbols: Vec<SymbolId> = own
            .filter(is_common)
            .map(|transition| transition.symbol)
            .collect();
        if symbols.is_empty()
            && states
                .iter()
                .all(|&state| !automaton.closure(state).transitions.is_empty())
        {
            self.steps += automaton.closure(states[0]).transitions.len();
            symbols.extend(
                automaton
                    .closure(states[0])
                    .transitions
                    .iter()
                    .filter(is_common)
                    .take(3)
                    .map(|transition| transition.symbol),
            );
        }
        symbols
    }

    /// The step at which a search that begins now has to end.
    pub(super) fn last_step(&self) -> usize {
        self.steps
            + if self.steps < STEPS_FOR_ALL {
                STEPS_FOR_ONE
            } else {
                STEPS_FOR_ONE / 100
            }
    }

    /// The states of `stack`, from the bottom up.
    pub(super) fn states(&self, stack: StackIndex) -> Vec<StateId> {
        let mut states: Vec<StateId> =
            std::iter::successors(Some(stack), |&stack| self.frames[stack].1)
                .map(|stack| self.top(stack))
                .collect();
        states.reverse();
        states
    }

    /// For each action of a conflict, the stacks on which its parser may read the terminal.
    pub(super) fn sides(&mut self, prefix: &ConflictPrefix) -> Option<[Vec<Reduced>; 2]> {
        let stack = prefix
            .stack
            .iter()
            .fold(None, |below, &state| Some(self.push(below, state)))?;
        Some(
            [
                LrAction::Reduce(prefix.conflict.production),
                prefix.conflict.rival,
            ]
            .map(|action| match action {
                LrAction::Shift => vec![Reduced::new(stack)],
                LrAction::Reduce(production) => self
                    .reduce(&Reduced::new(stack), production)
                    .map_or_else(Vec::new, |first| self.reductions(first)),
            }),
        )
    }

    pub(super) fn two_trees(&mut self, prefix: &ConflictPrefix) -> Option<TwoTrees> {
        let last_step = self.last_step();
        let mut sides = self.sides(prefix)?;
        let mut pairs: Search<StackPair> = Search::new();
        let mut seen: IndexSet<[StackIndex; 2]> = IndexSet::default();
        let mut tokens: u64 = 0;
        let mut current: Option<usize> = None;
        loop {
            for (first, second) in sides[0]
                .iter()
                .flat_map(|first| sides[1].iter().map(move |second| (first, second)))
            {
                let reductions = || [first.productions.clone(), second.productions.clone()];
                if first.stack == second.stack {
                    if let Some(found) =
                        self.replay(prefix, &pairs.path(current), reductions(), first.stack)
                    {
                        return Some(found);
                    }
                    continue;
                }
                let symbols = if current.is_none() {
                    vec![prefix.conflict.terminal.into()]
                } else {
                    self.candidates([first.stack, second.stack])
                };
                for symbol in symbols {
                    let (Some(first), Some(second)) = (
                        self.read(first.stack, symbol),
                        self.read(second.stack, symbol),
                    ) else {
                        continue;
                    };
                    if seen.insert([first, second]) {
                        // Reading a nonterminal whole gets further than reading its first token, so
                        // it goes first.
                        let cost = self.completer.shortest.length(symbol).saturating_mul(2)
                            - u64::from(!symbol.is_terminal());
                        let pair = StackPair {
                            stacks: [first, second],
                            symbol,
                            reductions: reductions(),
                        };
                        pairs.add(tokens.saturating_add(cost), pair, current);
                    }
                }
            }
            let (cost, index) = pairs.cheapest().filter(|_| self.steps < last_step)?;
            tokens = cost;
            current = Some(index);
            sides = pairs
                .node(index)
                .stacks
                .map(|stack| self.reductions(Reduced::new(stack)));
        }
    }

    /// Goes through the steps of `path` again to find the subtrees, and completes the `common`
    /// stack to a sentence.
    fn replay(
        &self,
        prefix: &ConflictPrefix,
        path: &[&StackPair],
        closing: [Vec<ProductionId>; 2],
        common: StackIndex,
    ) -> Option<TwoTrees> {
        let stack = self.states(common);
        let rest = self.completer.finish(
            &stack,
            self.automaton.kernel(self.top(common)),
            prefix.conflict.terminal,
            path.is_empty(),
        )?;
        let subtrees = [0, 1].map(|side| {
            // Where each symbol on the stack begins.
            let mut starts: Vec<usize> = (0..prefix.symbols.len()).collect();
            let mut subtrees: Vec<Subtree> = Vec::new();
            for (end, productions) in (prefix.symbols.len()..).zip(
                path.iter()
                    .map(|pair| &pair.reductions[side])
                    .chain([&closing[side]]),
            ) {
                for &production in productions {
                    starts.truncate(starts.len() + 1 - self.items.bnf.rhs(production).len());
                    subtrees.push(Subtree {
                        production,
                        symbols: starts[starts.len() - 1]..end,
                    });
                }
                starts.push(end);
            }
            subtrees
        });
        let symbols = prefix
            .symbols
            .iter()
            .copied()
            .chain(path.iter().map(|pair| pair.symbol))
            .chain(rest.symbols);
        Some(TwoTrees {
            symbols: symbols.collect(),
            subtrees,
        })
    }
}
