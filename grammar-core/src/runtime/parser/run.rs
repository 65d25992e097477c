//! The quick loop, which is all that valid input meets.

use alloc::boxed::Box;
use alloc::vec::Vec;

use super::stacks::Stacks;
use super::states::States;
use crate::runtime::tree::input::Token;
use crate::tables::Actions;
use crate::tables::layout::stride::{KnownReturn, Stride};
use crate::tables::step::{Listener, Outcome, Stack, predict, shift_reduce};
use crate::tables::{Decisions, Indexed, State, Tables, Vocabulary};

/// Whether the end of input follows the tokens.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Extent {
    Whole,
    Beginning,
}

/// What stands at some position of the input.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Found {
    Token(Token),
    End,
}

/// Where a parse could not go on.
pub(super) struct Stopped {
    pub(super) position: usize,
    pub(super) found: Found,
    /// The parser as the last token left it.
    pub(super) stacks: Box<Stacks>,
}

/// Parses `tokens` up to the first that cannot come. The table is chosen once, outside the loop.
#[track_caller]
#[inline]
pub(super) fn run<V: Vocabulary, L: Listener>(
    tables: &Tables<V>,
    start: V::NonTerminal,
    tokens: impl Iterator<Item = Token>,
    extent: Extent,
    listener: &mut L,
) -> Result<(), Stopped> {
    let first = tables.first_state(start);
    let end = (extent == Extent::Whole).then(|| tables.end());
    match tables.actions() {
        Some(actions) if !tables.forks().is_empty() => {
            drive_forks(actions, first, tokens, end, listener)
        }
        Some(actions) => drive(
            tables,
            first,
            tokens,
            end,
            #[inline(always)]
            |stack, terminal| shift_reduce(actions, stack, terminal, listener),
        ),
        None if !L::IS_LISTENING && !tables.strides().is_empty() => drive(
            tables,
            first,
            tokens,
            end,
            #[inline(always)]
            |stack, terminal| stride(tables, stack, terminal),
        )
        .map_err(|stopped| with_known_returns(tables, stopped)),
        None => drive(
            tables,
            first,
            tokens,
            end,
            #[inline(always)]
            |stack, terminal| predict(tables.cells(), tables.end(), stack, terminal, listener),
        ),
    }
}

#[inline(always)]
fn drive<V: Vocabulary>(
    tables: &Tables<V>,
    first: u32,
    tokens: impl Iterator<Item = Token>,
    end: Option<u32>,
    mut step: impl FnMut(&mut States, u32) -> Outcome,
) -> Result<(), Stopped> {
    let mut stack = States::new(first);
    let stop = |below: Vec<u32>, (height, top): (usize, u32), position: usize, found: Found| {
        Err(Stopped {
            position,
            found,
            stacks: Box::new(Stacks::of(tables, States { below, height, top })),
        })
    };
    let mut length = 0;
    for (position, token) in tokens.enumerate() {
        let before = (stack.height, stack.top);
        // The end of input is never taken, so among the tokens it is an error like any other.
        if !tables.skips(token)
            && token.is_none_or(|terminal| step(&mut stack, terminal) != Outcome::Taken)
        {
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

/// The loop for a table with forks. If nothing listens, it also stops where the credit is used up.
#[inline]
fn drive_forks<V: Vocabulary, L: Listener>(
    actions: Actions<'_, V>,
    first: u32,
    tokens: impl Iterator<Item = Token>,
    end: Option<u32>,
    listener: &mut L,
) -> Result<(), Stopped> {
    let tables = actions.tables;
    // It is made at the first fork, and borrows the plain stack for each step on the graph.
    let mut forking: Option<Box<Stacks>> = None;
    let mut is_forked = false;
    // A step on the graph cannot be undone, so an end of input among the tokens must not get that far.
    let mut holds_end = false;
    let tokens = tokens.map(|token| {
        holds_end = token == Some(tables.end());
        token.filter(|_| !holds_end)
    });
    let result = drive(
        tables,
        first,
        tokens,
        end,
        #[inline(always)]
        |stack, terminal| {
            let outcome = if is_forked {
                Outcome::Forked
            } else {
                shift_reduce(actions, stack, terminal, listener)
            };
            if outcome != Outcome::Forked {
                return outcome;
            }
            let stacks =
                forking.get_or_insert_with(|| Box::new(Stacks::of(tables, States::default())));
            stacks.states = core::mem::take(stack);
            let outcome = stacks.fork(tables, terminal, listener);
            *stack = core::mem::take(&mut stacks.states);
            is_forked = !stacks.heads.is_empty();
            if L::IS_LISTENING || !stacks.credit.is_spent() {
                outcome
            } else {
                Outcome::Rejected
            }
        },
    );
    result.map_err(|mut stopped| {
        if let Some(mut stacks) = forking {
            core::mem::swap(&mut stacks.states, &mut stopped.stacks.states);
            stopped.stacks = stacks;
        }
        if holds_end {
            stopped.found = Found::Token(Some(tables.end()));
        }
        stopped
    })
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

/// Puts back the states that strides left off the stack, so that the cells can be read with it.
#[cold]
fn with_known_returns<V: Vocabulary>(tables: &Tables<V>, mut stopped: Stopped) -> Stopped {
    let states = &mut stopped.stacks.states;
    let decisions: Decisions<'_, V> = tables.decisions().expect("strides lie over cells");
    let below = |&state: &u32| {
        let nonterminal = decisions.facts(State(state)).nonterminal;
        KnownReturn::read(tables.returns(), nonterminal as usize).0
    };
    let mut whole: Vec<u32> = Vec::new();
    for &state in states.below[..states.height]
        .iter()
        .chain([&states.top])
        .rev()
    {
        whole.extend(core::iter::successors(Some(state), below));
    }
    whole.reverse();
    states.height = whole.len() - 1;
    states.below = whole;
    stopped
}
