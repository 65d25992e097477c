//! The fast path: a whole input in one tight loop over the plain stack.

use alloc::boxed::Box;
use alloc::vec::Vec;

use super::glr::{Glr, Strategy};
use super::{ParserState, step_or_fork};
use crate::tables::layout::stride::{KnownReturn, Stride};
use crate::tables::step::{AtConflict, Outcome, Sink, Stack, predict, shift_reduce};
use crate::tables::{Decisions, Indexed, State, Tables, Vocabulary, may_have};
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

impl<V: Vocabulary> Stopped<'_, V> {
    /// Whether the input may still be valid, since the parse took only the first choices. It then
    /// has to be repeated with [`Strategy::AllActions`].
    #[inline(always)]
    pub(crate) fn has_left_choices(&self) -> bool {
        may_have!(V::CONFLICTS)
            && self
                .state
                .glr
                .as_ref()
                .is_some_and(|glr| glr.strategy == Strategy::HasChosen)
    }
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
        strategy: Strategy,
        sink: &mut S,
    ) -> Result<(), Stopped<'a, V>> {
        let first = tables.first_state(start);
        let end = (extent == Extent::Whole).then(|| tables.end());
        let mut glr: Option<Box<Glr>> = None;
        let result = if may_have!(V::CONFLICTS) && tables.has_conflicts() {
            drive(
                tables,
                first,
                tokens,
                end,
                #[inline(always)]
                |stack, terminal| step_or_fork(tables, stack, &mut glr, strategy, terminal, sink),
            )
        } else if may_have!(V::ACTION_ROWS)
            && let Some(actions) = tables.actions()
        {
            drive(
                tables,
                first,
                tokens,
                end,
                #[inline(always)]
                |stack, terminal| shift_reduce(actions, stack, terminal, AtConflict::Stop, sink),
            )
        } else if const { !S::RECORDS } && may_have!(V::STRIDES) && !tables.strides().is_empty() {
            drive(
                tables,
                first,
                tokens,
                end,
                #[inline(always)]
                |stack, terminal| stride(tables, stack, terminal),
            )
            .map_err(|halt| with_known_returns(tables, halt))
        } else if may_have!(V::ENTRIES) {
            drive(
                tables,
                first,
                tokens,
                end,
                #[inline(always)]
                |stack, terminal| predict(tables.cells(), tables.end(), stack, terminal, sink),
            )
        } else {
            unreachable!("a parser has a table")
        };
        result.map_err(|halt| Stopped {
            position: halt.position,
            found: halt.found,
            state: Box::new(ParserState {
                tables,
                start,
                stack: halt.stack,
                glr,
                cache: Default::default(),
            }),
        })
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
    let halt = |mut stack: PlainStack, before: (usize, u32), position: usize, found: Found| {
        (stack.height, stack.top) = before;
        stack.lowest_write = 0;
        Err(Halt {
            position,
            found,
            stack,
        })
    };
    let mut length = 0;
    for (position, token) in tokens.enumerate() {
        let before = (stack.height, stack.top);
        // The end of input is an error among the tokens. The GLR parser must not even see it, since
        // a step that accepts cannot be undone.
        let terminal =
            token.filter(|&terminal| !tables.has_conflicts() || terminal != tables.end());
        if !tables.skips(token)
            && terminal.is_none_or(|terminal| step(&mut stack, terminal) != Outcome::Shifted)
        {
            return halt(stack, before, position, Found::Token(token));
        }
        length = position + 1;
    }
    let before = (stack.height, stack.top);
    match end.map(|end| step(&mut stack, end)) {
        Some(Outcome::Accepted) => Ok(()),
        _ => halt(stack, before, length, Found::End),
    }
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
        KnownReturn::read(
            tables.returns(),
            decisions.nonterminal(State(state)).index(),
        )
        .0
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
