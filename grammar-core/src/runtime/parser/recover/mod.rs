//! Error recovery by repairing the input, after Burke and Fisher (1987).
//!
//! At an error, `candidates` lists repairs there and a little way back, and `search` finds the one
//! that parses furthest. `chain` looks after errors that lie close together. The number of repairs
//! is bounded, so the whole takes linear time, and the same input always gets the same repairs.

mod candidates;
mod chain;
mod insertions;
mod parser;
mod search;
mod separators;

use alloc::vec::Vec;

use self::candidates::Candidates;
use self::parser::{Checkpoint, RecoveryParser};
use self::search::{Candidate, ParseDistance, RepairSearch};
use super::brackets;
use super::edit::{Edit, Site};
use super::error::SyntaxError;
use super::expected::Expectation;
use super::parse::Parse;
use super::source::{Lexeme, TokenSource};
use crate::runtime::engine::{Extent, Found, ParserState, RecoveryState};
use crate::runtime::tree::builder::TreeBuilder;
use crate::runtime::tree::input::{Input, InputToken};
use crate::tables::step::Outcome;
use crate::tables::{Caller, Tables, Vocabulary};

/// How many tokens before an error a repair may be.
const LOOK_BACK: usize = 32;

/// Two errors are close if at most this many tokens lie between them.
const CLOSE: usize = 6;

/// A token that has been read, with the point before it.
struct HistoryEntry<L> {
    before: Checkpoint<L>,
    /// The length of the log at that point.
    logged: usize,
    found: Found,
}

/// An error, and what was done about it.
struct Repair {
    site: Site,
    expectation: Expectation,
    edit: Edit,
}

struct Recovery<'a, V: Vocabulary> {
    parser: RecoveryParser<'a, V>,
    repairs: Vec<Repair>,
}

/// Parses an input that is no sentence of `start`.
#[cold]
pub(super) fn parse<V: Vocabulary>(
    tables: &Tables<V>,
    start: V::NonTerminal,
    lexer: impl TokenSource,
) -> Parse<'_, V> {
    let mut recovery = Recovery {
        parser: RecoveryParser::new(RecoveryState::new(tables, start)),
        repairs: Vec::new(),
    };
    recovery.repair(lexer);
    recovery.into_parse()
}

impl<'a, V: Vocabulary> Recovery<'a, V> {
    /// Reads and repairs the whole input. The result is a sentence, or else the beginning of one.
    fn repair<L: TokenSource>(&mut self, lexer: L) {
        let mut point = Checkpoint::new(self.parser.state.now, lexer);
        let mut history: Vec<HistoryEntry<L>> = Vec::new();
        let mut last_error: Option<ParseDistance> = None;
        loop {
            if history.len() > 4 * LOOK_BACK {
                history.drain(..3 * LOOK_BACK);
            }
            let before = point.clone();
            let logged = self.parser.log.len();
            let progress = self.parser.advance(&mut point);
            history.push(HistoryEntry {
                before,
                logged,
                found: self.parser.found,
            });
            match progress {
                Outcome::Shifted => continue,
                Outcome::Accepted => return,
                _ => {}
            }
            self.parser.caller = Caller::Recovery;
            let site = self.site();
            let expectation = Expectation::of(self.parser.at(point.snapshot).view());

            // A repair gets past its error, unless the lexer or the limit on GLR work treated its
            // trial differently.
            let reach = self.parser.reach(&point);
            let is_stuck = last_error
                .replace(reach)
                .is_some_and(|last| !self.parser.is_further(reach, last));
            let candidate = match is_stuck {
                true => Some(Candidate {
                    skipped: 1,
                    ..Candidate::default()
                }),
                false => self.best(&history),
            };
            let repaired = candidate.and_then(|candidate| {
                self.commit(&history[history.len() - 1 - candidate.back], &candidate)
            });
            let (after, edit) = match repaired {
                Some((after, edit)) => (Some(after), edit),
                None => (None, self.skip_rest(&history)),
            };
            self.repairs.push(Repair {
                site,
                expectation,
                edit,
            });
            let Some(after) = after else { return };
            point = after;
            history.clear();
        }
    }

    /// The place of the error that the parser has just met. It stays as it is, even if the lexer
    /// cuts the text differently after the repair.
    fn site(&self) -> Site {
        let RecoveryParser { log, found, .. } = &self.parser;
        let is_token = |lexeme: &&Lexeme| !self.parser.state.tables.skips(lexeme.0);
        let (position, span) = match found {
            Found::Token(_) => (log.len() - 1, self.parser.span.clone()),
            Found::End => {
                let after_last = log.iter().rfind(is_token).map(|(_, span)| span.end);
                let before_first = log.first().map_or(0, |(_, span)| span.start);
                let end = after_last.unwrap_or(before_first);
                (log.len(), end..end)
            }
        };
        let previous = self.repairs.last().map_or(0, |repair| repair.site.position);
        Site {
            position: position.max(previous),
            found: *found,
            span,
        }
    }

    fn best<L: TokenSource>(&mut self, history: &[HistoryEntry<L>]) -> Option<Candidate> {
        let last_inserted =
            self.repairs
                .last()
                .and_then(|Repair { edit, .. }| match edit.inserted[..] {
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

    /// Makes a repair at `step`. Gives the point after it, and the edit in positions of the log. If
    /// it cannot be made, the log stays as it is.
    fn commit<L: TokenSource>(
        &mut self,
        step: &HistoryEntry<L>,
        candidate: &Candidate,
    ) -> Option<(Checkpoint<L>, Edit)> {
        let mut point = step.before.clone();
        let undone = self.parser.log.split_off(step.logged);
        if !self.parser.apply(&mut point, candidate.change()) {
            self.parser.log.splice(step.logged.., undone);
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
        Some((point, edit))
    }

    /// The edit that skips all from the error on.
    fn skip_rest<L: TokenSource>(&mut self, history: &[HistoryEntry<L>]) -> Edit {
        let error = &history[history.len() - 1];
        let mut point = error.before.clone();
        self.parser.log.truncate(error.logged);
        while self.parser.skip(&mut point) {}
        self.skipping_from(error.logged)
    }

    /// The edit that skips the tokens of the log from `first` on, without the trivia around them.
    fn skipping_from(&self, first: usize) -> Edit {
        let log = &self.parser.log;
        let is_token = |&position: &usize| !self.parser.state.tables.skips(log[position].0);
        let at = (first..log.len()).find(is_token).unwrap_or(first);
        let end = (first..log.len())
            .rfind(is_token)
            .map_or(at, |last| last + 1);
        Edit {
            skipped: at..end,
            ..Edit::at(at)
        }
    }

    /// Parses the repaired input.
    fn into_parse(self) -> Parse<'a, V> {
        let Recovery {
            parser,
            mut repairs,
        } = self;
        let RecoveryState { tables, start, .. } = parser.state;
        let Repaired {
            input,
            terminals,
            mut missing,
        } = Repaired::new(tables, &parser.log, &mut repairs);
        let mut builder = TreeBuilder::new(tables, terminals.len());

        let tokens = terminals.iter().copied();
        if let Err(stopped) =
            ParserState::run(tables, start, tokens, Extent::Beginning, &mut builder)
            && let Some(last) = repairs.last_mut()
        {
            last.edit
                .inserted
                .extend(builder.finish(*stopped.state, &mut missing));
        }
        let error = |repair: Repair| {
            SyntaxError::repaired(
                tables,
                &input,
                repair.site,
                &repair.expectation,
                &repair.edit,
            )
        };
        let mut errors: Vec<SyntaxError<V>> = repairs.into_iter().map(error).collect();
        brackets::note_unclosed(tables, &mut errors, parser.log.into_iter());
        Parse::new(builder, input, &missing, errors)
    }
}

/// An input with its repairs made.
#[derive(Default)]
struct Repaired {
    input: Input,
    /// The leaves of the tree.
    terminals: Vec<InputToken>,
    /// The indices of those that were inserted.
    missing: Vec<u32>,
}

impl Repaired {
    /// It also moves each insertion past the trivia that follow it.
    fn new<V: Vocabulary>(tables: &Tables<V>, log: &[Lexeme], repairs: &mut [Repair]) -> Self {
        let mut repaired = Repaired::default();
        let mut edits = repairs.iter_mut().map(|repair| &mut repair.edit).peekable();
        let mut skipped = 0..0;
        for (position, lexeme) in log.iter().cloned().map(Some).chain([None]).enumerate() {
            let is_trivia = lexeme.as_ref().is_some_and(|lexeme| tables.skips(lexeme.0));
            while let Some(edit) = edits.next_if(|edit| edit.at <= position && !is_trivia) {
                repaired
                    .missing
                    .extend((repaired.terminals.len() as u32..).take(edit.inserted.len()));
                repaired
                    .terminals
                    .extend(edit.inserted.iter().copied().map(Some));
                if edit.skipped.is_empty() {
                    edit.at = position;
                    edit.skipped = position..position;
                }
                skipped = edit.skipped.clone();
            }
            let Some((token, span)) = lexeme else { break };
            repaired.input.push_span(span);
            if is_trivia || skipped.contains(&position) {
                repaired.input.push_extra(position, token, is_trivia);
            } else {
                repaired.terminals.push(token);
            }
        }
        repaired
    }
}
