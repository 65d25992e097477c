//! Collects the errors of a hand-written parser, with what it had looked for.

use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;

use super::Descent;
use crate::bnf::SymbolId;
use crate::runtime::engine::{Found, ParserState};
use crate::runtime::errors::expected::Expectation;
use crate::runtime::errors::mistake::{Advice, Cause, Mistake, Site};
use crate::tables::layout::modes::Bracket;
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
        let terminals: Vec<u32> = (0..=tables.end()).filter(is_expected).collect();
        Expectation::described(tables, tables.nonterminal_values().len() as u32, &terminals)
    }
}

#[derive(Default)]
pub(super) struct Errors {
    pub(super) reports: Vec<Mistake>,
    /// The index of the last error in `reports`, unless that error was suppressed.
    pub(super) last_shown: Option<usize>,
    /// The `count` after the last error that repairs nothing, and so leaves no trace in the tree.
    pub(super) last_complaint: usize,
    /// The number of errors, including those that were suppressed because their place had one.
    pub(super) count: usize,
    /// The number of leaves at the last report. No other is given until a token has been taken.
    pub(super) quiet_at: Option<usize>,
    /// The input has passed a limit, so no further error is given.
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

    /// What stands at `position`.
    pub(super) fn site(&self, position: usize) -> Site {
        let mut site = Site::new(&self.input, position, Found::at(&self.tokens, position));
        if site.found == Found::End {
            let tokens = self.significant.last().map_or(
                if self.tables.trivia().is_empty() {
                    position
                } else {
                    0
                },
                |&last| last as usize + 1,
            );
            site.span = self.input.covered(tokens..tokens);
        }
        site
    }

    /// Gives an error at the next token, unless this place has one.
    #[cold]
    pub(super) fn report(&mut self, cause: Cause) {
        self.errors.count += 1;
        self.errors.last_shown = None;
        if self.only_counts_errors() {
            return;
        }
        self.needs_locating = true;
        let taken = Some(self.tokens_taken());
        if core::mem::replace(&mut self.errors.quiet_at, taken) != taken {
            let mistake = Mistake::new(
                self.site(self.position()),
                self.tried.expectation(self.tables),
            );
            self.add_report(self.errors.reports.len(), Mistake { cause, ..mistake });
        }
    }

    /// Gives an error at a token that has been passed.
    pub(super) fn report_earlier(&mut self, mistake: Mistake) {
        self.errors.count += 1;
        self.errors.last_shown = None;
        if !self.only_counts_errors() {
            // The last report stays last, since it may be the one that the next token belongs to.
            let is_quiet = self.errors.quiet_at == Some(self.tokens_taken());
            self.add_report(self.errors.reports.len() - usize::from(is_quiet), mistake);
        }
    }

    /// Shows an error. If it is the last that `max_errors` allows, the rest of the input is
    /// skipped.
    fn add_report(&mut self, index: usize, mistake: Mistake) {
        self.errors.reports.insert(index, mistake);
        self.errors.last_shown = Some(index);
        if self.errors.reports.len() >= self.tables.max_errors().get(0) {
            if !self.is_at_end()
                && let Some(last) = self
                    .errors
                    .reports
                    .iter_mut()
                    .max_by_key(|report| report.site.span.start)
            {
                last.advice = Advice::RestUnchecked;
            }
            self.errors.last_shown = None;
            self.abort();
        }
    }

    /// Skips the rest of the input, and gives no further error.
    pub(super) fn abort(&mut self) {
        self.errors.is_aborted = true;
        self.lex_up_to(usize::MAX);
        if !self.is_at_end() {
            self.needs_locating = true;
            self.skip_until(if self.tables.trivia().is_empty() {
                self.tokens.len()
            } else {
                self.significant.len()
            });
        }
    }

    /// Notes that the last error has repaired nothing, so that the nodes around it get a mark.
    pub(super) fn note_complaint(&mut self) {
        if !self.is_in_attempt() {
            self.errors.last_complaint = self.errors.count;
            self.needs_locating = true;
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
        self.report(Cause::Said(message));
    }

    /// Adds made-up terminals to the repair of the last error.
    pub(super) fn note_insertion(&mut self, terminals: &[u32]) {
        self.note_made_up(terminals, None);
    }

    /// The same, where a help names `rule` in place of the terminals.
    pub(super) fn note_made_up(&mut self, terminals: &[u32], rule: Option<SymbolId>) {
        self.previous.is_made_up |= !terminals.is_empty() || rule.is_some();
        if !self.is_in_attempt()
            && let Some(report) = self.errors.reports.last_mut()
        {
            report.edit.inserted.extend(terminals);
            match rule {
                Some(rule) => report.made_up.push(rule),
                None => report.made_up.extend(
                    terminals
                        .iter()
                        .map(|&terminal| SymbolId::of_terminal(terminal)),
                ),
            }
            self.follow_brackets(terminals, Bracket::Closes);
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
