//! Follows one terminal of a lookahead back through the automaton, to the places that put it there.
//!
//! Such a path is Pager's *lane*. Splitting states and finding an input for a conflict both walk
//! along lanes.

use super::automaton::{Automaton, StateId, Transition};
use super::items::{Items, LrItem};
use crate::bnf::SymbolId;
use crate::bnf::ids::{NonTerminalId, TerminalId};
use crate::compile::analysis::sets::{self, SetPool, Sets};
use crate::compile::limits::Overflow;
use crate::compile::maps::IndexMap;
use crate::util::rows::Rows;

/// Where an item gets a terminal of its lookahead from, in the state before its own.
#[derive(Clone)]
pub(crate) enum LookaheadSource {
    /// A symbol that begins with the terminal comes next there, whatever the context.
    Spontaneous,
    /// The terminal is in the lookahead only if it is in that of one of these kernel items.
    Propagated(Vec<LrItem>),
}

pub(crate) struct Lanes<'a> {
    items: &'a Items<'a>,
    automaton: &'a Automaton,
    /// By state: the states with a transition to it.
    pub(crate) predecessors: Rows<StateId>,
    pool: SetPool,
    sets: Sets,
    known: IndexMap<(StateId, NonTerminalId, TerminalId), LookaheadSource>,
    pub(crate) steps: usize,
}

impl<'a> Lanes<'a> {
    /// `transitions` lists the transitions of a state that a lane may follow.
    pub(crate) fn new(
        items: &'a Items<'a>,
        automaton: &'a Automaton,
        transitions: impl Fn(StateId, &mut Vec<Transition>),
    ) -> Result<Self, Overflow> {
        let mut edges: Vec<(u32, StateId)> = Vec::new();
        let mut list: Vec<Transition> = Vec::new();
        for state in automaton.states() {
            transitions(state, &mut list);
            edges.extend(list.iter().map(|transition| (transition.target.0, state)));
            items.check(
                crate::compile::limits::AUTOMATON_STEPS,
                edges.len(),
                automaton.kernel(state)[0],
            )?;
        }
        let mut pool = SetPool::default();
        let sets = sets::of_epsilon_free(items.stage.resolved, &items.bnf, &[], &mut pool)?;
        Ok(Lanes {
            items,
            automaton,
            predecessors: Rows::grouped(automaton.len(), &edges),
            pool,
            sets,
            known: IndexMap::default(),
            steps: 0,
        })
    }

    pub(crate) fn begins_with(&self, symbol: SymbolId, terminal: TerminalId) -> bool {
        if symbol.is_terminal() {
            symbol == terminal.into()
        } else {
            self.pool
                .get(self.sets.first[symbol.index()])
                .contains(terminal.index())
        }
    }

    /// How `terminal` gets into the lookahead of `item`, a kernel item of a state that a transition
    /// from `before` leads to.
    pub(crate) fn source_of(
        &mut self,
        before: StateId,
        item: LrItem,
        terminal: TerminalId,
    ) -> LookaheadSource {
        self.steps += 1;
        if self
            .automaton
            .kernel(before)
            .binary_search(&(item - 1))
            .is_ok()
        {
            return LookaheadSource::Propagated(vec![item - 1]);
        }
        let key = (before, self.items.lhs(item), terminal);
        if let Some(known) = self.known.get(&key) {
            return known.clone();
        }
        let source_of = self.after(before, key.1, terminal);
        self.known.insert(key, source_of.clone());
        source_of
    }

    /// How `terminal` can follow a `nonterminal` that begins in `state`.
    fn after(
        &mut self,
        state: StateId,
        nonterminal: NonTerminalId,
        terminal: TerminalId,
    ) -> LookaheadSource {
        let items = self.items;
        let automaton = self.automaton;
        let mut ending: Vec<NonTerminalId> = vec![nonterminal];
        let mut through: Vec<LrItem> = Vec::new();
        let mut done = 0;
        while let Some(&finished) = ending.get(done) {
            done += 1;
            for &item in automaton
                .goto(state, finished.into())
                .map_or(&[][..], |target| automaton.kernel(target))
            {
                self.steps += 1;
                match items.next[item as usize] {
                    Some(next) if self.begins_with(next, terminal) => {
                        return LookaheadSource::Spontaneous;
                    }
                    Some(_) => {}
                    None if items.dot(item) > 1 => through.push(item - 1),
                    None => {
                        self.steps += ending.len() / 16;
                        if !ending.contains(&items.lhs(item)) {
                            ending.push(items.lhs(item));
                        }
                    }
                }
            }
        }
        LookaheadSource::Propagated(through)
    }
}
