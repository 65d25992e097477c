//! What can come at the cursor.

use grammar_core::{Loaded, Tables};

use crate::support::{BLOCKS, assert_linear, each_table};

const QUERIES: &str = r##"
    terminals { NAME, #[regex("'[^']*'")] string, #[trivia] #[regex("--.*")] #[regex(r"/\*(?s:.*?)\*/")] comment }
    file:: (query ';')*
    query:: "select" column ++ ',' "from" table ("where" column '=' string)?
    column:: name ; table:: name"##;

/// The text that would be replaced, the terminals and the rules, where `text` has a `|`.
fn suggested(tables: &Tables<Loaded>, text: &str) -> String {
    let (offset, text) = (text.find('|').unwrap(), text.replace('|', ""));
    let found = tables
        .parser()
        .unwrap()
        .suggest(tables.start(), &text, offset);
    let terminals = Vec::from_iter(found.terminals().map(|terminal| {
        tables
            .literal(terminal)
            .unwrap_or(tables.spelling(terminal))
    }));
    let rules = Vec::from_iter(
        found
            .rules()
            .map(|rule| tables.nonterminal(rule).name().to_owned()),
    );
    format!(
        "[{}] {}; {}",
        &text[found.span()],
        terminals.join(" "),
        rules.join(" ")
    )
}

#[test]
fn each_table_tells_the_terminals_and_the_rules() {
    let templates = r#"#[start] terminals in text { #[regex("[^{]+")] text, #[push(default)] "{{" }
        terminals { NAME, #[pop] "}}" } s:: (text | "{{" name ++ '.' "}}")*"#;
    let regexes =
        r#"terminals { NAME, #[regex("/[^/]+/", contextual)] regex } s:: (name | regex) ++ '/'"#;
    for (grammar, text, wanted) in [
        (QUERIES, "|", "[] select; file query"),
        (QUERIES, "select |", "[] name; column"),
        (QUERIES, "select a from us|ers", "[users] name; table"),
        (QUERIES, "select a fr|", "[fr] , from; "),
        (QUERIES, "select a from b |;", "[] ; where; "),
        (
            QUERIES,
            "select from $ b; select a from |",
            "[] name; table",
        ),
        (QUERIES, "select -- a |", "[] ; "),
        (QUERIES, "select /* | */", "[] ; "),
        (QUERIES, "select /* a */|", "[] name; column"),
        (templates, "a {{ b |", "[] }} .; "),
        (regexes, "/a/ / |", "[] name regex; "),
        (BLOCKS, "a:\n  b\n  |", "[] name dedent; statement call"),
        (BLOCKS, "a:\n  c|", "[c] name; block statement call"),
        (BLOCKS, "a |", "[] newline : (; "),
    ] {
        for tables in each_table(grammar) {
            assert_eq!(suggested(&tables, text), wanted, "{text:?}");
        }
    }
}

#[test]
fn no_offset_panics_and_no_number_of_errors_empties_the_answer() {
    for tables in each_table(QUERIES) {
        let (parser, text) = (
            tables.parser().unwrap(),
            "\u{feff}select é, '😀' /* \r\n $ from",
        );
        for offset in (0..text.len() + 2).chain([usize::MAX]) {
            assert!(
                text.get(parser.suggest(tables.start(), text, offset).span())
                    .is_some()
            );
        }
        assert_linear(200, |count| {
            let text = "select a b from c;\n".repeat(count) + "select a from |";
            assert_eq!(suggested(&tables, &text), "[] name; table");
        });
    }
}

#[test]
fn the_text_after_the_cursor_is_not_read() {
    use grammar_core::__private::STEPS;
    for tables in each_table(QUERIES) {
        let [short, long] = [1, 10_000].map(|count| {
            STEPS.set(0);
            suggested(
                &tables,
                &format!("select |a from b;{}", " select a from b;".repeat(count)),
            );
            STEPS.get()
        });
        assert_eq!(short, long);
    }
}
