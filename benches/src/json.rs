//! The ready parser on the JSON example's decision table, beside hard-coded recursive descent and
//! pest.

#[path = "../../examples/json/syntax.rs"]
mod syntax;

use grammar_core::Descent;
use pest::Parser;

use syntax::json::{self, GRAMMAR, Language, NonTerminal, PARSER, Terminal};

use crate::random::Random;
use crate::report::{Report, Target, time};

/// Every rule but the document is silent, so that pest too builds no tree.
#[derive(pest_derive::Parser)]
#[grammar_inline = r#"
document = { SOI ~ space ~ value ~ space ~ EOI }
value = _{ string | number | object | array | "true" | "false" | "null" }
object = _{ "{" ~ space ~ (member ~ (space ~ "," ~ space ~ member)*)? ~ space ~ "}" }
member = _{ string ~ space ~ ":" ~ space ~ value }
array = _{ "[" ~ space ~ (value ~ (space ~ "," ~ space ~ value)*)? ~ space ~ "]" }
string = _{ "\"" ~ (' '..'!' | '#'..'[' | ']'..'\u{10ffff}' | "\\" ~ escape)* ~ "\"" }
escape = _{ "\"" | "\\" | "/" | "b" | "f" | "n" | "r" | "t" | "u" ~ ASCII_HEX_DIGIT{4} }
number = _{ "-"? ~ ("0" | ASCII_DIGIT+) ~ ("." ~ ASCII_DIGIT+)? ~ (^"e" ~ ("+" | "-")? ~ ASCII_DIGIT+)? }
space = _{ (" " | "\t" | "\r" | "\n")* }
"#]
struct Pest;

fn random_value(random: &mut Random, depth: usize) -> String {
    let (kind, length) = (
        random.below(if depth < 4 { 10 } else { 7 }),
        random.below(8),
    );
    match kind {
        0..=2 => format!("\"{}\"", &"a line of plain text\\n"[random.below(20)..]),
        3 | 4 => random.below(100_000).to_string(),
        5 => format!("-{}.5e{length}", random.below(100)),
        6 => ["true", "false", "null"][length % 3].to_owned(),
        7 => format!(
            "[{}]",
            (0..length)
                .map(|_| random_value(random, depth + 1))
                .collect::<Vec<_>>()
                .join(", ")
        ),
        _ => format!(
            "{{{}}}",
            (0..length)
                .map(|key| format!("\"key{key}\": {}", random_value(random, depth + 1)))
                .collect::<Vec<_>>()
                .join(", ")
        ),
    }
}

/// An array of 10 MB, filled with what `item` gives.
fn document(mut item: impl FnMut() -> String) -> String {
    let mut text = String::from("[");
    while text.len() < 10_000_000 {
        text += &(item() + ",\n");
    }
    text + "null]"
}

fn terminals(text: &str) -> impl Iterator<Item = Option<Terminal>> {
    json::LEXER.tokens(text).map(|(terminal, _)| terminal)
}

/// Takes one value off the front of `tokens`.
fn descend(tokens: &[Terminal]) -> Option<&[Terminal]> {
    use Terminal as T;
    match tokens {
        [
            T::string | T::number | T::True | T::False | T::Null,
            rest @ ..,
        ] => Some(rest),
        [T::LBracket, T::RBracket, rest @ ..] | [T::LBrace, T::RBrace, rest @ ..] => Some(rest),
        [T::LBracket, items @ ..] => {
            let mut items = items;
            loop {
                match descend(items)? {
                    [T::Comma, rest @ ..] => items = rest,
                    [T::RBracket, rest @ ..] => return Some(rest),
                    _ => return None,
                }
            }
        }
        [T::LBrace, members @ ..] => {
            let mut members = members;
            loop {
                let [T::string, T::Colon, value @ ..] = members else {
                    return None;
                };
                match descend(value)? {
                    [T::Comma, rest @ ..] => members = rest,
                    [T::RBrace, rest @ ..] => return Some(rest),
                    _ => return None,
                }
            }
        }
        _ => None,
    }
}

/// Parses one value with the cursor.
fn value(p: &mut Descent<'_, Language>) {
    let start = p.mark();
    let (rule, closer) = match p.peek(0) {
        Some(Terminal::LBrace) => (json::Rule::Object, Some(Terminal::RBrace)),
        Some(Terminal::LBracket) => (json::Rule::Array, Some(Terminal::RBracket)),
        Some(Terminal::string) => (json::Rule::String, None),
        Some(Terminal::number) => (json::Rule::Number, None),
        Some(Terminal::True) => (json::Rule::True, None),
        Some(Terminal::False) => (json::Rule::False, None),
        _ => (json::Rule::Null, None),
    };
    p.bump();
    if let Some(closer) = closer {
        let mut has_more = !p.at(closer);
        while has_more {
            if rule == json::Rule::Object {
                p.expect(Terminal::string);
                p.expect(Terminal::Colon);
            }
            value(p);
            has_more = p.eat(Terminal::Comma);
        }
        p.expect(closer);
    }
    p.close(start, rule);
}

/// The other ways to a tree, beside `parse_spanned` on the same tokens.
fn compare_trees(report: &mut Report, text: &str) {
    let tokens: Vec<Terminal> = terminals(text).flatten().collect();
    let spanned = || {
        tokens
            .iter()
            .enumerate()
            .map(|(at, &terminal)| (terminal, at..at + 1))
    };
    let [whole, asking, by_hand] = report.quickest([
        &|| {
            time(spanned(), |tokens| {
                PARSER
                    .parse_spanned(NonTerminal::value, tokens)
                    .into_result()
                    .unwrap()
            })
        },
        &|| {
            time(spanned(), |tokens| {
                PARSER
                    .parse_with(NonTerminal::value, tokens, |tokens, _| tokens.next())
                    .into_result()
                    .unwrap()
            })
        },
        &|| {
            time(GRAMMAR, |tables| {
                let mut p = tables.descent(spanned());
                value(&mut p);
                p.finish().into_result().unwrap()
            })
        },
    ]);
    report.compare(
        "`parse_with` on JSON, beside `parse_spanned`",
        asking,
        whole,
        Target::AtMost(1.3),
    );
    report.compare(
        "A JSON parser on the cursor, beside the same",
        by_hand,
        whole,
        Target::AtMost(1.25),
    );
}

pub fn run(report: &mut Report) {
    const RECORD: &str = r#"{"id": 1024, "name": "a line of text", "tags": ["x", "y"], "place": {"at": 1.5, "by": null}}"#;
    let mut random = Random::new();
    let values = document(|| random_value(&mut random, 0));
    compare(report, "random values", &values);
    compare_trees(report, &values);
    compare(report, "equal records", &document(|| RECORD.to_owned()));
}

fn compare(report: &mut Report, name: &str, text: &str) {
    let tokens: Vec<Terminal> = terminals(text).flatten().collect();
    let [table, descent, whole, pest] = report.quickest([
        &|| {
            time(&tokens[..], |tokens| {
                PARSER
                    .check(NonTerminal::value, tokens.iter().copied())
                    .unwrap()
            })
        },
        &|| {
            time(&tokens[..], |tokens| {
                assert_eq!(descend(tokens), Some(&[][..]))
            })
        },
        &|| {
            time(text, |text| {
                PARSER.check_text(NonTerminal::value, text).unwrap()
            })
        },
        &|| time(text, |text| Pest::parse(Rule::document, text).unwrap()),
    ]);
    report.compare(
        &format!("`check` on JSON, 10 MB of {name}, beside recursive descent"),
        table,
        descent,
        Target::AtMost(2.0),
    );
    report.compare(
        "The same with lexing, beside pest",
        whole,
        pest,
        Target::AtLeast(3.0),
    );
}
