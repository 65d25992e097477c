//! Parses a pattern with regex-syntax.
//!
//! That crate has no lookahead. So each `(?=` and `(?!` is turned into a named group, which `nfa`
//! recognises.

use regex_syntax::ast::ErrorKind;
use regex_syntax::hir::{self, Hir};
use regex_syntax::{Error, Parser};

use crate::compile::diagnostic::wording::quoted;

/// The names of those groups begin with these words.
pub(super) const FOLLOWED_BY: &str = "__followed_by_";
pub(super) const NOT_FOLLOWED_BY: &str = "__not_followed_by_";

/// Each lookahead costs one more parse of the pattern.
const MOST_LOOKAHEADS: usize = 32;

/// What is wrong with a pattern.
pub(super) struct PatternError {
    pub(super) message: String,
    pub(super) help: &'static str,
}

impl PatternError {
    pub(super) fn new(message: impl Into<String>, help: &'static str) -> Self {
        PatternError {
            message: message.into(),
            help,
        }
    }
}

pub(super) fn parse(pattern: &str) -> Result<Hir, PatternError> {
    let mut text = pattern.to_owned();
    for number in 0..=MOST_LOOKAHEADS {
        let (problem, span) = match Parser::new().parse(&text) {
            Ok(hir) => return Ok(hir),
            Err(Error::Parse(error)) if *error.kind() == ErrorKind::UnsupportedLookAround => {
                let opener = error.span().start.offset..error.span().end.offset;
                let name = match &text[opener.clone()] {
                    "(?=" => FOLLOWED_BY,
                    "(?!" => NOT_FOLLOWED_BY,
                    _ => {
                        return Err(PatternError::new(
                            "the lexer does not support lookbehind",
                            "to test the token before, write `#[regex(r\"…\", after(…))]`",
                        ));
                    }
                };
                text.replace_range(opener, &format!("(?P<{name}{number}>"));
                continue;
            }
            Err(Error::Parse(error)) => (error.kind().to_string(), *error.span()),
            Err(Error::Translate(error)) if *error.kind() == hir::ErrorKind::InvalidUtf8 => {
                return Err(PatternError::new(
                    "this pattern matches bytes that are not UTF-8, and input as bytes is not supported",
                    "the input must be a `&str`: remove `(?-u)`, and match characters, as in `[^\\x00-\\x7f]`",
                ));
            }
            Err(Error::Translate(error)) => (error.kind().to_string(), *error.span()),
            Err(error) => return Err(malformed(&error.to_string(), "")),
        };
        let culprit = &text[span.start.offset..span.end.offset];
        return Err(malformed(
            &problem,
            if culprit.starts_with("(?P<__") {
                "(?"
            } else {
                culprit
            },
        ));
    }
    Err(PatternError::new(
        format!("this pattern has more than {MOST_LOOKAHEADS} lookaheads"),
        "divide it into several `#[regex]` attributes",
    ))
}

fn malformed(problem: &str, culprit: &str) -> PatternError {
    let place = if culprit.is_empty() {
        String::new()
    } else {
        format!(" at {}", quoted(culprit))
    };
    PatternError::new(
        format!("invalid pattern{place}: {problem}"),
        "a pattern has the syntax of the regex crate; to match a sign such as `(` or `*`, put \
         `\\` before it",
    )
}
