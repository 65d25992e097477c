//! A parser between two tokens, for any table: one plain stack, and a graph on top of it while the input has several readings.

use alloc::vec::Vec;

use super::expected::Expectation;
use super::fork::{Chooser, Credit, Graph, Heads, Round, Tops};
use super::machine::Machine;
use super::probe::{Answers, Probe};
use super::states::States;
use crate::runtime::tree::input::Token;
use crate::tables::step::{Listener, Outcome, Stack};
use crate::tables::{Tables, Vocabulary};

#[derive(Clone)]
pub(crate) struct Stacks {
    /// While there are heads, only the states `below` count, as the trunk of the graph.
    pub(super) states: States,
    pub(super) graph: Graph,
    pub(super) heads: Heads,
    pub(super) credit: Credit,
    answers: Answers,
    round: Round,
    chooser: Chooser,
    path: Vec<(u32, u32)>,
}

impl Stacks {
    #[track_caller]
    pub(crate) fn begin<V: Vocabulary>(tables: &Tables<V>, start: V::NonTerminal) -> Self {
        Stacks::of(tables, States::new(tables.first_state(start)))
    }

    pub(super) fn of<V: Vocabulary>(tables: &Tables<V>, states: States) -> Self {
        Stacks {
            states,
            graph: Graph::default(),
            heads: Heads::default(),
            credit: Credit::AT_FIRST,
            answers: Answers::new(tables.terminals().len()),
            round: Round::default(),
            chooser: Chooser::default(),
            path: Vec::new(),
        }
    }

    /// Gives the parser one terminal. A refusal leaves the stacks as they were, but `listener` may have heard productions finish.
    #[inline(always)]
    pub(crate) fn step<V: Vocabulary>(
        &mut self,
        tables: &Tables<V>,
        terminal: u32,
        listener: &mut impl Listener,
    ) -> Outcome {
        let States { height, top, .. } = self.states;
        let mut watched = Watched {
            states: &mut self.states,
            lowest: height,
        };
        let mut outcome = match tables.forks().is_empty() || self.heads.is_empty() {
            true => tables.step(&mut watched, terminal, listener),
            false => Outcome::Forked,
        };
        let lowest = watched.lowest.min(watched.states.height);
        if outcome == Outcome::Forked {
            outcome = self.fork(tables, terminal, listener);
        }
        if outcome == Outcome::Rejected {
            self.states.height = height;
            self.states.top = top;
        } else {
            self.answers.follow(lowest, self.states.height);
        }
        outcome
    }

    /// Gives the parser a token of the input, and returns whether it was taken.
    #[inline(always)]
    pub(crate) fn take<V: Vocabulary>(
        &mut self,
        tables: &Tables<V>,
        token: Token,
        listener: &mut impl Listener,
    ) -> bool {
        token.is_some_and(|terminal| {
            terminal != tables.end() && self.step(tables, terminal, listener) == Outcome::Taken
        })
    }

    /// The same, but `listener` hears nothing of a token that is refused.
    #[inline]
    pub(crate) fn offer<V: Vocabulary>(
        &mut self,
        tables: &Tables<V>,
        token: Token,
        listener: &mut impl Listener,
    ) -> bool {
        token.is_some_and(|terminal| self.accepts(tables, terminal))
            && self.take(tables, token, listener)
    }

    /// What can come next in a parse of `start`.
    #[cold]
    pub(crate) fn expected<V: Vocabulary>(
        &self,
        tables: &Tables<V>,
        start: V::NonTerminal,
    ) -> Expectation {
        if tables.description_text().is_empty() {
            return (0..=tables.end())
                .filter(|&terminal| self.accepts(tables, terminal))
                .collect();
        }
        let (mut machine, snapshot) = Machine::resume(tables, start, self);
        machine.expected(snapshot)
    }

    /// Makes a step that has come to a fork, or that begins on the graph.
    #[inline(never)]
    pub(super) fn fork<V: Vocabulary, L: Listener>(
        &mut self,
        tables: &Tables<V>,
        terminal: u32,
        listener: &mut L,
    ) -> Outcome {
        let Some(actions) = tables.actions() else {
            return Outcome::Rejected;
        };
        let tops = self.tops(self.states.top, self.states.height);
        let trunk = self.states.below.as_slice();
        self.round.keeps_readings = L::IS_LISTENING;
        let outcome = self
            .round
            .run(actions, &self.graph, trunk, tops, terminal, self.credit);
        if outcome == Outcome::Rejected {
            return outcome;
        }
        self.heads = self.graph.shift(trunk, &mut self.round, terminal);
        let had_credit = !core::mem::replace(&mut self.credit, self.round.credit).is_spent();
        if self.credit.is_spent() || self.graph.is_linear(self.heads) {
            self.settle(tables, outcome, listener);
        }
        if had_credit && self.credit.is_spent() {
            listener.give_up(self.round.worst);
        }
        outcome
    }

    fn tops(&self, state: u32, height: usize) -> Tops {
        match self.heads.is_empty() {
            true => Tops::Plain {
                state,
                below: height as u32,
            },
            false => Tops::Forked(self.heads),
        }
    }

    /// Keeps one stack of the graph as the plain stack, and tells `listener` how it was read. `last` is the outcome of the last step.
    pub(super) fn settle<V: Vocabulary, L: Listener>(
        &mut self,
        tables: &Tables<V>,
        last: Outcome,
        listener: &mut L,
    ) {
        if self.heads.is_empty() {
            return;
        }
        let head = self.graph.lowest(
            self.states.below.as_slice(),
            core::mem::take(&mut self.heads),
        );
        let base = self.graph.path(head, &mut self.path) as usize;
        if last == Outcome::Accepted {
            self.path.pop();
        }
        if L::IS_LISTENING {
            self.chooser.tell(
                tables,
                &self.graph,
                self.path.iter().map(|&(_, edge)| edge),
                listener,
            );
        }
        self.states.height = base;
        self.path
            .iter()
            .for_each(|&(state, _)| self.states.push_under(state));
        self.states.pop();
        self.answers.follow(base, base);
        self.graph.clear();
    }

    /// Whether a step on `terminal` would be taken or accepted.
    pub(crate) fn accepts<V: Vocabulary>(&self, tables: &Tables<V>, terminal: u32) -> bool {
        let mut probe = Probe::new(&self.states, &self.answers);
        let outcome = match self.heads.is_empty() {
            true => probe.step(tables, terminal),
            false => Outcome::Forked,
        };
        let answer = match tables.actions().filter(|_| outcome == Outcome::Forked) {
            Some(actions) => {
                let mut round = Round::default();
                round.is_probe = true;
                let tops = self.tops(probe.top(), probe.height());
                round.run(
                    actions,
                    &self.graph,
                    self.states.below.as_slice(),
                    tops,
                    terminal,
                    self.credit,
                )
            }
            None => outcome,
        } != Outcome::Rejected;
        probe.remember(answer);
        answer
    }
}

/// A stack that notes how low a step has gone.
struct Watched<'s> {
    states: &'s mut States,
    lowest: usize,
}

impl Stack for Watched<'_> {
    #[inline(always)]
    fn top(&self) -> u32 {
        self.states.top()
    }

    #[inline(always)]
    fn set_top(&mut self, state: u32) {
        self.states.set_top(state);
    }

    #[inline(always)]
    fn push_under(&mut self, state: u32) {
        self.lowest = self.lowest.min(self.states.height);
        self.states.push_under(state);
    }

    #[inline(always)]
    fn pop(&mut self) -> bool {
        self.states.pop()
    }

    #[inline(always)]
    fn drop_under(&mut self, count: u32) -> u32 {
        self.states.drop_under(count)
    }
}
