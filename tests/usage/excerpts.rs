//! `SyntaxError::display`.

use grammar_core::Options;

use crate::support::compile;

/// The lines of the first error in a list of words and strings, with commas between.
fn lines(text: &str) -> Vec<String> {
    let grammar = r#"terminals { #[regex(r"\w+")] word, #[regex("'[^']*'")] string } s:: '[' word ++ ',' ']' string?"#;
    let tables = compile(grammar, Options::new().shift_reduce(true));
    let parse = tables.parser().unwrap().parse_text(tables.start(), text);
    parse.errors()[0]
        .display(text)
        .to_string()
        .split('\n')
        .map(String::from)
        .collect()
}

#[test]
fn the_marks_line_up_under_tabs_and_wide_characters() {
    let expected = [
        "2:9: expected `,` or `]`, but found word `語x`",
        "2 | \t日本, e\u{301} 語x]",
        "  | \t        ^^^",
        "  = help: insert `,`",
    ];
    assert_eq!(lines("[\n\t日本, e\u{301} 語x]"), expected);
}

#[test]
fn crlf_and_a_byte_order_mark_change_nothing() {
    for text in ["[a b]\n", "[a,\nb\n", "[a,\n b c\n]"] {
        assert_eq!(
            lines(&format!("\u{feff}{}", text.replace('\n', "\r\n"))),
            lines(text)
        );
    }
}

#[test]
fn an_error_at_the_end_is_after_the_last_token() {
    assert_eq!(lines("[a\n\n")[1..3], ["1 | [a", "  |   ^"]);
    assert!(lines("")[0].starts_with("1:1: "));
}

#[test]
fn a_span_over_several_lines_is_marked_on_its_first() {
    assert_eq!(lines("[a 'b\nc']")[1..3], ["1 | [a 'b", "  |    ^^"]);
}

#[test]
fn a_long_line_is_clipped() {
    let shown = lines(&format!("[{0} b c,{0} z]", "é,".repeat(5000)));
    assert!(shown[0].starts_with("1:10005: "));
    assert!(
        shown[1].starts_with("1 | …") && shown[1].ends_with('…') && shown[1].chars().count() < 170
    );
    assert_eq!(shown[1].chars().nth(shown[2].len() - 1), Some('c'));
}

#[test]
fn a_repair_in_another_place_says_where() {
    assert_eq!(lines("[a\nb]")[3], "  = help: insert `,` at 1:3");
}

#[test]
fn the_wrong_text_gives_no_panic() {
    let tables = compile("s:: 'a' 'b'", Options::new().lexer(true).predictive(true));
    let error = tables
        .parser()
        .unwrap()
        .check_text(tables.start(), "a  a")
        .unwrap_err();
    for other in ["", "éé"] {
        assert!(error.display(other).to_string().starts_with("1:"));
    }
}
