//! A parser for any table whose stacks can be copied in O(1), so that many repairs can be tried
//! from one point.
//!
//! One token can finish a stack of any depth, and trying it again at every error would be
//! quadratic. So the machine remembers where its long descents ended.

use alloc::collections::BTreeMap;
use alloc::vec;
use alloc::vec::Vec;

use super::fork::{Credit, Graph, Heads, Round, Size, Tops, Trunk};
use super::stacks::Stacks;
use crate::tables::step::{self, Listener, Outcome as Stepped};
use crate::tables::{Tables, Vocabulary};
use crate::util::hash::mix;

/// A top state, and the frame below it. Stacks share their frames.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Stack {
    pub(super) top: u32,
    below: u32,
}

/// All that the machine needs in order to go on from some point.
#[derive(Clone, Copy)]
pub(super) struct Snapshot {
    /// It counts only if there are no heads.
    pub(super) stack: Stack,
    pub(super) heads: Heads,
    credit: Credit,
    /// Nothing depends on the way on from here but the choice of a repair.
    is_trial: bool,
}

impl Snapshot {
    /// The same point, with only as much credit as a trial has.
    pub(super) fn for_trial(self) -> Self {
        Snapshot {
            credit: self.credit.min(Credit::OF_A_TRIAL),
            is_trial: true,
            ..self
        }
    }
}

#[derive(Clone, Copy)]
struct Frame {
    stack: Stack,
    depth: u32,
    /// It stands for all the states from this one down.
    hash: u64,
}

impl Trunk for [Frame] {
    fn state(&self, place: u32) -> u32 {
        self[place as usize].stack.top
    }

    fn below(&self, place: u32) -> u32 {
        self[place as usize].stack.below
    }

    fn depth(&self, place: u32) -> u32 {
        self[place as usize].depth
    }
}

/// Counts the productions that finish.
struct Counter(usize);

impl Listener for Counter {
    fn finish(&mut self, _production: u32) {
        self.0 += 1;
    }
}

/// The frame that is below the last state of every stack.
const FLOOR: u32 = 0;

/// A descent looks for a remembered end each time that it has gone down this many frames.
const CHECKPOINT_SPACING: u32 = 16;

/// What came of giving the machine one terminal.
#[derive(Clone, Copy)]
pub(super) enum Outcome {
    Taken(Snapshot),
    Accepted,
    Rejected,
}

pub(super) struct Machine<'a, V: Vocabulary> {
    pub(super) tables: &'a Tables<V>,
    frames: Vec<Frame>,
    /// The frames before this one outlive every trial.
    lasting: usize,
    /// From a stack, a terminal and whether a fork stops the step, to the lowest stack that it comes down to.
    descents: BTreeMap<(Stack, u32, bool), Stack>,
    pub(super) start: V::NonTerminal,
    pub(super) first: Stack,
    pub(super) graph: Graph,
    round: Round,
    path: Vec<(u32, u32)>,
    /// How many productions the last step finished.
    pub(super) finished: usize,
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
                hash: 0,
            }],
            lasting: 1,
            descents: BTreeMap::new(),
            start,
            first,
            graph: Graph::default(),
            round: Round::default(),
            path: Vec::new(),
            finished: 0,
        }
    }

    fn push(&mut self, stack: Stack, top: u32) -> Stack {
        self.frames.push(Frame {
            stack,
            depth: self.frames[stack.below as usize].depth + 1,
            hash: self.hash(stack),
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

    /// A machine that has got as far as `stacks`, and the point where it stands.
    pub(super) fn resume(
        tables: &'a Tables<V>,
        start: V::NonTerminal,
        stacks: &Stacks,
    ) -> (Self, Snapshot) {
        let mut machine = Machine::new(tables, start);
        let states = &stacks.states;
        // A state gets the frame whose index is its place in the plain stack, so the graph fits both.
        let stack = machine.pile(
            FLOOR,
            states.below[..states.height]
                .iter()
                .copied()
                .chain([states.top]),
        );
        machine.graph.clone_from(&stacks.graph);
        (
            machine,
            Snapshot {
                stack,
                heads: stacks.heads,
                credit: stacks.credit,
                is_trial: false,
            },
        )
    }

    /// The point before the first token.
    pub(super) fn beginning(&self) -> Snapshot {
        Snapshot {
            stack: self.first,
            heads: Heads::default(),
            credit: Credit::AT_FIRST,
            is_trial: false,
        }
    }

    /// The stack that has `states` on the frame `below`.
    fn pile(&mut self, below: u32, mut states: impl Iterator<Item = u32>) -> Stack {
        let top = states.next().unwrap_or_default();
        states.fold(Stack { top, below }, |stack, state| self.push(stack, state))
    }

    /// The plain stack of `snapshot`, or one of the lowest in its graph.
    pub(super) fn one_stack(&mut self, snapshot: Snapshot) -> Stack {
        if snapshot.heads.is_empty() {
            return snapshot.stack;
        }
        let mut path = core::mem::take(&mut self.path);
        let base = self.graph.path(
            self.graph.lowest(self.frames.as_slice(), snapshot.heads),
            &mut path,
        );
        let stack = self.pile(base, path.iter().map(|&(state, _)| state));
        self.path = path;
        stack
    }

    /// The depth of [`one_stack`](Self::one_stack).
    pub(super) fn least_depth(&self, snapshot: Snapshot) -> u32 {
        let trunk = self.frames.as_slice();
        match snapshot.heads.is_empty() {
            true => self.depth(snapshot.stack),
            false => self
                .graph
                .depth(trunk, self.graph.lowest(trunk, snapshot.heads)),
        }
    }

    fn hash(&self, stack: Stack) -> u64 {
        mix(self.frames[stack.below as usize].hash, u64::from(stack.top))
    }

    /// A number that equal stacks share, if `snapshot` has only one.
    pub(super) fn fingerprint(&self, snapshot: Snapshot) -> Option<u64> {
        snapshot.heads.is_empty().then(|| self.hash(snapshot.stack))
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
        let size = self.size();
        let result = trial(self);
        self.truncate(size);
        result
    }

    pub(super) fn size(&self) -> (usize, Size) {
        (self.frames.len(), self.graph.size())
    }

    /// The states of the frames from `first` on.
    pub(super) fn states_since(&self, first: usize) -> impl Iterator<Item = u32> {
        self.frames[first..].iter().map(|frame| frame.stack.top)
    }

    /// Forgets the stacks that were made since the machine had this size.
    pub(super) fn truncate(&mut self, (frames, graph): (usize, Size)) {
        self.frames.truncate(frames);
        self.graph.truncate(graph);
    }

    /// Says that the stacks made so far are not part of an attempt.
    pub(super) fn keep(&mut self) {
        self.lasting = self.frames.len();
    }

    pub(super) fn advance(&mut self, mut snapshot: Snapshot, terminal: u32) -> Outcome {
        let mut outcome = Stepped::Forked;
        let mut tops = Tops::Forked(snapshot.heads);
        self.finished = 0;
        if snapshot.heads.is_empty() {
            (outcome, snapshot.stack) =
                self.descend(snapshot.stack, terminal, !snapshot.credit.is_spent());
            tops = Tops::Plain {
                state: snapshot.stack.top,
                below: snapshot.stack.below,
            };
        }
        if outcome == Stepped::Forked
            && let Some(actions) = self.tables.actions()
        {
            let trunk = self.frames.as_slice();
            self.round.stops_when_spent = snapshot.is_trial;
            outcome = self
                .round
                .run(actions, &self.graph, trunk, tops, terminal, snapshot.credit);
            if snapshot.is_trial && self.round.credit.is_spent() {
                // A round remembers nothing, so on a deep stack a trial goes on with the first choices of one plain stack.
                let stack = self.one_stack(snapshot);
                return self.advance(
                    Snapshot {
                        stack,
                        heads: Heads::default(),
                        credit: self.round.credit,
                        ..snapshot
                    },
                    terminal,
                );
            }
            self.finished += self.round.len();
            snapshot.heads = self.graph.shift(trunk, &mut self.round, terminal);
            snapshot.credit = self.round.credit;
            if snapshot.credit.is_spent() || self.graph.is_linear(snapshot.heads) {
                snapshot.stack = self.one_stack(snapshot);
                snapshot.heads = Heads::default();
            }
        }
        match outcome {
            Stepped::Taken => Outcome::Taken(snapshot),
            Stepped::Accepted => Outcome::Accepted,
            Stepped::Rejected | Stepped::Forked => Outcome::Rejected,
        }
    }

    /// The point after `terminal`, if that is a token which can come.
    pub(super) fn after(&mut self, snapshot: Snapshot, terminal: u32) -> Option<Snapshot> {
        match self.advance(snapshot, terminal) {
            Outcome::Taken(next) => Some(next),
            _ => None,
        }
    }

    pub(super) fn accepts(&mut self, snapshot: Snapshot, terminal: u32) -> bool {
        self.attempt(|machine| !matches!(machine.advance(snapshot, terminal), Outcome::Rejected))
    }

    /// Steps a plain stack, as far as a fork or else through the first branch of each.
    fn descend(&mut self, stack: Stack, terminal: u32, stops_at_forks: bool) -> (Stepped, Stack) {
        let mut finished = Counter(0);
        let tables = self.tables;
        let mut walk = Walk {
            checkpoint: self.depth(stack) / CHECKPOINT_SPACING,
            lowest: stack,
            passed: Vec::new(),
            machine: self,
            stack,
            stops_at_forks,
        };
        let outcome = tables.step(&mut walk, terminal, &mut finished);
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
                self.descents
                    .insert((point, terminal, stops_at_forks), lowest);
            }
        }
        self.finished = finished.0;
        (outcome, stack)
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
    stops_at_forks: bool,
}

impl<V: Vocabulary> step::Stack for Walk<'_, '_, V> {
    fn stops_at_forks(&self) -> bool {
        self.stops_at_forks
    }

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

    fn skip_ahead(&mut self, terminal: u32) -> bool {
        if self.stack.below as usize >= self.machine.lasting {
            return false;
        }
        if self.machine.depth(self.stack) / CHECKPOINT_SPACING < self.checkpoint {
            match self
                .machine
                .descents
                .get(&(self.stack, terminal, self.stops_at_forks))
            {
                Some(&end) => self.stack = end,
                None => self.passed.push(self.stack),
            }
            self.checkpoint = self.machine.depth(self.stack) / CHECKPOINT_SPACING;
        }
        self.lowest = self.stack;
        false
    }
}
