//! A search filter, from text to an enum of the program's own in one call.
//!
//! `cargo run --example filter -- 'status:open (author:"a b" or -label:bug) stars:10..50'`

use std::ops::Range;
use std::process::ExitCode;
use std::str::FromStr;

use grammar_core::ErrorAt;

#[derive(Debug, PartialEq)]
enum Filter {
    Or(Box<Filter>, Box<Filter>),
    And(Box<Filter>, Box<Filter>),
    Not(Box<Filter>),
    /// A test that has an error.
    Invalid(Range<usize>),
    /// The span lets a later check, such as one for unknown fields, point into the query.
    Test {
        field: String,
        relation: Relation,
        value: Value,
        span: Range<usize>,
    },
}

#[derive(Debug, PartialEq)]
enum Relation {
    Is,
    Less,
    AtMost,
    Greater,
    AtLeast,
}

#[derive(Debug, PartialEq)]
enum Value {
    Text(String),
    Number(u32),
    Between(u32, u32),
    Date(Date),
}

grammar_macro::grammar! {
    #[grammar(shift_reduce)]
    mod query {
        terminals {
            #[regex(r"[a-zA-Z_][\w-]*")] #[describe("a word")] word,
            #[regex(r#""([^"\\]|\\.)*""#)] #[describe("a string")] string,
            #[regex("[0-9]+")] #[describe("a number")] #[value(u32)] number,
            #[regex("[0-9]+-[0-9]+-[0-9]+")] #[describe("a date")] #[value(Date)] date,
        }

        #[value(Filter)]
        filter:: filter "or" all => { Filter::Or(Box::new(filter), Box::new(all)) }
               | all

        // Two tests side by side mean `and`.
        #[value(Filter)]
        all:: all "and"? test => { Filter::And(Box::new(all), Box::new(test)) }
            | test

        #[value(Filter)] #[recover(Filter::Invalid(span))]
        test:: word relation value => { Filter::Test { field: word.to_owned(), relation, value, span } }
             | '-' test            => { Filter::Not(Box::new(test)) }
             | '(' filter ')'

        #[value(Relation)]
        relation:: ':'  => { Relation::Is }
                 | '<'  => { Relation::Less }
                 | "<=" => { Relation::AtMost }
                 | '>'  => { Relation::Greater }
                 | ">=" => { Relation::AtLeast }

        #[value(Value)]
        #[describe("a value")]
        value:: word                         => { Value::Text(word.to_owned()) }
              | string                       => { Value::Text(unescape(string)?) }
              | number                       => { Value::Number(number) }
              | low@number ".." high@number  => { Value::Between(low, high) }
              | date                         => { Value::Date(date) }
    }
}

#[derive(Debug, PartialEq)]
struct Date {
    year: u32,
    month: u32,
    day: u32,
}

impl FromStr for Date {
    type Err = String;

    fn from_str(text: &str) -> Result<Date, String> {
        let invalid = || format!("there is no date {text}");
        let numbers: Result<Vec<u32>, _> = text.split('-').map(str::parse).collect();
        let Ok(&[year, month, day]) = numbers.as_deref() else {
            return Err(invalid());
        };
        let days = match month {
            2 if year % 4 == 0 && (year % 100 != 0 || year % 400 == 0) => 29,
            2 => 28,
            4 | 6 | 9 | 11 => 30,
            1..=12 => 31,
            _ => 0,
        };
        (1..=days)
            .contains(&day)
            .then_some(Date { year, month, day })
            .ok_or_else(invalid)
    }
}

/// The contents of a string in quotes.
fn unescape(quoted: &str) -> Result<String, ErrorAt> {
    let mut text = String::new();
    let mut rest = &quoted[1..quoted.len() - 1];
    while let Some(backslash) = rest.find('\\') {
        let sign = rest[backslash + 1..].chars().next().unwrap_or_default();
        let escape = &rest[backslash..backslash + 1 + sign.len_utf8()];
        text += &rest[..backslash];
        text.push(match sign {
            'n' => '\n',
            't' => '\t',
            '"' | '\\' => sign,
            // A slice of the input tells the place of the error.
            _ => {
                return Err(ErrorAt::new(escape, format!("`{escape}` is not an escape"))
                    .help(r"write `\\` for a backslash"));
            }
        });
        rest = &rest[backslash + escape.len()..];
    }
    Ok(text + rest)
}

const SAMPLE: &str =
    r#"status:open and (author:"a b" or -label:bug) created>=2024-01-05 stars:10..50"#;

fn main() -> ExitCode {
    let text: String = std::env::args().nth(1).unwrap_or_else(|| SAMPLE.to_owned());
    let (filter, errors) = query::Values::recover_filter(&text);
    if let Some(filter) = filter {
        println!("{filter:#?}");
    }
    for error in &errors {
        eprintln!("{error}");
    }
    ExitCode::from(u8::from(!errors.is_empty()))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn shape(filter: &Filter) -> String {
        match filter {
            Filter::Or(left, right) => format!("({} or {})", shape(left), shape(right)),
            Filter::And(left, right) => format!("({} and {})", shape(left), shape(right)),
            Filter::Not(inner) => format!("-{}", shape(inner)),
            Filter::Test { field, .. } => field.clone(),
            Filter::Invalid(span) => format!("{span:?}"),
        }
    }

    fn messages(text: &str) -> Vec<(String, &str)> {
        let errors = query::Values::parse_filter(text).unwrap_err();
        errors
            .iter()
            .map(|error| (error.message().to_owned(), &text[error.span()]))
            .collect()
    }

    #[test]
    fn tests_side_by_side_are_joined_by_and() {
        let parsed = |text: &str| shape(&query::Values::parse_filter(text).unwrap());
        assert_eq!(
            parsed(SAMPLE),
            "(((status and (author or -label)) and created) and stars)"
        );
        assert_eq!(parsed("a:1 or b:2 -c:3"), "(a or (b and -c))");
    }

    #[test]
    fn a_test_has_its_value_and_its_span() {
        let cases = [
            (
                r#" a:"x\"\n" "#,
                Relation::Is,
                Value::Text(String::from("x\"\n")),
            ),
            (" a:10..50 ", Relation::Is, Value::Between(10, 50)),
            (
                " a>=2024-02-29 ",
                Relation::AtLeast,
                Value::Date(Date {
                    year: 2024,
                    month: 2,
                    day: 29,
                }),
            ),
        ];
        for (text, relation, value) in cases {
            let expected = Filter::Test {
                field: String::from("a"),
                relation,
                value,
                span: 1..text.len() - 1,
            };
            assert_eq!(query::Values::parse_filter(text).unwrap(), expected);
        }
    }

    #[test]
    fn one_call_reports_every_bad_value() {
        assert_eq!(
            messages(r#"a>2023-02-29 b:99999999999 c:"\q""#),
            [
                (String::from("there is no date 2023-02-29"), "2023-02-29"),
                (
                    String::from("number too large to fit in target type"),
                    "99999999999"
                ),
                (String::from(r"`\q` is not an escape"), r"\q"),
            ]
        );
    }

    #[test]
    fn a_bad_test_leaves_the_good_ones() {
        for (text, wanted) in [
            (r#"a:1 b:"\q" or c:3"#, "((a and 4..10) or c)"),
            ("a:1 (b: ) -c:3", "((a and 5..7) and -c)"),
        ] {
            let (filter, errors) = query::Values::recover_filter(text);
            assert_eq!(
                (shape(&filter.unwrap()).as_str(), errors.len()),
                (wanted, 1)
            );
        }
    }

    #[test]
    fn a_syntax_error_says_what_was_expected() {
        assert_eq!(messages("a: )")[0].0, "expected a value, but found `)`");
    }

    #[test]
    fn a_deep_query_is_refused() {
        let text = format!("{}a:1", "-".repeat(100_000));
        assert_eq!(
            messages(&text)[0].0,
            "this is nested too deeply: the limit is 1000 levels"
        );
    }
}
