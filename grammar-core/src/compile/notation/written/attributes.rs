//! The attributes of rules and terminals.

use super::words::Mention;
use crate::compile::diagnostic::{Allowed, Span};

/// What attributes and doc comments say.
#[derive(Clone, Debug, Default)]
pub struct Attributes {
    /// The inside of each `#[doc …]`.
    pub docs: Vec<Span>,
    pub(crate) start: Option<Span>,
    /// The type of each `#[value(…)]`. They must all be the same.
    pub(crate) values: Vec<ValueType>,
    /// The expression of each `#[recover(…)]`. A rule may have one.
    pub(crate) fallbacks: Vec<Span>,
    pub(crate) greedy: Option<Span>,
    pub(crate) preferred: Option<Span>,
    /// The place of `#[trivia]`.
    pub trivia: Option<Span>,
    /// The text and the place of `#[describe("…")]`.
    pub description: Option<(String, Span)>,
    pub(crate) allowed: Allowed,
    pub(crate) regexes: Vec<RegexAttribute>,
    pub(crate) skip: Option<Span>,
    pub(crate) external: Option<Span>,
    pub(crate) fragment: Option<Span>,
    /// The message and the place of `#[error("…")]`.
    pub(crate) error: Option<(String, Span)>,
    pub(crate) mode_change: Option<(ModeChange, Span)>,
    pub(crate) line_role: Option<(LineRole, Span)>,
    /// The terminals in `#[newline(brackets(…))]`: each opening one, and then its closing one.
    pub(crate) brackets: Vec<Mention>,
}

/// The type in `#[value(…)]`.
#[derive(Clone, Debug)]
pub(crate) struct ValueType {
    pub(crate) span: Span,
    /// The text of each token, to tell whether two types are written alike.
    pub(crate) tokens: Vec<String>,
}

/// What a token does to the lexer's stack of modes.
#[derive(Clone, Copy, Debug)]
pub(crate) enum ModeChange {
    Push(Mention),
    Pop,
    Switch(Mention),
}

impl ModeChange {
    /// The mode that it enters.
    pub(crate) fn target(self) -> Option<Mention> {
        match self {
            ModeChange::Push(mode) | ModeChange::Switch(mode) => Some(mode),
            ModeChange::Pop => None,
        }
    }
}

/// A token that the lexer makes from line breaks and indentation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum LineRole {
    Newline,
    Indent,
    Dedent,
}

impl LineRole {
    /// The name of its attribute.
    pub(crate) fn keyword(self) -> &'static str {
        match self {
            LineRole::Newline => "newline",
            LineRole::Indent => "indent",
            LineRole::Dedent => "dedent",
        }
    }

    /// What messages call the token, unless it has a `#[describe]`.
    pub(crate) fn description(self) -> &'static str {
        match self {
            LineRole::Newline => "the end of the line",
            LineRole::Indent => "indentation",
            LineRole::Dedent => "the end of the indented block",
        }
    }
}

/// `#[regex("…", after(…), contextual)]`.
#[derive(Clone, Debug)]
pub(crate) struct RegexAttribute {
    pub(crate) text: String,
    /// The place of the string.
    pub(crate) span: Span,
    /// The terminals of which one must come before it. It is empty if any may.
    pub(crate) after: Vec<Mention>,
    pub(crate) is_contextual: bool,
}

impl Attributes {
    /// Whether any of them is about the lexer.
    pub(crate) fn concern_lexer(&self) -> bool {
        !self.regexes.is_empty()
            || self.skip.is_some()
            || self.external.is_some()
            || self.error.is_some()
    }

    /// Adds `other`. Its description replaces this one's.
    pub(crate) fn merge(&mut self, mut other: Attributes) {
        self.docs.append(&mut other.docs);
        self.values.append(&mut other.values);
        self.fallbacks.append(&mut other.fallbacks);
        self.start = other.start.or(self.start);
        self.greedy = other.greedy.or(self.greedy);
        self.preferred = other.preferred.or(self.preferred);
        self.trivia = self.trivia.or(other.trivia);
        self.regexes.append(&mut other.regexes);
        self.skip = self.skip.or(other.skip);
        self.external = self.external.or(other.external);
        self.fragment = self.fragment.or(other.fragment);
        self.error = self.error.take().or(other.error);
        self.mode_change = self.mode_change.or(other.mode_change);
        self.line_role = self.line_role.or(other.line_role);
        if self.brackets.is_empty() {
            self.brackets = other.brackets;
        }
        self.description = other.description.or(self.description.take());
        self.allowed = self.allowed.union(other.allowed);
    }
}
