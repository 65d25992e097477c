//! Text that was written for another tool is never misread, and its errors say what to write.

use grammar_core::DiagnosticKind::{EpsilonLookalike, ForeignNotation};
use grammar_core::Options;

use crate::support::{compile, diagnostics, emitted, findings, tree};

/// The message and the help of the one error in `text`.
fn only_error(text: &str) -> String {
    let found = diagnostics(text, Options::new());
    assert_eq!(found.len(), 1, "{text}: {found:#?}");
    format!("{}: {}", found[0].message(), found[0].help())
}

#[test]
fn a_piece_of_another_notation_is_named() {
    let cases = [
        ("call : ID '(' arg=ID ')' ;", "write `arg@ID`"),
        ("Let = 'let' name:Ident", "write `name@Ident`"),
        ("call : ID (args+=ID)* ;", "write `args@ID`"),
        ("s:: \"select\"i x", "ignoring case is the lexer's job"),
        ("s:: [a-z]", "class of them: declare a terminal"),
        ("s:: [0-9]+", "class of them: declare a terminal"),
        ("s:: 'a'..'z'", "class of them: declare a terminal"),
        ("s:: [my-rule]", "write `_` instead"),
        ("s:: x{2,4}", "write it out: `x x (x x?)?`"),
        ("s:: x{3}", "write it out: `x x x`"),
        ("s:: 'x'{1,}", "write it out: `'x' 'x'*`"),
        (
            "s:: (n => A | 'b' => B)*",
            "a label cannot go inside a group",
        ),
        (
            "terminals {} s:: while s | 'x'",
            "terminal: to match the keyword, write `\"while\"`",
        ),
        ("#[cfg(test)] s:: 'x'", "put `#[cfg(…)]` on the module"),
    ];
    for (text, words) in cases {
        assert!(
            only_error(text).contains(words),
            "{text}: {}",
            only_error(text)
        );
    }
}

#[test]
fn a_count_that_is_written_out_keeps_its_language() {
    let tables = compile("s:: 'x' 'x' ('x' 'x'?)?", Options::new().predictive(true));
    assert!(
        (0..7)
            .filter(|&count| tree(&tables, &"x ".repeat(count)).is_some())
            .eq(2..=4)
    );
}

#[test]
fn a_name_before_a_rule_sign_begins_a_rule() {
    assert_eq!(emitted("a: b b: 'x'"), "a:: b ; b:: 'x'");
    assert_eq!(
        emitted("a: b ; b = c\nc: '('i')'"),
        "terminals { i } ; a:: b ; b:: c ; c:: '(' i ')'"
    );
}

#[test]
fn a_lookalike_of_epsilon_is_a_warning() {
    for name in ["epsilon", "λ", "ɛ"] {
        assert_eq!(
            findings(&format!("s -> a s | {name}"), Options::new()),
            [(EpsilonLookalike, name)]
        );
    }
    assert_eq!(findings("terminals { λ } s -> λ", Options::new()), []);
}

#[test]
fn a_whole_file_gets_one_error_that_names_its_notation() {
    let cases = [
        (
            "Bison",
            "%{\n#include <stdio.h>\n%}\n%token NUM\n%%\ne : e '+' NUM { $$ = $1 + $3; } | NUM ;\n%%\nint main() {}",
        ),
        (
            "ANTLR",
            "grammar Sum;\nsum : left=NUM '+' NUM # Add ;\nNUM : [0-9]+ ;\nWS : [ \\t]+ -> skip ;",
        ),
        (
            "pest",
            "sum = { num ~ (\"+\" ~ num)* }\nnum = @{ ASCII_DIGIT+ }",
        ),
        (
            "ABNF",
            "sum = num *(\"+\" num) ; it's a sum\nnum = 1*DIGIT / hex-num\nDIGIT = %x30-39",
        ),
        (
            "ISO",
            "(* Sums. *)\nsum = num, {\"+\", num} ;\nnum = digit, {digit} ;",
        ),
        ("ISO", "sum = num, {\"+\", num} ;\nnum = digit, {digit} ;"),
        (
            "W3C",
            "[1] Sum ::= Num ('+' Num)*\n[2] Num ::= [0-9]+ | #x20",
        ),
    ];
    for (name, text) in cases {
        assert!(only_error(text).contains(name), "{}", only_error(text));
        assert_eq!(findings(text, Options::new())[0].0, ForeignNotation);
    }
}

#[test]
fn literals_and_comments_end_where_they_do_in_rust() {
    assert_eq!(
        emitted("s:: \"a\\\r\n   b\" r\"c\r\nd\""),
        r#"s:: "ab" "c\nd""#
    );
    assert_eq!(emitted("s:: 'a' // one \u{2028} 'b'\n'c'"), "s:: 'a' 'c'");
}
