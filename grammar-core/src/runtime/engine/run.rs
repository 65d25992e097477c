//! The fast path: a whole input in one tight loop over the plain stack.

use alloc::boxed::Box;
use alloc::vec::Vec;

use super::ParserState;
use crate::tables::layout::stride::{KnownReturn, Stride};
use crate::tables::step::{AtFork, Outcome, Sink, Stack, predict, shift_reduce};
use crate::tables::{Actions, Decisions, Indexed, State, Tables, Vocabulary};
use crate::util::stack::PlainStack;

/// Whether the end of input follows the tokens.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Extent {
    Whole,
    Beginning,
}

/// What stands at some position of the input.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Found {
    /// The index of a terminal, or `None` for text that is no token.
    Token(Option<u32>),
    End,
}

impl Found {
    pub(crate) fn at(tokens: &[Option<u32>], position: usize) -> Self {
        tokens
            .get(position)
            .map_or(Found::End, |&token| Found::Token(token))
    }
}

/// Where a parse could not continue.
pub(crate) struct Stopped<'a, V: Vocabulary> {
    pub(crate) position: usize,
    pub(crate) found: Found,
    /// The parser as the last token left it.
    pub(crate) state: Box<ParserState<'a, V>>,
}

/// Where the loop has stopped, with the plain stack as the last token left it.
struct Halt {
    position: usize,
    found: Found,
    stack: PlainStack,
}

impl<'a, V: Vocabulary> ParserState<'a, V> {
    /// Does what a `step` on each of `tokens` would, up to the first that cannot come. The table is
    /// chosen once, outside the loop, and the stack stays in registers.
    #[track_caller]
    #[inline]
    pub(crate) fn run<S: Sink>(
        tables: &'a Tables<V>,
        start: V::NonTerminal,
        tokens: impl Iterator<Item = Option<u32>>,
        extent: Extent,
        sink: &mut S,
    ) -> Result<(), Stopped<'a, V>> {
        let first = tables.first_state(start);
        let end = (extent == Extent::Whole).then(|| tables.end());
        // The loop needs more than the plain stack only at a fork or an error.
        let mut state: Option<Box<Self>> = None;
        let new_state = || Box::new(Self::with_stack(tables, start, PlainStack::default()));
        let result = match tables.actions() {
            Some(actions) if !tables.forks().is_empty() => {
                drive_forks(actions, first, tokens, end, (&mut state, new_state), sink)
            }
            Some(actions) => drive(
                tables,
                first,
                tokens,
                end,
                #[inline(always)]
                |stack, terminal| shift_reduce(actions, stack, terminal, AtFork::Stop, sink),
            ),
            None if !S::RECORDS && !tables.strides().is_empty() => drive(
                tables,
                first,
                tokens,
                end,
                #[inline(always)]
                |stack, terminal| stride(tables, stack, terminal),
            )
            .map_err(|halt| with_known_returns(tables, halt)),
            None => drive(
                tables,
                first,
                tokens,
                end,
                #[inline(always)]
                |stack, terminal| predict(tables.cells(), tables.end(), stack, terminal, sink),
            ),
        };
        result.map_err(
            |Halt {
                 position,
                 found,
                 stack,
             }| {
                let mut state = state.unwrap_or_else(new_state);
                state.stack = stack;
                Stopped {
                    position,
                    found,
                    state,
                }
            },
        )
    }
}

#[inline(always)]
fn drive<V: Vocabulary>(
    tables: &Tables<V>,
    first: u32,
    tokens: impl Iterator<Item = Option<u32>>,
    end: Option<u32>,
    mut step: impl FnMut(&mut PlainStack, u32) -> Outcome,
) -> Result<(), Halt> {
    let mut stack = PlainStack::new(first);
    let halt = |below: Vec<u32>, (height, top): (usize, u32), position: usize, found: Found| {
        Err(Halt {
            position,
            found,
            stack: PlainStack {
                below,
                height,
                top,
                lowest_write: 0,
            },
        })
    };
    let mut length = 0;
    for (position, token) in tokens.enumerate() {
        let before = (stack.height, stack.top);
        // The end of input is never shifted, so among the tokens it is an error like any other.
        if !tables.skips(token)
            && token.is_none_or(|terminal| step(&mut stack, terminal) != Outcome::Shifted)
        {
            return halt(stack.below, before, position, Found::Token(token));
        }
        length = position + 1;
    }
    let before = (stack.height, stack.top);
    match end.map(|end| step(&mut stack, end)) {
        Some(Outcome::Accepted) => Ok(()),
        _ => halt(stack.below, before, length, Found::End),
    }
}

/// The loop for a table with forks. It lends the plain stack to `state` for each step during a
/// fork.
#[inline]
fn drive_forks<'a, V: Vocabulary>(
    actions: Actions<'a, V>,
    first: u32,
    tokens: impl Iterator<Item = Option<u32>>,
    end: Option<u32>,
    (state, new_state): (
        &mut Option<Box<ParserState<'a, V>>>,
        impl Fn() -> Box<ParserState<'a, V>>,
    ),
    sink: &mut impl Sink,
) -> Result<(), Halt> {
    let tables = actions.tables;
    let mut is_forked = false;
    // A step that accepts cannot be undone, so an end of input among the tokens must not get that
    // far.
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
            let outcome = match is_forked {
                true => Outcome::Forked,
                false => shift_reduce(actions, stack, terminal, AtFork::Stop, sink),
            };
            if outcome != Outcome::Forked {
                return outcome;
            }
            let state = state.get_or_insert_with(&new_state);
            state.stack = PlainStack {
                lowest_write: 0,
                ..core::mem::take(stack)
            };
            let outcome = state.step_all_stacks(terminal, sink);
            *stack = core::mem::take(&mut state.stack);
            is_forked = state.is_forked();
            outcome
        },
    );
    result.map_err(|halt| match holds_end {
        true => Halt {
            found: Found::Token(Some(tables.end())),
            ..halt
        },
        false => halt,
    })
}

/// Steps the `strides` column, which `check` reads in place of the cells.
#[inline(always)]
fn stride<V: Vocabulary>(tables: &Tables<V>, stack: &mut PlainStack, terminal: u32) -> Outcome {
    let window = Stride::window(
        tables.strides(),
        terminal as usize,
        tables.end_of_input().index(),
    );
    if let Some(next) = Stride::taken(window, stack.top, terminal) {
        stack.top = next;
        return Outcome::Shifted;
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
        return Outcome::Shifted;
    }
}

/// Puts back the states that strides left off the stack, so that the cells can be read with it.
#[cold]
fn with_known_returns<V: Vocabulary>(tables: &Tables<V>, mut halt: Halt) -> Halt {
    let states = &mut halt.stack;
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
    halt
}
