//! A parser for either table whose stacks can be copied in O(1), so that many repairs can be tried
//! from one point.
//!
//! One token can finish a stack of any depth, and trying it again at every error would be
//! quadratic. So the machine remembers where its long descents ended.

use alloc::collections::BTreeMap;
use alloc::vec;
use alloc::vec::Vec;

use crate::tables::step::{self, Outcome as Stepped};
use crate::tables::{Tables, Vocabulary};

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
const CHECKPOINT_SPACING: u32 = 16;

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
    /// From a stack and a terminal to the lowest stack that a step on that terminal comes down to.
    descents: BTreeMap<(Stack, u32), Stack>,
    pub(super) first: Stack,
}

impl<'a, V: Vocabulary> Machine<'a, V> {
    pub(super) fn new(tables: &'a Tables<V>, start: V::NonTerminal) -> Self {
        let first = Stack {
            top: tables.first_state(start),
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
        }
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

    pub(super) fn advance(&mut self, stack: Stack, terminal: u32) -> Outcome {
        let tables = self.tables;
        let mut walk = Walk {
            checkpoint: self.depth(stack) / CHECKPOINT_SPACING,
            lowest: stack,
            passed: Vec::new(),
            machine: self,
            stack,
        };
        let outcome = tables.step(&mut walk, terminal, &mut ());
        let Walk {
            stack,
            lowest,
            passed,
            ..
        } = walk;
        // Remembering ever fewer points keeps the memory small, and a later descent still meets
        // one soon enough.
        for (count, point) in (1usize..).zip(passed) {
            if count.is_power_of_two()
                && self.depth(point) >= self.depth(lowest) + CHECKPOINT_SPACING
            {
                self.descents.insert((point, terminal), lowest);
            }
        }
        match outcome {
            Stepped::Taken => Outcome::Taken(stack),
            Stepped::Accepted => Outcome::Accepted,
            Stepped::Rejected => Outcome::Rejected,
        }
    }

    /// The terminals that can come next, in ascending order.
    pub(super) fn expected(&mut self, stack: Stack) -> Vec<u32> {
        self.keep();
        (0..=self.tables.end())
            .filter(|&terminal| {
                self.attempt(|machine| machine.advance(stack, terminal)) != Outcome::Rejected
            })
            .collect()
    }
}

/// One of the machine's stacks during a step.
struct Walk<'m, 'a, V: Vocabulary> {
    machine: &'m mut Machine<'a, V>,
    stack: Stack,
    /// The last lasting stack that the step has come down to.
    lowest: Stack,
    /// The depth of `lowest`, in checkpoints.
    checkpoint: u32,
    /// The first stack below each checkpoint that the step has crossed.
    passed: Vec<Stack>,
}

impl<V: Vocabulary> step::Stack for Walk<'_, '_, V> {
    fn top(&self) -> u32 {
        self.stack.top
    }

    fn set_top(&mut self, state: u32) {
        self.stack.top = state;
    }

    fn push_under(&mut self, top: u32) {
        self.stack = self
            .machine
            .push(Stack { top, ..self.stack }, self.stack.top);
    }

    fn pop(&mut self) -> bool {
        self.machine
            .pop(self.stack)
            .inspect(|&lower| self.stack = lower)
            .is_some()
    }

    fn drop_under(&mut self, count: u32) -> u32 {
        let under = |stack: Stack| self.machine.frames[stack.below as usize].stack;
        for _ in 0..count {
            self.stack.below = under(self.stack).below;
        }
        under(self.stack).top
    }

    fn skip_ahead(&mut self, terminal: u32) {
        if self.stack.below as usize >= self.machine.lasting {
            return;
        }
        if self.machine.depth(self.stack) / CHECKPOINT_SPACING < self.checkpoint {
            match self.machine.descents.get(&(self.stack, terminal)) {
                Some(&end) => self.stack = end,
                None => self.passed.push(self.stack),
            }
            self.checkpoint = self.machine.depth(self.stack) / CHECKPOINT_SPACING;
        }
        self.lowest = self.stack;
    }
}
