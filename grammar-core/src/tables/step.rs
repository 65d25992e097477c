//! The one place where each table is stepped.
//!
//! A step gives a table one terminal. It is generic over the stack, and over what listens to the
//! parse. The ready parser, the expected sets, recovery and the examples of conflicts all use it.
//! A step pushes only once its terminal is sure to be taken, so a refusal overwrites no state.

use super::layout::action::Move;
use super::layout::cell::Cell;
use super::{Actions, Column, Indexed, Tables, Vocabulary};

/// The states of a parser. There is always a top one.
pub(crate) trait Stack {
    /// A probe only asks whether a terminal can come, so its step ends at the first push.
    const IS_PROBE: bool = false;
    /// Whether a step ends at a fork, rather than take the first branch.
    #[inline(always)]
    fn stops_at_forks(&self) -> bool {
        true
    }

    fn top(&self) -> u32;
    fn set_top(&mut self, state: u32);
    /// Puts `state` just under the top.
    fn push_under(&mut self, state: u32);
    /// Drops the top state. Returns false, and changes nothing, if it is the only one.
    fn pop(&mut self) -> bool;
    /// Drops `count` states from under the top, and returns the state that is then under it.
    fn drop_under(&mut self, count: u32) -> u32;
    /// Called after each finished production. A stack that remembers where `terminal` led from
    /// here before may jump there. One that knows the outcome returns true, which ends the step.
    #[inline(always)]
    fn skip_ahead(&mut self, _terminal: u32) -> bool {
        false
    }
}

/// Hears the tokens and the finished productions of a parse, in bottom-up order.
pub(crate) trait Listener {
    const IS_LISTENING: bool = true;

    #[inline(always)]
    fn token(&mut self, _terminal: u32) {}
    #[inline(always)]
    fn finish(&mut self, _production: u32) {}

    /// The `production` that finishes next has another reading, and the two part at these alternatives. `None` stands for the alternative of the node that holds the production.
    fn doubt(&mut self, _production: u32, _alternatives: [Option<u32>; 2]) {}

    /// The forking parser has used up its limit.
    fn give_up(&mut self, _overrun: Overrun) {}
}

/// The most ambiguous part of an input that is past the limit of the forking parser.
#[derive(Clone, Copy, Default)]
pub(crate) struct Overrun {
    pub(crate) production: u32,
    pub(crate) readings: u32,
}

impl Listener for () {
    const IS_LISTENING: bool = false;
}

/// The result of a step.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Outcome {
    Taken,
    /// The terminal is the end of input, and what came before it is a sentence.
    Accepted,
    Rejected,
    /// The top state has several actions for the terminal, and the step has stopped there.
    Forked,
}

impl<V: Vocabulary> Tables<V> {
    /// The index of the end of input.
    #[inline(always)]
    pub(crate) fn end(&self) -> u32 {
        self.end_of_input().index() as u32
    }

    /// The state in which a sentence of `start` begins, in whichever table there is.
    #[track_caller]
    pub(crate) fn first_state(&self, start: V::NonTerminal) -> u32 {
        let position = self.position_of_start(start);
        match self.actions() {
            Some(_) => position as u32,
            None => self.entries().word(start.index()),
        }
    }

    /// Steps whichever table there is.
    #[inline(always)]
    pub(crate) fn step(
        &self,
        stack: &mut impl Stack,
        terminal: u32,
        listener: &mut impl Listener,
    ) -> Outcome {
        match self.actions() {
            Some(actions) => shift_reduce(actions, stack, terminal, listener),
            None => predict(self.cells(), self.end(), stack, terminal, listener),
        }
    }

    /// The terminals that can come after `states`, whose top is last.
    pub(super) fn expected_after<S: Copy>(
        &self,
        states: &[S],
        number: fn(S) -> u32,
    ) -> impl Iterator<Item = V::Terminal> + Clone {
        self.terminals().iter().copied().filter(move |terminal| {
            states.split_last().is_some_and(|(&top, below)| {
                let mut probe = Probe {
                    below,
                    top: number(top),
                    number,
                };
                self.step(&mut probe, terminal.index() as u32, &mut ()) != Outcome::Rejected
            })
        })
    }
}

/// Steps the shift-reduce table.
#[inline(always)]
pub(crate) fn shift_reduce<V: Vocabulary, S: Stack>(
    actions: Actions<'_, V>,
    stack: &mut S,
    terminal: u32,
    listener: &mut impl Listener,
) -> Outcome {
    loop {
        let mut row = actions.row(stack.top());
        if row.unit().is_some() {
            // A run of unit reductions has one state under it.
            let under = actions.row(stack.drop_under(0));
            while let Some((_, record)) = row.unit() {
                stack.set_top(record.goto(actions.tables.goto_cells(), under));
                listener.finish(record.production);
                row = actions.row(stack.top());
            }
        }
        let found = match stack.stops_at_forks() {
            true => actions.look_up(row, terminal as usize),
            false => actions.first_choice(stack.top(), terminal as usize),
        };
        match found {
            Move::Reduce { .. } if actions.fork(found).is_some() => return Outcome::Forked,
            Move::Shift { state } => {
                stack.push_under(stack.top());
                stack.set_top(state);
                listener.token(terminal);
                return Outcome::Taken;
            }
            Move::Reduce { reduction } => {
                let record = actions.record(reduction);
                let uncovered = stack.drop_under(record.length - 1);
                stack.set_top(actions.after(uncovered, record));
                listener.finish(record.production);
                if stack.skip_ahead(terminal) {
                    return Outcome::Taken;
                }
            }
            Move::Accept => return Outcome::Accepted,
            Move::Reject => return Outcome::Rejected,
        }
    }
}

/// Steps the decision table, whose end of input is `end`. A state enters a nonterminal only on a
/// terminal that is then sure to be taken.
#[inline(always)]
pub(crate) fn predict<S: Stack>(
    cells: Column<'_>,
    end: u32,
    stack: &mut S,
    terminal: u32,
    listener: &mut impl Listener,
) -> Outcome {
    loop {
        match Cell::read(cells, stack.top(), terminal as usize) {
            Cell::Match { next } => {
                stack.set_top(next);
                listener.token(terminal);
                return Outcome::Taken;
            }
            Cell::Enter { .. } if S::IS_PROBE => return Outcome::Taken,
            Cell::Enter { first, resume } => {
                stack.push_under(resume);
                stack.set_top(first);
            }
            Cell::Finish { production } => {
                listener.finish(production);
                if !stack.pop() {
                    return if terminal == end {
                        Outcome::Accepted
                    } else {
                        Outcome::Rejected
                    };
                }
                if stack.skip_ahead(terminal) {
                    return Outcome::Taken;
                }
            }
            Cell::Accept => return Outcome::Accepted,
            Cell::Reject => return Outcome::Rejected,
        }
    }
}

/// A borrowed stack, which a step can only shorten.
struct Probe<'s, S> {
    below: &'s [S],
    top: u32,
    number: fn(S) -> u32,
}

impl<S: Copy> Stack for Probe<'_, S> {
    const IS_PROBE: bool = true;

    fn stops_at_forks(&self) -> bool {
        false
    }

    fn top(&self) -> u32 {
        self.top
    }

    fn set_top(&mut self, state: u32) {
        self.top = state;
    }

    fn push_under(&mut self, _state: u32) {}

    fn pop(&mut self) -> bool {
        let under = self.below.split_off_last();
        under
            .inspect(|&&state| self.top = (self.number)(state))
            .is_some()
    }

    fn drop_under(&mut self, count: u32) -> u32 {
        self.below = &self.below[..self.below.len() - count as usize];
        (self.number)(self.below[self.below.len() - 1])
    }
}
