//! Steps a table on one stack without changing it. What the steps push is kept on the side.

use alloc::vec::Vec;

use super::cache::{RunCache, RunKind, SHORT_RUN};
use super::graph::{Stacks, Top};
use crate::tables::step::{AtConflict, Outcome, Sink, Stack};
use crate::tables::{Tables, Vocabulary};

pub(super) struct Walker<'s> {
    stacks: Stacks<'s>,
    cache: &'s RunCache,
    /// The current top state, and the part of the original stack that is still there.
    pub(super) top: Top,
    /// The states that were pushed between the original stack and the top. It is `None` if the
    /// caller only asks whether a terminal can come.
    pushed: Option<&'s mut Vec<u32>>,
    run: ReductionRun,
}

/// The reductions of the current step that have popped the original stack.
struct ReductionRun {
    kind: RunKind,
    length: u32,
    end: Top,
    /// The stacks on the way for which the cache will be told where the run ends.
    passed: Vec<Top>,
}

impl<'s> Walker<'s> {
    #[inline]
    pub(super) fn new(
        stacks: Stacks<'s>,
        cache: &'s RunCache,
        top: Top,
        pushed: Option<&'s mut Vec<u32>>,
    ) -> Self {
        let run = ReductionRun {
            kind: RunKind::UntilConflict,
            length: 0,
            end: top,
            passed: Vec::new(),
        };
        Walker {
            stacks,
            cache,
            top,
            pushed,
            run,
        }
    }

    /// Gives the table one terminal. `sink` misses the reductions that the cache jumps over.
    #[inline]
    pub(super) fn step<V: Vocabulary>(
        &mut self,
        tables: &Tables<V>,
        terminal: u32,
        at_conflict: AtConflict,
        sink: &mut impl Sink,
    ) -> Outcome {
        self.run.length = 0;
        self.run.kind = match at_conflict {
            AtConflict::Stop => RunKind::UntilConflict,
            AtConflict::TakeFirst => RunKind::FirstActions,
            AtConflict::TakeDecided => RunKind::DecidedActions,
        };
        let outcome = tables.step(self, terminal, at_conflict, sink);
        while let Some(from) = self.run.passed.pop() {
            self.cache
                .insert(self.run.kind, from, terminal, self.run.end);
        }
        outcome
    }

    #[inline]
    fn last_pushed(&self) -> Option<u32> {
        self.pushed.as_ref()?.last().copied()
    }

    #[inline]
    fn pop_pushed(&mut self) -> Option<u32> {
        self.pushed.as_mut()?.pop()
    }

    #[inline(never)]
    fn consult_cache(&mut self, terminal: u32) {
        match self.cache.get(self.run.kind, self.top, terminal) {
            Some(end) => self.top = end,
            None if self.run.length.is_power_of_two() => self.run.passed.push(self.top),
            None => {}
        }
        self.run.end = self.top;
    }
}

impl Stack for Walker<'_> {
    #[inline]
    fn is_probe(&self) -> bool {
        self.pushed.is_none()
    }

    #[inline]
    fn top(&self) -> u32 {
        self.top.state
    }

    #[inline]
    fn set_top(&mut self, state: u32) {
        self.top.state = state;
    }

    #[inline]
    fn push_under(&mut self, state: u32) {
        if let Some(pushed) = &mut self.pushed {
            pushed.push(state);
        }
    }

    #[inline]
    fn pop(&mut self) -> bool {
        if let Some(state) = self.pop_pushed() {
            self.top.state = state;
            return true;
        }
        self.stacks
            .pop(self.top)
            .inspect(|&lower| self.top = lower)
            .is_some()
    }

    #[inline]
    fn drop_under(&mut self, mut count: u32) -> u32 {
        while count > 0 && self.pop_pushed().is_some() {
            count -= 1;
        }
        self.top.below = self.stacks.drop(self.top.below, count);
        self.last_pushed()
            .unwrap_or_else(|| self.stacks.top_of(self.top.below).state)
    }

    #[inline]
    fn after_reduction(&mut self, terminal: u32) {
        if self.last_pushed().is_none() {
            self.run.length += 1;
            if self.run.length >= SHORT_RUN {
                self.consult_cache(terminal);
            }
        }
    }
}
