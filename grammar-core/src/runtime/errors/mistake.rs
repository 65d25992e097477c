//! A syntax error as plain data: its place, its cause, and the change to the input that repairs it.

use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;

use super::expected::Expectation;
use crate::bnf::SymbolId;

use crate::runtime::engine::Found;
use crate::runtime::tree::input::Input;

/// What stands where an error is.
#[derive(Clone)]
pub(crate) struct Site {
    pub(crate) position: usize,
    pub(crate) found: Found,
    pub(crate) span: Range<usize>,
}

impl Site {
    pub(crate) fn new(input: &Input, position: usize, found: Found) -> Self {
        Site {
            position,
            found,
            span: input.place(position..position + usize::from(found != Found::End)),
        }
    }
}

/// A change to the input: `inserted` goes before the token at `at`, and `skipped` goes away.
#[derive(Clone, Default)]
pub(crate) struct Edit {
    pub(crate) at: usize,
    pub(crate) inserted: Vec<u32>,
    /// The terminal `a`, if the edit turns `a b` into `b a`. It does that by inserting `b` before
    /// `a` and skipping the original `b`.
    pub(crate) swapped: Option<u32>,
    pub(crate) skipped: Range<usize>,
}

impl Edit {
    /// An edit that does nothing yet.
    pub(crate) fn at(at: usize) -> Self {
        Edit {
            at,
            skipped: at..at,
            ..Edit::default()
        }
    }
}

/// What the message of an error says.
#[derive(Clone, PartialEq, Eq)]
pub(crate) enum Cause {
    /// The token is none of the expected ones.
    Unexpected,
    /// The same, where a parser by hand has asked for this rule.
    Missing(SymbolId),
    /// The token is an operator that cannot follow another of its precedence.
    Unchained,
    /// The lexer has spent its budget on this text.
    PastLexerLimit,
    PastTreeLimit,
    /// The words of a parser by hand, or words about it.
    Said(String),
}

/// What the help of an error says.
#[derive(Clone, PartialEq, Eq)]
pub(crate) enum Advice {
    /// The edit, if there is one.
    Repair,
    Nothing,
    /// The error is the last that `max_errors` allows.
    RestUnchecked,
    Said(String),
}

#[derive(Clone)]
pub(crate) struct Mistake {
    pub(crate) site: Site,
    pub(crate) expectation: Expectation,
    pub(crate) edit: Edit,
    pub(crate) cause: Cause,
    pub(crate) advice: Advice,
    /// What a help names in place of `edit.inserted`, such as a described rule for a token that is
    /// only one way to write it. It is empty if the terminals will do.
    pub(crate) made_up: Vec<SymbolId>,
    /// The terminal and the span of what is never closed.
    pub(crate) opener: Option<(u32, Range<usize>)>,
}

impl Mistake {
    /// An unexpected token that has no repair yet.
    pub(crate) fn new(site: Site, expectation: Expectation) -> Self {
        Mistake {
            edit: Edit::at(site.position),
            site,
            expectation,
            cause: Cause::Unexpected,
            advice: Advice::Repair,
            made_up: Vec::new(),
            opener: None,
        }
    }

    /// The error for an input that is too large for one tree.
    pub(crate) fn past_tree_limit() -> Self {
        let site = Site {
            position: 0,
            found: Found::End,
            span: 0..0,
        };
        Mistake {
            cause: Cause::PastTreeLimit,
            ..Mistake::new(site, Expectation::default())
        }
    }
}
