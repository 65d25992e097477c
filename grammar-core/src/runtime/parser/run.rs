//! The quick loop, which is all that valid input meets.

use alloc::vec::Vec;

use super::states::States;
use crate::tables::layout::stride::{KnownReturn, Stride};
use crate::tables::step::{Listener, Outcome, Stack, predict, shift_reduce};
use crate::tables::{Decisions, Indexed, State, Tables, Vocabulary};

/// The index of a terminal, or `None` for text that is no token.
pub(super) type Token = Option<u32>;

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

/// Parses `tokens` up to the first that cannot come. The table is chosen once, outside the loop.
#[track_caller]
#[inline]
pub(super) fn run<V: Vocabulary, L: Listener>(
    tables: &Tables<V>,
    start: V::NonTerminal,
    tokens: impl Iterator<Item = Token>,
    input: Input,
    listener: &mut L,
) -> Result<(), Stopped> {
    let first = tables.first_state(start);
    let end = (input == Input::Whole).then(|| tables.end());
    match tables.actions() {
        Some(actions) => drive(
            first,
            tokens,
            end,
            #[inline(always)]
            |stack, terminal| shift_reduce(actions, stack, terminal, listener),
        ),
        None if !L::IS_LISTENING && !tables.strides().is_empty() => drive(
            first,
            tokens,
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
            end,
            #[inline(always)]
            |stack, terminal| predict(tables.cells(), tables.end(), stack, terminal, listener),
        ),
    }
}

#[inline(always)]
fn drive(
    first: u32,
    tokens: impl Iterator<Item = Token>,
    end: Option<u32>,
    mut step: impl FnMut(&mut States, u32) -> Outcome,
) -> Result<(), Stopped> {
    let mut stack = States::new(first);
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
        if token.is_none_or(|terminal| step(&mut stack, terminal) != Outcome::Taken) {
            return stop(stack.below, before, position, Found::Token(token));
        }
        length = position + 1;
    }
    let before = (stack.height, stack.top);
    match end.map(|end| step(&mut stack, end)) {
        Some(Outcome::Accepted) => Ok(()),
        _ => stop(stack.below, before, length, Found::End),
    }
}

/// Steps the `strides` column, which `check` reads in place of the cells.
#[inline(always)]
fn stride<V: Vocabulary>(tables: &Tables<V>, stack: &mut States, terminal: u32) -> Outcome {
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
                stack.push_under(resume);
                stack.top = next;
            }
            Stride::TakeAndPop { next } => {
                stack.top = next;
                stack.pop();
            }
            Stride::Push { next, resume } => {
                stack.push_under(resume);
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
