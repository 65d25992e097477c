//! Files of Bison and of the `ungrammar` crate mean what they mean to those tools.

use grammar_core::DiagnosticKind::{DiffersFromYacc, MissingPattern, Syntax, Unsupported};
use grammar_core::{Error, Grammar, Options};

use crate::support::{read, shape, shift_reduce, spelled};

fn yacc() -> Options {
    shift_reduce().greedy(true).prefer_first(true)
}

/// Reads `bison`, with `own` after its `include`.
fn including(folder: &str, bison: &[u8], own: &str) -> Result<Grammar, Error> {
    read(
        folder,
        &[
            ("main.bnf", format!("include \"a.y\"; {own}").as_bytes()),
            ("a.y", bison),
        ],
    )
}

#[test]
fn an_empty_rule_is_decided_as_by_bison_or_we_say_that_it_may_not_be() {
    for (bison, input, wanted) in [
        (
            "%left 'c' %left 'b' %% t: 'c' t | u 'b'; u: 'c' | %empty;",
            "c b",
            "t(u(c) b)",
        ),
        (
            "%left 'b' %% s: t 'b' 'b'; t: %empty; u: 'b'; t: s t u; s: %empty;",
            "b b",
            "s(t() b b)",
        ),
    ] {
        match including("empty", bison.as_bytes(), "")
            .unwrap()
            .compile(yacc())
        {
            Ok(tables) => assert_eq!(shape(&tables, input).as_deref(), Some(wanted), "{bison}"),
            Err(error) => assert_eq!(error.diagnostics()[0].kind(), DiffersFromYacc),
        }
    }
}

#[test]
fn an_alias_is_no_pattern() {
    let bison = br#"%token NUM "number" ID "<name>" IF "if" LE "<=" %% s: NUM | IF ID LE;"#;
    let compiled = |own: &str| {
        including("alias", bison, &format!("terminals {{ {own} }}"))
            .unwrap()
            .compile(yacc())
    };
    let error = compiled(r#"#[regex("[a-z]+")] ID, "if""#)
        .map(drop)
        .unwrap_err();
    assert_eq!(error.diagnostics()[0].kind(), MissingPattern);
    assert!(
        error.diagnostics()[0]
            .help()
            .contains(r#"`NUM = "number"`"#)
    );

    let tables = compiled(r#"#[regex("[a-z]+")] ID, IF = "if", #[regex("[0-9]+")] NUM"#).unwrap();
    assert_eq!(
        spelled(&tables, "12 number if <= <name>"),
        r#""number" "<name>" "if" "<=" ? "<name>" ?"#
    );
}

#[test]
fn escapes_are_bytes_and_other_encodings_are_refused() {
    let grammar = including(
        "bytes",
        br#"%token LE "\342\211\244=" %% s: LE "\xe2\x89\xa4" '\351';"#,
        "",
    )
    .unwrap();
    assert!(
        ["\"≤=\"", "'≤'", "'é'"]
            .iter()
            .all(|literal| grammar.to_string().contains(literal)),
        "{grammar}"
    );
    let error = including(
        "latin",
        b"%token A \"caf\xe9\" B \"caf\xe8\" %% s: A B; /* \xe9 */",
        "",
    )
    .unwrap_err();
    assert!(
        error.diagnostics()[0].message().contains("encoding"),
        "{error}"
    );
}

#[test]
fn what_bison_refuses_is_refused() {
    for (rules, kind) in [
        ("%token A %% s: t {x} : A;", Syntax),
        ("%% s: 'a' %empty 'b';", Syntax),
        ("%left 'a' 'b' %% s: 'a' %prec 'a' %prec 'b';", Syntax),
        (
            "%glr-parser %% s: 'a' %dprec 1 { use ($1); } | 'a' %dprec 2;",
            Unsupported,
        ),
    ] {
        let error = including("refused", rules.as_bytes(), "").unwrap_err();
        assert!(
            error.diagnostics().iter().any(|found| found.kind() == kind),
            "{error}"
        );
    }
}

#[test]
fn the_count_of_expected_conflicts_is_not_checked() {
    let grammar = including("expect", b"%expect 1 %% e: e '+' e | e '*' e | 'n';", "").unwrap();
    assert_eq!(grammar.check(yacc()), []);
}

#[test]
fn in_ungrammar_a_name_may_touch_a_token() {
    let grammar = read(
        "touching",
        &[("a.ungram", b"A = B'xy' 'a'i\nB = 'b'\ni = b'x'\nb = 'c'")],
    )
    .unwrap();
    assert!(
        grammar.to_string().contains("A:: B \"xy\" 'a' i"),
        "{grammar}"
    );
}
