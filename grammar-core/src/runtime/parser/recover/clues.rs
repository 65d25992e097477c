//! The repairs that a text suggests by its spelling and by its lines. They are tried before all
//! others, so they win ties. Nothing here knows a terminal by its name.

use alloc::vec;
use alloc::vec::Vec;

use super::LOOK_BACK;
use super::candidates::Candidates;
use super::parser::Change;
use super::search::{Candidate, ParseDistance};
use crate::runtime::engine::Found;

/// A statement is ended with at most this many tokens of a shortest completion.
const LONGEST_ENDING: usize = 16;

/// The terminals that end lines are looked for among so many tokens, and so many of them are kept.
const TOKENS_FOR_TERMINATORS: usize = 256;
const MOST_TERMINATORS: usize = 3;

fn is_line_break(byte: &u8) -> bool {
    matches!(byte, b'\n' | b'\r')
}

/// Whether one slip turns `typed` into `meant`: a missing, an extra or a wrong character, or a swap
/// of two neighbours. The case of letters does not count.
fn is_one_slip(typed: &[u8], meant: &[u8]) -> bool {
    let same = typed
        .iter()
        .zip(meant)
        .take_while(|(left, right)| left.eq_ignore_ascii_case(right))
        .count();
    let (typed, meant) = (&typed[same..], &meant[same..]);
    let agree_after = |left: usize, right: usize| {
        typed
            .get(left..)
            .zip(meant.get(right..))
            .is_some_and(|(left, right)| left.eq_ignore_ascii_case(right))
    };
    let is_swap = agree_after(2, 2) && [typed[1], typed[0]].eq_ignore_ascii_case(&meant[..2]);
    agree_after(0, 0) || agree_after(0, 1) || agree_after(1, 0) || agree_after(1, 1) || is_swap
}

/// The number of blanks at the start of `line`.
fn indentation(line: &[u8]) -> usize {
    line.iter()
        .take_while(|byte| matches!(byte, b' ' | b'\t'))
        .count()
}

/// Whether the first line after `line_break` that is not blank is indented more deeply than the
/// line before it, and so continues that.
fn is_continued(text: &[u8], line_break: usize) -> bool {
    let start = text[..line_break]
        .iter()
        .rposition(is_line_break)
        .map_or(0, |at| at + 1);
    let blanks = &text[line_break..][..text[line_break..]
        .iter()
        .take_while(|byte| byte.is_ascii_whitespace())
        .count()];
    let next = blanks
        .iter()
        .rev()
        .take_while(|byte| !is_line_break(byte))
        .count();
    next > indentation(&text[start..])
}

impl Candidates<'_, '_, '_> {
    pub(super) fn clues(&mut self, text: &[u8]) {
        self.search.has_clue = true;
        self.missing_quotes(text);
        self.misspelt_keywords(text);
        self.unfinished_lines(text);
        self.search.has_clue = false;
    }

    /// The text of the token `back` steps before the error.
    fn text_at<'t>(&self, text: &'t [u8], back: usize) -> &'t [u8] {
        let step = self.step(back);
        text.get(step.span.clone())
            .filter(|_| step.found != Found::End)
            .unwrap_or_default()
    }

    /// A string of several lines may lack its closing quote, which turns every later string inside
    /// out. This ends it at its first line break.
    fn missing_quotes(&mut self, text: &[u8]) {
        for back in 0..=self.furthest(LOOK_BACK) {
            let (step, token) = (self.step(back), self.text_at(text, back));
            if let (Found::Token(Some(string)), [b'"' | b'\'' | b'`', ..]) = (step.found, token)
                && let Some(length) = token.iter().position(is_line_break)
            {
                let cut = Some(step.span.start + length);
                for first in [&[string][..], &[]] {
                    self.endings(
                        back,
                        first,
                        &[],
                        Change {
                            cut,
                            ..Change::new(&[], 1)
                        },
                    );
                }
            }
        }
    }

    fn misspelt_keywords(&mut self, text: &[u8]) {
        let symbols = self.parser.symbols;
        let is_word =
            |word: &[u8]| word.len() > 1 && (word[0].is_ascii_alphabetic() || !word[0].is_ascii());
        let mut keywords: Vec<(u32, &[u8])> = Vec::new();
        for terminal in 0..symbols.end() {
            keywords.extend(
                symbols
                    .quoted_text(terminal)
                    .map(str::as_bytes)
                    .filter(|word| is_word(word))
                    .map(|word| (terminal, word)),
            );
        }
        for back in 0..=self.furthest(LOOK_BACK) {
            let typed = self.text_at(text, back);
            for &(keyword, meant) in keywords.iter().filter(|_| is_word(typed)) {
                // A word of two letters is one wrong letter away from too many others.
                let is_telling = typed.len().max(meant.len()) > 2
                    || typed
                        .iter()
                        .all(|letter| meant.iter().any(|other| other.eq_ignore_ascii_case(letter)));
                if typed.len().abs_diff(meant.len()) <= 1
                    && typed != meant
                    && is_telling
                    && is_one_slip(typed, meant)
                {
                    self.enter(back, Change::new(&[keyword], 1));
                }
            }
        }
    }

    /// Ends the statement at each line break, the earliest first.
    fn unfinished_lines(&mut self, text: &[u8]) {
        let mut terminators: Option<Vec<u32>> = None;
        for back in (0..=self.furthest(LOOK_BACK)).rev() {
            // The line break lies before the token, or the token is that line break.
            let step = self.step(back);
            let gap = text
                .get(step.before.end..text.len().min(step.span.start + 1))
                .unwrap_or_default();
            if let Some(length) = gap.iter().position(is_line_break)
                && step.found != Found::End
                && step.before.count > 0
                && !is_continued(text, step.before.end + length)
            {
                let terminators = terminators.get_or_insert_with(|| self.terminators(text));
                self.endings(back, &[], terminators, Change::default());
            }
        }
    }

    /// The terminals that have ended the last lines of the text, other than names and brackets. A
    /// shortest completion leaves out a `;` that is optional before a `}`.
    fn terminators(&self, text: &[u8]) -> Vec<u32> {
        let (log, symbols) = (&self.parser.log, self.parser.symbols);
        let mut found: Vec<u32> = Vec::new();
        let mut next = log.last().map_or(0, |(_, span)| span.end);
        for (token, span) in log
            .iter()
            .rev()
            .take(TOKENS_FOR_TERMINATORS)
            .filter(|lexeme| !symbols.skips(lexeme.0))
        {
            let ends_line = text
                .get(span.start..next)
                .is_some_and(|rest| rest.iter().any(is_line_break));
            next = span.start;
            if let Some(terminal) = token.filter(|_| ends_line && found.len() < MOST_TERMINATORS)
                && symbols.quoted_text(terminal).is_some()
                && self.parser.brackets[terminal as usize] == 0
                && !found.contains(&terminal)
            {
                found.push(terminal);
            }
        }
        found
    }

    /// Enters `change` with `first` and then each beginning of a shortest completion inserted,
    /// alone and with each of `terminators` after it.
    fn endings(&mut self, back: usize, first: &[u32], terminators: &[u32], change: Change<'_>) {
        if self.search.is_over() {
            return;
        }
        let before = self.step(back).before.snapshot.for_trial();
        let completion = self.parser.attempt(|parser| {
            let after = first.iter().try_fold(before, |snapshot, &terminal| {
                parser.after(snapshot, terminal)
            })?;
            Some(parser.at(after).completion())
        });
        let Some(completion) = completion else { return };
        let mut inserted: Vec<u32> = first.to_vec();
        for next in completion
            .iter()
            .take(LONGEST_ENDING)
            .map(Some)
            .chain([None])
        {
            if !inserted.is_empty() || change.skipped > 0 {
                self.enter(
                    back,
                    Change {
                        inserted: &inserted,
                        ..change
                    },
                );
            }
            for &terminator in terminators
                .iter()
                .filter(|&terminator| Some(terminator) != next)
            {
                inserted.push(terminator);
                self.enter(
                    back,
                    Change {
                        inserted: &inserted,
                        ..change
                    },
                );
                inserted.pop();
            }
            inserted.extend(next);
        }
    }

    /// `best` replaces one token by another. Of the terminals that also get to `reach`, this takes
    /// the one that is spelt most like the token. If nothing tells them apart, `best` is only a
    /// guess.
    pub(super) fn choose_replacement(&mut self, best: &mut Candidate, reach: ParseDistance) {
        let (step, symbols) = (self.step(best.back), self.parser.symbols);
        let typed: &[u8] = match (self.parser.text, step.found) {
            (Some(text), _) => self.text_at(text.as_bytes(), best.back),
            (None, Found::Token(Some(terminal))) => {
                symbols.quoted_text(terminal).unwrap_or_default().as_bytes()
            }
            (None, _) => &[],
        };
        // `==` is more like `=` than `<=` is, and `<` is not like it at all.
        let unlikeness = |terminal: u32| {
            let meant = symbols.quoted_text(terminal).unwrap_or_default().as_bytes();
            let foreign = meant.iter().filter(|byte| !typed.contains(byte)).count();
            if foreign < meant.len() && is_one_slip(typed, meant) {
                foreign.min(1)
            } else {
                2
            }
        };
        let (expected, _) = self.parser.at(step.before.snapshot).expected();
        for wanted in 0..=2 {
            let mut equals: Vec<u32> = vec![best.inserted[0]];
            equals.retain(|&terminal| unlikeness(terminal) == wanted);
            for &(other, _) in &expected {
                if equals.len() < 2 && other != best.inserted[0] && unlikeness(other) == wanted {
                    let other_reach =
                        self.parser
                            .reach_of(&step.before, Change::new(&[other], 1), reach.count);
                    equals.extend(
                        other_reach
                            .filter(|&other| !self.parser.is_further(reach, other))
                            .and(Some(other)),
                    );
                }
            }
            if let Some(&chosen) = equals.first() {
                (best.inserted[0], best.is_guess) = (chosen, equals.len() > 1);
                return;
            }
        }
    }
}
