//! Backtracking, and the limit on nesting.
//!
//! Nearly all that the cursor builds only grows, so undoing an attempt truncates it. The exception
//! is the unattached nodes that an attempt closes though they are older than it. Those are copied
//! first.

use alloc::format;
use alloc::vec::Vec;

use super::errors::Tried;
use super::progress::Progress;
use super::{Descent, Previous};
use crate::runtime::tree::nodes::{Linked, NodeStackSize};
use crate::tables::Vocabulary;

/// The number of calls of `nested` that may be inside one another.
const DEEPEST: u32 = 256;

/// Attempts may pass that depth so many times. After that the input counts as too deep however it
/// is parsed, since trying each way at each level would take exponential time.
const MOST_UNDONE_OVERFLOWS: u32 = 16;

/// Attempts may undo this many tokens, and `UNDONE_PER_TOKEN` more for each token of the input.
const LEAST_UNDONE: usize = 1 << 18;
const UNDONE_PER_TOKEN: usize = 256;

/// What the cursor needs to know of the innermost attempt while it runs.
#[derive(Clone, Copy)]
pub(super) struct Attempt {
    /// The index of its first token.
    pub(super) first_token: usize,
    /// The unattached nodes below this index are as they were when it began.
    pub(super) untouched: usize,
    /// The number of errors when it began.
    errors: usize,
}

impl Attempt {
    /// The value while no attempt is running.
    pub(super) const NONE: Attempt = Attempt {
        first_token: usize::MAX,
        untouched: 0,
        errors: usize::MAX,
    };
}

/// What attempts have put aside.
pub(super) struct UndoLog<'a, V: Vocabulary> {
    /// The older unattached nodes that were closed, from the top of the stack down.
    nodes: Vec<Linked>,
    /// What had been looked for at the first token of an attempt, with the index of that token.
    tried: Vec<(usize, Tried<'a, V>)>,
}

impl<V: Vocabulary> UndoLog<'_, V> {
    pub(super) fn new() -> Self {
        UndoLog {
            nodes: Vec::new(),
            tried: Vec::new(),
        }
    }
}

#[derive(Default)]
pub(super) struct Nesting {
    depth: u32,
    overflows: u32,
    /// The tokens that attempts have undone.
    undone: usize,
}

/// The rest of the cursor's state when an attempt began.
struct Beginning {
    outer: Attempt,
    nodes: NodeStackSize,
    logged: usize,
    leaves: usize,
    listed: usize,
    missing: usize,
    silent_skips: usize,
    previous: Previous,
    progress: Progress,
    is_aborted: bool,
}

impl<V: Vocabulary> Descent<'_, V> {
    /// Runs `parse`, and returns whether it succeeded. If it returns false or reports an error, all
    /// that it did is undone: its tokens, its nodes and its errors.
    ///
    /// What it looked for at its first token still counts as expected there. Attempts may be
    /// nested, and may close a mark that was made before them. A failed one takes time in
    /// proportion to what it read and closed. All attempts together may undo 262,144 tokens, and
    /// 256 more for each token of the input. Past that there is one error, and the rest is skipped.
    ///
    /// ```
    /// # #[cfg(feature = "std")] {
    /// # use grammar_core::{Grammar, Options};
    /// let grammar: Grammar = "s:: 'x' '=' 'x' | 'x'".parse()?;
    /// let tables = grammar.compile(Options::new().descent(true))?;
    /// let [x, equals] = ["x", "="].map(|text| tables.terminal_for_literal(text).unwrap());
    ///
    /// let mut p = tables.descent([(x, 0..1)]);
    /// let start = p.mark();
    /// if p.attempt(|p| p.eat(x) && p.eat(equals)) {
    ///     p.expect(x);
    ///     p.close(start, tables.rules()[0]);
    /// } else {
    ///     p.expect(x);
    ///     p.close(start, tables.rules()[1]);
    /// }
    /// assert!(p.finish().errors().is_empty());
    /// # }
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[track_caller]
    #[inline]
    pub fn attempt(&mut self, parse: impl FnOnce(&mut Self) -> bool) -> bool {
        let is_false = self.look();
        let beginning = self.begin_attempt();
        let has_succeeded = parse(self) && !self.attempt_has_failed();
        if has_succeeded {
            self.keep_attempt(&beginning);
        } else {
            self.undo_attempt(beginning);
        }
        has_succeeded != is_false
    }

    /// Runs `parse` one level deeper, and returns its result. Call it wherever the parser recurses,
    /// so that no input overflows the stack.
    ///
    /// Past 256 levels it reports one error instead, and returns the default value. The rest of the
    /// input is skipped, and there are no further errors. An [`attempt`](Self::attempt) undoes this
    /// like any other error, but only the first 16 times.
    ///
    /// ```
    /// # #[cfg(feature = "std")] {
    /// # use grammar_core::{Descent, Grammar, Loaded, Options, Tables};
    /// fn signs(p: &mut Descent<'_, Loaded>, tables: &Tables<Loaded>) {
    ///     let start = p.mark();
    ///     if p.eat(tables.terminals()[0]) {
    ///         p.nested(|p| signs(p, tables));
    ///     }
    ///     p.close(start, tables.rules()[0]);
    /// }
    ///
    /// let grammar: Grammar = "signs:: ('-' signs)?".parse()?;
    /// let tables = grammar.compile(Options::new().descent(true))?;
    /// let mut p = tables.descent((0..100_000).map(|at| (tables.terminals()[0], at..at + 1)));
    /// signs(&mut p, &tables);
    /// assert_eq!(p.finish().errors().len(), 1);
    /// # }
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[inline]
    pub fn nested<T: Default>(&mut self, parse: impl FnOnce(&mut Self) -> T) -> T {
        if !self.enter() {
            return T::default();
        }
        let result = parse(self);
        self.leave();
        result
    }

    /// Goes one level deeper, as [`nested`](Self::nested) does, for a parser that is a struct and
    /// owns its cursor. Past the limit it reports the error and gives false, and no
    /// [`leave`](Self::leave) is due.
    #[inline]
    #[must_use]
    pub fn enter(&mut self) -> bool {
        // A parser that recursed at the end of the input could still take exponential time.
        if self.errors.is_aborted {
            return false;
        }
        if self.nesting.depth == DEEPEST {
            self.nesting.overflows = self.nesting.overflows.saturating_add(1);
            self.abort_on_depth();
            return false;
        }
        self.nesting.depth += 1;
        true
    }

    /// Comes back from the level of the last [`enter`](Self::enter).
    #[inline]
    pub fn leave(&mut self) {
        self.nesting.depth = self.nesting.depth.saturating_sub(1);
    }

    /// Reports that the input is too deep, and skips the rest of it.
    #[cold]
    fn abort_on_depth(&mut self) {
        self.report_fault(format!("this is nested more than {DEEPEST} levels deep"));
        self.abort();
    }

    #[inline]
    pub(super) fn is_in_attempt(&self) -> bool {
        self.attempt.first_token != Attempt::NONE.first_token
    }

    /// Whether the innermost attempt has had an error, so that all it builds will be thrown away.
    #[inline]
    pub(super) fn attempt_has_failed(&self) -> bool {
        self.errors.count > self.attempt.errors
    }

    /// Copies the unattached nodes from `first` on that are older than the attempt.
    #[cold]
    pub(super) fn save_nodes(&mut self, first: usize) {
        let older = self.builder.nodes.unattached(first..self.attempt.untouched);
        self.undo.nodes.extend(older.iter().rev());
        self.attempt.untouched = first;
    }

    /// Called before the cursor leaves the first token of an attempt.
    #[inline(never)]
    pub(super) fn save_tried(&mut self) {
        let tried = core::mem::replace(&mut self.tried, Tried::new(self.tables));
        self.undo.tried.push((self.next, tried));
    }

    fn begin_attempt(&mut self) -> Beginning {
        let attempt = Attempt {
            first_token: self.next,
            untouched: self.builder.nodes.len(),
            errors: self.errors.count,
        };
        Beginning {
            outer: core::mem::replace(&mut self.attempt, attempt),
            nodes: self.builder.nodes.size(),
            logged: self.undo.nodes.len(),
            leaves: self.leaves.len(),
            listed: self.listed,
            missing: self.missing.len(),
            silent_skips: self.silent_skips.len(),
            previous: self.previous,
            progress: self.progress,
            is_aborted: self.errors.is_aborted,
        }
    }

    /// Ends an attempt that succeeded, and drops what the outer attempt does not need from the undo
    /// log.
    fn keep_attempt(&mut self, beginning: &Beginning) {
        let inner = core::mem::replace(&mut self.attempt, beginning.outer);
        let newer = beginning.nodes.unattached - inner.untouched.max(self.attempt.untouched);
        self.undo
            .nodes
            .drain(beginning.logged..beginning.logged + newer);
        self.attempt.untouched = self.attempt.untouched.min(inner.untouched);
        if self.attempt.first_token != inner.first_token {
            self.undo
                .tried
                .pop_if(|(token, _)| *token == inner.first_token);
        }
    }

    fn undo_attempt(&mut self, beginning: Beginning) {
        let inner = core::mem::replace(&mut self.attempt, beginning.outer);
        self.builder.nodes.restore(
            beginning.nodes,
            self.undo.nodes.drain(beginning.logged..).rev(),
        );
        if let Some((_, tried)) = self
            .undo
            .tried
            .pop_if(|(token, _)| *token == inner.first_token)
        {
            self.tried = tried;
        }
        if !self.errors.is_aborted {
            self.nesting.undone += self.next - inner.first_token;
        }
        self.silent_skips.truncate(beginning.silent_skips);
        self.previous = beginning.previous;
        self.next = inner.first_token;
        self.current = self.terminal_at(self.next);
        if self.listed > inner.first_token || self.missing.len() > beginning.missing {
            // The leaves before the attempt stay listed, so that no later attempt lists them again.
            self.leaves
                .truncate(beginning.leaves + inner.first_token - beginning.listed);
            self.listed = inner.first_token;
        }
        self.missing.truncate(beginning.missing);
        self.progress.go_back_to(beginning.progress);
        self.errors.count = inner.errors;
        let limit = LEAST_UNDONE.saturating_add(UNDONE_PER_TOKEN.saturating_mul(self.tokens.len()));
        let has_overflowed = core::mem::replace(&mut self.errors.is_aborted, beginning.is_aborted);
        if has_overflowed && self.nesting.overflows > MOST_UNDONE_OVERFLOWS {
            self.abort_on_depth();
        } else if self.nesting.undone > limit {
            self.report_fault(format!(
                "this takes too much backtracking: the limit is {limit} tokens that attempts undo"
            ));
            self.abort();
        }
    }
}
