//! The lexer's modes and lines, beside a naive model that keeps its stacks in vectors.

use std::ops::Range;

use grammar_core::Grammar;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

use crate::generate::run;

const MODES: [&str; 3] = ["default", "one", "two"];
const LITERALS: [&str; 8] = ["a", "ab", "b", "(", ")", "#", "\\\n", "c "];
const PIECES: [&str; 16] = [
    "a", "b", "(", ")", "#", "c", "\\", "\n", "\n", "\r\n", "\r", "\n ", "\n\t", " ", " ", "\x0c",
];
/// The literal that is trivia.
const TRIVIA: &str = "#";

#[derive(Clone, Copy, Debug)]
enum Change {
    Keep,
    Pop,
    Push(usize),
    Switch(usize),
}

#[derive(Clone, Copy, Debug)]
struct Entry {
    literal: &'static str,
    mode: usize,
    change: Change,
    is_skipped: bool,
}

#[derive(Clone, Debug)]
struct Model {
    entries: Vec<Entry>,
    first_mode: usize,
    has_lines: bool,
}

/// The name of a terminal, or its literal, or `?` for text that is no token.
type Token = (String, Range<usize>);

fn model() -> impl Strategy<Value = Model> {
    let change = prop_oneof![
        6 => Just(Change::Keep),
        2 => Just(Change::Pop),
        2 => (0..3usize).prop_map(Change::Push),
        1 => (0..3usize).prop_map(Change::Switch),
    ];
    let mode = || select(&[0, 0, 0, 1, 2][..]);
    let entry = (
        select(&LITERALS[..]),
        mode(),
        change,
        proptest::bool::weighted(0.15),
    );
    (vec(entry, 4..20), mode(), any::<bool>()).prop_map(|(all, first_mode, has_lines)| {
        let mut entries: Vec<Entry> = Vec::new();
        let brackets = ["(", ")"].map(|literal| (literal, 0, Change::Keep, false));
        for (literal, mode, change, is_skipped) in all.into_iter().chain(brackets) {
            if !entries
                .iter()
                .any(|old| (old.literal, old.mode) == (literal, mode))
            {
                entries.push(Entry {
                    literal,
                    mode,
                    change,
                    is_skipped,
                });
            }
        }
        Model {
            entries,
            first_mode,
            has_lines,
        }
    })
}

/// The error for a comment that is never closed, which is placed like any other comment.
const OPEN_COMMENT: &str = "a comment that is NeverClosed";

/// The index of the comments at the end of `tokens`, which belong to the line after them.
fn before_comments(tokens: &[Token]) -> usize {
    let is_comment = |at: &usize| [TRIVIA, OPEN_COMMENT].contains(&tokens[*at].0.as_str());
    (0..tokens.len())
        .rev()
        .take_while(|at| is_comment(at) || tokens[*at].0 == "NeverClosed")
        .filter(is_comment)
        .last()
        .unwrap_or(tokens.len())
}

fn close_blocks(tokens: &mut Vec<Token>, count: usize) {
    let first = before_comments(tokens);
    for _ in 0..count {
        let end = tokens[first - 1].1.end;
        tokens.insert(first, (String::from("dedent"), end..end));
    }
}

impl Model {
    fn grammar(&self) -> String {
        let mut text = format!("#[start] terminals in {} {{}}\n", MODES[self.first_mode]);
        text += "terminals in one, two {} terminals { #[external] other }\n";
        for entry in &self.entries {
            let change = match entry.change {
                Change::Keep => String::new(),
                Change::Pop => String::from("#[pop]"),
                Change::Push(mode) => format!("#[push({})]", MODES[mode]),
                Change::Switch(mode) => format!("#[switch({})]", MODES[mode]),
            };
            let skip = if entry.is_skipped { "#[skip]" } else { "" };
            let trivia = if entry.literal == TRIVIA {
                "#[trivia]"
            } else {
                ""
            };
            let mode = MODES[entry.mode];
            text += &format!(
                "terminals in {mode} {{ {change} {skip} {trivia} {:?} }}\n",
                entry.literal
            );
        }
        if self.has_lines {
            text += "terminals { #[newline(brackets('(', ')'))] newline, #[indent] indent, #[dedent] dedent }";
        }
        text + " s:: other"
    }

    /// The matches and the line breaks of `text`, each with whether a parser sees it. A comment
    /// that is never closed has become its error.
    fn matches(&self, text: &str) -> Vec<(Token, bool)> {
        let drops_whitespace = !self
            .entries
            .iter()
            .any(|entry| entry.mode == 0 && entry.is_skipped);
        // Each mode, with the index of the match that pushed it if no parser sees that.
        let mut stack: Vec<(usize, Option<usize>)> = vec![(self.first_mode, None)];
        let mut found: Vec<(Token, bool)> = Vec::new();
        let mut at = 0;
        while let Some(next) = text[at..].chars().next() {
            let rest = &text[at..];
            let mode = stack[stack.len() - 1].0;
            let matching = self
                .entries
                .iter()
                .filter(|entry| entry.mode == mode && rest.starts_with(entry.literal));
            let (name, length, is_seen) = match matching.max_by_key(|entry| entry.literal.len()) {
                Some(entry) => {
                    let is_seen = !entry.is_skipped && entry.literal != TRIVIA;
                    match entry.change {
                        Change::Push(mode) => stack.push((mode, (!is_seen).then_some(found.len()))),
                        Change::Pop if stack.len() > 1 => drop(stack.pop()),
                        Change::Switch(mode) => stack.last_mut().unwrap().0 = mode,
                        Change::Keep | Change::Pop => {}
                    }
                    (
                        if entry.is_skipped { "" } else { entry.literal },
                        entry.literal.len(),
                        is_seen,
                    )
                }
                None if mode == 0 && self.has_lines && "\r\n".contains(next) => {
                    ("newline", 1 + usize::from(rest.starts_with("\r\n")), false)
                }
                None if mode == 0 && drops_whitespace && next.is_whitespace() => ("", 1, false),
                None => ("?", 1, true),
            };
            match found.last_mut() {
                Some(((last, span), _)) if name == "?" && last == "?" => span.end += 1,
                _ => found.push(((name.to_owned(), at..at + length), is_seen)),
            }
            at += length;
        }
        if let Some(opener) = stack.iter().find_map(|&(_, opener)| opener) {
            let is_comment = found[opener].0.0 == TRIVIA;
            found[opener].0.0 = String::from(if is_comment {
                OPEN_COMMENT
            } else {
                "NeverClosed"
            });
        }
        found.retain(|((name, _), _)| !name.is_empty());
        found
    }

    /// The tokens of `text`, up to and including the first bad indentation.
    fn tokens(&self, text: &str) -> Vec<Token> {
        let mut tokens: Vec<Token> = Vec::new();
        let mut levels: Vec<&str> = vec![""];
        let mut open_brackets: usize = 0;
        let mut line = text;
        let mut has_token = false;
        for ((name, span), is_seen) in self.matches(text) {
            let empty = |name: &str| (name.to_owned(), span.start..span.start);
            if name == "newline" {
                if open_brackets > 0 {
                    continue;
                }
                line = &text[span.end..];
                if !std::mem::take(&mut has_token) {
                    continue;
                }
            } else if is_seen && self.has_lines {
                let blanks = line.split(|sign| !" \t\x0c".contains(sign)).next().unwrap();
                let indentation = blanks.rsplit('\x0c').next().unwrap();
                if std::mem::replace(&mut has_token, true) {
                } else if let Some(level) = levels.iter().position(|open| *open == indentation) {
                    close_blocks(&mut tokens, levels.drain(level + 1..).len());
                } else if indentation.starts_with(levels[levels.len() - 1]) {
                    levels.push(indentation);
                    let first = before_comments(&tokens);
                    let start = tokens
                        .get(first)
                        .map_or(span.start, |comment| comment.1.start);
                    tokens.insert(first, (String::from("indent"), start..start));
                } else {
                    tokens.push(empty("BadIndentation"));
                    return tokens;
                }
                open_brackets = (open_brackets + usize::from(name == "("))
                    .saturating_sub(usize::from(name == ")"));
            }
            tokens.push((name, span));
        }
        let at_end = |name: &str| (name.to_owned(), text.len()..text.len());
        tokens.extend(has_token.then(|| at_end("newline")));
        close_blocks(&mut tokens, levels.len() - 1);
        tokens
    }
}

#[test]
fn the_lexer_gives_the_tokens_of_a_naive_model() {
    let texts = vec(
        vec(select(&PIECES[..]), 0..24).prop_map(|pieces| pieces.concat()),
        20,
    );
    run(1000, 1000, (model(), texts), |(model, texts)| {
        let grammar = model.grammar();
        let tables = grammar
            .parse::<Grammar>()
            .unwrap()
            .compile(crate::generate::lenient())
            .unwrap();
        let terminal = |name: &str| {
            let name = if name == OPEN_COMMENT {
                "NeverClosed"
            } else {
                name
            };
            tables
                .terminal_for_literal(name)
                .or(tables.terminal_named(name))
        };
        for text in texts {
            let wanted = model.tokens(&text);
            let is_whole = wanted
                .last()
                .is_none_or(|(name, _)| name != "BadIndentation");
            let wanted: Vec<_> = wanted
                .into_iter()
                .map(|(name, span)| (terminal(&name), span))
                .collect();
            let found = tables.lexer().unwrap().tokens(&text);
            let found: Vec<_> = found.take(wanted.len() + usize::from(is_whole)).collect();
            assert_eq!(found, wanted, "{grammar} on {text:?}");
        }
        true
    });
}
