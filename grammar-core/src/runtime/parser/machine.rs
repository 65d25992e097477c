//! A parser for either table whose stacks can be copied in O(1), so that many repairs can be tried
//! from one point.
//!
//! One token can finish a stack of any depth, and trying it again at every error would be
//! quadratic. So the machine remembers where its long descents ended.

use alloc::collections::BTreeMap;
use alloc::vec;
use alloc::vec::Vec;

use super::run::first_state;
use crate::tables::layout::action::Move;
use crate::tables::layout::cell::Cell;
use crate::tables::{Indexed, Tables, Vocabulary};

/// A top state, and the frame below it. Stacks share their frames.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Stack {
    pub(super) top: u32,
    below: u32,
}

#[derive(Clone, Copy)]
struct Frame {
    stack: Stack,
    depth: u32,
}

/// The frame that is below the last state of every stack.
const FLOOR: u32 = 0;

/// A descent looks for a remembered end each time that it has gone down this many frames.
const STRIDE: u32 = 16;

/// What came of giving the machine one terminal.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Outcome {
    Taken(Stack),
    Accepted,
    Rejected,
}

pub(super) struct Machine<'a, V: Vocabulary> {
    pub(super) tables: &'a Tables<V>,
    frames: Vec<Frame>,
    /// The frames before this one outlive every trial.
    lasting: usize,
    /// From a stack and a terminal to the stack on which that terminal finishes nothing more.
    descents: BTreeMap<(Stack, u32), Stack>,
    pub(super) first: Stack,
    may_be_empty: bool,
}

impl<'a, V: Vocabulary> Machine<'a, V> {
    pub(super) fn new(tables: &'a Tables<V>, start: V::NonTerminal) -> Self {
        let first = Stack {
            top: first_state(tables, start),
            below: FLOOR,
        };
        Machine {
            tables,
            frames: vec![Frame {
                stack: first,
                depth: 0,
            }],
            lasting: 1,
            descents: BTreeMap::new(),
            first,
            may_be_empty: tables.nonterminal(start).is_nullable(),
        }
    }

    pub(super) fn end(&self) -> u32 {
        self.tables.end_of_input().index() as u32
    }

    fn push(&mut self, stack: Stack, top: u32) -> Stack {
        self.frames.push(Frame {
            stack,
            depth: self.frames[stack.below as usize].depth + 1,
        });
        Stack {
            top,
            below: self.frames.len() as u32 - 1,
        }
    }

    /// The number of states below the top one.
    pub(super) fn depth(&self, stack: Stack) -> u32 {
        self.frames[stack.below as usize].depth
    }

    /// The stack without its top state, if it has another.
    pub(super) fn pop(&self, stack: Stack) -> Option<Stack> {
        (stack.below != FLOOR).then(|| self.frames[stack.below as usize].stack)
    }

    /// The stack of `states`, which has its top last.
    pub(super) fn stack_of(&mut self, states: &[u32]) -> Stack {
        states[1..].iter().fold(
            Stack {
                top: states[0],
                below: FLOOR,
            },
            |stack, &state| self.push(stack, state),
        )
    }

    /// The stack after a reduction of the shift-reduce table, of whose symbols `read` are on
    /// `stack`.
    pub(super) fn reduce(&self, stack: Stack, reduction: u32, read: u32) -> Option<Stack> {
        let first = (1..read).try_fold(stack, |stack, _| self.pop(stack))?;
        let actions = self.tables.actions()?;
        Some(Stack {
            top: actions.after(self.pop(first)?.top, actions.record(reduction)),
            ..first
        })
    }

    /// Runs `trial`, and then forgets the stacks that it made.
    pub(super) fn attempt<T>(&mut self, trial: impl FnOnce(&mut Self) -> T) -> T {
        let frames = self.frames.len();
        let result = trial(self);
        self.frames.truncate(frames);
        result
    }

    /// Says that the stacks made so far are not part of an attempt.
    pub(super) fn keep(&mut self) {
        self.lasting = self.frames.len();
    }

    /// The stack after `terminal` has finished one production, if it does.
    fn finish_one(&self, stack: Stack, terminal: u32) -> Option<Stack> {
        match self.tables.actions() {
            Some(actions) => match actions.find(stack.top, terminal as usize) {
                Move::Reduce { reduction } => {
                    self.reduce(stack, reduction, actions.record(reduction).length)
                }
                _ => None,
            },
            None => self.pop(stack).filter(|_| {
                matches!(
                    Cell::read(self.tables.cells(), stack.top, terminal as usize),
                    Cell::Finish { .. }
                )
            }),
        }
    }

    /// The stack after `terminal` has finished all that it can.
    fn descend(&mut self, mut stack: Stack, terminal: u32) -> Stack {
        let mut passed: Vec<Stack> = Vec::new();
        let mut strides: u32 = 0;
        while let Some(lower) = self.finish_one(stack, terminal) {
            let is_new_stride = self.depth(lower) / STRIDE != self.depth(stack) / STRIDE
                && (lower.below as usize) < self.lasting;
            stack = lower;
            if is_new_stride {
                if let Some(&end) = self.descents.get(&(stack, terminal)) {
                    stack = end;
                    break;
                }
                // Remembering ever fewer points keeps the memory small, and a later descent still
                // meets one soon enough.
                strides += 1;
                passed.extend(strides.is_power_of_two().then_some(stack));
            }
        }
        passed.retain(|&point| self.depth(point) >= self.depth(stack) + STRIDE);
        self.descents
            .extend(passed.into_iter().map(|point| ((point, terminal), stack)));
        stack
    }

    pub(super) fn advance(&mut self, stack: Stack, terminal: u32) -> Outcome {
        if stack == self.first && terminal == self.end() && self.may_be_empty {
            return Outcome::Accepted;
        }
        let mut stack = self.descend(stack, terminal);
        if let Some(actions) = self.tables.actions() {
            return match actions.find(stack.top, terminal as usize) {
                Move::Shift { state } => Outcome::Taken(self.push(stack, state)),
                Move::Accept => Outcome::Accepted,
                Move::Reduce { .. } | Move::Reject => Outcome::Rejected,
            };
        }
        loop {
            stack = match (
                Cell::read(self.tables.cells(), stack.top, terminal as usize),
                self.pop(stack),
            ) {
                (Cell::Match { next }, _) => return Outcome::Taken(Stack { top: next, ..stack }),
                (Cell::Enter { first, resume }, _) => self.push(
                    Stack {
                        top: resume,
                        ..stack
                    },
                    first,
                ),
                (Cell::Finish { .. }, Some(lower)) => lower,
                (Cell::Finish { .. }, None) if terminal == self.end() => return Outcome::Accepted,
                (Cell::Finish { .. } | Cell::Reject, _) => return Outcome::Rejected,
            };
        }
    }

    /// The terminals that can come next, in ascending order.
    pub(super) fn expected(&mut self, stack: Stack) -> Vec<u32> {
        self.keep();
        (0..=self.end())
            .filter(|&terminal| {
                self.attempt(|machine| machine.advance(stack, terminal)) != Outcome::Rejected
            })
            .collect()
    }
}
