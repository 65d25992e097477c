//! The repairs of a text that is being typed, with every table.

use crate::support::{each_table, parse_text, texts_of};

/// The helps for `text`, which are the same for every table.
fn helps(grammar: &str, text: &str) -> Vec<Option<String>> {
    let helps = |tables| {
        Vec::from_iter(
            parse_text(tables, text)
                .errors()
                .iter()
                .map(|error| error.help().map(String::from)),
        )
    };
    let tables = each_table(grammar);
    let all: Vec<Vec<Option<String>>> = tables.iter().map(helps).collect();
    assert!(all.iter().all(|other| *other == all[0]), "{all:?}");
    all[0].clone()
}

#[test]
fn a_misspelt_keyword_is_named() {
    for typed in ["retrun", "retur", "returnn", "retarn", "Return", "RETURN"] {
        let grammar =
            r#"terminals { #[regex("[a-zA-Z]+")] name } s:: ("return" name ';' | name ';')*"#;
        assert_eq!(
            helps(grammar, &format!("{typed} w;")),
            [Some(format!("replace `{typed}` with `return`"))]
        );
    }
}

#[test]
fn a_half_typed_line_leaves_the_next_intact() {
    for (grammar, text) in [
        (
            r#"terminals { NAME } file:: s* ; s:: "let" name '=' e ';' | e '=' e ';' ; e:: name | e '.' name"#,
            "p.\nlet y = z;",
        ),
        (
            "terminals { NAME, NUMBER } file:: s* ; s:: name ++ '.' name '=' n ';'",
            "string\nbool done = 2;",
        ),
    ] {
        for tables in each_table(grammar) {
            let parse = parse_text(&tables, text);
            assert_eq!(parse.errors().len(), 1);
            assert_eq!(
                texts_of(&parse, "s", text).last().copied(),
                text.lines().last()
            );
        }
    }
}

#[test]
fn a_missing_quote_is_one_error() {
    let text = format!("a = \"one;\n{}", "b = \"two\";\n".repeat(100));
    for tables in each_table(
        r##"terminals { NAME, #[regex(r#""[^"]*""#)] string } file:: (name '=' string ';')*"##,
    ) {
        let parse = parse_text(&tables, &text);
        assert_eq!(
            Vec::from_iter(parse.errors().iter().map(|error| error.span().start)),
            [4]
        );
    }
}

#[test]
fn a_later_error_does_not_change_a_repair() {
    let grammar = "terminals { NAME } precedence { left '+'; } file:: stmt* ; stmt:: e ';' ; e:: name | e '+' e | '(' e ')' | '{' stmt* '}'";
    let (alone, both) = (
        helps(grammar, "(a + ; b; c;"),
        helps(grammar, "(a + ; b; c; d d;"),
    );
    assert_eq!((both.len(), &both[..1]), (2, &alone[..]));
}

#[test]
fn two_small_repairs_beat_one_that_closes_a_bracket_early() {
    let text = "[ put d = . put e = 5 .";
    for tables in each_table(
        r#"terminals { NAME, NUMBER } all:: step* ; step:: "put" name '=' n '.' | '[' step* ']'"#,
    ) {
        let parse = parse_text(&tables, text);
        assert_eq!(
            (parse.errors().len(), parse.tree().root().children().len()),
            (2, 1)
        );
    }
}

#[test]
fn a_replacement_is_named_only_if_it_stands_out() {
    let grammar = r#"terminals { NAME, NUMBER } precedence { nonassoc '<' "=="; left '+' '*'; }
        file:: ("if" e '{' '}' | "let" name '=' e ';' | e ';')* ; e:: name | n | e '<' e | e "==" e | e '+' e | e '*' e"#;
    assert_eq!(
        helps(grammar, "if x = 1 {}"),
        [Some(String::from("replace `=` with `==`"))]
    );
    assert_eq!(helps(grammar, "let y = 1 @ 2;"), [None]);
    assert_eq!(helps(grammar, "a < b < c;"), [None]);
    for tables in each_table(grammar) {
        assert!(
            parse_text(&tables, "a < b < c;").errors()[0]
                .to_string()
                .contains("cannot be chained")
        );
    }
}

#[test]
fn a_missing_end_tag_is_named() {
    let grammar = r#"
        #[start] terminals in text { #[regex("[^{]+")] text, #[push(default)] "{%" }
        terminals { NAME, #[pop] "%}" }
        file:: part*
        part:: text | "{%" "if" name "%}" part* "{%" "endif" "%}" | "{%" "for" name "%}" part* "{%" "endfor" "%}""#;
    let tables = crate::support::compile(
        &crate::support::declared(grammar),
        grammar_core::Options::new().generalized(true),
    );
    for text in [
        "{% for a %}{% if b %}x{% endfor %}",
        "{% for a %}{% if b %}{% endfor %}",
    ] {
        let parse = parse_text(&tables, text);
        let help = parse.errors()[0].help().unwrap();
        assert!(
            parse.errors().len() == 1 && help.contains("`endif`") && !help.contains("`if`"),
            "{help}"
        );
    }
}
