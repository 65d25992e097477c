//! Syntax errors that an application can show to the people who type its input.

use grammar_core::{Loaded, Options, Tables};

use crate::support::{all_tables, assert_linear, compile};

const ASSIGNMENTS: &str = r##"
    terminals { #[regex("[a-z]+")] name, #[regex(r#""[^"\n]*""#)] string }
    file:: (name '=' value ';' | "table" name ';' | "order" name ';')*
    value:: name | string | '(' value* ')' | '[' value* ']'"##;

fn tables(grammar: &str) -> Tables<Loaded> {
    compile(
        grammar,
        Options::new()
            .shift_reduce(true)
            .lexer(true)
            .max_errors(usize::MAX),
    )
}

/// The message and the help of the one error in `text`. Every way to parse it gives that message.
fn only_error(grammar: &str, text: &str) -> (String, Option<String>) {
    let results = all_tables().map(|options| {
        let tables = compile(grammar, options.lexer(true));
        let (parser, start) = (tables.parser().unwrap(), tables.start());
        let errors = parser.parse_text(start, text).into_tree(text).unwrap_err();
        assert_eq!(errors.len(), 1, "{errors}");
        assert!(!errors.to_string().contains("token") && !errors.to_string().contains("terminal"));

        let from_text = parser.parse_text(start, text).into_result().unwrap_err();
        assert_eq!(
            (from_text.to_string().as_str(), from_text.help()),
            (errors[0].message(), errors[0].help())
        );
        let from_tokens = parser.parse_spanned(start, tables.lexer().unwrap().tokens(text));
        assert_eq!(
            from_tokens.into_tree(text).unwrap_err().to_string(),
            errors.to_string()
        );
        let found = |message: &str| message.rsplit("but found").next().unwrap().to_owned();
        let checked = parser.check_text(start, text).unwrap_err();
        assert_eq!(found(&checked.to_string()), found(errors[0].message()));
        (
            errors[0].message().to_owned(),
            errors[0].help().map(String::from),
        )
    });
    results[1].clone()
}

#[test]
fn a_message_quotes_what_it_found() {
    let long = "$".repeat(500);
    let cut = format!("`{}…`", "$".repeat(32));
    for (text, found, removed) in [
        ("a = b $;", "`$`", "`$`"),
        ("a = b c;", "name `c`", "`c`"),
        (
            "a = b \u{200b};",
            "the invisible character U+200B",
            "the invisible character U+200B",
        ),
        (
            "a = b $\u{1b}\u{202e};",
            "`$\u{fffd}\u{fffd}`",
            "`$\u{fffd}\u{fffd}`",
        ),
        (&format!("a = b {long};"), &cut, &cut),
    ] {
        let wanted = (
            format!("expected `;`, but found {found}"),
            Some(format!("remove {removed}")),
        );
        assert_eq!(only_error(ASSIGNMENTS, text), wanted);
    }
    let spaces = r#"terminals { #[skip] ' ' } s:: 'a' 'b'"#;
    assert_eq!(
        only_error(spaces, "a\rb").0,
        "expected `b`, but found a carriage return"
    );
}

#[test]
fn a_string_without_its_end_is_said_to_be_unfinished() {
    let wanted = (
        String::from("a string begins here and is not finished"),
        None,
    );
    let grammar = r##"terminals { #[regex("[a-z]+")] name, #[regex(r#""[^"\n]*""#)] string } s:: name '=' string ';'"##;
    assert_eq!(only_error(grammar, "a = \"big world;"), wanted);
    let two_kinds = r#"terminals { #[regex("'a'")] one, #[regex("'b'")] other } s:: one | other"#;
    assert!(only_error(two_kinds, "'").0.ends_with("but found `'`"));
}

#[test]
fn a_keyword_in_place_of_a_name_is_called_a_keyword() {
    let (message, _) = only_error(ASSIGNMENTS, "table order;");
    assert_eq!(
        message,
        "expected name, but found `order`, which is a keyword"
    );
    assert!(
        !only_error(ASSIGNMENTS, "a = b order;")
            .0
            .contains("keyword")
    );
}

#[test]
fn a_bracket_that_is_never_closed_is_pointed_at() {
    let text = format!("a = [];\nb = (c{};\nd = (e);", "\n[f]".repeat(40));
    let (message, _) = only_error(ASSIGNMENTS, &text);
    assert!(
        message.ends_with("but found `;`; the `(` at 2:5 is never closed"),
        "{message}"
    );
    assert!(
        only_error(ASSIGNMENTS, "a = [b (c];")
            .0
            .ends_with("the `(` at 1:8 is never closed")
    );
    assert!(
        !only_error(ASSIGNMENTS, "a = (b = c);")
            .0
            .contains("never closed")
    );

    let tables = tables(ASSIGNMENTS);
    assert_linear(200, |count| {
        let text = "a = (b;\nc = d;\n".repeat(count);
        let parse = tables.parser().unwrap().parse_text(tables.start(), &text);
        let openers = parse
            .errors()
            .iter()
            .map(|error| error.opened_at().unwrap().start);
        assert!(openers.eq((0..count).map(|line| 15 * line + 4)));
    });
}

#[test]
fn the_errors_of_the_cursor_quote_the_text_that_they_are_shown_in() {
    let tables = compile("s:: '(' 'x' ')'", Options::new().descent(true).lexer(true));
    let shown = |text: &str| {
        let mut p = tables.descent(tables.lexer().unwrap().tokens(text));
        let start = p.mark();
        for &terminal in &tables.terminals()[..3] {
            p.expect(terminal);
        }
        p.close(start, tables.rules()[0]);
        p.finish().errors()[0].display(text).to_string()
    };
    assert!(shown("(x) $").starts_with("1:5: expected the end of the input, but found `$`\n"));
    assert!(shown("(x").contains("the `(` at 1:1 is never closed\n"));
}

#[test]
fn expected_literals_are_shown_once_and_as_they_are_typed() {
    let twice = r#"terminals { #[describe("`;`")] #[regex("!")] other } s:: 'a' (';' | other)"#;
    assert!(only_error(twice, "a").0.starts_with("expected `;`, but"));
    let escapes = r#"s:: 'a' ("\"\"" | "\\n" | '\n')"#;
    assert!(
        only_error(escapes, "a")
            .0
            .starts_with(r#"expected `""`, `\n` or a line break, but"#)
    );
}

#[test]
fn a_line_is_shown_alone_and_as_plain_text() {
    let tables = tables(ASSIGNMENTS);
    let shown = |text: &str| {
        let checked = tables.parser().unwrap().check_text(tables.start(), text);
        checked.unwrap_err().display(text).to_string()
    };
    assert!(shown("a=b;\ra=b;\ra b;\ra=b;").ends_with("\n3 | a b;\n  |   ^"));
    assert!(shown("a=b;\ra=b;\ra b;").starts_with("3:3: "));
    assert!(shown("a=\"\u{202e}\u{2028}\" b").contains("| a=\"\u{fffd}\u{fffd}\" b\n"));
}

#[test]
fn many_errors_get_their_lines_in_linear_time() {
    let tables = tables(ASSIGNMENTS);
    for separator in ["\n", " "] {
        assert_linear(500, |count| {
            let text = format!("a = b $; c = d;{separator}").repeat(count);
            let parse = tables.parser().unwrap().parse_text(tables.start(), &text);
            assert_eq!(parse.into_tree(&text).unwrap_err().len(), count);
        });
    }
}
