//! Moves a parser and its lexer through the input together.

use alloc::vec::Vec;
use core::cell::Cell;
use core::ops::Range;

use crate::runtime::engine::{Found, RecoveryState, Snapshot};
use crate::runtime::parser::source::{Lexeme, TokenSource};
use crate::tables::step::Outcome;
use crate::tables::{Caller, Vocabulary};

/// A token that depends on the parser's answer counts as at most this many bytes of progress.
pub(super) const LONG_TOKEN: usize = 16;

/// A parser between two tokens, with its place in the input.
#[derive(Clone)]
pub(super) struct Checkpoint<L> {
    pub(super) snapshot: Snapshot,
    pub(super) lexer: L,
    /// The tokens that have been read, without trivia.
    pub(super) count: usize,
    /// The end of the last of those tokens.
    pub(super) end: usize,
    /// The bytes past `LONG_TOKEN` in those tokens that depend on the parser's answer.
    pub(super) swallowed: usize,
    /// The last token that was skipped had an empty span.
    skipped_nothing: bool,
}

impl<L: Clone> Checkpoint<L> {
    pub(super) fn new(snapshot: Snapshot, lexer: L) -> Self {
        Checkpoint {
            snapshot,
            lexer,
            count: 0,
            end: 0,
            swallowed: 0,
            skipped_nothing: false,
        }
    }

    /// A copy on which to try a repair.
    pub(super) fn for_trial(&self) -> Self {
        Checkpoint {
            snapshot: self.snapshot.for_trial(),
            ..self.clone()
        }
    }
}

/// A change at some point: terminals to insert, then a token to keep if it is a swap, and then
/// tokens to skip.
#[derive(Clone, Copy, Default)]
pub(super) struct Change<'c> {
    pub(super) inserted: &'c [u32],
    pub(super) is_swap: bool,
    pub(super) skipped: usize,
}

pub(super) struct RecoveryParser<'a, V: Vocabulary> {
    pub(super) state: RecoveryState<'a, V>,
    /// Every token that has been read outside a trial.
    pub(super) log: Vec<Lexeme>,
    pub(super) caller: Caller,
    /// The lexer has asked something, so two repairs may see different tokens.
    pub(super) has_asked: bool,
    /// What was read last.
    pub(super) found: Found,
    pub(super) span: Range<usize>,
}

impl<'a, V: Vocabulary> RecoveryParser<'a, V> {
    pub(super) fn new(state: RecoveryState<'a, V>) -> Self {
        RecoveryParser {
            state,
            log: Vec::new(),
            caller: Caller::Parser,
            has_asked: false,
            found: Found::End,
            span: 0..0,
        }
    }

    /// Runs `trial`, and then forgets the tokens that it read and the stacks that it made.
    pub(super) fn attempt<T>(&mut self, trial: impl FnOnce(&mut Self) -> T) -> T {
        let size = self.state.graph_size();
        let outer = core::mem::replace(&mut self.caller, Caller::Trial);
        let result = trial(self);
        self.caller = outer;
        self.state.release(size);
        result
    }

    /// The parser, at `snapshot`.
    #[inline]
    pub(super) fn at(&mut self, snapshot: Snapshot) -> &mut RecoveryState<'a, V> {
        self.state.now = snapshot;
        &mut self.state
    }

    /// The point after `terminal`, if that is a token which can come.
    pub(super) fn after(&mut self, snapshot: Snapshot, terminal: u32) -> Option<Snapshot> {
        let state = self.at(snapshot);
        state.shift(terminal, &mut ()).then_some(state.now)
    }

    /// Reads up to the next token that is no trivia. The lexer's questions get `answer`, or else
    /// the truth.
    fn read(&mut self, point: &mut Checkpoint<impl TokenSource>, answer: Option<bool>) -> Found {
        let tables = self.state.tables;
        self.state.now = point.snapshot;
        let has_asked = Cell::from_mut(&mut self.has_asked);
        let was_accepted = Cell::new(false);
        let accepts = |terminal: u32| {
            has_asked.set(true);
            let is_accepted = answer.unwrap_or_else(|| self.state.view().accepts(terminal));
            was_accepted.set(was_accepted.get() || is_accepted);
            is_accepted
        };
        self.found = Found::End;
        while let Some((token, span)) = point.lexer.read(self.caller, &accepts) {
            if self.caller != Caller::Trial {
                self.log.push((token, span.clone()));
            }
            if !tables.skips(token) {
                if was_accepted.get() {
                    point.swallowed += span.len().saturating_sub(LONG_TOKEN);
                }
                point.end = span.end;
                self.found = Found::Token(token);
                self.span = span;
                break;
            }
        }
        self.found
    }

    /// Reads a token and gives it to the parser. If it is rejected, only the count of `point` is
    /// still of use.
    pub(super) fn advance(&mut self, point: &mut Checkpoint<impl TokenSource>) -> Outcome {
        let end = self.state.tables.end();
        let terminal = match self.read(point, None) {
            Found::Token(Some(terminal)) if terminal != end => terminal,
            Found::Token(_) => return Outcome::Rejected,
            Found::End => end,
        };
        let outcome = self.state.step(terminal, &mut ());
        if outcome == Outcome::Shifted {
            point.snapshot = self.state.now;
            point.count += 1;
            point.skipped_nothing = false;
        }
        outcome
    }

    /// Passes over a token, and returns whether there was one.
    /// A lexer may give an empty token whenever the parser accepts one, and skipping those would
    /// never end. So an empty token is read again, and the lexer is told that nothing can come. If
    /// it gives an empty one even so, it is told the opposite next.
    pub(super) fn skip(&mut self, point: &mut Checkpoint<impl TokenSource>) -> bool {
        let before = point.clone();
        let logged = self.log.len();
        let mut is_token = self.read(point, None) != Found::End;
        if is_token && self.has_asked && self.span.is_empty() {
            *point = before;
            self.log.truncate(logged);
            is_token = self.read(point, Some(point.skipped_nothing)) != Found::End;
        }
        point.skipped_nothing = self.span.is_empty() && !point.skipped_nothing;
        point.count += usize::from(is_token);
        if let Found::Token(token) = self.found {
            point.lexer.note_repair(None, token);
        }
        is_token
    }

    /// Gives the parser `terminals`, and returns whether it took them.
    pub(super) fn insert(
        &mut self,
        point: &mut Checkpoint<impl TokenSource>,
        terminals: &[u32],
    ) -> bool {
        let after = terminals
            .iter()
            .try_fold(point.snapshot, |snapshot, &terminal| {
                self.after(snapshot, terminal)
            });
        let Some(after) = after else { return false };
        point.snapshot = after;
        for &terminal in terminals {
            point.lexer.note_repair(Some(terminal), None);
        }
        true
    }

    /// Makes `change`, and returns whether that was possible.
    pub(super) fn apply(
        &mut self,
        point: &mut Checkpoint<impl TokenSource>,
        change: Change<'_>,
    ) -> bool {
        if change.is_swap {
            // A lexer that asks may now give other tokens than the two that were to be swapped.
            return self.insert(point, change.inserted)
                && self.advance(point) == Outcome::Shifted
                && !(self.has_asked && self.span.is_empty())
                && self.skip(point)
                && self.found == Found::Token(change.inserted.first().copied());
        }
        // Skipping comes first, so that it passes over the tokens as they were lexed at the error.
        (0..change.skipped).all(|_| self.skip(point)) && self.insert(point, change.inserted)
    }
}
