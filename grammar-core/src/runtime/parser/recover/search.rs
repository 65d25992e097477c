//! Compares repairs: as a rule the one that parses furthest wins, and of equals the one that was
//! tried first. The exceptions keep a later error from changing the repair of this one.
//!
//! Each runs until its next error, or until it has the stack that an earlier one had at the same
//! token. Few get further than the winner, whose tokens are then free of errors. So the time stays
//! linear in the input.

use alloc::vec::Vec;

use super::parser::{Change, Checkpoint, LONG_TOKEN, RecoveryParser};
use crate::runtime::engine::Found;
use crate::tables::step::Outcome;
use crate::util::hash::{WordSet, mix};

/// A repair must parse this many tokens, or else it has only moved the error.
const LEAST_PROGRESS: usize = 3;

/// Only so many repairs may run further than `SHORT_RUN` tokens past the error.
const MOST_LONG_RUNS: usize = 24;
const SHORT_RUN: usize = 100;

/// This far past the error, stacks are compared only at every so many tokens.
const SPACING: usize = 8;

/// An error that comes after this many correct statements is a mistake of its own.
const STATEMENTS: usize = 3;

/// Where a repair meets its next error.
#[derive(Clone, Copy)]
pub(super) struct ParseDistance {
    /// The number of tokens before it.
    pub(super) count: usize,
    /// The start of its span.
    offset: usize,
    /// The checkpoint's `swallowed`.
    swallowed: usize,
    /// The bytes that were read, without the swallowed ones.
    credited: usize,
}

impl ParseDistance {
    fn new(point: &Checkpoint<'_>, count: usize, offset: usize) -> Self {
        ParseDistance {
            count,
            offset,
            swallowed: point.swallowed,
            credited: point.end.saturating_sub(point.swallowed),
        }
    }

    /// The reach of a repair that has met no error, and has ended at `point`.
    fn clear(point: &Checkpoint<'_>) -> Self {
        Self::new(point, usize::MAX, usize::MAX)
    }

    fn is_clear(self) -> bool {
        self.count == usize::MAX
    }
}

impl RecoveryParser<'_> {
    /// The reach of a repair that has stopped at `point`.
    pub(super) fn reach(&self, point: &Checkpoint<'_>) -> ParseDistance {
        let offset = match self.found {
            Found::End => usize::MAX - 1,
            Found::Token(_) => self.span.start,
        };
        ParseDistance::new(point, point.count, offset)
    }

    /// Parses up to the next error, but no further than the token after the first `count`.
    pub(super) fn run_to(&mut self, mut point: Checkpoint<'_>, count: usize) -> ParseDistance {
        loop {
            let before = point.count;
            match self.advance(&mut point) {
                Outcome::Accepted => return ParseDistance::clear(&point),
                Outcome::Shifted if before < count => {}
                _ => {
                    return ParseDistance {
                        count: before,
                        ..self.reach(&point)
                    };
                }
            }
        }
    }

    /// The reach of `change` at `from`, if it can be made there.
    pub(super) fn reach_of(
        &mut self,
        from: &Checkpoint<'_>,
        change: Change<'_>,
        count: usize,
    ) -> Option<ParseDistance> {
        self.attempt(|parser| {
            let mut point = from.for_trial();
            parser
                .apply(&mut point, change)
                .then(|| parser.run_to(point, count))
        })
    }

    /// Whether `first` lies past `second`. A lexer that asks may cut one text into different
    /// tokens, so the text then decides. But a repair that inserts an opening quote may turn the
    /// rest of the file into one token, and that must not count as getting far.
    pub(super) fn is_further(&self, first: ParseDistance, second: ParseDistance) -> bool {
        if !self.has_asked {
            first.count > second.count
        } else if first.swallowed.abs_diff(second.swallowed) <= LONG_TOKEN {
            first.offset > second.offset
        } else {
            first.credited > second.credited
        }
    }
}

/// A repair, `back` tokens before the error.
#[derive(Default, PartialEq)]
pub(super) struct Candidate {
    pub(super) back: usize,
    pub(super) inserted: Vec<u32>,
    pub(super) is_swap: bool,
    pub(super) skipped: usize,
    pub(super) cut: Option<usize>,
    /// The lines or the spelling of the text suggest it.
    pub(super) has_clue: bool,
    /// Other replacements are just as good, so it is no help.
    pub(super) is_guess: bool,
}

impl Candidate {
    pub(super) fn change(&self) -> Change<'_> {
        Change {
            inserted: &self.inserted,
            is_swap: self.is_swap,
            skipped: self.skipped,
            cut: self.cut,
        }
    }
}

/// What a repair does to the nesting of the input. The earlier are the more likely.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Nesting {
    Kept,
    Changed,
    /// It makes up a bracket that the rest of the input has to close.
    Invented,
}

/// How the trial of a repair has gone.
#[derive(Clone, Copy)]
pub(super) struct Score {
    pub(super) reach: ParseDistance,
    nesting: Nesting,
    /// The number of brackets that are open after it, less those that would be without it.
    opened: i32,
    /// The tokens that it inserts and skips.
    size: usize,
    /// The tokens that it would still have to make up, if it has failed only at the end of the
    /// input.
    lacking: Option<usize>,
    /// It has parsed [`STATEMENTS`] statements or lines.
    is_settled: bool,
}

/// Counts statements without knowing the language. One ends in a sign, such as `;`, after which the
/// input or a bracket could be closed. The comma of a list does not count, since that could be
/// closed before it too.
struct Statements {
    count: usize,
    could_close: bool,
    /// The end of the last token.
    end: usize,
    lines: usize,
}

impl Statements {
    fn are_enough(&self) -> bool {
        self.count >= STATEMENTS || self.lines > STATEMENTS
    }

    /// Takes note of the token that `parser` has just shifted.
    fn note(&mut self, parser: &RecoveryParser<'_>, terminal: u32) {
        let is_sign = parser.brackets[terminal as usize] == 0
            && parser
                .symbols
                .quoted_text(terminal)
                .is_some_and(|text| !text.starts_with(char::is_alphanumeric));
        let can_close = parser
            .closers
            .iter()
            .any(|&closer| parser.machine.accepts(closer));
        self.count += usize::from(is_sign && can_close && !self.could_close);
        self.could_close = can_close;
        let passed = parser
            .text
            .and_then(|text| text.get(self.end..parser.span.end.min(self.end + SHORT_RUN)));
        self.lines += usize::from(match parser.symbols.lines().newline {
            Some(newline) => terminal == newline,
            None => passed.is_some_and(|passed| passed.contains(['\n', '\r'])),
        });
        self.end = parser.span.end;
    }
}

pub(super) struct RepairSearch {
    /// The number of tokens before the error.
    error: usize,
    /// The `swallowed` of the checkpoint before the error.
    swallowed: usize,
    /// A hash of each place and stack that some repair has had.
    seen: WordSet,
    long_runs: usize,
    /// The repairs that are being entered come from clues.
    pub(super) has_clue: bool,
    pub(super) best_so_far: Option<(Candidate, Score)>,
    /// The number of tokens up to and including an error of the lexer that this error has probably
    /// caused. That is a terminal with `#[error]` later on the same line. After the missing `}` in
    /// `f"{a b"`, the last quote begins a string that is never closed.
    pub(super) tokens_to_consequence: Option<usize>,
}

impl RepairSearch {
    pub(super) fn new(before_error: &Checkpoint<'_>) -> Self {
        RepairSearch {
            error: before_error.count,
            swallowed: before_error.swallowed,
            seen: WordSet::default(),
            long_runs: 0,
            has_clue: false,
            best_so_far: None,
            tokens_to_consequence: None,
        }
    }

    /// Whether no further repair can win.
    pub(super) fn is_over(&self) -> bool {
        self.best_so_far
            .as_ref()
            .is_some_and(|(_, Score { reach, nesting, .. })| {
                reach.is_clear()
                    && reach.swallowed <= self.swallowed + LONG_TOKEN
                    && *nesting != Nesting::Invented
            })
    }

    /// Enters `change` at the point `from`.
    pub(super) fn enter(
        &mut self,
        parser: &mut RecoveryParser<'_>,
        from: &Checkpoint<'_>,
        change: Change<'_>,
    ) {
        if self.is_over() {
            return;
        }
        parser.attempt(|parser| {
            let mut point = from.for_trial();
            if parser.apply(&mut point, change) {
                self.run(parser, point, self.error - from.count, change);
            }
        });
    }

    /// Runs on from `point`, where `change` has just been made.
    pub(super) fn run(
        &mut self,
        parser: &mut RecoveryParser<'_>,
        mut point: Checkpoint<'_>,
        back: usize,
        change: Change<'_>,
    ) {
        let is_long = change.skipped > 1;
        let least = LEAST_PROGRESS
            + if is_long {
                point.count.max(self.error)
            } else {
                self.error
            };
        let resumed = point.count;
        let mut awaited_newline = parser.symbols.lines().newline;
        let mut statements = Statements {
            count: 0,
            could_close: false,
            end: point.end,
            lines: 0,
        };
        let bracket = |terminal: &u32| i32::from(parser.brackets[*terminal as usize]);
        let opened: i32 = change.inserted.iter().map(bracket).sum();
        // The lexer closes a block that is made up, so only a bracket has to be closed by the
        // input.
        let has_block = change
            .inserted
            .iter()
            .any(|&terminal| parser.symbols.lines().contains(Some(terminal)));
        let mut unmatched: i32 = if has_block {
            0
        } else {
            opened.min(opened - point.skipped_brackets)
        };
        let reach = loop {
            match parser.advance(&mut point) {
                Outcome::Accepted => break ParseDistance::clear(&point),
                Outcome::Shifted => {}
                _ => break parser.reach(&point),
            }
            awaited_newline.take_if(|newline| {
                point.count > self.error && parser.found == Found::Token(Some(*newline))
            });
            if (point.count < resumed + SPACING || point.count.is_multiple_of(SPACING))
                && let Some(stack) = parser.machine.fingerprint()
                && !self
                    .seen
                    .insert(mix(mix(stack, parser.span.end as u64), point.count as u64))
            {
                return;
            }
            if let Found::Token(Some(terminal)) = parser.found
                && !statements.are_enough()
            {
                if unmatched > 0 {
                    unmatched += i32::from(parser.brackets[terminal as usize]);
                }
                match point.count <= self.error {
                    true => statements.end = parser.span.end,
                    false => statements.note(parser, terminal),
                }
            }
            if point.count == least + SHORT_RUN {
                self.long_runs += 1;
                if self.long_runs > MOST_LONG_RUNS {
                    return;
                }
            }
        };
        if awaited_newline.is_some()
            && reach.count > self.error
            && matches!(parser.found, Found::Token(token) if parser.symbols.error_message(token).is_some())
        {
            self.tokens_to_consequence
                .get_or_insert(reach.count + 1 - self.error);
        }
        if reach.count < least {
            return;
        }
        let Change {
            inserted,
            is_swap,
            skipped,
            cut,
        } = change;
        let has_ended = !reach.is_clear() && parser.found == Found::End;
        let score = Score {
            reach,
            nesting: match opened - point.skipped_brackets {
                _ if unmatched > 0 => Nesting::Invented,
                0 => Nesting::Kept,
                _ => Nesting::Changed,
            },
            size: inserted.len() + skipped,
            opened: opened - point.skipped_brackets,
            lacking: has_ended.then(|| parser.at(point.snapshot).completion().len()),
            is_settled: statements.are_enough(),
        };
        if self.wins(parser, score) {
            let (inserted, has_clue) = (inserted.to_vec(), self.has_clue);
            self.best_so_far = Some((
                Candidate {
                    back,
                    inserted,
                    is_swap,
                    skipped,
                    cut,
                    has_clue,
                    is_guess: false,
                },
                score,
            ));
        }
    }

    /// Whether a repair with the score `new` beats the best so far.
    fn wins(&self, parser: &RecoveryParser<'_>, new: Score) -> bool {
        let Some((candidate, best)) = &self.best_so_far else {
            return true;
        };
        // Only what comes much later could speak for a larger repair that nests the input
        // differently.
        let is_larger = new.size > best.size && new.opened != best.opened;
        if is_larger && best.is_settled && best.nesting != Nesting::Invented && !candidate.has_clue
        {
            return false;
        }
        // A bracket that is made up here must not serve to hide a later mistake.
        match [new, *best].map(|score| score.nesting == Nesting::Invented) {
            [true, false] if best.is_settled => return false,
            [false, true] if new.is_settled => return true,
            _ => {}
        }
        if parser.is_further(new.reach, best.reach) {
            // Two small repairs, here and at the end of the input, beat a larger one.
            return self.has_clue
                || best
                    .lacking
                    .is_none_or(|lacking| new.size <= best.size + lacking);
        }
        // If both stop at a later mistake, the rest of the input cannot show which nesting is
        // right.
        let is_tie = !parser.is_further(best.reach, new.reach) && !best.reach.is_clear();
        is_tie && !candidate.has_clue && new.nesting < best.nesting && new.size <= best.size + 1
    }
}
