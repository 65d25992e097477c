//! `#[newline]`, `#[indent]` and `#[dedent]`.

use grammar_core::{Loaded, Options, Tables};

use crate::support::{all_tables, assert_linear, compile, numbered, spelled, text_errors};

const BLOCKS: &str = r##"
    terminals {
        #[regex("[a-z]+")] w,
        #[trivia] #[regex(r"#[^\r\n]*|/\*(?s:.*?)\*/")] comment,
        #[newline(brackets('(', ')'))] nl, #[indent] in, #[dedent] out,
    }
    block:: line* ; line:: e nl | "if" e ':' nl in line+ out ; e:: w ('(' e* ')')?"##;

fn blocks() -> Tables<Loaded> {
    compile(
        BLOCKS,
        Options::new().shift_reduce(true).max_errors(usize::MAX),
    )
}

#[test]
fn lines_and_levels_give_their_tokens() {
    let tables = blocks();
    for (text, tokens) in [
        ("", ""),
        ("\n \n# c\n", "comment"),
        (
            "a\n\n\tb # c\n  # d\n\t c\nd",
            "w nl in w comment nl in comment w nl out out w nl",
        ),
        (" a\n", "in w nl out"),
        ("a(\n  b\n)\nc", "w '(' w ')' nl w nl"),
        ("a /* \n */ b\n", "w comment w nl"),
        ("a\n  /* c */ b\n", "w nl in comment w nl out"),
        ("a\n  b\n \x0c  c\n\x0cd", "w nl in w nl w nl out w nl"),
        ("a\n    b\n  c\n", "w nl in w nl BadIndentation w nl out"),
        (
            "a\n\tb\n        c\n",
            "w nl in w nl BadIndentation w nl out",
        ),
    ] {
        let trimmed = text.trim_end_matches('\n');
        let with_mark = format!("\u{feff}{text}");
        for text in [
            text,
            trimmed,
            &with_mark,
            &text.replace('\n', "\r\n"),
            &text.replace('\n', "\r"),
        ] {
            assert_eq!(spelled(&tables, text), tokens, "{text:?}");
        }
    }
    let tokens = tables.lexer().unwrap().tokens("a\r\n b");
    let spans: Vec<_> = tokens.map(|(_, span)| span).collect();
    assert_eq!(spans, [0..1, 1..3, 4..4, 4..5, 5..5, 5..5]);
}

#[test]
fn a_pattern_in_another_mode_ends_the_line() {
    let grammar = r#"
        terminals { #[regex("[a-z]+")] key, #[push(value)] '=', #[newline] nl }
        terminals in value { #[regex(r"[^\r\n]+")] value, #[regex(r"\r\n?|\n")] #[pop] nl }
        file:: (key '=' value? nl)*"#;
    let tables = compile(grammar, Options::new());
    assert_eq!(
        spelled(&tables, "a= b=c\n\nd=\ne=f"),
        "key '=' value nl key '=' nl key '=' value nl"
    );
}

#[test]
fn one_mistake_is_one_error_in_plain_words() {
    let rest = "if x:\n  y(z)\n  if x:\n    y\nz\n";
    for options in all_tables() {
        let tables = compile(BLOCKS, options);
        for (text, message) in [
            ("if a\n  b\n", "but found the end of the line"),
            ("if a:\nb\n", "expected indentation"),
            ("a\n  b\n  c\n", "but found indentation"),
            (
                "if a:\n    b\n  c\n    d\n",
                "the indentation of this line matches",
            ),
            (
                "if a:\n\tb\n    c\n    d\n\te\n",
                "the indentation of this line matches",
            ),
            ("if a:\n  b(c\n  d\n", "but found `if`"),
        ] {
            let text = format!("{text}{rest}");
            let errors = text_errors(&tables, &text);
            assert!(
                errors.len() == 1 && errors[0].0.contains(message),
                "{text}{errors:?}"
            );
        }
    }
}

#[test]
fn many_mistakes_take_linear_time() {
    let tables = blocks();
    for piece in [
        "if a:\n    b\n  c\nd\ne\n",
        "a(b\nif c:\n  d\ne\n",
        "a\n  b\nc\nd\n",
        "if a\n  b\nc\n",
    ] {
        assert_linear(100, |count| {
            assert_eq!(
                text_errors(&tables, &piece.repeat(count)).len(),
                count,
                "{piece}"
            );
        });
    }
}

#[test]
fn a_hundred_levels_fit_and_one_more_is_an_error_that_names_the_limit() {
    let tables = blocks();
    let nested =
        |depth: usize| numbered(depth, |level| format!("if a:\n{}", " ".repeat(level))) + "b";
    assert_eq!(text_errors(&tables, &nested(100)), []);
    let text = nested(101);
    let errors = text_errors(&tables, &text);
    assert!(
        errors.len() == 1 && errors[0].0.contains("the limit is 100 levels"),
        "{errors:?}"
    );
}
