use grammar_core::DiagnosticKind::{Conflict, InvalidOption, TooLarge};
use grammar_core::{Lists, Options};

use crate::support::{bracketed, compile, diagnostics, findings, numbered, tree};

fn shift_reduce() -> Options {
    Options::new().shift_reduce(true)
}

fn only_message(text: &str) -> String {
    let found = diagnostics(text, shift_reduce());
    assert!(
        found.iter().map(|found| found.kind()).eq([Conflict]),
        "{found:#?}"
    );
    found[0].message().to_owned()
}

#[test]
fn takes_what_bison_or_lalr_would_refuse() {
    let cases = [
        (
            "stmt:: label 'n' '(' ')' ; label:: 'n' ':' | eps",
            "n ( )",
            "(() n ( ))",
        ),
        (
            "s:: 'a' x 'c' | 'a' y 'd' | 'b' y 'c' | 'b' x 'd' ; x:: 'e' ; y:: 'e'",
            "b e d",
            "(b (e) d)",
        ),
        (
            r#"precedence { level low; level "else"; } s:: "if" s tail | 'x' ; tail:: "else" s | eps %prec low"#,
            "if if x else x",
            "(if (if (x) (else (x))) ())",
        ),
        ("field:: 'n' '=' e | e ; e:: 'n' | '0'", "n", "((n))"),
        ("args:: 'a' (',' 'a')* ','?", "a , a ,", "(a , a ,)"),
    ];
    for (text, input, grouped) in cases {
        assert_eq!(
            bracketed(&compile(text, shift_reduce()), input).unwrap(),
            grouped
        );
    }
    assert_eq!(
        findings(cases[4].0, shift_reduce().lists(Lists::Right))[0].0,
        Conflict
    );
}

/// Bison has no conflict here. It reduces the empty `s` for both readings, and only then has to
/// choose.
#[test]
fn an_empty_rule_that_both_readings_need_does_not_decide() {
    let tables = compile(
        "precedence { level low; left '+'; } s:: s '+' s | 'n' | eps %prec low",
        shift_reduce(),
    );
    assert_eq!(bracketed(&tables, "+ +").unwrap(), "((() + ()) + ())");
}

#[test]
fn an_ambiguity_shows_one_sentence_both_ways() {
    assert_eq!(
        only_message("e:: e '-' e | e '*' e | 'n'"),
        "`e` is ambiguous: `n - n - n` can be parsed as `(n - n) - n` or as `n - (n - n)`"
    );
    assert!(
        only_message("s:: x | y ; x:: 'a' ; y:: 'a'")
            .ends_with("`a` can be parsed as `(y: a)` or as `(x: a)`")
    );
    assert!(
        only_message("s:: 'k' 'a'? 'a'?").starts_with("`s` is ambiguous: `'k' 'a'` has two trees")
    );
    assert!(only_message("s:: a ; a:: s | 'x'").contains("cycle"));
}

#[test]
fn another_conflict_shows_two_inputs_that_part_at_it() {
    let message = only_message("s:: x 'c' 'd' | y 'c' 'e' ; x:: 'a' ; y:: 'a'");
    assert!(
        message.contains("`a • c d`")
            && message.contains("`a • c e`")
            && !message.contains("ambiguous"),
        "{message}"
    );
}

#[test]
fn a_conflict_in_a_shared_list_is_on_the_alternative_that_has_it() {
    assert_eq!(
        findings(
            "s:: a | '!' b 'x' ; #[greedy] a:: 'a' 'x'+ ; b:: 'b' 'x'+ | '(' b ')'",
            shift_reduce()
        ),
        [(Conflict, "'b' 'x'+")]
    );
}

#[test]
fn attributes_and_options_resolve_conflicts() {
    let first_child = |text: &str, options: Options| {
        let tables = compile(
            text,
            options.allow(grammar_core::DiagnosticKind::UnusedAlternative),
        );
        tables
            .nonterminal(
                tree(&tables, "a")
                    .unwrap()
                    .root()
                    .child(0)
                    .unwrap()
                    .nonterminal()
                    .unwrap(),
            )
            .to_string()
    };
    assert_eq!(
        first_child(
            "s:: y | x ; x:: 'a' ; y:: 'a'",
            shift_reduce().prefer_first(true)
        ),
        "x"
    );
    assert_eq!(
        first_child(
            "s:: y | x ; x:: 'a' ; #[preferred] y:: 'a'",
            shift_reduce().prefer_first(true)
        ),
        "y"
    );
    assert_eq!(
        bracketed(
            &compile("#[greedy] s:: 'i' s ('e' s)? | 'x'", shift_reduce()),
            "i i x e x"
        )
        .unwrap(),
        "(i (i (x) e (x)))"
    );
    for count in [2, 6] {
        let tables = compile(
            &format!("#[greedy] s:: 'k' {} ; o:: 'a' | eps", "o ".repeat(count)),
            shift_reduce(),
        );
        assert_eq!(
            bracketed(&tables, "k a").unwrap(),
            format!("(k (a){})", " ()".repeat(count - 1))
        );
    }
    // As in yacc, shifting beats finishing an empty rule.
    assert_eq!(
        bracketed(
            &compile(
                "s:: o 'x' | 'x' ; o:: 'o' | eps",
                shift_reduce().greedy(true)
            ),
            "x"
        )
        .unwrap(),
        "(x)"
    );
}

#[test]
fn a_mix_that_cannot_work_is_refused() {
    for options in [
        shift_reduce().predictive(true),
        shift_reduce().cnf(true),
        shift_reduce().remove_units(true),
        shift_reduce().remove_left_recursion(true),
        Options::new().prefer_first(true),
    ] {
        assert_eq!(findings("s:: 'a'", options), [(InvalidOption, "")]);
    }
}

#[test]
fn an_automaton_that_explodes_is_refused() {
    let rules = numbered(20, |own| {
        format!(
            "s:: r{own} ; r{own}:: \"end{own}\" {} ;",
            numbered(20, |other| if other == own {
                String::new()
            } else {
                format!("| \"t{other}\" r{own}")
            })
        )
    });
    let found = diagnostics(&rules, shift_reduce());
    assert!(
        found.iter().map(|found| found.kind()).eq([TooLarge])
            && found[0].message().starts_with("`r"),
        "{found:#?}"
    );
}
