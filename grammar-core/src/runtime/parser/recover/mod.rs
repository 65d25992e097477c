//! Error recovery by repairing the input, after Burke and Fisher (1987).
//!
//! At an error, `candidates` lists repairs there and a little way back, beginning with those that
//! the lines and the spelling of a text suggest, which are its `clues`. `search` finds the one that
//! parses furthest, and `chain` looks after errors that lie close together. The number of repairs
//! is bounded, so the whole takes linear time, and the same input always gets the same repairs.
//!
//! Nothing here is generic, so it is compiled once and not in each user's crate.

mod candidates;
mod chain;
mod clues;
mod insertions;
mod parser;
mod search;
mod separators;

use alloc::vec::Vec;
use core::ops::Range;

use self::candidates::Candidates;
use self::parser::{Checkpoint, RecoveryParser};
use self::search::{Candidate, ParseDistance, RepairSearch};
use super::source::Source;
use crate::runtime::engine::{Extent, Found, Machine};
use crate::runtime::errors::expected::Expectation;
use crate::runtime::errors::mistake::{Advice, Cause, Edit, Mistake, Site};
use crate::runtime::errors::symbols::Symbols;
use crate::tables::lexer::reader::Lexeme;
use crate::tables::step::Outcome;

/// How many tokens before an error a repair may be.
const LOOK_BACK: usize = 32;

/// Two errors are close if at most this many tokens lie between them.
const CLOSE: usize = 6;

/// A token that has been read, with the point before it.
struct HistoryEntry<'s> {
    before: Checkpoint<'s>,
    /// The length of the log at that point.
    logged: usize,
    found: Found,
    span: Range<usize>,
}

/// An input, and the edits that repair it.
pub(super) struct Repairs {
    pub(super) log: Vec<Lexeme>,
    pub(super) mistakes: Vec<Mistake>,
    /// Whether the repaired input is a whole sentence.
    pub(super) extent: Extent,
}

struct Recovery<'r> {
    parser: RecoveryParser<'r>,
    mistakes: Vec<Mistake>,
}

/// Reads and repairs all that `source` gives, and leaves `machine` after it. `text` is what the
/// spans count bytes of. An input that is only a beginning may have any number of errors.
pub(super) fn repair(
    machine: &mut dyn Machine,
    symbols: &dyn Symbols,
    source: Source<'_>,
    text: Option<&str>,
    extent: Extent,
) -> Repairs {
    let mut point = Checkpoint::new(machine.now(), source);
    let max_errors = if extent == Extent::Whole {
        symbols.max_errors()
    } else {
        usize::MAX
    };
    let mut recovery = Recovery {
        parser: RecoveryParser::new(machine, symbols, text, extent),
        mistakes: Vec::new(),
    };
    let mut last_error: Option<ParseDistance> = None;
    let extent = loop {
        let Some(history) = recovery.read_to_error(&mut point) else {
            break Extent::Whole;
        };
        let mut mistake = recovery.mistake(&mut point, &history);
        recovery.parser.has_error = true;

        // A repair gets past its error, unless the lexer or the limit on GLR work treated its trial
        // differently.
        let reach = recovery.parser.reach(&point);
        let is_stuck = last_error
            .replace(reach)
            .is_some_and(|last| !recovery.parser.is_further(reach, last));
        let candidate = if mistake.cause == Cause::PastLexerLimit {
            mistake.advice = Advice::Nothing;
            None
        } else if recovery.mistakes.len() + 1 >= max_errors {
            if mistake.site.found != Found::End {
                mistake.advice = Advice::RestUnchecked;
            }
            None
        } else if is_stuck {
            Some(Candidate {
                skipped: 1,
                ..Candidate::default()
            })
        } else {
            recovery.best(&history)
        };
        let after =
            candidate.and_then(|candidate| recovery.commit(&history, &candidate, &mut mistake));
        if after.is_none() {
            mistake.edit = recovery.skip_rest(&history[history.len() - 1]);
        }
        recovery.mistakes.push(mistake);
        let Some(after) = after else {
            break Extent::Beginning;
        };
        point = after;
    };
    recovery.parser.at(point.snapshot);
    Repairs {
        log: recovery.parser.log,
        mistakes: recovery.mistakes,
        extent,
    }
}

impl Recovery<'_> {
    /// Parses up to the next error, and gives the steps that led there, or `None` if no error is
    /// left. A copy of the lexer may be large, so the steps are recorded only when they are read
    /// again.
    fn read_to_error<'s>(&mut self, point: &mut Checkpoint<'s>) -> Option<Vec<HistoryEntry<'s>>> {
        let parser = &mut self.parser;
        let mut newer = (point.clone(), parser.log.len());
        let mut older = newer.clone();
        loop {
            if point.count > newer.0.count + LOOK_BACK {
                older = core::mem::replace(&mut newer, (point.clone(), parser.log.len()));
            }
            match parser.advance(point) {
                Outcome::Shifted => {}
                Outcome::Accepted => return None,
                _ => break,
            }
        }
        *point = older.0;
        parser.log.truncate(older.1);
        let mut history: Vec<HistoryEntry<'s>> = Vec::new();
        loop {
            let (before, logged) = (point.clone(), parser.log.len());
            let outcome = parser.advance(point);
            history.push(HistoryEntry {
                before,
                logged,
                found: parser.found,
                span: parser.span.clone(),
            });
            if outcome != Outcome::Shifted {
                return (outcome != Outcome::Accepted).then_some(history);
            }
        }
    }

    /// The error that the parser has just met. Its place stays as it is, even if the lexer cuts the
    /// text differently after the repair.
    fn mistake(&mut self, point: &mut Checkpoint<'_>, history: &[HistoryEntry<'_>]) -> Mistake {
        let RecoveryParser {
            log,
            found,
            symbols,
            ..
        } = &self.parser;
        let (position, span) = match found {
            Found::Token(_) => (log.len() - 1, self.parser.span.clone()),
            Found::End => {
                let after_last = log
                    .iter()
                    .rfind(|lexeme| !symbols.skips(lexeme.0))
                    .map(|(_, span)| span.end);
                let end = after_last.unwrap_or(log.first().map_or(0, |(_, span)| span.start));
                (log.len(), end..end)
            }
        };
        let previous = self
            .mistakes
            .last()
            .map_or(0, |mistake| mistake.site.position);
        let site = Site {
            position: position.max(previous),
            found: *found,
            span,
        };
        let mut mistake = Mistake::new(
            site,
            Expectation::of_machine(self.parser.at(point.snapshot)),
        );
        if point
            .source
            .lexer()
            .is_some_and(|lexer| lexer.gave_up_on(&mistake.site.span))
        {
            mistake.cause = Cause::PastLexerLimit;
        } else if self.is_chained(&mistake, history) {
            (mistake.cause, mistake.advice) = (Cause::Unchained, Advice::Nothing);
        }
        mistake
    }

    /// Whether `mistake` is at the second operator of `a < b < c`, and the two cannot be chained.
    fn is_chained(&mut self, mistake: &Mistake, history: &[HistoryEntry<'_>]) -> bool {
        let Found::Token(Some(second)) = mistake.site.found else {
            return false;
        };
        let is_first = |steps: &&[HistoryEntry<'_>]| matches!(steps[0].found, Found::Token(Some(first)) if self.parser.machine.cannot_chain(first, second));
        let Some([first, operand]) = history.windows(2).rfind(is_first) else {
            return false;
        };
        // An operand has just ended if something can come that could come in place of the first
        // operator, and not after it.
        mistake.expectation.terminals().any(|terminal| {
            self.parser.at(first.before.snapshot).accepts(terminal)
                && !self.parser.at(operand.before.snapshot).accepts(terminal)
        })
    }

    fn best(&mut self, history: &[HistoryEntry<'_>]) -> Option<Candidate> {
        let last_inserted =
            self.mistakes
                .last()
                .and_then(|Mistake { edit, .. }| match edit.inserted[..] {
                    [only] if edit.skipped.is_empty() => Some(only),
                    _ => None,
                });
        let search = RepairSearch::new(&history[history.len() - 1].before);
        Candidates {
            parser: &mut self.parser,
            history,
            search,
        }
        .best(last_inserted)
    }

    /// Makes a repair, and records it in `mistake` in positions of the log. Gives the point after
    /// it. If it cannot be made, the log stays as it is.
    fn commit<'s>(
        &mut self,
        history: &[HistoryEntry<'s>],
        candidate: &Candidate,
        mistake: &mut Mistake,
    ) -> Option<Checkpoint<'s>> {
        let step = &history[history.len() - 1 - candidate.back];
        let mut point = step.before.clone();
        let undone = self.parser.log.split_off(step.logged);
        if !self.parser.apply(&mut point, candidate.change()) {
            self.parser.log.truncate(step.logged);
            self.parser.log.extend(undone);
            return None;
        }
        let mut edit = Edit {
            inserted: candidate.inserted.clone(),
            ..self.skipping_from(step.logged)
        };
        if candidate.is_swap {
            edit.swapped = self.parser.log[edit.at].0;
            edit.skipped.start = edit.skipped.end - 1;
        }
        if let Some(end) = candidate.cut {
            let site = Site {
                position: edit.at,
                found: Found::Token(None),
                span: step.span.start..end,
            };
            *mistake = Mistake::new(
                site,
                Expectation::of_machine(self.parser.at(step.before.snapshot)),
            );
        }
        if candidate.is_guess {
            mistake.advice = Advice::Nothing;
        }
        mistake.edit = edit;
        Some(point)
    }

    /// The edit that skips all from the step of an `error` on.
    fn skip_rest(&mut self, error: &HistoryEntry<'_>) -> Edit {
        let mut point = error.before.clone();
        self.parser.log.truncate(error.logged);
        self.parser.skip_rest(&mut point);
        self.skipping_from(error.logged)
    }

    /// The edit that skips the tokens of the log from `first` on, without the trivia around them.
    fn skipping_from(&self, first: usize) -> Edit {
        let log = &self.parser.log;
        let is_token = |&position: &usize| !self.parser.symbols.skips(log[position].0);
        let at = (first..log.len()).find(is_token).unwrap_or(first);
        let end = (first..log.len())
            .rfind(is_token)
            .map_or(at, |last| last + 1);
        Edit {
            skipped: at..end,
            ..Edit::at(at)
        }
    }
}
