//! The loop for each table.
//!
//! Both keep the top state out of the stack, and only write to the stack once a token is sure to be
//! taken. So at an error, the stack is still as the last token left it, which is what an exact
//! expected set needs.

use alloc::vec;
use alloc::vec::Vec;

use crate::runtime::tree::restore::Builder;
use crate::tables::layout::action::Move;
use crate::tables::layout::cell::Cell;
use crate::tables::layout::stride::{KnownReturn, Stride};
use crate::tables::{Actions, Decisions, Indexed, State, Tables, Vocabulary};

/// The index of a terminal, or `None` for text that is no token.
pub(super) type Token = Option<u32>;

/// What hears of a parse, in bottom-up order.
pub(super) trait Sink {
    const IS_LISTENING: bool = true;

    #[inline(always)]
    fn token(&mut self, _terminal: u32) {}
    #[inline(always)]
    fn finish(&mut self, _production: u32) {}
}

impl Sink for () {
    const IS_LISTENING: bool = false;
}

/// Lists the productions.
impl Sink for Vec<u32> {
    fn finish(&mut self, production: u32) {
        self.push(production);
    }
}

impl<V: Vocabulary> Sink for Builder<'_, V> {
    #[inline(always)]
    fn token(&mut self, terminal: u32) {
        Builder::token(self, terminal as usize);
    }
    #[inline(always)]
    fn finish(&mut self, production: u32) {
        self.reduce(production as usize);
    }
}

/// Whether the end of input follows the tokens.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Input {
    Whole,
    Beginning,
}

/// What stands at some position of the input.
#[derive(Clone, Copy)]
pub(super) enum Found {
    Token(Token),
    End,
}

/// Where a parse could not go on.
pub(super) struct Stopped {
    pub(super) position: usize,
    pub(super) found: Found,
    /// The states as the last token left them, with the top last.
    pub(super) stack: Vec<u32>,
}

/// What came of giving a parser one terminal.
#[derive(PartialEq, Eq)]
enum Outcome {
    Taken,
    Accepted,
    Rejected,
}

/// The states of a parser are `below[..height]`, and then `top`.
struct Stack {
    below: Vec<u32>,
    height: usize,
    top: u32,
}

impl Stack {
    #[inline(always)]
    fn push(&mut self, state: u32) {
        if self.height >= self.below.len() {
            self.below = grown(core::mem::take(&mut self.below));
        }
        self.below[self.height] = state;
        self.height += 1;
    }

    /// Returns whether there was a state to go back to.
    #[inline(always)]
    fn pop(&mut self) -> bool {
        let Some(&state) = self.below.get(self.height.wrapping_sub(1)) else {
            return false;
        };
        (self.top, self.height) = (state, self.height - 1);
        true
    }
}

#[cold]
fn grown(mut states: Vec<u32>) -> Vec<u32> {
    states.resize(2 * states.len(), 0);
    states
}

/// The state in which a sentence of `start` begins, in whichever table there is.
#[track_caller]
pub(super) fn first_state<V: Vocabulary>(tables: &Tables<V>, start: V::NonTerminal) -> u32 {
    let position = tables.position_of_start(start);
    if tables.actions().is_some() {
        position as u32
    } else {
        tables.entries().word(start.index())
    }
}

#[track_caller]
#[inline]
pub(super) fn run<V: Vocabulary, S: Sink>(
    tables: &Tables<V>,
    start: V::NonTerminal,
    tokens: impl Iterator<Item = Token>,
    input: Input,
    sink: &mut S,
) -> Result<(), Stopped> {
    let first = first_state(tables, start);
    let end = tables.end_of_input().index() as u32;
    let outcome = match tables.actions() {
        Some(actions) => drive(
            first,
            tokens,
            input,
            end,
            #[inline(always)]
            |stack, terminal| shift_reduce(actions, stack, terminal, sink),
        ),
        None if !S::IS_LISTENING && !tables.strides().is_empty() => drive(
            first,
            tokens,
            input,
            end,
            #[inline(always)]
            |stack, terminal| stride(tables, stack, terminal),
        )
        .map_err(|stopped| Stopped {
            stack: with_known_returns(tables, &stopped.stack),
            ..stopped
        }),
        None => drive(
            first,
            tokens,
            input,
            end,
            #[inline(always)]
            |stack, terminal| predict(tables, stack, terminal, sink),
        ),
    };
    // The empty sentence has no production, so the decision table rejects it.
    outcome.or_else(|stopped| match stopped {
        Stopped {
            position: 0,
            found: Found::End,
            ..
        } if tables.nonterminal(start).is_nullable() => Ok(()),
        stopped => Err(stopped),
    })
}

#[inline(always)]
fn drive(
    first: u32,
    tokens: impl Iterator<Item = Token>,
    input: Input,
    end: u32,
    mut feed: impl FnMut(&mut Stack, u32) -> Outcome,
) -> Result<(), Stopped> {
    let mut stack = Stack {
        below: vec![0; 64],
        height: 0,
        top: first,
    };
    let stop = |mut stack: Vec<u32>, (height, top): (usize, u32), position: usize, found: Found| {
        stack.truncate(height);
        stack.push(top);
        Err(Stopped {
            position,
            found,
            stack,
        })
    };

    let mut length = 0;
    for (position, token) in tokens.enumerate() {
        let before = (stack.height, stack.top);
        // The end of input is never taken, so among the tokens it is an error like any other.
        if token.is_none_or(|terminal| feed(&mut stack, terminal) != Outcome::Taken) {
            return stop(stack.below, before, position, Found::Token(token));
        }
        length = position + 1;
    }
    let before = (stack.height, stack.top);
    if input == Input::Whole && feed(&mut stack, end) == Outcome::Accepted {
        Ok(())
    } else {
        stop(stack.below, before, length, Found::End)
    }
}

#[inline(always)]
fn shift_reduce<V: Vocabulary>(
    actions: Actions<'_, V>,
    stack: &mut Stack,
    terminal: u32,
    sink: &mut impl Sink,
) -> Outcome {
    loop {
        match actions.find(stack.top, terminal as usize) {
            Move::Shift { state } => {
                stack.push(stack.top);
                stack.top = state;
                sink.token(terminal);
                return Outcome::Taken;
            }
            Move::Reduce { reduction } => {
                let record = actions.record(reduction);
                stack.height -= record.length as usize - 1;
                stack.top = actions.after(stack.below[stack.height - 1], record);
                sink.finish(record.production);
            }
            Move::Accept => return Outcome::Accepted,
            Move::Reject => return Outcome::Rejected,
        }
    }
}

/// A state only enters a nonterminal on a terminal that it can begin with, so from then on the
/// token is sure to be taken.
#[inline(always)]
fn predict<V: Vocabulary>(
    tables: &Tables<V>,
    stack: &mut Stack,
    terminal: u32,
    sink: &mut impl Sink,
) -> Outcome {
    loop {
        match Cell::read(tables.cells(), stack.top, terminal as usize) {
            Cell::Match { next } => {
                stack.top = next;
                sink.token(terminal);
                return Outcome::Taken;
            }
            Cell::Enter { first, resume } => {
                stack.push(resume);
                stack.top = first;
            }
            Cell::Finish { production } => {
                sink.finish(production);
                if !stack.pop() {
                    return Outcome::Accepted;
                }
            }
            Cell::Reject => return Outcome::Rejected,
        }
    }
}

#[inline(always)]
fn stride<V: Vocabulary>(tables: &Tables<V>, stack: &mut Stack, terminal: u32) -> Outcome {
    let window = Stride::window(
        tables.strides(),
        terminal as usize,
        tables.end_of_input().index(),
    );
    if let Some(next) = Stride::taken(window, stack.top, terminal) {
        stack.top = next;
        return Outcome::Taken;
    }
    loop {
        match Stride::read(window, stack.top, terminal) {
            Stride::Take { next } => stack.top = next,
            Stride::TakeAndPush { next, resume } => {
                stack.push(resume);
                stack.top = next;
            }
            Stride::TakeAndPop { next } => {
                stack.top = next;
                stack.pop();
            }
            Stride::Push { next, resume } => {
                stack.push(resume);
                stack.top = next;
                continue;
            }
            Stride::Move { next } => {
                stack.top = next;
                continue;
            }
            Stride::Pop if stack.pop() => continue,
            Stride::Pop => return Outcome::Accepted,
            Stride::Reject => return Outcome::Rejected,
        }
        return Outcome::Taken;
    }
}

/// Puts back the states that strides left off `stack`, so that the cells can be read with it.
#[cold]
fn with_known_returns<V: Vocabulary>(tables: &Tables<V>, stack: &[u32]) -> Vec<u32> {
    let decisions: Decisions<'_, V> = tables.decisions().expect("strides lie over cells");
    let below = |&state: &u32| {
        let nonterminal = decisions.facts(State(state)).nonterminal;
        KnownReturn::read(tables.returns(), nonterminal as usize).0
    };
    let mut whole: Vec<u32> = Vec::new();
    for &state in stack.iter().rev() {
        whole.extend(core::iter::successors(Some(state), below));
    }
    whole.reverse();
    whole
}
