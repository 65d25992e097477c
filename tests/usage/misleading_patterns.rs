//! Patterns that compile, but do something else than was meant. Each help is followed.

use grammar_core::{DiagnosticKind, Options};

use crate::support::{compile, diagnostics, spelled};

const NAME: &str = r#"#[regex("[a-z]+")] name"#;

fn options() -> Options {
    Options::new().lexer(true).ignore_case(true)
}

fn grammar(entries: &str) -> String {
    format!("#[allow(unused_terminals)] terminals {{ {entries} }} s:: '@'")
}

#[test]
fn each_mistake_gets_a_diagnostic_whose_help_gives_the_tokens_that_were_meant() {
    // The entries, a part of the help, the entries after following it, a text, and its tokens.
    let cases: [(&str, &str, &str, &str, &str); 11] = [
        (
            r#"NAME, #[regex(r"/\*.*\*/")] c"#,
            "`.*?`",
            r#"NAME, #[regex(r"/\*.*?\*/")] c"#,
            "a /* x */ b /* y */",
            "name c name c",
        ),
        (
            r#"#[regex("'.*'")] q"#,
            "`.*?`",
            r#"#[regex("'.*?'")] q"#,
            "'a' 'b'",
            "q q",
        ),
        (
            r#"#[regex("//.*?")] c"#,
            "remove the `?`",
            r#"#[regex("//.*")] c"#,
            "// a",
            "c",
        ),
        (
            r#"#[regex("'.*?'|'''.*?'''")] q"#,
            "a `#[regex]` of its own",
            r#"#[regex("'.*?'")] #[regex("'''.*?'''")] q"#,
            "'''a''' ''",
            "q q",
        ),
        (
            r#"#[regex("[0-9]+(.[0-9]+)?")] n, '+'"#,
            r"`\.`",
            r#"#[regex(r"[0-9]+(\.[0-9]+)?")] n, '+'"#,
            "1+2.5",
            "n '+' n",
        ),
        (r#"name = "[a-z]+""#, NAME, NAME, "ab", "name"),
        (
            r##"NAME, #[skip] #[regex("#.*")] c"##,
            r#"`#[skip] #[regex(r"\s+")] space`"#,
            r##"NAME, #[skip] #[regex("#.*")] c, #[skip] #[regex(r"\s+")] space"##,
            "a b # c",
            "name name",
        ),
        (
            r#"NAME, '\n', #[skip] #[regex(r"\s+")] space"#,
            r"`[ \t\r]+`",
            r#"NAME, '\n', #[skip] #[regex(r"[ \t\r]+")] space"#,
            "a \r\nb",
            r"name '\n' name",
        ),
        (
            r#"NAME, #[newline] nl, #[skip] #[regex(r"\s+")] space"#,
            r"`[ \t]+`",
            r#"NAME, #[newline] nl, #[skip] #[regex(r"[ \t]+")] space"#,
            "a \rb",
            "name nl name nl",
        ),
        (
            r#"NAME, #[regex("(?i)true|false")] boolean"#,
            "declare `boolean` before `name`",
            r#"#[regex("(?i)true|false")] boolean, NAME"#,
            "true truer",
            "boolean name",
        ),
        (
            r#"#[regex("[0-9]+")] i, #[regex(r"[0-9]+\.[0-9]*")] f, "..""#,
            r"`[0-9]+\.[0-9]+|[0-9]+\.(?!\.)`",
            r#"#[regex("[0-9]+")] i, #[regex(r"[0-9]+\.[0-9]+|[0-9]+\.(?!\.)")] f, "..""#,
            "1..2 1.5..2.",
            r#"i ".." i f ".." f"#,
        ),
    ];
    for (wrong, help, right, text, tokens) in cases {
        // The dots of a range matter only if they can follow a number.
        let rule = if wrong.contains("\"..\"") {
            " | i \"..\""
        } else {
            ""
        };
        let [wrong, right] =
            [wrong, right].map(|entries| grammar(&entries.replace("NAME", NAME)) + rule);
        let found = diagnostics(&wrong, options());
        let kinds: Vec<DiagnosticKind> = found.iter().map(|warning| warning.kind()).collect();
        assert_eq!(kinds, [DiagnosticKind::MisleadingPattern], "{wrong}");
        assert!(found[0].help().contains(help), "{}", found[0].help());
        assert_ne!(
            spelled(
                &compile(&wrong, options().allow(DiagnosticKind::MisleadingPattern)),
                text
            ),
            tokens
        );
        assert_eq!(
            diagnostics(&format!("#[allow(misleading_patterns)] {wrong}"), options()),
            []
        );

        assert_eq!(diagnostics(&right, options()), []);
        assert_eq!(spelled(&compile(&right, options()), text), tokens);
    }
    let in_a_rule = diagnostics(r#"s:: r"[a-z]+""#, options());
    assert!(in_a_rule[0].help().contains(NAME));
}

#[test]
fn ordinary_patterns_get_no_warning() {
    for pattern in [
        r"//.*",
        r"#[^\n]*",
        r"\\.",
        r"'(.|\\.)'",
        r"/\*(?s:.*?)\*/",
        r"//.*\n",
        r"<.*?(?=>)",
        r"\\.[0-9]",
        r"'''(?s:.*?)'''|'.*?'",
        r"[0-9]+\.[0-9]*",
        r"%[a-z]{2}",
        r".",
        r"[0-9].*",
    ] {
        let entries = format!(r#"{NAME}, #[regex({pattern:?})] t, "...", "[]", "[^", "\\d", 'λ'"#);
        assert_eq!(diagnostics(&grammar(&entries), options()), [], "{pattern}");
    }
}

#[test]
fn a_terminal_that_always_loses_to_a_lookahead_or_a_condition_gets_a_warning() {
    for (entries, loser) in [
        (r#"#[regex(r"\w+(?!\w)")] word, "if""#, Some("\"if\"")),
        (r#"#[regex(r"\w+(?![\w(])")] word, "if""#, None),
        (
            r#"'a', 'b', #[regex("x+", after('a', 'b'))] wide, #[regex("x", after('a'))] t"#,
            Some("t"),
        ),
        (
            r#"'a', 'b', #[regex("x+", after('a'))] wide, #[regex("x", after('a', 'b'))] t"#,
            None,
        ),
        (
            r#"'a', 'b', #[regex("x", after('a'))] u, #[regex("x", after('b'))] v,
               #[regex("x", after('a', 'b'), contextual)] t"#,
            Some("t"),
        ),
    ] {
        let found = diagnostics(&grammar(entries), options());
        let losers = found
            .iter()
            .map(|warning| warning.message().split('`').nth(1).unwrap());
        assert!(losers.eq(loser), "{entries}: {found:?}");
    }
}

#[test]
fn helps_name_the_feature_that_does_the_job() {
    for (text, words) in [
        (
            r#"terminals { #[regex(r"-\>")] t } s:: t"#,
            "drop the backslash",
        ),
        (
            r#"terminals { #[regex(r"\<\w+\>")] t } s:: t"#,
            "drop the backslash",
        ),
        (
            r#"terminals { #[regex(r"\w+\b")] t } s:: t"#,
            "remove it: the longest match wins",
        ),
        ("s:: 'a'..'z'", "#[regex"),
        ("grammar G;\ns : ID ;\nID : [a-z]+ ;", "#[regex"),
        ("s = 1*letter\nletter = %x61-7A / %x41-5A\n", "#[regex"),
        (
            "%option noyywrap\n%%\n[0-9]+ { return NUM; }\n%%\n",
            "written for flex",
        ),
        (
            "DIGIT [0-9]\n%%\n{DIGIT}+ return NUM;\n. ;\n",
            "written for flex",
        ),
        (
            "?start: sum\nsum: NUMBER \"+\" NUMBER -> add\n%import common.NUMBER\n",
            "written for Lark",
        ),
        ("start: WORD+\nWORD: /[a-z]+/\n", "written for Lark"),
        (
            "terminals { #[regex(\"a\")] name } s:: (name ('\\n' | EOF))*",
            "`#[newline] newline`",
        ),
        (
            r#"terminals { #[regex("[^{]+")] text, #[regex("[a-z]+")] name } s:: text "{{" name"#,
            "a mode of its own",
        ),
    ] {
        let found = diagnostics(text, Options::new());
        assert!(
            found.len() == 1 && found[0].to_string().contains(words),
            "{text}: {found:#?}"
        );
    }
}

#[test]
fn the_mark_under_a_grammar_counts_wide_characters_twice() {
    let shown = diagnostics("s:: '日' '本' )", Options::new())[0].to_string();
    assert!(
        shown.contains(&format!("\n  | {}^\n", " ".repeat(14))),
        "{shown}"
    );
}
