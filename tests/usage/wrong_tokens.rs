//! Texts that a lexer could easily cut at the wrong place.

use grammar_core::DiagnosticKind::{MisleadingPattern, ShadowedTerminal};
use grammar_core::{Loaded, Options, Tables};

use crate::support::{
    BLOCKS, assert_linear, compile, declared, diagnostics, each_table, parse_text, refusal,
    shift_reduce, spelled, text_errors, texts_of,
};

fn tables(grammar: &str) -> Tables<Loaded> {
    compile(&declared(grammar), shift_reduce())
}

/// The text of each token of the tree, with spaces between.
fn pieces(tables: &Tables<Loaded>, text: &str) -> String {
    let parse = parse_text(tables, text);
    assert_eq!(parse.errors(), [], "{text}");
    let tokens = parse
        .tree()
        .root()
        .top_down()
        .filter(|node| node.terminal().is_some());
    Vec::from_iter(tokens.map(|token| token.text(text))).join("|")
}

#[test]
fn a_keyword_does_not_cut_a_word() {
    const IS: &str = r#"terminals { NAME } e:: name ("is" | "is not" | "!in" | '!') name"#;
    const TYPE: &str =
        r#"terminals { NAME, #[regex("(?i)type|kind", contextual)] kw } s:: kw? name '=' name"#;
    for (grammar, text, wanted) in [
        (IS, "a is nothing", "a|is|nothing"),
        (IS, "a is not b", "a|is not|b"),
        (IS, "a !inside", "a|!|inside"),
        (IS, "a !in b", "a|!in|b"),
        (TYPE, "typeface = b", "typeface|=|b"),
        (TYPE, "type face = b", "type|face|=|b"),
        (TYPE, "kinder = b", "kinder|=|b"),
        (
            r#"terminals { NAME, NUMBER } s:: name "is not" n"#,
            "a is not1",
            "a|is not|1",
        ),
        (
            r#"terminals { #[regex("[a-z][a-z0-9]*")] name, #[regex("[0-9]")] digit } s:: "\\frac" digit digit | name"#,
            r"\frac12",
            r"\frac|1|2",
        ),
        (
            r#"terminals { #[regex("[a-z][a-z0-9]*")] name, NUMBER, #[regex("min|s", after(n))] unit } s:: (n unit)+ | name"#,
            "1min30s",
            "1|min|30|s",
        ),
        (
            r#"terminals { NAME, #[regex("[0-9a-f]{2}", contextual)] byte } s:: '#' byte+ | name"#,
            "#ffaa00",
            "#|ff|aa|00",
        ),
    ] {
        for tables in each_table(grammar) {
            assert_eq!(pieces(&tables, text), wanted);
        }
    }
}

#[test]
fn a_condition_that_cannot_work_is_an_error() {
    let on_a_literal =
        r#"terminals { NAME, #[regex("message", contextual)] "message" } s:: "message" name"#;
    let error = refusal(on_a_literal, shift_reduce());
    assert!(error.kind() == MisleadingPattern && error.help().contains("#[external]"));
    let followed = tables(&on_a_literal.replace("NAME, ", "NAME, #[external] "));
    assert_eq!(pieces(&followed, "message message"), "message|message");

    let without_a_table = r#"terminals { #[regex("a+", contextual)] t } s:: t"#;
    assert_eq!(
        refusal(without_a_table, Options::new().descent(true)).kind(),
        MisleadingPattern
    );
}

#[test]
fn a_keyword_matches_in_any_case_outside_ascii() {
    for (declaration, ignores_case) in [(r#"#[regex("(?i)für")] "für""#, false), ("", true)] {
        let grammar =
            format!(r#"terminals {{ #[regex(r"\w+")] name, {declaration} }} s:: "für" name"#);
        let tables = compile(&grammar, shift_reduce().ignore_case(ignores_case));
        assert_eq!(spelled(&tables, "FÜR FÜRST"), r#""für" name"#);
    }
}

#[test]
fn a_lazy_repetition_in_a_loop_matches_as_in_the_regex_crate() {
    for (pattern, text) in [
        (r"/\*(?:.*?|\n)*\*/", "/* a */ x /* b */"),
        ("(?:.*?)+b", "abb"),
    ] {
        let tables = compile(
            &format!(r#"terminals {{ #[regex(r"{pattern}")] t }} s:: t"#),
            Options::new().allow(MisleadingPattern),
        );
        let (_, span) = tables.lexer().unwrap().tokens(text).next().unwrap();
        assert_eq!(
            span,
            regex::Regex::new(pattern)
                .unwrap()
                .find(text)
                .unwrap()
                .range()
        );
    }
}

#[test]
fn a_block_ends_with_its_last_line_and_a_comment_is_before_its_statement() {
    let text = "a:\n  # about b\n  b\n\n# about c\nc\n";
    for tables in each_table(BLOCKS) {
        let parse = parse_text(&tables, text);
        assert_eq!(texts_of(&parse, "block", text)[1].trim(), "b");
        let statements = parse
            .tree()
            .root()
            .top_down()
            .filter(|node| node.name() == "statement");
        let comments = statements
            .map(|node| String::from_iter(node.trivia_before().map(|(_, span)| &text[span])));
        assert_eq!(Vec::from_iter(comments), ["", "# about b", "# about c"]);
    }
}

#[test]
fn an_unusual_space_in_the_indentation_is_named() {
    for space in ['\u{a0}', '\u{3000}', '\u{b}'] {
        let errors = text_errors(&tables(BLOCKS), &format!("a:\n  b\n{space}{space}c\n"))
            .remove(0)
            .0;
        assert!(
            errors.contains(&format!("U+{:04X}", u32::from(space))),
            "{errors}"
        );
    }
}

#[test]
fn the_line_after_a_bump_has_its_own_indentation() {
    let (tables, text) = (tables(BLOCKS), "a:\n  cat\nraw\nE\n  ls\n");
    let mut tokens = tables.lexer().unwrap().tokens(text);
    tokens.by_ref().take(6).for_each(drop);
    assert_eq!(&text[tokens.bump(6)], "\nraw\nE\n");
    let rest = tokens.map(|(terminal, _)| tables.spelling(terminal.unwrap()));
    assert_eq!(Vec::from_iter(rest), ["name", "newline", "dedent"]);
}

const NESTED_COMMENTS: &str = r#"
    terminals in default, comment { #[trivia] #[push(comment)] "/*" }
    terminals in comment { #[trivia] #[pop] "*/", #[trivia] #[regex(r"[^*/]+|[*/]")] inside }"#;

#[test]
fn a_comment_by_a_mode_ends_no_line() {
    let tables = tables(&format!(
        "{NESTED_COMMENTS} terminals {{ NAME, #[newline] nl }} s:: (name nl)*"
    ));
    assert_eq!(pieces(&tables, "/* a */\nb\n/* c\n */\nd\n"), "b|\n|d|\n");
}

const DIVISIONS: &str = r#"file:: ((name | regex) ++ ('/' | '*') ';')* ;
    terminals { NAME, #[regex(r"/[^/*\r\n][^/\r\n]*/", contextual)] regex }"#;
const COMMENTS: &str = r#"terminals { #[trivia] #[regex(r"/\*(?s:.*?)\*/")] comment }"#;

#[test]
fn trials_of_repairs_share_what_the_lexer_has_scanned() {
    // Growth is linear once the fixed part of the budget is spent, which takes optimised code.
    if !crate::support::is_thorough() {
        return;
    }
    for comments in [COMMENTS, NESTED_COMMENTS] {
        let tables = compile(
            &declared(&format!("{DIVISIONS} {comments}")),
            shift_reduce().max_errors(usize::MAX),
        );
        assert_linear(2000, |lines| {
            assert!(
                !parse_text(&tables, &"/a/*b c;\n".repeat(lines))
                    .errors()
                    .is_empty()
            )
        });
    }
}

#[test]
fn errors_come_in_the_order_of_the_text_with_the_span_of_check_text() {
    let text = "//a*a;//*;/*$";
    let divisions = tables(&format!("{DIVISIONS} {COMMENTS}"));
    let errors = parse_text(&divisions, text).into_tree(text).unwrap_err();
    assert!(errors.len() > 1 && errors.is_sorted_by_key(|error| error.column()));

    let tags =
        tables(r#"terminals { NAME, #[regex("<[a-z]+>", after(name))] tag } s:: name tag? name"#);
    let checked = tags
        .parser()
        .unwrap()
        .check_text(tags.start(), "a $<")
        .unwrap_err();
    assert_eq!(checked.span(), parse_text(&tags, "a $<").errors()[0].span());
}

#[test]
fn a_small_pattern_must_not_lose_where_the_winner_cannot_come() {
    const TERMINALS: &str = r#"terminals { #[regex("[0-9a-f]")] hex, #[regex("[a-z]")] letter }"#;
    let error = refusal(
        &format!("{TERMINALS} v:: '#' hex+ | '=' letter+"),
        shift_reduce(),
    );
    assert!(error.kind() == ShadowedTerminal && error.help().contains("(letter | hex)"));
    assert_eq!(
        pieces(
            &tables(&format!("{TERMINALS} v:: '#' hex+ | '=' (letter | hex)+")),
            "=cat"
        ),
        "=|c|a|t"
    );
}

#[test]
fn a_number_that_ends_in_a_dot_matters_only_before_dots() {
    const FLOAT: &str = r#"terminals { #[regex(r"[0-9]+(\.[0-9]*)?")] n }"#;
    for dots in ["..", "...", "..="] {
        assert_eq!(
            refusal(&format!("{FLOAT} s:: e {dots:?} e ; e:: n"), shift_reduce()).kind(),
            MisleadingPattern
        );
        assert_eq!(
            diagnostics(&format!("{FLOAT} s:: n | {dots:?}"), shift_reduce()),
            []
        );
    }
}

#[test]
fn a_comment_in_a_pattern_hides_its_brackets_and_references() {
    for comment in [
        "a byte in [0, 256)",
        "not (?&digit) but more",
        "(?&unknown)",
    ] {
        let grammar = format!(
            "terminals {{ #[fragment] #[regex(\"[0-9]\")] digit, #[regex(r\"(?x) x # {comment}\n (?&digit)+\")] t }} s:: t"
        );
        assert_eq!(spelled(&tables(&grammar), "x12"), "t");
    }
    let hash = r#"terminals { #[fragment] #[regex("[0-9]")] digit, #[regex("(?x: a )#(?&digit)")] t } s:: t"#;
    assert_eq!(spelled(&tables(hash), "a#1"), "t");
}

#[test]
fn many_patterns_that_are_never_closed_are_within_the_limit() {
    let signs = ["<", "(", "[", "{", "@", "#", "%", "&", "~"];
    let pattern = |(index, sign): (usize, &&str)| {
        format!(
            r#"#[regex(r"[{}][^{index}]*{index}")] t{index},"#,
            regex::escape(sign)
        )
    };
    let patterns: String = signs.iter().enumerate().map(pattern).collect();
    let choices: String = signs
        .iter()
        .enumerate()
        .map(|(index, sign)| format!("t{index} | {sign:?} | "))
        .collect();
    let tables = tables(&format!("terminals {{ {patterns} }} s:: ({choices} ';')*"));
    assert_eq!(
        parse_text(&tables, &signs.concat().repeat(300)).errors(),
        []
    );
}
