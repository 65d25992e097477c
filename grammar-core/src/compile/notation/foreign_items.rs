//! The messages for single pieces of other notations: classes of characters, counted repetitions
//! and `name=symbol`.

use super::cursor::TokenCursor;
use super::token::{Flaw, TokenKind, literal};
use crate::compile::diagnostic::{Diagnostic, DiagnosticKind, Span};

pub(super) fn character_class(span: Span) -> Diagnostic {
    let help = "declare a terminal with a pattern for it, as in `terminals { #[regex(\"[a-z]\")] letter }`";
    DiagnosticKind::Syntax.at(
        span,
        "rules over characters are not supported, so a rule cannot have a class of them",
        help,
    )
}

/// `least` to `most` of `symbol`, written so that each count has one parse.
fn written_out(symbol: &str, least: usize, most: Option<usize>) -> String {
    let mut items: Vec<String> = vec![symbol.to_owned(); least];
    match most {
        None => items.push(format!("{symbol}*")),
        Some(most) if most > least => {
            items.push((least + 1..most).fold(format!("{symbol}?"), |rest, _| {
                format!("({symbol} {rest})?")
            }));
        }
        Some(_) => {}
    }
    if items.is_empty() {
        String::from("eps")
    } else {
        items.join(" ")
    }
}

impl TokenCursor<'_> {
    /// The text of the name or number at `position`.
    fn word_at(&self, position: usize) -> Option<&str> {
        match self.kind_at(position)? {
            TokenKind::Name(text) | TokenKind::Flawed(Flaw::Number(text)) => Some(text),
            _ => None,
        }
    }

    /// Whether a class such as `[a-z]` or `[^"]` opens at `position`. `[my-rule]` is none.
    pub(super) fn is_class_at(&self, position: usize) -> bool {
        let is_one_character = self
            .word_at(position + 1)
            .is_some_and(|word| word.trim_start_matches('_').chars().count() == 1);
        let is_range = is_one_character
            && self.has_sign_at(position + 2, "-")
            && self.word_at(position + 3).is_some();
        self.kind_at(position) == Some(&TokenKind::Open('['))
            && (is_range || self.has_sign_at(position + 1, "^"))
    }

    /// Whether the next token is the middle of a range such as `'a'..'z'` or `'a'-'z'`.
    pub(super) fn is_in_range(&self) -> bool {
        let text = |at: usize| {
            if let Some(TokenKind::Literal(text)) = self.kind_at(at) {
                Some(text)
            } else {
                None
            }
        };
        let Some(low) = self.position().checked_sub(1).and_then(text) else {
            return false;
        };
        self.has_sign("..")
            || self.has_sign("-")
                && text(self.position() + 1).is_some_and(|high| {
                    low.chars().count() == 1 && high.chars().count() == 1 && low < high
                })
    }

    /// The error for the `{3}`, `{2,4}`, `{2,}` or `{,4}` that opens at the cursor and closes at
    /// `end`.
    pub(super) fn counted_repetition(&self, end: usize) -> Option<Diagnostic> {
        const LONGEST_SHOWN: usize = 8;
        let start = self.position();
        let inside: Option<String> = (start + 1..end)
            .map(|at| {
                if self.has_sign_at(at, ",") {
                    Some(",")
                } else {
                    self.word_at(at)
                }
            })
            .collect();
        let inside =
            inside.filter(|inside| inside.contains(|digit: char| digit.is_ascii_digit()))?;
        let (least, most) = inside.split_once(',').unwrap_or((&inside, &inside));
        let least: usize = if least.is_empty() {
            0
        } else {
            least.parse().ok()?
        };
        let most: Option<usize> = if most.is_empty() {
            None
        } else {
            Some(most.parse().ok()?)
        };
        let symbol = match self.kind_at(start.checked_sub(1)?)? {
            TokenKind::Name(name) => name.clone(),
            TokenKind::Literal(text) => literal(text),
            _ => String::from("x"),
        };
        let help = match least.max(most.unwrap_or(0)) <= LONGEST_SHOWN {
            true => format!("write it out: `{}`", written_out(&symbol, least, most)),
            false => format!(
                "write it out, as in `x x (x x?)?` for two to four; or write `{symbol}*`, which \
                 takes any number, and count in your parser"
            ),
        };
        Some(DiagnosticKind::Syntax.at(
            self.span_at(start).to(self.span_at(end)),
            "a repetition cannot have a count",
            help,
        ))
    }

    /// The error for the `name=symbol` or `name:symbol` at the cursor, whose sign has `length`
    /// tokens.
    pub(super) fn named_with_sign(&self, name: &str, length: usize) -> Diagnostic {
        let at = self.position();
        let symbol = match self.kind_at(at + 1 + length) {
            Some(TokenKind::Name(symbol)) => symbol.clone(),
            Some(TokenKind::Literal(text)) => literal(text),
            _ => String::from("(…)"),
        };
        let message =
            format!("`{name}` and its sign would begin a new rule in the middle of this one");
        let help = format!(
            "to name the child, write `{name}@{symbol}`; to begin a rule, put `;` before it"
        );
        DiagnosticKind::Syntax.at(self.span().to(self.span_at(at + length)), message, help)
    }
}
