//! Collects the errors of a hand-written parser, with what it had looked for.

use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

use super::Descent;
use crate::runtime::engine::ParserState;
use crate::runtime::parser::edit::Edit;
use crate::runtime::parser::expected::Expectation;
use crate::tables::{Indexed, Tables, Vocabulary};

/// What has been looked for since the last token. It is turned into a set only at an error.
pub(super) struct Tried<'a, V: Vocabulary> {
    /// A bit for each terminal.
    pub(super) terminals: Vec<u32>,
    /// The rule and the least power of each Pratt loop.
    pub(super) operators: Vec<(V::NonTerminal, u32)>,
    /// Each parse by the table, as it stood after its last token.
    pub(super) parses: Vec<ParserState<'a, V>>,
}

impl<V: Vocabulary> Tried<'_, V> {
    pub(super) fn new(tables: &Tables<V>) -> Self {
        Tried {
            terminals: vec![0; tables.terminals().len().div_ceil(32)],
            operators: Vec::new(),
            parses: Vec::new(),
        }
    }

    #[inline]
    pub(super) fn clear(&mut self) {
        match self.terminals.as_mut_slice() {
            // This saves a call of `memset` for each token.
            [only] => *only = 0,
            words => words.fill(0),
        }
        self.operators.clear();
        if !self.parses.is_empty() {
            self.parses.clear();
        }
    }

    pub(super) fn is_empty(&self) -> bool {
        self.terminals.iter().all(|&word| word == 0)
            && self.operators.is_empty()
            && self.parses.is_empty()
    }

    pub(super) fn expectation(&self, tables: &Tables<V>) -> Expectation {
        let is_expected = |&terminal: &u32| {
            let mut is_operator = false;
            for &(rule, least) in &self.operators {
                match tables.__operator(rule.index(), terminal as usize, true) {
                    // An operator that does not chain is an error, whatever the loops further out
                    // would take.
                    Some(operator) if operator.left_power() == least => return false,
                    found => {
                        is_operator |= found.is_some_and(|operator| operator.left_power() > least)
                    }
                }
            }
            is_operator
                || self.terminals[terminal as usize / 32] >> (terminal % 32) & 1 == 1
                || terminal != tables.end()
                    && self.parses.iter().any(|state| state.accepts(terminal))
        };
        Expectation::described(tables, (0..=tables.end()).filter(is_expected))
    }
}

/// An error that gets its words once the skipped tokens are known.
pub(super) struct PendingError {
    pub(super) position: usize,
    pub(super) expectation: Expectation,
    pub(super) edit: Edit,
    /// A message to use in place of "expected …, but found …".
    pub(super) message: Option<String>,
    /// A span to use in place of that of the token at `position`.
    pub(super) span: Option<Range<usize>>,
    /// The words for a rule that was missing, and the number of its made-up tokens.
    pub(super) placeholder: Option<(String, usize)>,
}

impl PendingError {
    pub(super) fn new(position: usize, expectation: Expectation, message: Option<String>) -> Self {
        PendingError {
            position,
            expectation,
            edit: Edit::at(position),
            message,
            span: None,
            placeholder: None,
        }
    }
}

#[derive(Default)]
pub(super) struct Errors {
    pub(super) reports: Vec<PendingError>,
    /// The number of errors, including those that were suppressed because their place had one.
    pub(super) count: usize,
    /// The number of leaves at the last report. No other is given until a token has been taken.
    pub(super) quiet_at: Option<usize>,
    /// The input was too deep, so no further error is given.
    pub(super) is_aborted: bool,
    /// The position of the last fault in the parser itself.
    last_fault: Option<usize>,
}

impl<V: Vocabulary> Descent<'_, V> {
    /// Whether errors are only counted. One inside an attempt is sure to be undone.
    pub(super) fn only_counts_errors(&self) -> bool {
        self.errors.is_aborted || self.is_in_attempt()
    }

    /// The number of tokens of the input that have become leaves.
    fn tokens_taken(&self) -> usize {
        self.builder.nodes.leaves as usize - self.missing.len()
    }

    /// Gives an error at the next token, unless this place has one.
    #[cold]
    pub(super) fn report(&mut self, message: Option<String>) {
        self.errors.count += 1;
        if self.only_counts_errors() {
            return;
        }
        self.needs_locating = true;
        let taken = Some(self.tokens_taken());
        if core::mem::replace(&mut self.errors.quiet_at, taken) != taken {
            let expectation = self.tried.expectation(self.tables);
            self.errors
                .reports
                .push(PendingError::new(self.position(), expectation, message));
        }
    }

    /// Gives an error at a token that has been passed.
    pub(super) fn report_earlier(&mut self, error: PendingError) {
        self.errors.count += 1;
        if !self.only_counts_errors() {
            // The last report stays last, since it may be the one that the next token belongs to.
            let is_quiet = self.errors.quiet_at == Some(self.tokens_taken());
            self.errors
                .reports
                .insert(self.errors.reports.len() - usize::from(is_quiet), error);
        }
    }

    /// Reports a mistake in the parser's own code. Its author must see it, so no syntax error hides
    /// it.
    pub(super) fn report_fault(&mut self, message: String) {
        let position = Some(self.position());
        if !self.only_counts_errors()
            && core::mem::replace(&mut self.errors.last_fault, position) != position
        {
            self.errors.quiet_at = None;
        }
        self.report(Some(message));
    }

    /// Adds made-up terminals to the repair of the last error.
    pub(super) fn note_insertion(&mut self, terminals: &[u32]) {
        if !self.is_in_attempt()
            && let Some(report) = self.errors.reports.last_mut()
        {
            report.edit.inserted.extend(terminals);
        }
    }

    /// Lets the last error skip all up to the token with this `index`, and that one too.
    pub(super) fn note_skip(&mut self, index: usize) {
        if !self.is_in_attempt()
            && let Some(position) = self.position_of(index)
            && let Some(report) = self.errors.reports.last_mut()
        {
            report.edit.skipped.end = position + 1;
        }
    }
}
