//! The lexer's modes, fragments and error terminals.

use grammar_core::{DiagnosticKind, Grammar, Loaded, Options, Tables};

use crate::support::{
    all_tables, assert_linear, compile, diagnostics, findings, numbered, spelled, text_errors,
};

const STRINGS: &str = r##"
    terminals { #[regex(r"\w+")] name, #[push(string)] '"', #[push(default)] '{', #[pop] '}' }
    terminals in string { #[regex(r#"[^"{]+"#)] text, #[push(default)] '{', #[pop] '"' }
    file:: item* ; item:: name | '{' item* '}' | '"' (text | '{' item '}')* '"'"##;

const COMMENTS: &str = r#"
    terminals { #[skip] #[regex(r"\s+")] space, #[skip] #[push(comment)] "/*" }
    terminals in comment {
        #[skip] #[push(comment)] "/*", #[skip] #[pop] "*/", #[skip] #[regex(r"[^*/]+|.")] inside,
    }
    list:: 'x'*"#;

fn tables(grammar: &str) -> Tables<Loaded> {
    assert_eq!(diagnostics(grammar, Options::new().shift_reduce(true)), []);
    compile(grammar, Options::new().shift_reduce(true))
}

#[test]
fn a_mode_has_its_own_terminals_and_keeps_its_whitespace() {
    for options in all_tables() {
        let tables = compile(STRINGS, options);
        let text = r#"a " b } {{ c "d" }} e" f"#;
        assert_eq!(
            spelled(&tables, text),
            r#"name '"' text '{' '{' name '"' text '"' '}' '}' text '"' name"#
        );
        assert_eq!(text_errors(&tables, text), []);
        assert_eq!(spelled(&tables, "} } a"), "'}' '}' name");
    }
}

#[test]
fn lexing_begins_in_the_mode_that_has_start_and_switch_replaces_the_top() {
    let tables = tables(
        r#"#[start] terminals in key { #[regex("[^=]+")] key, #[switch(value)] '=' }
           terminals in value { #[regex("[^;]+")] value, #[switch(key)] ';' }
           s:: (key '=' value ';')*"#,
    );
    assert_eq!(
        spelled(&tables, "a b=c=d; =;"),
        "key '=' value ';' key '=' ';'"
    );
}

#[test]
fn priority_goes_by_the_order_of_each_mode() {
    let grammar = r#"
        terminals { #[regex("a|x")] a, #[regex("b|x")] b, #[push(other)] '!' }
        terminals in other { #[regex("b|x")] b, #[regex("a|x")] a }
        s:: (a | b | '!')*"#;
    assert_eq!(spelled(&tables(grammar), "x!x"), "a '!' b");
}

#[test]
fn the_words_for_modes_and_lines_may_be_names() {
    let tables = tables(
        r#"terminals { #[regex("a")] in, #[regex("b")] default, #[regex("c")] pop, #[regex("d")] newline,
                       #[push(pop)] '(', #[regex("e")] TooManyModes }
           terminals in pop { #[pop] ')' }
           value:: in default pop newline '(' ')' TooManyModes"#,
    );
    assert_eq!(text_errors(&tables, "abcd()e"), []);
}

#[test]
fn comments_nest_without_limit_and_an_open_one_is_an_error_on_its_start() {
    let tables = tables(COMMENTS);
    assert_eq!(spelled(&tables, "x /* a /* b */ x */ x"), "'x' 'x'");
    let text = "x /* /* */ x";
    let errors = text_errors(&tables, text);
    assert_eq!(errors, [("this is never closed".into(), "/*")]);
    assert!(std::ptr::eq(errors[0].1, &text[2..4]));
    assert_linear(2000, |depth| {
        let text = "/* ".repeat(depth) + &"*/ ".repeat(depth);
        assert_eq!(text_errors(&tables, &text), []);
        assert_eq!(text_errors(&tables, &"/* ".repeat(depth)).len(), 1);
    });
}

grammar_macro::grammar! {
    #[grammar(predictive)]
    mod combined {
        terminals {
            #[regex(r"\w+")] name,
            #[newline(brackets('{', '}'))] newline, #[indent] indent, #[dedent] dedent,
            #[push(string)] '"', #[pop] '}',
        }
        terminals in default, string { #[push(default)] '{' }
        terminals in string { #[regex(r#"[^"{]+"#)] text, #[pop] '"' }
        terminals in default, comment { #[trivia] #[push(comment)] "/*" }
        terminals in comment { #[trivia] #[pop] "*/", #[trivia] #[regex(r"[^*/]+|[*/]")] inside }
        block:: (expr (newline | ':' newline indent block dedent))+
        expr:: name | '"' (text | '{' expr '}')* '"'
    }
}

#[test]
fn indentation_interpolation_and_nested_comments_work_together_in_the_macro() {
    let text = "a:\n  \"b\n{\n c /* } /*\n*/ */ }\"\n/* d\n*/\n  e:\n   f\ng";
    assert_eq!(text_errors(combined::GRAMMAR, text), []);
    let first = combined::LEXER.tokens("a:\n  b\n c").nth(6);
    assert_eq!(
        first,
        Some((Some(combined::Terminal::BadIndentation), 8..8))
    );
}

#[test]
fn sixty_four_modes_fit_and_one_more_is_an_error_that_names_the_limit() {
    let tables = tables(STRINGS);
    let nested = |depth: usize, inside: &str| "\"{".repeat(depth) + inside + &"}\"".repeat(depth);
    assert_eq!(text_errors(&tables, &nested(32, "a")), []);
    assert_eq!(
        text_errors(&tables, &nested(32, &("{".repeat(500) + &"}".repeat(500)))),
        []
    );
    let text = nested(32, "\"\"");
    let errors = text_errors(&tables, &text);
    assert!(
        errors.len() == 1 && errors[0].0.contains("the limit is 64 modes"),
        "{errors:?}"
    );
}

#[test]
fn an_error_terminal_gives_its_message_and_is_skipped() {
    let grammar = r##"terminals {
            #[regex(r#""[^"\n]*""#)] string,
            #[error("this string is never closed")] #[regex(r#""[^"\n]*"#)] unclosed,
        }
        s:: (string ';')*"##;
    for options in all_tables() {
        let tables = compile(grammar, options.descent(true));
        let text = "\"a\";\n\"b\n\"c\";";
        assert_eq!(
            text_errors(&tables, text),
            [("this string is never closed".into(), "\"b")]
        );
        let mut p = tables.descent(tables.lexer().unwrap().tokens("\"b"));
        p.expect(tables.terminal_named("string").unwrap());
        assert_eq!(
            p.finish().errors()[0].to_string(),
            "this string is never closed"
        );
    }
}

#[test]
fn a_fragment_is_a_group_and_no_terminal() {
    let tables = tables(
        r#"terminals {
            #[regex(r"(?&sign)(?&digits)(\.(?&digits))?(?!(?&letter))")] number,
            #[fragment] #[regex("[0-9]+|one")] digits,
            #[fragment] #[regex(r"\+?")] #[regex("-")] sign,
            #[fragment] #[regex("(?x) [a-z] # a letter")] letter,
            #[regex(r"\(?&digits\)|[(?&digits)]")] sign_like,
        }
        s:: (number | sign_like)*"#,
    );
    assert_eq!(tables.terminals().len(), 3);
    assert_eq!(
        spelled(&tables, "-1.one +2 3 (&digits) ? 4x"),
        "number number number sign_like sign_like ?"
    );
}

#[test]
fn grammars_and_tables_print_their_modes_and_read_back() {
    let lines = r#"
        #[start] terminals in a { #[push(default)] '<', #[switch(b)] '=' }
        terminals in b {}
        terminals {
            #[fragment] #[regex("[a-z]")] letter, #[regex("(?&letter)+")] name, #[pop] '>',
            #[newline(brackets('(', ')'))] nl, #[indent] indent, #[dedent] dedent,
            #[error("no")] '!',
        }
        s:: ('<' | '>' | '=' | '(' | ')' | name | nl | indent | dedent)*"#;
    for (grammar, text) in [
        (STRINGS, "a\"b{c}\""),
        (COMMENTS, "x/*/**/"),
        (lines, "<a\n b(\n)!>=a"),
    ] {
        let original = tables(grammar);
        for printed in [
            grammar.parse::<Grammar>().unwrap().to_string(),
            original.to_string(),
        ] {
            let read = compile(&printed, Options::new());
            assert_eq!(spelled(&read, text), spelled(&original, text), "{printed}");
            assert_eq!(
                read.to_string().lines().next(),
                original.to_string().lines().next()
            );
        }
    }
}

#[test]
fn mistakes_are_reported_on_their_token() {
    use DiagnosticKind::*;
    let cases: [(&str, DiagnosticKind, &str); 18] = [
        ("terminals { #[push(strng)] 'x' }", UndefinedName, "strng"),
        ("terminals in other { 'y' } s:: 'y' ;", UnusedMode, "other"),
        (
            "#[start] terminals in a { 'y' } s:: 'y' ;",
            UnusedMode,
            "'x'",
        ),
        ("#[start] terminals in a, b {}", InvalidOption, "start"),
        (
            "terminals { #[push(default)] #[pop] 'x' }",
            InvalidOption,
            "pop",
        ),
        ("terminals { #[push] 'x' }", InvalidOption, "push"),
        ("terminals in { 'x' }", Syntax, "{"),
        (
            "terminals { 'x' } terminals in default, a { #[push(a)] 'x' }",
            DuplicateName,
            "'x'",
        ),
        (
            "terminals { #[regex(\"n\")] #[push(a)] n } terminals in a { n } s:: n ;",
            MissingPattern,
            "n",
        ),
        (
            "terminals { #[indent] i, #[dedent] d }",
            InvalidOption,
            "indent",
        ),
        (
            "terminals { #[newline] n, #[indent] i }",
            InvalidOption,
            "indent",
        ),
        (
            "terminals { #[newline] n, #[newline] m }",
            InvalidOption,
            "newline",
        ),
        (
            "terminals { #[newline(brackets('x', 'y', 'z'))] n }",
            InvalidOption,
            "'z'",
        ),
        (
            "terminals { #[regex(\"(?&digit)\")] n }",
            UndefinedName,
            "\"(?&digit)\"",
        ),
        (
            "terminals { #[fragment] #[regex(\"a(?&f)?\")] f }",
            InvalidPattern,
            "\"a(?&f)?\"",
        ),
        (
            "terminals { #[fragment] #[regex(\"a)(\")] f }",
            InvalidPattern,
            "\"a)(\"",
        ),
        (
            "terminals { #[fragment] #[regex(\"a\")] f } s:: f ;",
            UndefinedName,
            "f",
        ),
        ("terminals { #[error(\"no\")] 'x' }", UsedTrivia, "'x'"),
    ];
    for (grammar, kind, place) in cases {
        let grammar = format!("{grammar} s:: 'x'");
        assert_eq!(
            findings(&grammar, Options::new()),
            [(kind, place)],
            "{grammar}"
        );
    }
}

#[test]
fn fragments_that_double_are_refused_quickly() {
    let doubling = numbered(60, |n| {
        format!("#[fragment] #[regex(\"(?&f{0})(?&f{0})\")] f{n},", n - 1)
    });
    let grammar = format!(
        r#"terminals {{ #[fragment] #[regex("a")] f0, {doubling} #[regex("(?&f60)")] t }} s:: t"#
    );
    let found = diagnostics(&grammar, Options::new());
    assert!(found.len() == 1 && found[0].message().contains("bytes of expanded fragments"));
}
