//! Files for other tools. The expected trees and verdicts are those of Bison 3.8.

use grammar_core::DiagnosticKind::{DiffersFromYacc, ForeignNotation};
use grammar_core::{Diagnostic, Error, Grammar, Options};

use crate::support::{parse, read, shape};

fn file(name: &str, text: &str) -> Result<Grammar, Error> {
    read(name, &[(name, text.as_bytes())])
}

fn yacc_defaults() -> Options {
    Options::new()
        .shift_reduce(true)
        .greedy(true)
        .prefer_first(true)
}

#[test]
fn levels_apply_where_two_readings_first_part() {
    for (text, input, wanted) in [
        (
            "%nonassoc LOW %nonassoc 't' %% s: head item | 'p' head items; item: 't'; items: item | %empty; head: %empty %prec LOW | 't';",
            "p t",
            "s(p head(t) items())",
        ),
        (
            "%left 'a' %% s: o p; o: 'a' | %empty %prec 'a'; p: 'a' | %empty;",
            "a",
            "s(o() p(a))",
        ),
        (
            "%right 'a' %right 'b' %% s: %empty %prec 'b' | s 'a' | 'b' s 'b';",
            "b b a b b",
            "s(b s(b s(s() a) b) b)",
        ),
    ] {
        let grammar = file("parting.y", text).unwrap();
        for options in [Options::new().shift_reduce(true), yacc_defaults()] {
            assert_eq!(grammar.check(options.clone()), []);
            assert_eq!(
                shape(&grammar.compile(options).unwrap(), input).as_deref(),
                Some(wanted)
            );
        }
    }
}

#[test]
fn the_defaults_apply_to_empty_rules_as_they_are_written() {
    for (text, input, wanted) in [
        (
            "%% s: t 'b' 'd' | 'a' m 'b' 'c'; t: 'a'; m: %empty;",
            "a b d",
            "s(t(a) b d)",
        ),
        ("%% s: 'x' s 'z' | 'x' | %empty;", "x x z", "s(x s(x) z)"),
    ] {
        let tables = file("defaults.y", text)
            .unwrap()
            .compile(yacc_defaults().allow(grammar_core::DiagnosticKind::DiffersFromYacc))
            .unwrap();
        assert_eq!(shape(&tables, input).as_deref(), Some(wanted));
    }
}

#[test]
fn the_differences_that_the_manual_names_are_real() {
    let tree = |text: &str, input: &str| {
        shape(
            &file("manual.y", text)
                .unwrap()
                .compile(yacc_defaults())
                .unwrap(),
            input,
        )
    };
    assert_eq!(
        tree("%% s: m 'a' 'b' | 'a' 'c'; m: %empty;", "a b").unwrap(),
        "s(m() a b)"
    );
    assert_eq!(
        tree("%start s %% a: %empty; s: a | %empty;", "").unwrap(),
        "s()"
    );
}

/// Bison reduces `t`, which is written before the action, and so takes `a b d`. The manual names
/// this difference.
#[test]
fn a_mid_rule_action_does_not_compete() {
    let text = "%start s %% t: 'a'; s: t 'b' 'd' | 'a' { m(); } 'b' 'c';";
    let tables = file("action.y", text)
        .unwrap()
        .compile(yacc_defaults())
        .unwrap();
    assert_eq!(
        ["a b d", "a b c"].map(|input| shape(&tables, input).is_some()),
        [false, true]
    );
}

#[test]
fn a_level_that_the_table_cannot_follow_gives_a_warning() {
    let text = "%left LOW %left 'a' %left HIGH %% s: o 'a'; o: %empty %prec LOW | %empty %prec HIGH | 'a' 'a';";
    assert!(
        file("unsure.y", text)
            .unwrap()
            .check(yacc_defaults())
            .iter()
            .map(Diagnostic::kind)
            .eq([DiffersFromYacc])
    );
}

#[test]
fn a_conflict_that_is_left_after_yaccs_choices_is_an_error() {
    let text = "precedence { left 'a'; } s:: t 'a' s | eps ; t:: 'a' s | eps %prec 'a'";
    let found = text
        .parse::<Grammar>()
        .unwrap()
        .check(Options::new().shift_reduce(true));
    assert_eq!(
        found.iter().map(Diagnostic::kind).next(),
        Some(grammar_core::DiagnosticKind::Conflict)
    );
}

#[test]
fn what_a_file_asks_of_its_table_is_kept_or_reported() {
    let dangling = "%% s: 'i' s | 'i' s 'e' s | 'x';";
    for directive in ["%glr-parser", "%expect 0"] {
        let grammar = file("asks.y", &format!("{directive} {dangling}")).unwrap();
        let [warning] = &grammar.check(yacc_defaults())[..] else {
            panic!("{directive} gives one warning")
        };
        assert!(
            warning.kind() == DiffersFromYacc
                && warning.message().contains("`i (i x) e x`")
                && warning.help().contains("`generalized`"),
            "{warning}"
        );
        assert_eq!(grammar.check(Options::new().generalized(true)), []);
    }
    assert_eq!(file("asks.y", dangling).unwrap().check(yacc_defaults()), []);

    let merged = "%left 'a' %% s: 'a' x 'a' | 'b' x 'b'; x: 'a' 'a' | 'a';";
    let takes = |text: &str| {
        shape(
            &file("asks.y", text)
                .unwrap()
                .compile(yacc_defaults())
                .unwrap(),
            "b a a b",
        )
        .is_some()
    };
    assert_eq!(
        [
            takes(merged),
            takes(&format!("%define lr.type ielr {merged}"))
        ],
        [false, true]
    );
}

#[test]
fn a_glr_file_lists_what_it_would_merge() {
    let text = "%glr-parser %% s: a %merge <pick> | b %merge <pick>; a: 'x'; b: 'x';";
    let tables = file("merge.y", text)
        .unwrap()
        .compile(Options::new().generalized(true))
        .unwrap();
    assert_eq!(parse(&tables, "x").ambiguities().len(), 1);
    assert!(
        file("merge.y", "%% s: 'a' %dprec 1;")
            .unwrap_err()
            .to_string()
            .contains("`#[preferred] name;`")
    );
}

#[test]
fn what_bison_reads_is_read() {
    for (name, text) in [
        ("read.y", "%% s: 'a' %prec FOO | FOO;"),
        ("read.y", "%nterm t %% s: 'a' | t;"),
        ("read.y", r#"%% s: 'a' { puts(R"x"); if (x) <% y(); %> };"#),
        ("read.ypp", "%% s: 'a';"),
        ("read.yxx", "%% s: 'a';"),
        ("read.y++", "%% s: 'a';"),
    ] {
        assert!(
            shape(
                &file(name, text).unwrap().compile(yacc_defaults()).unwrap(),
                "a"
            )
            .is_some(),
            "{text}"
        );
    }
    let tables = file("read.y", r#"%token SEMI ";" %% s: 'a' SEMI;"#)
        .unwrap()
        .compile(yacc_defaults())
        .unwrap();
    assert_eq!(
        parse(&tables, "a").errors()[0].to_string(),
        "expected `;`, but found the end of the input"
    );
}

#[test]
fn a_file_for_a_tool_that_looks_like_bison_gets_one_error() {
    for (name, text, tool) in [
        (
            "tool.mly",
            "%token <int> INT\n%start <int> main\n%%\nmain:\n| i = INT { i }\n| main INT { 0 }\n",
            "Menhir",
        ),
        (
            "tool.y",
            "%token_type {int}\n%left PLUS.\nexpr(A) ::= expr(B) PLUS expr(C). { A = B + C; }\nexpr(A) ::= INT(B). { A = B; }\n",
            "Lemon",
        ),
        (
            "tool.y",
            "%start Expr\n%%\nExpr -> Result<u64, ()>:\n Expr '+' 'INT' { Ok($1?) }\n | 'INT' { Ok(0) }\n ;\n",
            "grmtools",
        ),
        (
            "tool.ebnf",
            "A = B { \",\" B } .\nB = \"x\" | \"y\" .\nC = A B .\n",
            "`;`",
        ),
    ] {
        let error = file(name, text).unwrap_err();
        assert!(
            error
                .diagnostics()
                .iter()
                .map(Diagnostic::kind)
                .eq([ForeignNotation]),
            "{error}"
        );
        assert!(
            error.to_string().contains(tool) && !error.to_string().contains("`.y`"),
            "{error}"
        );
    }
}

#[test]
fn two_names_of_an_ungrammar_stay_two() {
    let tables = file("two.ungram", "A = eps eps_\neps = 'a'\neps_ = 'b'")
        .unwrap()
        .compile(yacc_defaults())
        .unwrap();
    assert_eq!(
        ["a b", "a a", "b b"].map(|input| shape(&tables, input).is_some()),
        [true, false, false]
    );
}
