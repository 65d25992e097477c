//! The LALR(1) lookahead of every kernel item, by propagation along a graph, as in DeRemer and
//! Pennello (1982).
//!
//! Lookaheads flow along a graph of "includes" edges, which the solver of FIRST and FOLLOW then
//! closes. No symbol is nullable, so what follows a symbol in an item is FIRST of the one after it,
//! or else the item's own lookahead. States that share a closure also share the edges of its
//! transitions.

use super::automaton::{Automaton, StateId, Transition, UNUSED, position};
use super::items::Items;
use crate::bnf::SymbolId;
use crate::bnf::ids::NonTerminalId;
use crate::compile::analysis::sets::{self, Set, Unions};
use crate::compile::limits::{self, Overflow};
use crate::util::graph::Graph;
use crate::util::rows::Rows;

pub(crate) struct Lookaheads {
    unions: Unions,
    first_item: usize,
}

impl Lookaheads {
    pub(crate) fn new(items: &Items<'_>, automaton: &Automaton) -> Result<Self, Overflow> {
        // The nodes are the terminals, FIRST of each nonterminal, each kernel item of each state,
        // and then those of the closures.
        let first_item = items.terminals() + items.bnf.nonterminal_count();
        let mut flow = Flow {
            items,
            automaton,
            first_item,
            nodes: (first_item + automaton.kernels.items().len()) as u32,
            edges: Vec::new(),
            places: vec![0; items.bnf.nonterminal_count()],
        };
        for production in items.bnf.productions() {
            flow.edges.push((
                flow.first(items.bnf.lhs(production).into()),
                flow.first(items.bnf.rhs(production)[0]),
            ));
        }
        let members: Vec<(u32, StateId)> = automaton
            .states()
            .map(|state| (automaton.closure_of[state.index()], state))
            .collect();
        let members = Rows::grouped(automaton.closures.len(), &members);
        (0..members.len()).try_for_each(|closure| flow.closure(&members[closure]))?;
        let graph = Graph::grouped(flow.nodes as usize, &flow.edges);
        let unions = sets::unions(&graph, items.terminals())
            .map_err(|exceeded| items.stage.resolved.blame_start(exceeded))?;
        Ok(Lookaheads { unions, first_item })
    }

    /// The lookahead of the kernel item at `index` among those of all states.
    pub(crate) fn of(&self, index: usize) -> Set<'_> {
        self.unions.of(self.first_item + index)
    }
}

struct Flow<'a> {
    items: &'a Items<'a>,
    automaton: &'a Automaton,
    first_item: usize,
    nodes: u32,
    /// The first node of an edge includes the second.
    edges: Vec<(u32, u32)>,
    /// By nonterminal: its position in the closure that is being worked on.
    places: Vec<u32>,
}

impl Flow<'_> {
    #[inline]
    fn first(&self, symbol: SymbolId) -> u32 {
        (symbol.index()
            + if symbol.is_terminal() {
                0
            } else {
                self.items.terminals()
            }) as u32
    }

    /// Adds a node for each of the `count` nonterminals of a closure, and gives the first.
    fn block(&mut self, count: usize) -> u32 {
        self.nodes += count as u32;
        self.nodes - count as u32
    }

    /// Adds the edges of all the `states` that have one closure.
    fn closure(&mut self, states: &[StateId]) -> Result<(), Overflow> {
        let items = self.items;
        let automaton = self.automaton;
        let closure = automaton.closure(states[0]);
        let count = closure.nonterminals.len();
        for (place, &nonterminal) in (0..).zip(&closure.nonterminals) {
            self.places[nonterminal as usize] = place;
        }
        // What follows each nonterminal inside the closure itself, and what follows it in any of
        // the states.
        let inside = self.block(count);
        let anywhere = self.block(count);
        let mut units: Vec<(u32, u32)> = Vec::new();
        for (place, &lhs) in (0..).zip(&closure.nonterminals) {
            for production in items.bnf.productions_of(NonTerminalId(lhs)) {
                match *items.bnf.rhs(production) {
                    [first, ..] if first.is_terminal() => {}
                    [only] => units.push((self.places[only.index()], place)),
                    [first, second, ..] => self
                        .edges
                        .push((inside + self.places[first.index()], self.first(second))),
                    [] => {}
                }
            }
        }
        // A transition that some state overrides must not get that state's lookaheads, so each
        // state adds its own to it.
        let overridden = states
            .iter()
            .flat_map(|state| &automaton.own[state.index()])
            .filter_map(|own| position(&closure.transitions, own.symbol));
        let mut contested: Vec<u32> = overridden.map(|shared| shared as u32).collect();
        contested.sort_unstable();
        contested.dedup();
        for &state in states {
            let here = self.block(count);
            for place in 0..count as u32 {
                self.edges.extend([
                    (here + place, inside + place),
                    (anywhere + place, here + place),
                ]);
            }
            self.edges.extend(
                units
                    .iter()
                    .map(|&(inner, outer)| (here + inner, here + outer)),
            );
            for (index, &item) in automaton
                .kernels
                .range(state.index())
                .zip(automaton.kernel(state))
            {
                if let Some(entered) = items.next[item as usize].and_then(SymbolId::nonterminal) {
                    let after = items.next[item as usize + 1]
                        .map_or((self.first_item + index) as u32, |symbol| {
                            self.first(symbol)
                        });
                    self.edges
                        .push((here + self.places[entered.index()], after));
                }
            }
            let own = &automaton.own[state.index()];
            let kept = contested
                .iter()
                .map(|&shared| &closure.transitions[shared as usize])
                .filter(|shared| position(own, shared.symbol).is_none());
            for &transition in own.iter().chain(kept) {
                self.transition(Some(state), transition, here);
            }
            items.check(
                limits::AUTOMATON_STEPS,
                self.edges.len(),
                automaton.kernel(state)[0],
            )?;
        }
        let mut contested = contested.as_slice();
        for (shared, &transition) in (0..).zip(&closure.transitions) {
            match contested {
                [first, rest @ ..] if *first == shared => contested = rest,
                _ if transition.target.0 == UNUSED.0 => {}
                _ => self.transition(None, transition, anywhere),
            }
        }
        Ok(())
    }

    /// Adds the edges for one transition: each item of the target state includes the lookahead of
    /// the same item with its dot one symbol earlier. That is a kernel item of `from`, or else an
    /// item of the closure, whose nodes begin at `block`.
    #[inline]
    fn transition(
        &mut self,
        from: Option<StateId>,
        Transition { target, .. }: Transition,
        block: u32,
    ) {
        let kernels = &self.automaton.kernels;
        for index in kernels.range(target.index()) {
            let item = kernels.items()[index];
            let in_kernel = from.and_then(|from| {
                Some(
                    kernels.range(from.index()).start
                        + kernels[from.index()].binary_search(&(item - 1)).ok()?,
                )
            });
            let before = match in_kernel {
                Some(before) => (self.first_item + before) as u32,
                None => block + self.places[self.items.lhs(item).index()],
            };
            self.edges.push(((self.first_item + index) as u32, before));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::compile::worked;

    #[test]
    fn a_lookahead_is_narrower_than_follow() {
        worked::staged("s:: a x | b a y | n z ; a:: n", |stage| {
            let items = worked::items(&stage);
            let automaton = Automaton::new(&items).unwrap();
            // After `n` at the start, `a:: n •` is the second item, and only `x` can follow it,
            // though `y` follows `a` elsewhere.
            let after_n = automaton
                .goto(StateId(0), SymbolId::of_terminal(3))
                .unwrap();
            let lookaheads = Lookaheads::new(&items, &automaton).unwrap();
            let set = lookaheads.of(automaton.kernels.range(after_n.index()).start + 1);
            assert!(
                sets::members(set)
                    .map(|terminal| stage.resolved.spelling(terminal))
                    .eq(["x"])
            );
        });
    }
}
