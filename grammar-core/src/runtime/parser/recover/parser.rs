//! Moves a parser and its lexer through the input together.

use alloc::vec::Vec;
use core::cell::Cell;
use core::ops::Range;

use crate::runtime::engine::{Extent, Found, Machine, Snapshot};
use crate::runtime::errors::brackets::{self, Side};
use crate::runtime::errors::symbols::Symbols;
use crate::runtime::parser::source::Source;
use crate::tables::lexer::reader::Lexeme;
use crate::tables::step::Outcome;
use crate::tables::work::tree_limit;

/// A token that depends on the parser's answer counts as at most this many bytes of progress.
pub(super) const LONG_TOKEN: usize = 16;

/// A parser between two tokens, with its place in the input.
#[derive(Clone)]
pub(super) struct Checkpoint<'s> {
    pub(super) snapshot: Snapshot,
    pub(super) source: Source<'s>,
    /// The tokens that have been read, without trivia.
    pub(super) count: usize,
    /// The end of the last of those tokens.
    pub(super) end: usize,
    /// The bytes past `LONG_TOKEN` in those tokens that depend on the parser's answer.
    pub(super) swallowed: usize,
    /// The brackets that a trial has skipped: 1 for each that opens, and -1 for each that closes.
    pub(super) skipped_brackets: i32,
    /// The last token that was skipped had an empty span.
    skipped_nothing: bool,
}

impl<'s> Checkpoint<'s> {
    pub(super) fn new(snapshot: Snapshot, source: Source<'s>) -> Self {
        Checkpoint {
            snapshot,
            source,
            count: 0,
            end: 0,
            swallowed: 0,
            skipped_brackets: 0,
            skipped_nothing: false,
        }
    }

    /// A copy on which to try a repair.
    pub(super) fn for_trial(&self) -> Self {
        Checkpoint {
            snapshot: self.snapshot.for_trial(),
            skipped_brackets: 0,
            ..self.clone()
        }
    }

    /// Moves to `snapshot`, which lies after the made-up `terminals`.
    pub(super) fn pass(&mut self, terminals: &[u32], snapshot: Snapshot) {
        self.snapshot = snapshot;
        if let Some(lexer) = self.source.lexer() {
            terminals
                .iter()
                .for_each(|&terminal| lexer.note_repair(Some(terminal), None));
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
    /// The offset at which the skipped token is made to end.
    pub(super) cut: Option<usize>,
}

impl<'c> Change<'c> {
    pub(super) fn new(inserted: &'c [u32], skipped: usize) -> Self {
        Change {
            inserted,
            skipped,
            is_swap: false,
            cut: None,
        }
    }
}

pub(super) struct RecoveryParser<'r> {
    pub(super) machine: &'r mut dyn Machine,
    pub(super) symbols: &'r dyn Symbols,
    pub(super) text: Option<&'r str>,
    extent: Extent,
    /// Every token that has been read outside a trial.
    pub(super) log: Vec<Lexeme>,
    pub(super) has_error: bool,
    is_in_trial: bool,
    /// Two repairs may see different tokens, since the lexer has asked something or a token was
    /// cut.
    pub(super) has_asked: bool,
    /// What was read last.
    pub(super) found: Found,
    pub(super) span: Range<usize>,
    /// By terminal: 1 if it opens a bracket or a block, and -1 if it closes one.
    pub(super) brackets: Vec<i8>,
    /// The closing brackets, and the end of input.
    pub(super) closers: Vec<u32>,
}

impl<'r> RecoveryParser<'r> {
    pub(super) fn new(
        machine: &'r mut dyn Machine,
        symbols: &'r dyn Symbols,
        text: Option<&'r str>,
        extent: Extent,
    ) -> Self {
        let lines = symbols.lines();
        let bracket = |terminal: u32| match brackets::side(symbols, terminal) {
            Some(Side::Opens(_)) => 1,
            Some(Side::Closes(_)) => -1,
            None => {
                i8::from(Some(terminal) == lines.indent) - i8::from(Some(terminal) == lines.dedent)
            }
        };
        RecoveryParser {
            machine,
            symbols,
            text,
            extent,
            log: Vec::new(),
            has_error: false,
            is_in_trial: false,
            has_asked: false,
            found: Found::End,
            span: 0..0,
            brackets: (0..=symbols.end()).map(bracket).collect(),
            closers: (0..=symbols.end())
                .filter(|&terminal| terminal == symbols.end() || bracket(terminal) < 0)
                .collect(),
        }
    }

    /// The index of the end of input.
    pub(super) fn end(&self) -> u32 {
        self.brackets.len() as u32 - 1
    }

    /// Runs `trial`, and then forgets the tokens that it read and the stacks that it made.
    pub(super) fn attempt<T>(&mut self, trial: impl FnOnce(&mut Self) -> T) -> T {
        let size = self.machine.graph_size();
        let outer = core::mem::replace(&mut self.is_in_trial, true);
        let result = trial(self);
        self.is_in_trial = outer;
        self.machine.release(size);
        result
    }

    /// The parser, at `snapshot`.
    pub(super) fn at(&mut self, snapshot: Snapshot) -> &mut dyn Machine {
        self.machine.go_to(snapshot);
        self.machine
    }

    /// The point after `terminal`, if that is a token which can come.
    pub(super) fn after(&mut self, snapshot: Snapshot, terminal: u32) -> Option<Snapshot> {
        let is_shifted =
            terminal != self.end() && self.at(snapshot).step(terminal) == Outcome::Shifted;
        is_shifted.then(|| self.machine.now())
    }

    /// Reads up to the next token that is no trivia. The lexer's questions get `answer`, or else
    /// the truth.
    fn read(&mut self, point: &mut Checkpoint<'_>, answer: Option<bool>) -> Found {
        self.machine.go_to(point.snapshot);
        let has_asked = Cell::from_mut(&mut self.has_asked);
        let was_accepted = Cell::new(false);
        let accepts = |terminal: u32| {
            has_asked.set(true);
            let is_accepted = answer.unwrap_or_else(|| self.machine.accepts(terminal));
            was_accepted.set(was_accepted.get() || is_accepted);
            is_accepted
        };
        self.found = Found::End;
        while self.log.len() <= tree_limit()
            && let Some((token, span)) = point.source.read(&accepts, self.has_error)
        {
            if !self.is_in_trial {
                self.log.push((token, span.clone()));
            }
            if !self.symbols.skips(token) {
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

    /// Reads a token and gives it to the parser. If it is rejected, only the count and the snapshot
    /// of `point` are still of use.
    pub(super) fn advance(&mut self, point: &mut Checkpoint<'_>) -> Outcome {
        let end = self.end();
        let terminal = match self.read(point, None) {
            Found::Token(Some(terminal)) if terminal != end => terminal,
            Found::Token(_) => return Outcome::Rejected,
            Found::End if self.extent == Extent::Beginning => return Outcome::Accepted,
            Found::End => end,
        };
        let outcome = self.machine.step(terminal);
        if outcome == Outcome::Shifted {
            point.snapshot = self.machine.now();
            point.count += 1;
            point.skipped_nothing = false;
        }
        outcome
    }

    /// Passes over a token, and returns whether there was one.
    ///
    /// A lexer may give an empty token whenever the parser accepts one, and skipping those would
    /// never end. So an empty token is read again, and the lexer is told that nothing can come. If
    /// it gives an empty one even so, it is told the opposite next.
    pub(super) fn skip(&mut self, point: &mut Checkpoint<'_>) -> bool {
        let before = self.has_asked.then(|| point.clone());
        let logged = self.log.len();
        let mut is_token = self.read(point, None) != Found::End;
        if let Some(before) = before.filter(|_| is_token && self.span.is_empty()) {
            *point = before;
            self.log.truncate(logged);
            is_token = self.read(point, Some(point.skipped_nothing)) != Found::End;
        }
        point.skipped_nothing = self.span.is_empty() && !point.skipped_nothing;
        point.count += usize::from(is_token);
        if let Found::Token(token) = self.found {
            point.skipped_brackets +=
                token.map_or(0, |terminal| self.brackets[terminal as usize].into());
            if let Some(lexer) = point.source.lexer() {
                lexer.note_repair(None, token);
            }
        }
        is_token
    }

    /// Passes over all the tokens that are left. A lexer that asks nothing needs no parser for
    /// that.
    pub(super) fn skip_rest(&mut self, point: &mut Checkpoint<'_>) {
        self.machine.go_to(point.snapshot);
        let has_asked = Cell::new(self.has_asked);
        let accepts = |terminal: u32| {
            has_asked.set(true);
            self.machine.accepts(terminal)
        };
        while !has_asked.get() && self.log.len() <= tree_limit() {
            let Some(lexeme) = point.source.read(&accepts, self.has_error) else {
                return;
            };
            self.log.push(lexeme);
        }
        self.has_asked = has_asked.get();
        while self.skip(point) {}
    }

    /// Gives the parser `terminals`, and returns whether it took them.
    pub(super) fn insert(&mut self, point: &mut Checkpoint<'_>, terminals: &[u32]) -> bool {
        let after = terminals
            .iter()
            .try_fold(point.snapshot, |snapshot, &terminal| {
                self.after(snapshot, terminal)
            });
        after.map(|after| point.pass(terminals, after)).is_some()
    }

    /// Makes `change`, and returns whether that was possible.
    pub(super) fn apply(&mut self, point: &mut Checkpoint<'_>, change: Change<'_>) -> bool {
        if change.is_swap {
            // A lexer that asks may now give other tokens than the two that were to be swapped.
            return self.insert(point, change.inserted)
                && self.advance(point) == Outcome::Shifted
                && !(self.has_asked && self.span.is_empty())
                && self.skip(point)
                && self.found == Found::Token(change.inserted.first().copied());
        }
        if let (Some(offset), Some(lexer)) = (change.cut, point.source.lexer()) {
            lexer.cut_at(offset);
            self.has_asked = true;
        }
        // Skipping comes first, so that it passes over the tokens as they were lexed at the error.
        (0..change.skipped).all(|_| self.skip(point)) && self.insert(point, change.inserted)
    }
}
