//! Damaged programs: a help works when it is followed, and a later error does not change it.

use std::ops::Range;

use grammar_core::{Grammar, Loaded, Options, SyntaxError, Tables};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};

use crate::generate::run;

const BRACES: &str = r#"
    terminals { #[regex("[a-z]+")] name, #[regex("[0-9]+")] number, #[trivia] #[regex("//.*")] comment }
    precedence { left '+'; left '*'; }
    file:: statement*
    statement:: "let" name '=' e ';' | "while" e '{' statement* '}' | "print" e ++ ',' ';'
    e:: e '+' e | e '*' e | '(' e ')' | '[' e ** ',' ']' | name | number"#;
const STATEMENTS: [&str; 6] = [
    "let a = 1 ;",
    "let b = ( a + 2 ) * c ;",
    "print a , [ 1 , b ] ;",
    "while a { print a ; }",
    "print [ ] ;",
    "while ( b ) { let c = b * b ; print c ; }",
];

const BLOCKS: &str = r##"
    terminals {
        #[regex("[a-z]+")] name, #[regex("[0-9]+")] number, #[trivia] #[regex("#.*")] comment,
        #[newline(brackets('(', ')'))] newline, #[indent] indent, #[dedent] dedent,
    }
    file:: statement*
    statement:: "let" name '=' e newline | "while" e ':' newline indent statement+ dedent
    e:: (name | number | '(' e ')') ++ '+'"##;
const LINES: [&str; 4] = [
    "let a = 1",
    "let b = ( a + 2 ) + c # note",
    "while a :\n\tlet a = b",
    "# note\nlet c = 2",
];

const STRAYS: [&str; 12] = ["", "", "", ";", "(", ")", "=", "let", "x", "7", "$", ","];

fn all_tables(grammar: &str) -> Vec<Tables<Loaded>> {
    let options = [
        Options::new().predictive(true),
        Options::new().shift_reduce(true),
        Options::new().generalized(true),
    ];
    options
        .map(|options| {
            grammar
                .parse::<Grammar>()
                .unwrap()
                .compile(options)
                .unwrap()
        })
        .into()
}

/// A word, what comes in its place, and whether it stays after that.
type Damage = (Index, &'static str, bool);

fn damage() -> impl Strategy<Value = Damage> {
    (any::<Index>(), select(&STRAYS[..]), any::<bool>())
}

fn damaged(statement: &str, (place, stray, keeps): Damage) -> String {
    let mut words: Vec<&str> = statement.split(' ').collect();
    let at = place.index(words.len());
    words.splice(at..at + usize::from(!keeps), [stray]);
    words.join(" ")
}

fn errors(tables: &Tables<Loaded>, text: &str) -> Vec<SyntaxError<Loaded>> {
    tables
        .parser()
        .unwrap()
        .parse_text(tables.start(), text)
        .into_parts()
        .1
}

/// What a person would type for the words of a help, such as "name, `;`".
fn typed(words: &str) -> String {
    let typed = |(index, piece): (usize, &str)| match index % 2 {
        0 => piece
            .replace(',', " ")
            .replace("name", "z")
            .replace("number", "0")
            .replace("a line break", "\n"),
        _ => format!(" {piece} "),
    };
    format!(
        " {} ",
        words.split('`').enumerate().map(typed).collect::<String>()
    )
}

/// What `help` says to put at `span` of `text`. It is `None` if the help leaves some of that out.
fn replacement(help: &str, text: &str, span: Range<usize>) -> Option<String> {
    let (verb, rest) = help.split_once(' ')?;
    Some(match verb {
        _ if help.ends_with(" more") => return None,
        "insert" => typed(rest),
        "remove" => String::from(" "),
        "replace" => typed(rest.rsplit_once(" with ")?.1),
        "swap" => Vec::from_iter(text[span].split_whitespace().rev()).join(" "),
        _ => panic!("{help}"),
    })
}

#[test]
fn a_text_parses_past_an_error_once_its_help_is_followed() {
    for (grammar, statements) in [(BRACES, &STATEMENTS[..]), (BLOCKS, &LINES)] {
        let all = all_tables(grammar);
        let program = vec(
            (select(statements), prop::option::weighted(0.5, damage())),
            1..4,
        );
        run(4000, 1200, (program, 0..all.len()), |(program, table)| {
            let line = |&(statement, damage): &(&str, Option<Damage>)| {
                damage.map_or(statement.to_owned(), |damage| damaged(statement, damage)) + "\n"
            };
            let (tables, text) = (&all[table], program.iter().map(line).collect::<String>());
            let Some(error) = errors(tables, &text).into_iter().next() else {
                return false;
            };
            let span = error.help_span();
            let Some(mut new) = error
                .help()
                .and_then(|help| replacement(help, &text, span.clone()))
            else {
                return false;
            };
            if span.start == 0 || text[..span.start].ends_with(['\n', '\t']) || new.contains('\n') {
                new =
                    new.trim_matches(' ').to_owned() + if new.trim().is_empty() { "" } else { " " };
            }
            let rest = if new.is_empty() || new == "\n" {
                text[span.end..].trim_start_matches(' ')
            } else {
                &text[span.end..]
            };
            let mended = format!("{}{new}{rest}", &text[..span.start]);
            if let Err(next) = tables.parser().unwrap().check_text(tables.start(), &mended) {
                let [old, new] = [(&text, &error), (&mended, &next)].map(|(text, error)| {
                    text[error.span().start..]
                        .trim_start_matches(' ')
                        .trim_end()
                        .len()
                });
                assert!(
                    new < old || old == 0 && next.found() != error.found(),
                    "{}\n{mended}\n{next}",
                    error.display(&text)
                );
            }
            true
        });
    }
}

#[test]
fn an_error_three_statements_later_does_not_change_a_repair() {
    let all = all_tables(BRACES);
    let parts = (vec(select(&STATEMENTS[..]), 6), damage(), damage());
    run(
        6000,
        3000,
        (parts, select(&[" ", "\n"][..]), 0..all.len()),
        |((statements, first, second), separator, table)| {
            let mut lines: Vec<String> = statements
                .iter()
                .map(|&statement| statement.to_owned())
                .collect();
            lines[0] = damaged(statements[0], first);
            let alone = errors(&all[table], &lines.join(separator));
            // That a closing brace is lost shows only at the end of the text.
            if alone.is_empty()
                || lines[0].matches('}').count() < statements[0].matches('}').count()
                || alone
                    .iter()
                    .any(|error| error.span().start > lines[0].len() + 1)
            {
                return false;
            }
            lines[4] = damaged(statements[4], second);
            let text = lines.join(separator);
            let both = errors(&all[table], &text);
            assert!(both.starts_with(&alone), "{text}\n{:?}", both[0].help());
            true
        },
    );
}
