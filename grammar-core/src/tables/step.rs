//! The LR and the LL parsing algorithm, for one terminal at a time.
//!
//! A step is generic over the stack, and over the sink that receives the shifts and reductions. It
//! pushes only once the terminal is sure to be shifted, so a rejection overwrites no state.

use super::layout::action::RawAction;
use super::layout::cell::Cell;
use super::work::count_steps;
use super::{Actions, Column, Indexed, Tables, Vocabulary, may_have};

/// The states of a parser. There is always a top one.
pub(crate) trait Stack {
    /// Whether the caller only asks if a terminal can come, so that the step may end at its first
    /// push.
    #[inline(always)]
    fn is_probe(&self) -> bool {
        false
    }

    fn top(&self) -> u32;
    fn set_top(&mut self, state: u32);
    /// Puts `state` just under the top.
    fn push_under(&mut self, state: u32);
    /// Drops the top state. Returns false, and changes nothing, if it is the only one.
    fn pop(&mut self) -> bool;
    /// Drops `count` states from under the top, and returns the state that is then under it.
    fn drop_under(&mut self, count: u32) -> u32;
    /// Called after each reduction. A stack that knows where `terminal` leads from here may jump
    /// there.
    #[inline(always)]
    fn after_reduction(&mut self, _terminal: u32) {}
}

/// Receives the shifts and reductions of a parse, in bottom-up order.
pub(crate) trait Sink {
    /// Whether it builds something from them. If not, the GLR parser keeps no derivations.
    const RECORDS: bool = true;

    #[inline(always)]
    fn shift(&mut self, _terminal: u32) {}

    #[inline(always)]
    fn reduce(&mut self, _production: u32) {}

    /// The `production` that is reduced next has a second derivation, and the two diverge in these
    /// alternatives. `None` stands for the alternative of the node that holds the production.
    fn ambiguity(&mut self, _production: u32, _alternatives: [Option<u32>; 2]) {}

    /// The GLR parser has run out of fuel, and has dropped derivations without comparing them.
    fn limit_reached(&mut self) {}
}

/// What a step does where a generalized table has several actions.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum AtConflict {
    /// It ends with [`Outcome::Forked`].
    Stop,
    TakeFirst,
    /// It takes the first action if the grammar puts that before all others, and otherwise stops.
    TakeDecided,
}

impl Sink for () {
    const RECORDS: bool = false;
}

/// The result of a step.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Outcome {
    Shifted,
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

    /// Whether some cell has several actions. With constant tables, this is known at compile time.
    #[inline(always)]
    pub(crate) fn has_conflicts(&self) -> bool {
        !self.conflicts().is_empty()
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
        at_conflict: AtConflict,
        sink: &mut impl Sink,
    ) -> Outcome {
        if may_have!(V::ACTION_ROWS)
            && let Some(actions) = self.actions()
        {
            shift_reduce(actions, stack, terminal, at_conflict, sink)
        } else if may_have!(V::ENTRIES) {
            predict(self.cells(), self.end(), stack, terminal, sink)
        } else {
            Outcome::Rejected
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
                self.step(
                    &mut probe,
                    terminal.index() as u32,
                    AtConflict::TakeFirst,
                    &mut (),
                ) != Outcome::Rejected
            })
        })
    }
}

/// Steps the shift-reduce table.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn shift_reduce<V: Vocabulary, S: Stack>(
    actions: Actions<'_, V>,
    stack: &mut S,
    terminal: u32,
    at_conflict: AtConflict,
    sink: &mut impl Sink,
) -> Outcome {
    loop {
        count_steps(1);
        let mut row = actions.row(stack.top());
        if row.unit().is_some() {
            // A run of unit reductions has one state under it.
            let under = actions.row(stack.drop_under(0));
            while let Some((_, record)) = row.unit() {
                stack.set_top(record.goto(actions.tables.goto_cells(), under));
                sink.reduce(record.production);
                row = actions.row(stack.top());
            }
        }
        let found = match at_conflict {
            AtConflict::Stop => actions.look_up(row, terminal as usize),
            AtConflict::TakeFirst => actions.first_choice(stack.top(), terminal as usize),
            AtConflict::TakeDecided => actions.decided(actions.look_up(row, terminal as usize)),
        };
        match found {
            RawAction::Reduce { .. } if actions.conflict(found).is_some() => {
                return Outcome::Forked;
            }
            RawAction::Shift { state } => {
                stack.push_under(stack.top());
                stack.set_top(state);
                sink.shift(terminal);
                return Outcome::Shifted;
            }
            RawAction::Reduce { reduction } => {
                let record = actions.record(reduction);
                let uncovered = stack.drop_under(record.length - 1);
                stack.set_top(actions.after(uncovered, record));
                sink.reduce(record.production);
                stack.after_reduction(terminal);
            }
            RawAction::Accept => return Outcome::Accepted,
            RawAction::Reject => return Outcome::Rejected,
        }
    }
}

/// Steps the decision table, whose end of input is `end`. A state enters a nonterminal only on a
/// terminal that is then sure to be taken.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn predict<S: Stack>(
    cells: Column<'_>,
    end: u32,
    stack: &mut S,
    terminal: u32,
    sink: &mut impl Sink,
) -> Outcome {
    loop {
        count_steps(1);
        match Cell::read(cells, stack.top(), terminal as usize) {
            Cell::Match { next } => {
                stack.set_top(next);
                sink.shift(terminal);
                return Outcome::Shifted;
            }
            Cell::Enter { .. } if stack.is_probe() => return Outcome::Shifted,
            Cell::Enter { first, resume } => {
                stack.push_under(resume);
                stack.set_top(first);
            }
            Cell::Finish { production } => {
                sink.reduce(production);
                if !stack.pop() {
                    return if terminal == end {
                        Outcome::Accepted
                    } else {
                        Outcome::Rejected
                    };
                }
                stack.after_reduction(terminal);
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
    fn is_probe(&self) -> bool {
        true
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
