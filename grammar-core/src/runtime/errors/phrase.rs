//! The words of an error, with the places where they quote the text.
//!
//! An error borrows neither its tables nor its text, and a parser may not have had the text at all.
//! So the words that need the tables are chosen at once, and the quotations are put in when the
//! text is at hand.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;

use super::lines::Lines;
use super::quote::quote;

/// A part of a message or a help. Each `words` is what the grammar calls the token at `span`.
#[derive(Clone)]
pub(super) enum Part {
    Plain(String),
    /// The token at which the error is.
    Found {
        words: String,
        span: Range<usize>,
        sort: Sort,
    },
    /// The tokens that a repair removes.
    Removed {
        words: String,
        span: Range<usize>,
    },
    /// A bracket that is never closed. Without the text it has no line, and is left out.
    Unclosed {
        words: String,
        span: Range<usize>,
    },
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Sort {
    NoToken,
    Literal,
    Named,
}

impl From<String> for Part {
    fn from(words: String) -> Self {
        Part::Plain(words)
    }
}

pub(super) type Phrase = Vec<Part>;

/// Joins `parts`, and quotes from `text` if it is known.
pub(super) fn render(parts: &[Part], text: Option<&str>, lines: &Lines) -> String {
    let text_of = |span: &Range<usize>| text?.get(span.clone());
    let mut whole = String::new();
    for part in parts {
        match part {
            Part::Plain(words) => whole += words,
            Part::Found { words, span, sort } => whole += &found(words, text_of(span), *sort),
            Part::Removed { words, span } => match text_of(span) {
                Some("") | None => whole += words,
                Some(removed) => whole += &quote(removed),
            },
            Part::Unclosed { words, span } => {
                if let Some(text) = text {
                    let article = if words.starts_with('`') { "the " } else { "" };
                    let position = lines.position(text, span.start);
                    whole += &format!("; {article}{words} at {position} is never closed");
                }
            }
        }
    }
    whole
}

fn found(words: &str, text: Option<&str>, sort: Sort) -> String {
    match text {
        // A literal may also match other text than its own, as an automatic `;` does.
        Some(text)
            if sort == Sort::Literal && (text.is_empty() || text.starts_with(['\n', '\r'])) =>
        {
            String::from("the end of the line")
        }
        Some(text) if !text.is_empty() && (sort == Sort::NoToken || words.starts_with('`')) => {
            quote(text)
        }
        Some(text) if !text.trim().is_empty() => format!("{words} {}", quote(text)),
        _ => String::from(words),
    }
}
