use grammar_core::DiagnosticKind::{Conflict, InvalidOption, LeftRecursion};
use grammar_core::{Epsilon, Lists, Options};

use crate::support::{bracketed, compile, diagnostics, findings, tree};

fn predictive() -> Options {
    Options::new().predictive(true)
}

#[test]
fn a_trailing_separator_is_predictive() {
    let tables = compile("args:: 'a' (',' 'a')* ','?", predictive());
    assert_eq!(bracketed(&tables, "a , a ,").unwrap(), "(a , a ,)");
    assert!(
        ["a", "a ,", "a , a"]
            .iter()
            .all(|input| tree(&tables, input).is_some())
    );
    assert!(
        ["", ",", "a , ,", "a a"]
            .iter()
            .all(|input| tree(&tables, input).is_none())
    );
}

#[test]
fn common_prefixes_are_predictive_however_they_are_cut() {
    let text = "s:: 'a'? n 'c'? 'd'? 'e'* 'x' | 'a'? n 'c'? 'd'? 'e'+ 'y' | 'a'? n 'c'? 'd'? ; n:: 'b' | eps";
    for epsilon in [Epsilon::Balanced, Epsilon::Expand, Epsilon::Split] {
        let tables = compile(text, predictive().epsilon(epsilon));
        let rule = |input| tree(&tables, input).unwrap().root().rule().unwrap().index();
        assert_eq!(
            ["x", "a b e e x", "c e y", "a d", ""].map(rule),
            [0, 0, 1, 2, 2]
        );
        assert_eq!(bracketed(&tables, "c e y").unwrap(), "(() c e y)");
    }
}

#[test]
fn the_textbook_expression_grammar_needs_its_option() {
    let text = "e:: e '+' t | t ; t:: t '*' f | f ; f:: '(' e ')' | 'n'";
    assert_eq!(
        findings(text, predictive()),
        [(LeftRecursion, "e '+' t"), (LeftRecursion, "t '*' f")]
    );
    let tables = compile(text, predictive().remove_left_recursion(true));
    assert_eq!(
        bracketed(&tables, "n + n * n").unwrap(),
        "((((n))) + (((n)) * (n)))"
    );
}

#[test]
fn greedy_gives_the_else_to_the_nearest_if() {
    let text = r#"stmt:: "if" 'c' stmt ("else" stmt)? | 'x'"#;
    let conflicts = diagnostics(text, predictive());
    let message = r#"`stmt` is not predictive: after `"if" 'c' "if" 'c' 'x'`, on `"else"`, it can either continue or return"#;
    assert!(
        conflicts
            .iter()
            .map(|conflict| conflict.message())
            .eq([message])
    );
    for tables in [
        compile(&format!("#[greedy] {text}"), predictive()),
        compile(text, predictive().greedy(true)),
    ] {
        assert_eq!(
            bracketed(&tables, "if c if c x else x").unwrap(),
            "(if c (if c (x) else (x)))"
        );
    }
}

#[test]
fn greedy_may_stand_on_the_optional_rule() {
    let tables = compile(
        r#"stmt:: "if" stmt tail | 'x' ; #[greedy] tail:: "else" stmt | eps"#,
        predictive(),
    );
    assert_eq!(
        bracketed(&tables, "if if x else x").unwrap(),
        "(if (if (x) (else (x))) ())"
    );
}

#[test]
fn greedy_stays_with_its_rule_when_a_list_is_shared() {
    let text = "s:: a 'x' | '!' b 'x' ; #[greedy] a:: 'a' 'x'+ ; b:: 'b' 'x'+";
    assert_eq!(findings(text, predictive()), [(Conflict, "'b' 'x'+")]);
}

#[test]
fn greedy_resolves_nothing_else() {
    assert_eq!(
        findings(
            "s:: a | b ; a:: 'x' 'a' ; b:: 'x' 'b'",
            predictive().greedy(true)
        ),
        [(Conflict, "b")]
    );
}

#[test]
fn merged_ambiguity_is_one_conflict() {
    let texts = [
        "call:: 'f' tail ; tail:: args | note ; args:: 'a' | eps ; note:: 'n' | eps",
        "#[allow(ambiguity)] pad:: u u '!' ; u:: '_' | eps",
        "s:: 'a' | 'a'",
        "s:: s | 'a'",
        "s:: 'a'* 'a'*",
        "s:: ('a'?)* 'b'",
    ];
    for text in texts {
        assert!(
            findings(text, predictive())
                .iter()
                .map(|found| found.0)
                .eq([Conflict]),
            "{text}"
        );
    }
}

#[test]
fn a_mix_that_cannot_work_is_refused() {
    for options in [
        predictive().cnf(true),
        predictive().remove_units(true),
        predictive().lists(Lists::Left),
        Options::new().greedy(true),
    ] {
        assert_eq!(findings("s:: 'a'", options), [(InvalidOption, "")]);
    }
}
