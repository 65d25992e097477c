//! Puts a syntax error into words.

use alloc::format;
use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

use super::expected::describe;
use super::lines::{Lines, SharedLines};
use super::mistake::{Advice, Cause, Mistake, Site};
use super::phrase::{Part, Phrase, Sort, render};
use super::quote::quote;
use super::symbols::Symbols;
use crate::bnf::SymbolId;
use crate::runtime::engine::Found;
use crate::runtime::tree::input::Input;
use crate::tables::work::tree_limit;
use crate::util::search::sorted;

/// A help spells at most this many tokens.
const MOST_SPELLED: usize = 6;

/// A token that is not finished is followed for at most this many bytes.
const LONGEST_FOLLOWED: usize = 4096;

/// A mistake with its words.
#[derive(Clone)]
pub(crate) struct Worded {
    pub(crate) mistake: Mistake,
    pub(super) span: Range<usize>,
    pub(super) message: Phrase,
    /// The list of what can come.
    pub(super) expected: String,
    pub(super) help: Option<Phrase>,
    pub(super) help_span: Range<usize>,
    pub(super) lines: SharedLines,
}

impl Worded {
    /// The message and the help, which quote `text` if it is given.
    pub(super) fn render(&self, text: Option<&str>) -> (String, Option<String>) {
        let render = |parts: &Phrase| render(parts, text, &self.lines);
        (render(&self.message), self.help.as_ref().map(render))
    }
}

/// Words `mistakes`, and puts them in the order of the text. `input` has the tokens that they skip,
/// and `text` is what its spans count bytes of, if that is known.
pub(crate) fn word(
    symbols: &dyn Symbols,
    input: &Input,
    text: Option<&str>,
    mistakes: Vec<Mistake>,
) -> Vec<Worded> {
    let last = mistakes.iter().map(|mistake| mistake.site.span.start).max();
    let lines = SharedLines::new(Lines::new(
        last.unwrap_or(0).min(text.map_or(usize::MAX, str::len)),
    ));
    let writer = Writer {
        symbols,
        input,
        text,
        lines,
    };
    let worded: Vec<Worded> = mistakes
        .into_iter()
        .map(|mistake| writer.word(mistake))
        .collect();
    let mut worded = sorted(worded, |error| error.span.start);
    // After a repair the lexer may have cut the text otherwise, and counted other tokens.
    let mut position = 0;
    for error in &mut worded {
        position = error.mistake.site.position.max(position);
        error.mistake.site.position = position;
    }
    worded
}

/// The help of the last error that `max_errors` allows.
pub(super) fn rest_unchecked(max_errors: usize) -> String {
    format!("the rest of the input was not checked, since `max_errors` is {max_errors}")
}

struct Writer<'w> {
    symbols: &'w dyn Symbols,
    input: &'w Input,
    text: Option<&'w str>,
    lines: SharedLines,
}

impl Writer<'_> {
    fn word(&self, mut mistake: Mistake) -> Worded {
        let expected = mistake
            .expectation
            .list(self.symbols, mistake.edit.inserted.first().copied());
        let mut span = mistake.site.span.clone();
        let mut help = self.help(&mistake);
        let message = if let Some(message) = self.own_message(&mistake) {
            mistake.opener = None;
            vec![message.into()]
        } else if let Some((message, place)) = self
            .out_of_mode(&mistake)
            .or_else(|| self.unfinished(&mistake))
        {
            // The repair knows nothing of this cause.
            help = help.filter(|_| mistake.advice != Advice::Repair);
            (mistake.opener, span) = (None, place);
            vec![message.into()]
        } else {
            self.unexpected(&mistake, &expected)
        };
        let help_span = match help {
            Some(_) if mistake.advice == Advice::Repair => self.place_of_edit(&mistake),
            _ => span.clone(),
        };
        Worded {
            mistake,
            span,
            message,
            expected,
            help,
            help_span,
            lines: self.lines.clone(),
        }
    }

    fn text_of(&self, span: Range<usize>) -> Option<&str> {
        self.text?.get(span)
    }

    fn describe(&self, token: Option<u32>) -> String {
        token.map_or_else(
            || String::from("unknown text"),
            |terminal| describe(self.symbols, SymbolId::of_terminal(terminal)),
        )
    }

    /// The message of an error that is not about what was expected.
    fn own_message(&self, mistake: &Mistake) -> Option<String> {
        let token = match mistake.site.found {
            Found::Token(token) => token,
            Found::End => None,
        };
        Some(match &mistake.cause {
            Cause::Said(message) => message.clone(),
            Cause::Unchained => format!(
                "{} cannot be chained: it needs brackets after an operator of the same precedence",
                self.describe(token)
            ),
            Cause::PastLexerLimit => String::from(
                "this text is past the lexer's limit: it has too many long stretches that begin \
                 like something else",
            ),
            Cause::PastTreeLimit => format!(
                "this input is too large: the limit is {} tokens, and as many nodes",
                tree_limit()
            ),
            Cause::Unexpected | Cause::Missing(_) => {
                String::from(self.symbols.error_message(token)?)
            }
        })
    }

    /// The message and its place, if the text is that of an expected literal, which the lexer does
    /// not match where it stands.
    fn out_of_mode(&self, mistake: &Mistake) -> Option<(String, Range<usize>)> {
        let span = mistake.site.span.clone();
        let text = self
            .text_of(span.clone())
            .filter(|_| mistake.site.found != Found::End)?;
        let mut expected = mistake.expectation.terminals();
        expected.find(|&terminal| self.symbols.quoted_text(terminal) == Some(text))?;
        let message = format!(
            "{} may come here, but the lexer does not give that token in its present mode",
            quote(text)
        );
        Some((message, span))
    }

    /// The message and its place, if the text is no token but begins like a string.
    fn unfinished(&self, mistake: &Mistake) -> Option<(String, Range<usize>)> {
        let span = mistake.site.span.clone();
        let rest = self
            .text
            .filter(|_| mistake.site.found == Found::Token(None))?
            .get(span.start..)?;
        let in_line = |&(at, character): &(usize, char)| {
            at < LONGEST_FOLLOWED && !matches!(character, '\n' | '\r')
        };
        let line = &rest[..rest
            .char_indices()
            .find(|next| !in_line(next))
            .map_or(rest.len(), |(at, _)| at)];
        let (opening, length) = self.symbols.begun_by(line)?;
        if opening.has_others && length <= 1 {
            return None;
        }
        let symbol = SymbolId::of_terminal(opening.terminal);
        let name = self.symbols.spelling(symbol);
        let is_vowel = |letter: char| "aeiouAEIOU".contains(letter);
        let words = self.symbols.description(symbol).map_or_else(
            || {
                format!(
                    "{} {name}",
                    if name.starts_with(is_vowel) {
                        "an"
                    } else {
                        "a"
                    }
                )
            },
            String::from,
        );
        // A lone sign such as `$` has not begun anything yet.
        let Some(stopper) = line[length..].chars().next().filter(|_| length > 1) else {
            return Some((format!("{words} begins here and is not finished"), span));
        };
        let wrong =
            length - usize::from(line[..length].ends_with('\\'))..length + stopper.len_utf8();
        let message = format!("{words} cannot go on with {}", quote(&line[wrong.clone()]));
        Some((message, span.start + wrong.start..span.start + wrong.end))
    }

    /// "expected …, but found …", with its remarks.
    fn unexpected(&self, mistake: &Mistake, expected: &str) -> Phrase {
        let Mistake {
            site, expectation, ..
        } = mistake;
        let (before, mut message) = match mistake.cause {
            Cause::Missing(rule) => (
                format!("expected {}, but found ", describe(self.symbols, rule)),
                String::new(),
            ),
            _ if expectation.terminals().next().is_none() => {
                (String::new(), String::from(" cannot come here"))
            }
            _ => (format!("expected {expected}, but found "), String::new()),
        };
        if let Found::Token(Some(terminal)) = site.found
            && self
                .symbols
                .shadowed_by(terminal)
                .is_some_and(|name| expectation.contains(name))
        {
            message += ", which is a keyword";
        }
        if let Some(production) = expectation.limit_reached_in {
            let rule = self.symbols.spelling(self.symbols.owner(production));
            message += &format!(
                "; the input may be valid, since an earlier `{rule}` was too ambiguous to keep every parse"
            );
        }
        let mut parts: Phrase = vec![before.into(), self.found(site), message.into()];
        if let Some((terminal, span)) = mistake.opener.clone() {
            parts.push(Part::Unclosed {
                words: self.describe(Some(terminal)),
                span,
            });
        }
        parts
    }

    /// The words for what stands at an error.
    fn found(&self, site: &Site) -> Part {
        let end = Some(self.symbols.end());
        let token = match site.found {
            Found::End => return self.describe(end).into(),
            Found::Token(token) if token == end => {
                return String::from("`EOI`, which the input must not hold").into();
            }
            Found::Token(token) => token,
        };
        let sort = match token.map(|terminal| self.symbols.quoted_text(terminal)) {
            None => Sort::NoToken,
            Some(None) => Sort::Named,
            Some(Some(_)) => Sort::Literal,
        };
        Part::Found {
            words: self.describe(token),
            span: site.span.clone(),
            sort,
        }
    }

    fn help(&self, mistake: &Mistake) -> Option<Phrase> {
        match &mistake.advice {
            Advice::Repair => self.repair(mistake),
            Advice::Nothing => None,
            Advice::RestUnchecked => Some(vec![rest_unchecked(self.symbols.max_errors()).into()]),
            Advice::Said(help) => Some(vec![help.clone().into()]),
        }
    }

    /// An insertion lies just after the token before it, unless that token has ended its line.
    fn place_of_edit(&self, mistake: &Mistake) -> Range<usize> {
        let tokens = mistake.edit.at..mistake.edit.skipped.end;
        let place = self.input.place(tokens.clone());
        let begins_line = self
            .text_of(0..place.start)
            .is_some_and(|before| before.ends_with(['\n', '\r']));
        if tokens.is_empty() && begins_line {
            let start = self.input.span(tokens.start).start;
            return start..start;
        }
        place
    }

    /// The edit as an instruction, if a person could follow it. Nobody can type an `indent`, and a
    /// terminal with `#[error]` has a message that says more than its removal would.
    fn repair(&self, mistake: &Mistake) -> Option<Phrase> {
        let (edit, lines) = (&mistake.edit, self.symbols.lines());
        let mut skipped: Vec<Option<SymbolId>> = Vec::new();
        for token in self.input.skipped(edit.skipped.clone()) {
            if lines.contains(token) || self.symbols.error_message(token).is_some() {
                return None;
            }
            if token.is_some() || skipped.last() != Some(&None) {
                skipped.push(token.map(SymbolId::of_terminal));
            }
        }
        let mut inserted: Vec<Option<SymbolId>> = match mistake.made_up.is_empty() {
            true => edit
                .inserted
                .iter()
                .map(|&terminal| Some(SymbolId::of_terminal(terminal)))
                .collect(),
            false => mistake.made_up.iter().copied().map(Some).collect(),
        };
        let terminal = |symbol: &Option<SymbolId>| {
            Some(symbol.filter(|symbol| symbol.is_terminal())?.index() as u32)
        };
        if skipped.is_empty()
            && inserted.len() == 1
            && lines.newline.is_some()
            && terminal(&inserted[0]) == lines.newline
        {
            return Some(vec![String::from("insert a line break").into()]);
        }
        // At the end of the text, the lexer ends the line and the blocks by itself.
        while mistake.site.found == Found::End
            && inserted
                .pop_if(|last| lines.contains(terminal(last)))
                .is_some()
        {}
        if inserted
            .iter()
            .any(|symbol| lines.contains(terminal(symbol)))
            || lines.contains(edit.swapped)
        {
            return None;
        }
        let new = self.list(&inserted);
        let old = Part::Removed {
            words: self.list(&skipped),
            span: self.place_of_edit(mistake),
        };
        let plain = |words: &str| Part::Plain(words.into());
        Some(
            match (edit.swapped, skipped.is_empty(), inserted.is_empty()) {
                (_, true, true) => return None,
                (Some(first), ..) => {
                    vec![format!("swap {} and {new}", self.describe(Some(first))).into()]
                }
                (_, true, false) => vec![plain("insert "), new.into()],
                (_, false, true) => vec![plain("remove "), old],
                _ if inserted == skipped => vec![plain(
                    "rewrite what comes before this, which the parser has no way to complete",
                )],
                _ => vec![plain("replace "), old, plain(" with "), new.into()],
            },
        )
    }

    /// The words for `symbols`, where `None` is text that is no token. A long list is cut.
    fn list(&self, symbols: &[Option<SymbolId>]) -> String {
        let shown = if symbols.len() > MOST_SPELLED {
            MOST_SPELLED - 1
        } else {
            symbols.len()
        };
        let mut words: Vec<String> = Vec::new();
        for &symbol in &symbols[..shown] {
            words.push(symbol.map_or_else(
                || self.describe(None),
                |symbol| describe(self.symbols, symbol),
            ));
        }
        let are_literals = words.iter().all(|word| word.starts_with('`'));
        let words = words.join(if are_literals { " " } else { ", " });
        match symbols.len() - shown {
            0 => words,
            more => format!("{words} and {more} more"),
        }
    }
}
