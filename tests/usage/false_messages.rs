//! A message says nothing that is false, and a help can be followed.

use grammar_core::Options;

use crate::support::{BLOCKS, compile, declared, each_table, parse_text, refusal, shift_reduce};

/// The first error of `text` as it is shown, which is the same for every table.
fn shown(grammar: &str, text: &str) -> String {
    let all: Vec<String> = each_table(grammar)
        .iter()
        .map(|tables| {
            parse_text(tables, text).errors()[0]
                .display(text)
                .to_string()
        })
        .collect();
    assert!(all.iter().all(|other| *other == all[0]), "{all:#?}");
    all[0].clone()
}

const LINES: &str = r#"
    terminals { #[regex(r"\w+")] name, #[trivia] #[regex(r";[^\r\n]*")] comment, #[newline] newline, #[push(value)] '=' }
    terminals in value { #[regex(r"[^\r\n]+")] value, #[regex(r"\r\n?|\n")] #[pop] newline }
    file:: ('[' name ']' newline | name '=' value? newline)*"#;

#[test]
fn messages_say_what_is_so() {
    const STRING: &str = r##"#[regex(r#""([^"\\]|\\["\\n])*""#)] string"##;
    let strings = format!("terminals {{ {STRING} }} v:: string | '{{' string ':' v '}}'");
    let two_strings =
        format!(r##"terminals {{ {STRING}, #[regex(r#""[a-z]*"b"#)] bytes }} v:: string | bytes"##);
    for (grammar, text, wanted) in [
        (
            strings.as_str(),
            r#"{"path": "C:\dir"}"#,
            "1:13: a string cannot go on with `\\d`",
        ),
        (
            &two_strings,
            r#""C:\dir""#,
            "1:4: a string cannot go on with `\\d`",
        ),
        (
            r#"terminals { #[regex(r"[a-z]+\(")] function } v:: '$' | function ')'"#,
            "$ b",
            "expected the end of the input, but found `b`",
        ),
        (
            r#"terminals { #[regex("[0-9]+|nan")] float } v:: float"#,
            "no",
            "expected float, but found `no`",
        ),
        (
            r#"terminals { NAME } file:: st* ; st:: name ';' | "if" name "then" st* "end""#,
            "if a then\nb;\n",
            "the `if` at 1:1 is never closed",
        ),
        (
            r#"terminals { NAME } s:: id '=' id ';' ; #[describe("a name")] id:: name | "to""#,
            "a = ;",
            "help: insert a name",
        ),
        (
            r#"terminals { NUMBER, #[skip] " " } v:: '=' n"#,
            "=\nb",
            "but found a line break",
        ),
        (
            r#"terminals { NAME, #[regex(r"\n|\z", after(name, ')'))] ';' } s:: (e ';')* ; e:: name | '(' e ')'"#,
            "(a",
            "but found the end of the",
        ),
        (LINES, "a=1\n; note\n\n=2", "4:1: expected name"),
    ] {
        let shown = shown(grammar, text);
        assert!(shown.contains(wanted), "{shown}");
    }
}

#[test]
fn messages_do_not_say_what_is_not_so() {
    let regexes = r#"terminals { NAME, #[regex("/[^/]+/", contextual)] regex } s:: (e ';')* ; e:: (name | regex | '(' e ')') ++ '/'"#;
    for (grammar, text, unwanted) in [
        (
            "terminals { NAME } s:: '{' '[' name ++ ',' ']' '}'",
            "{ [a }, a] }",
            "never closed",
        ),
        (regexes, "/[(]/; a", "never closed"),
        (LINES, "a=1\n; note\n\n=2", " at 2:"),
        (LINES, "a\n]\n", "the end of the line`"),
        (LINES, "a\n]\n", "`]`, the end"),
        (BLOCKS, " $", "help: remove"),
    ] {
        let shown = shown(grammar, text);
        assert!(!shown.contains(unwanted), "{shown}");
    }
}

#[test]
fn the_mark_lies_under_the_error_after_any_character() {
    let grammar = r#"terminals { #[regex(r"[^\x00-\x7f]+")] word } s:: word"#;
    for (before, width) in [
        ("❤️", 2),
        ("👍🏽", 2),
        ("👨‍👩‍👧", 2),
        ("\u{1112}\u{1161}\u{11ab}", 2),
        ("\u{e000}", 1),
    ] {
        let shown = shown(grammar, &format!("{before}$"));
        assert_eq!(
            shown.lines().nth(2).unwrap(),
            format!("  | {}^", " ".repeat(width))
        );
    }
    assert!(!shown("s:: 'a'", "\u{e000}").contains("invisible"));
}

#[test]
fn the_cursor_words_a_missing_rule_as_the_ready_parser_does() {
    let grammar = r##"terminals { NAME, #[error("this string is never closed")] #[regex("'.*")] open } v:: name | '[' v ']'"##;
    let tables = compile(&declared(grammar), Options::new().descent(true));
    for (text, wanted, opener) in [
        ("'a", "this string is never closed", None),
        ("$", "expected `v`, but found `$`", None),
        ("[", "never closed", Some(0..1)),
    ] {
        let mut p = tables.descent_text(text);
        p.eat(tables.terminal_for_literal("[").unwrap());
        p.missing(tables.start());
        let error = p.into_errors(text).remove(0);
        assert!(
            error.message().ends_with(wanted) && !error.message().contains("found this"),
            "{error}"
        );
        assert_eq!(error.opened_at(), opener);
    }
}

#[test]
fn the_help_for_a_pattern_names_the_cause() {
    let cases = refusal(
        "terminals { NAME } s:: name ('m' | 'M')",
        shift_reduce().ignore_case(true),
    );
    assert!(cases.help().contains("`ignore_case`"));
    let bytes = refusal(
        r#"terminals { #[regex(r"(?-u)[\x80-\xff]+")] t } s:: t"#,
        shift_reduce(),
    );
    assert!(bytes.help().contains("must be a `&str`"));
}
