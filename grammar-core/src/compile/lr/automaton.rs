//! The LR(0) automaton, by Knuth's construction of item sets (1965).
//!
//! In a real grammar, many states have one closure: a thousand of PostgreSQL's can each shift with
//! the same 400 keywords. So the transitions of a closure are worked out and stored once, and a
//! state keeps only those in which its kernel has a part.

use super::items::{Items, LrItem};
use crate::bnf::SymbolId;
use crate::bnf::ids::{NonTerminalId, id};
use crate::compile::analysis::sets::Union;
use crate::compile::limits::{self, Overflow};
use crate::util::graph::Graph;
use crate::util::hash::{Distinct, RowIndex};
use crate::util::rows::Rows;

id! {
    /// A state of an `Automaton`. The first state of each start has the index of that start.
    pub(crate) StateId
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Transition {
    pub(crate) symbol: SymbolId,
    pub(crate) target: StateId,
}

/// Marks a transition of a closure that no state takes, because each has its own on that symbol.
pub(crate) const UNUSED: StateId = StateId(u32::MAX);

/// The items with the dot at the start, which the kernel of a state implies.
#[derive(Clone)]
pub(crate) struct Closure {
    /// The nonterminals of those items, in ascending order.
    pub(crate) nonterminals: Vec<u32>,
    /// In ascending order of their symbols.
    pub(crate) transitions: Vec<Transition>,
}

#[derive(Clone, Default)]
pub(crate) struct Automaton {
    /// By state: its kernel items, in ascending order.
    pub(crate) kernels: Rows<LrItem>,
    /// By state: the transitions that add to or override those of its closure, in ascending order
    /// of their symbols.
    pub(crate) own: Rows<Transition>,
    /// By state: an index into `closures`.
    pub(crate) closure_of: Vec<u32>,
    pub(crate) closures: Vec<Closure>,
}

/// The position of `symbol` in a sorted list of transitions.
pub(crate) fn position(transitions: &[Transition], symbol: SymbolId) -> Option<usize> {
    transitions
        .binary_search_by_key(&symbol.0, |transition| transition.symbol.0)
        .ok()
}

impl Automaton {
    pub(crate) fn new(items: &Items<'_>) -> Result<Self, Overflow> {
        let mut builder = AutomatonBuilder::new(items);
        for root in items.roots() {
            builder.state(&[items.first(root)])?;
        }
        while builder.automaton.own.len() < builder.automaton.len() {
            builder.expand(builder.automaton.own.len())?;
        }
        Ok(builder.automaton)
    }

    pub(crate) fn len(&self) -> usize {
        self.kernels.len()
    }

    pub(crate) fn states(&self) -> impl Iterator<Item = StateId> + use<> {
        (0..self.len() as u32).map(StateId)
    }

    #[inline]
    pub(crate) fn kernel(&self, state: StateId) -> &[LrItem] {
        &self.kernels[state.index()]
    }

    pub(crate) fn closure(&self, state: StateId) -> &Closure {
        &self.closures[self.closure_of[state.index()] as usize]
    }

    pub(crate) fn goto(&self, state: StateId, symbol: SymbolId) -> Option<StateId> {
        [&self.own[state.index()], &self.closure(state).transitions]
            .into_iter()
            .find_map(|list| Some(list[position(list, symbol)?].target))
    }

    /// Replaces the contents of `list` by all the transitions of `state`, in ascending order of
    /// their symbols.
    pub(crate) fn transitions(&self, state: StateId, list: &mut Vec<Transition>) {
        list.clear();
        let mut shared = self.closure(state).transitions.as_slice();
        for &own in &self.own[state.index()] {
            let before = shared.partition_point(|other| other.symbol.0 < own.symbol.0);
            list.extend_from_slice(&shared[..before]);
            list.push(own);
            shared = &shared[before
                + usize::from(
                    shared
                        .get(before)
                        .is_some_and(|other| other.symbol == own.symbol),
                )..];
        }
        list.extend_from_slice(shared);
    }
}

/// What is needed of a closure only while the automaton is built.
struct Pending {
    /// By transition of the closure: the items that it leads to.
    advanced: Rows<LrItem>,
    /// The transitions that no state has needed yet.
    unused: Vec<usize>,
}

struct AutomatonBuilder<'a> {
    items: &'a Items<'a>,
    automaton: Automaton,
    /// From each nonterminal to those that its productions begin with.
    corners: Graph,
    known_kernels: RowIndex,
    /// By item: the state whose whole kernel it is. Most kernels are single items, and this saves
    /// hashing them.
    single: Vec<StateId>,
    closure_keys: Distinct,
    pending: Vec<Pending>,
    /// By the bits of a symbol: the items that it leads to. `touched` holds the symbols that have
    /// some.
    buckets: Vec<Vec<LrItem>>,
    touched: Union,
    steps: usize,
}

impl<'a> AutomatonBuilder<'a> {
    fn new(items: &'a Items<'a>) -> Self {
        let bnf = &items.bnf;
        let mut corners = Graph::new();
        for lhs in bnf.nonterminals() {
            let mut firsts: Vec<u32> = bnf
                .productions_of(lhs)
                .filter_map(|production| Some(bnf.rhs(production)[0].nonterminal()?.0))
                .collect();
            firsts.dedup();
            corners.extend(&firsts);
            corners.close_row();
        }
        let symbols = SymbolId::array_length(items.terminals().max(bnf.nonterminal_count()));
        AutomatonBuilder {
            items,
            corners,
            automaton: Automaton::default(),
            known_kernels: RowIndex::default(),
            single: vec![UNUSED; items.next.len()],
            closure_keys: Distinct::default(),
            pending: Vec::new(),
            buckets: vec![Vec::new(); symbols],
            touched: Union::new(symbols),
            steps: 0,
        }
    }

    /// The state with this kernel, which is added if it is new.
    #[inline]
    fn state(&mut self, kernel: &[LrItem]) -> Result<StateId, Overflow> {
        if let [only] = *kernel
            && self.single[only as usize].0 != UNUSED.0
        {
            return Ok(self.single[only as usize]);
        }
        let kernels = &mut self.automaton.kernels;
        self.steps += kernel.len();
        kernels.extend(kernel);
        if let Some(known) = self.known_kernels.find_or_add(kernels, |item| item) {
            kernels.discard_open_row();
            return Ok(StateId::new(known));
        }
        kernels.close_row();
        let state = StateId::new(kernels.len() - 1);
        if let [only] = *kernel {
            self.single[only as usize] = state;
        }
        self.items
            .check(limits::STATES, kernels.len(), kernel[0])
            .map(|()| state)
    }

    /// Puts `item`, with its dot moved on, in the bucket of the symbol after the dot.
    #[inline]
    fn advance(&mut self, item: LrItem) {
        if let Some(symbol) = self.items.next[item as usize] {
            self.touched.insert(symbol.0 as usize);
            self.buckets[symbol.0 as usize].push(item + 1);
        }
    }

    /// Finds the closure and the transitions of a state.
    fn expand(&mut self, state: usize) -> Result<(), Overflow> {
        let kernel: Vec<LrItem> = self.automaton.kernels[state].to_vec();
        let closure = self.closure(&kernel);
        self.automaton.closure_of.push(closure as u32);
        for &item in &kernel {
            self.advance(item);
        }
        let mut symbols: Vec<u32> = Vec::new();
        self.touched.drain_into(&mut symbols);
        for &symbol in &symbols {
            let mut target = std::mem::take(&mut self.buckets[symbol as usize]);
            if let Some(shared) = position(
                &self.automaton.closures[closure].transitions,
                SymbolId(symbol),
            ) {
                target.extend_from_slice(&self.pending[closure].advanced[shared]);
                target.sort_unstable();
            }
            let transition = Transition {
                symbol: SymbolId(symbol),
                target: self.state(&target)?,
            };
            self.automaton.own.push(transition);
            target.clear();
            self.buckets[symbol as usize] = target;
        }
        self.automaton.own.close_row();

        if !self.pending[closure].unused.is_empty() {
            let advanced = std::mem::take(&mut self.pending[closure].advanced);
            for shared in std::mem::take(&mut self.pending[closure].unused) {
                if symbols
                    .binary_search(
                        &self.automaton.closures[closure].transitions[shared]
                            .symbol
                            .0,
                    )
                    .is_ok()
                {
                    self.pending[closure].unused.push(shared);
                } else {
                    self.automaton.closures[closure].transitions[shared].target =
                        self.state(&advanced[shared])?;
                }
            }
            self.pending[closure].advanced = advanced;
        }
        self.items
            .check(limits::AUTOMATON_STEPS, self.steps, kernel[0])
    }

    /// The index of the closure of `kernel`, which is added if it is new.
    fn closure(&mut self, kernel: &[LrItem]) -> usize {
        let items = self.items;
        let mut waiting: Vec<u32> = kernel
            .iter()
            .filter_map(|&item| Some(items.next[item as usize]?.nonterminal()?.0))
            .collect();
        while let Some(nonterminal) = waiting.pop() {
            self.steps += 1;
            if !self.touched.contains(nonterminal as usize) {
                self.touched.insert(nonterminal as usize);
                waiting.extend_from_slice(&self.corners[nonterminal as usize]);
            }
        }
        let mut nonterminals: Vec<u32> = Vec::new();
        self.touched.drain_into(&mut nonterminals);
        let index = self.closure_keys.add(&nonterminals) as usize;
        if index < self.pending.len() {
            return index;
        }
        for &nonterminal in &nonterminals {
            for production in items.bnf.productions_of(NonTerminalId(nonterminal)) {
                self.advance(items.first(production));
            }
        }
        let mut symbols: Vec<u32> = Vec::new();
        self.touched.drain_into(&mut symbols);
        let mut advanced: Rows<LrItem> = Rows::with_capacity(symbols.len(), symbols.len());
        for &symbol in &symbols {
            advanced.extend(&self.buckets[symbol as usize]);
            advanced.close_row();
            self.buckets[symbol as usize].clear();
        }
        self.steps += advanced.items().len();
        self.pending.push(Pending {
            advanced,
            unused: (0..symbols.len()).collect(),
        });
        let transitions = symbols
            .iter()
            .map(|&symbol| Transition {
                symbol: SymbolId(symbol),
                target: UNUSED,
            })
            .collect();
        self.automaton.closures.push(Closure {
            nonterminals,
            transitions,
        });
        self.pending.len() - 1
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::compile::worked;

    #[test]
    fn the_states_before_and_inside_a_bracket_share_a_closure() {
        worked::staged("s:: open s close | x", |stage| {
            let items = worked::items(&stage);
            let automaton = Automaton::new(&items).unwrap();
            let inside = automaton
                .goto(StateId(0), SymbolId::of_terminal(0))
                .unwrap();
            assert_eq!((automaton.len(), automaton.closures.len()), (7, 2));
            assert_eq!(
                automaton.closure_of[inside.index()],
                automaton.closure_of[0]
            );
        });
    }
}
