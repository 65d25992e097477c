//! Mistakes in patterns, and terminals that the lexer cannot produce.

use grammar_core::DiagnosticKind::{
    InvalidOption, InvalidPattern, MissingPattern, ShadowedTerminal, TooLarge, UndefinedName,
    UsedTrivia,
};
use grammar_core::Options;

use crate::support::{diagnostics, findings};

#[test]
fn a_bad_pattern_is_an_error_on_its_string() {
    for (pattern, kind, words) in [
        ("a(", InvalidPattern, "unclosed group"),
        (r"\p{Nope}", InvalidPattern, "property not found"),
        ("^a", InvalidPattern, "`^`"),
        (r"a\b", InvalidPattern, "word boundaries"),
        ("(?m)a$", InvalidPattern, "end of a line"),
        (r"a\z", InvalidPattern, "with a condition"),
        ("(?<=a)b", InvalidPattern, "lookbehind"),
        ("a(?=b)c", InvalidPattern, "at the end"),
        ("(a(?=b))+", InvalidPattern, "at the end"),
        ("a(?=bc)", InvalidPattern, "exactly one character"),
        ("a*", InvalidPattern, "no text"),
        ("", InvalidPattern, "no text"),
        ("(?=a)", InvalidPattern, "no text"),
        (r"[^\s\S]", InvalidPattern, "no text"),
        ("[ab]*a[ab]{30}", TooLarge, "states of the lexer's DFA"),
        ("a{1000}{1000}", TooLarge, "states of the lexer's NFA"),
    ] {
        let string = format!("r\"{pattern}\"");
        let text = format!("terminals {{ #[regex(r\"x+\")] x, #[regex({string})] t }} s:: x t");
        assert_eq!(findings(&text, Options::new()), [(kind, string.as_str())]);
        let found = diagnostics(&text, Options::new());
        assert!(found[0].message().contains(words), "{}", found[0]);
    }
}

#[test]
fn mistakes_in_declarations_are_named() {
    for (text, kind, culprit) in [
        (
            r#"terminals { #[regex("a")] a, b } s:: a b"#,
            MissingPattern,
            "b",
        ),
        (
            r#"terminals { #[regex("a")] a, #[skip] b } s:: a"#,
            MissingPattern,
            "b",
        ),
        (
            r#"terminals { #[skip] #[regex("a")] b } s:: b"#,
            UsedTrivia,
            "b",
        ),
        (
            r#"terminals { #[regex("a", after(c))] a } s:: a"#,
            UndefinedName,
            "c",
        ),
        (
            r#"terminals { #[regex("a", after(s))] a } s:: a"#,
            UndefinedName,
            "s",
        ),
        (
            r#"terminals { #[regex("a", after(' '))] a, #[skip] ' ' } s:: a"#,
            InvalidPattern,
            "' '",
        ),
        (
            r#"terminals { #[regex("a", context)] a } s:: a"#,
            InvalidOption,
            "context",
        ),
        (
            r#"terminals { #[regex("a", after())] a } s:: a"#,
            InvalidOption,
            "after",
        ),
        (
            r#"terminals { #[regex = "a"] a } s:: a"#,
            InvalidOption,
            "regex",
        ),
        (r#"#[regex("a")] s:: 'a'"#, InvalidOption, "\"a\""),
        (
            r#"terminals { #[skip] ' ' } s:: 'a'"#,
            InvalidOption,
            "skip",
        ),
    ] {
        assert_eq!(findings(text, Options::new()), [(kind, culprit)], "{text}");
    }
    assert_eq!(
        findings(
            r#"terminals { #[regex("a")] a, #[external] b } s:: a b"#,
            Options::new()
        ),
        []
    );
    assert_eq!(
        diagnostics("s:: 'a'", Options::new().ignore_case(true))[0].kind(),
        InvalidOption
    );
}

#[test]
fn a_terminal_that_never_wins_gets_a_warning_whose_help_works() {
    let [name, keyword] = [r#"#[regex("[a-z]+")] name"#, r#"#[regex("if|in")] keyword"#];
    let found = diagnostics(
        &format!("terminals {{ {name}, {keyword} }} s:: name keyword"),
        Options::new(),
    );
    assert_eq!(found[0].kind(), ShadowedTerminal);
    assert_eq!(
        found[0].message(),
        "the lexer can never produce `keyword`: for example, the text `if` becomes `name`"
    );
    assert!(
        found[0]
            .help()
            .starts_with("declare `keyword` before `name`")
    );
    assert!(
        diagnostics(
            &format!("terminals {{ {keyword}, {name} }} s:: name keyword"),
            Options::new()
        )
        .is_empty()
    );

    for terminals in [
        r#"#[regex("a(?=b)")] t, "ab""#,
        r#"#[regex("a+", after('x'))] u, #[regex("a", after('x'))] t"#,
    ] {
        let text = format!("#[allow(unused_terminals)] terminals {{ {terminals} }} s:: t 'x'");
        let found = findings(&text, Options::new());
        assert!(matches!(found[..], [(ShadowedTerminal, _)]), "{found:?}");
    }
}
