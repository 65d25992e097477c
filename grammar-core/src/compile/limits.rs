//! The limits on a grammar, and the error for passing one. Each is checked before the memory is
//! taken.

use crate::bnf::ids::RuleId;
use crate::compile::diagnostic::wording::with_commas;
use crate::compile::diagnostic::{Diagnostic, DiagnosticKind, Span};

/// A bound on one count.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Limit {
    pub(crate) most: u64,
    unit: &'static str,
}

const fn limit(most: u64, unit: &'static str) -> Limit {
    Limit { most, unit }
}

/// Terminals, rules and synthetic nonterminals together. The end of input is one more, so a
/// terminal fits in 16 bits.
pub(crate) const SYMBOLS: Limit = limit(65_535, "symbols");
pub(crate) const PRODUCTIONS: Limit = limit(1 << 20, "productions");
pub(crate) const RHS_SYMBOLS: Limit = limit(1 << 24, "symbols on right-hand sides");
pub(crate) const NESTING: Limit = limit(128, "levels of nesting");
pub(crate) const TEXT_BYTES: Limit = limit(1 << 28, "bytes of text");
pub(crate) const INCLUDE_DEPTH: Limit = limit(32, "files inside one another");
pub(crate) const SET_BYTES: Limit = limit(1 << 26, "bytes of FIRST and FOLLOW sets");
pub(crate) const DECISION_CELLS: Limit = limit(1 << 22, "cells in the decision table");
pub(crate) const STATES: Limit = limit(65_535, "states of the shift-reduce table");
pub(crate) const AUTOMATON_STEPS: Limit = limit(1 << 23, "steps to build the shift-reduce table");
pub(crate) const SPLITTING_STEPS: Limit =
    limit(1 << 20, "steps to tell the contexts of its states apart");
pub(crate) const ACTION_BYTES: Limit = limit(1 << 24, "bytes of the shift-reduce table");
pub(crate) const FACTORING_STEPS: Limit = limit(1 << 19, "steps to share its prefixes");
pub(crate) const PATTERN_STATES: Limit =
    limit(1 << 20, "symbols in alternatives with named children");
pub(crate) const SHORTEST_SENTENCE: Limit =
    limit(1 << 16, "tokens in the shortest sentence of a rule");
pub(crate) const UNIT_STEPS: Limit = limit(1 << 22, "steps through unit rules");
pub(crate) const EMPTY_CHILDREN: Limit = limit(1 << 20, "children of one empty node");

#[cfg(feature = "__lexer")]
pub(crate) mod lexer {
    use super::{Limit, limit};

    pub(crate) const FRAGMENT_BYTES: Limit = limit(1 << 18, "bytes of expanded fragments");
    pub(crate) const NFA_STATES: Limit = limit(1 << 17, "states of the lexer's NFA");
    pub(crate) const DFA_STATES: Limit = limit(1 << 15, "states of the lexer's DFA");
    pub(crate) const STEPS: Limit = limit(1 << 23, "steps to build the lexer");
}

/// A count that is past its limit. The pass that meets it says which rule is at fault.
#[derive(Clone, Copy, Debug)]
pub(crate) struct LimitExceeded {
    limit: Limit,
    count: u64,
}

impl Limit {
    #[inline]
    pub(crate) fn check(self, count: impl TryInto<u64>) -> Result<(), LimitExceeded> {
        let count = count.try_into().unwrap_or(u64::MAX);
        if count <= self.most {
            Ok(())
        } else {
            Err(LimitExceeded { limit: self, count })
        }
    }

    #[inline]
    pub(crate) fn check_at(
        self,
        count: impl TryInto<u64>,
        culprit: RuleId,
        advice: &'static str,
    ) -> Result<(), Overflow> {
        self.check(count).map_err(|exceeded| Overflow {
            exceeded,
            culprit,
            advice,
        })
    }
}

impl LimitExceeded {
    /// `culprit` is what takes the grammar past the limit, such as "`expr`".
    pub(crate) fn blame(self, culprit: &str, span: Span, advice: &str) -> Diagnostic {
        let count = with_commas(self.count);
        let most = with_commas(self.limit.most);
        let unit = self.limit.unit;
        let message = format!(
            "{culprit} takes the grammar to at least {count} {unit}, and the limit is {most}"
        );
        DiagnosticKind::TooLarge.at(span, message, advice)
    }
}

/// A [`LimitExceeded`] in a pass that knows alternatives by their indices only.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Overflow {
    pub(crate) exceeded: LimitExceeded,
    pub(crate) culprit: RuleId,
    pub(crate) advice: &'static str,
}

/// The advice when no option would help.
pub(crate) const DIVIDE: &str = "simplify this rule, or divide the grammar into several modules";

/// Adds up an estimate, and blames the alternative that contributes the most at once.
pub(crate) struct Tally {
    total: u64,
    largest: (u64, RuleId),
}

impl Tally {
    pub(crate) fn new() -> Self {
        Tally {
            total: 0,
            largest: (0, RuleId(0)),
        }
    }

    #[inline]
    pub(crate) fn add(&mut self, count: u64, rule: RuleId) {
        self.total = self.total.saturating_add(count);
        if count > self.largest.0 {
            self.largest = (count, rule);
        }
    }

    /// The total, if it is within `limit`.
    pub(crate) fn check(&self, limit: Limit, advice: &'static str) -> Result<usize, Overflow> {
        limit
            .check_at(self.total, self.largest.1, advice)
            .map(|()| self.total as usize)
    }
}
