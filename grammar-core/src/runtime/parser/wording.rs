//! The words of a syntax error.
//!
//! An error borrows no tables, and a parser may never see the text. So the error keeps its message
//! and its help in parts, and quotes the text once it is given.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use super::edit::Edit;
use super::expected::{Expectation, describe_token};
use super::quote::quote;
use crate::bnf::SymbolId;
use crate::runtime::engine::Found;
use crate::runtime::tree::input::{Input, InputToken};
use crate::tables::layout::lexer::ASCII;
use crate::tables::{Tables, Vocabulary};

/// A help spells at most this many tokens.
const MOST_SPELLED: usize = 6;

/// How the text of a token goes into a message.
#[derive(Clone)]
enum Quoting {
    /// It is left out, as at the end of the input.
    Never,
    /// It follows the words for its terminal, as in "a name `x`".
    Beside,
    /// It replaces the words, since a literal may also match other text than its own.
    Instead,
    /// It replaces the words. Each entry has a set of ASCII characters, as bits, and the words for
    /// the only terminal that can begin with them.
    Unknown(Vec<(u128, String)>),
}

/// "expected …, but found …", in three parts.
#[derive(Clone)]
pub(super) struct Message {
    before: String,
    found: String,
    quoting: Quoting,
    after: String,
}

/// By terminal that is no literal: the characters with which no other terminal can begin.
fn sole_beginnings<V: Vocabulary>(tables: &Tables<V>) -> Vec<(u128, String)> {
    let mut terminals: Vec<(u128, usize)> = Vec::new();
    for (byte, hint) in tables.lexer_hints().iter().take(ASCII).enumerate() {
        let Some(terminal) = hint.checked_sub(1) else {
            continue;
        };
        match terminals.iter_mut().find(|known| known.1 == terminal) {
            Some((bytes, _)) => *bytes |= 1 << byte,
            None => terminals.push((1 << byte, terminal)),
        }
    }
    let words = |(bytes, terminal): (u128, usize)| {
        let name = tables.spelling(tables.terminals()[terminal]);
        let article = if name.to_lowercase().starts_with(['a', 'e', 'i', 'o', 'u']) {
            "an"
        } else {
            "a"
        };
        let description = tables.description(SymbolId::of_terminal(terminal as u32));
        (
            bytes,
            description.map_or_else(|| format!("{article} {name}"), String::from),
        )
    };
    terminals.into_iter().map(words).collect()
}

/// Whether the literal `terminal` is a word that would otherwise be one of the `expected`
/// terminals.
fn is_keyword<V: Vocabulary>(tables: &Tables<V>, terminal: u32, expected: &Expectation) -> bool {
    let hints = tables.lexer_hints();
    let otherwise = (!hints.is_empty()).then(|| hints.word(ASCII + terminal as usize));
    otherwise
        .and_then(|hint| hint.checked_sub(1))
        .is_some_and(|name| expected.contains(name))
}

impl Message {
    /// `expected` are the words for `expectation`, unless that is empty. `remark` goes at the end.
    pub(super) fn new<V: Vocabulary>(
        tables: &Tables<V>,
        found: Found,
        expectation: &Expectation,
        expected: Option<&str>,
        remark: &str,
    ) -> Self {
        let mut words = describe_token(tables, found);
        let mut after = String::from(if expected.is_none() {
            " cannot come here"
        } else {
            ""
        });
        let quoting = match found {
            Found::End => Quoting::Never,
            Found::Token(None) => Quoting::Unknown(sole_beginnings(tables)),
            Found::Token(Some(terminal)) if terminal == tables.end() => {
                words = String::from("`EOI`, which the input must not hold");
                Quoting::Never
            }
            Found::Token(Some(terminal)) => {
                if is_keyword(tables, terminal, expectation) {
                    after += ", which is a keyword";
                }
                match words.starts_with('`') {
                    true => Quoting::Instead,
                    false => Quoting::Beside,
                }
            }
        };
        Message {
            before: expected
                .map_or_else(String::new, |list| format!("expected {list}, but found ")),
            found: words,
            quoting,
            after: after + remark,
        }
    }

    /// The message that quotes `text`, which is that of the token. It may be empty.
    pub(super) fn quoting(&self, text: &str) -> String {
        let Message {
            before,
            found,
            after,
            ..
        } = self;
        match self.quoting {
            Quoting::Instead | Quoting::Unknown(_) if !text.is_empty() => {
                format!("{before}{}{after}", quote(text))
            }
            Quoting::Beside if !text.trim().is_empty() => {
                format!("{before}{found} {}{after}", quote(text))
            }
            _ => format!("{before}{found}{after}"),
        }
    }

    /// The whole message, if `text` is no token and only one terminal begins as it does.
    pub(super) fn unfinished(&self, text: &str) -> Option<String> {
        let Quoting::Unknown(terminals) = &self.quoting else {
            return None;
        };
        let first = text.bytes().next().filter(u8::is_ascii)?;
        let (_, words) = terminals
            .iter()
            .find(|(bytes, _)| bytes >> first & 1 == 1)?;
        Some(format!("{words} begins here and is not finished"))
    }
}

/// A repair, as an instruction.
#[derive(Clone)]
pub(super) enum Help {
    Fixed(String),
    /// The words for the tokens that go away, and for those that come in their place.
    Remove(String, Option<String>),
}

/// The words for `tokens`. A long list is cut.
fn list<V: Vocabulary>(tables: &Tables<V>, tokens: &[InputToken]) -> String {
    let mut tokens = tokens.to_vec();
    tokens.dedup_by(|left, right| left.is_none() && right.is_none());
    let shown = if tokens.len() > MOST_SPELLED {
        MOST_SPELLED - 1
    } else {
        tokens.len()
    };
    let describe = |&token: &InputToken| describe_token(tables, Found::Token(token));
    let words: Vec<String> = tokens[..shown].iter().map(describe).collect();
    let are_literals = words.iter().all(|word| word.starts_with('`'));
    let words = words.join(if are_literals { " " } else { ", " });
    match tokens.len() - shown {
        0 => words,
        more => format!("{words} and {more} more"),
    }
}

impl Help {
    /// `input` must have the skipped tokens. There is no help for a terminal with `#[error]`, whose
    /// message says more than its removal would.
    pub(super) fn new<V: Vocabulary>(
        tables: &Tables<V>,
        input: &Input,
        edit: &Edit,
    ) -> Option<Self> {
        let inserted: Vec<InputToken> = edit.inserted.iter().copied().map(Some).collect();
        let skipped: Vec<InputToken> = input.skipped(edit.skipped.clone()).collect();
        if skipped
            .iter()
            .any(|&token| tables.error_message(token).is_some())
        {
            return None;
        }
        let new = (!inserted.is_empty()).then(|| list(tables, &inserted));
        Some(match edit.swapped {
            Some(first) => Help::Fixed(format!(
                "swap {} and {}",
                list(tables, &[Some(first)]),
                new?
            )),
            None if skipped.is_empty() => Help::Fixed(format!("insert {}", new?)),
            None if inserted == skipped => Help::Fixed(String::from(
                "rewrite what comes before this, which the parser has no way to complete",
            )),
            None => Help::Remove(list(tables, &skipped), new),
        })
    }

    /// The help that quotes `text`, which is that of the tokens that go away. It may be empty.
    pub(super) fn quoting(&self, text: &str) -> String {
        let (words, new) = match self {
            Help::Fixed(help) => return help.clone(),
            Help::Remove(words, new) => (words, new),
        };
        let old = if text.is_empty() { words } else { &quote(text) };
        match new {
            Some(new) => format!("replace {old} with {new}"),
            None => format!("remove {old}"),
        }
    }
}
