//! The ready parser on the JSON example's decision table, beside hard-coded recursive descent and
//! pest.

#[path = "../../examples/json/syntax.rs"]
mod syntax;

use pest::Parser;
use syntax::Lexer;
use syntax::json::{NonTerminal, PARSER, Terminal};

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

pub fn run(report: &mut Report) {
    const RECORD: &str = r#"{"id": 1024, "name": "a line of text", "tags": ["x", "y"], "place": {"at": 1.5, "by": null}}"#;
    let mut random = Random::new();
    compare(
        report,
        "random values",
        &document(|| random_value(&mut random, 0)),
    );
    compare(report, "equal records", &document(|| RECORD.to_owned()));
}

fn compare(report: &mut Report, name: &str, text: &str) {
    let tokens: Vec<Terminal> = Lexer::new(text).flatten().collect();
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
            time(Lexer::new(text), |lexer| {
                PARSER.check(NonTerminal::value, lexer).unwrap()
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
