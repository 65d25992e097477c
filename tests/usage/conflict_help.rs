//! Each help for a conflict is followed here, and the language that results is checked.

use grammar_core::{Diagnostic, Options};

use crate::support::{bracketed, compile, diagnostics, tree};

fn predictive() -> Options {
    Options::new().predictive(true)
}

fn only(text: &str, options: Options) -> Diagnostic {
    let mut found = diagnostics(text, options);
    assert_eq!(found.len(), 1, "{found:#?}");
    found.remove(0)
}

/// The piece of `help` that is in backticks and begins with `start`.
fn quoted<'h>(help: &'h str, start: &str) -> &'h str {
    help.split('`')
        .find(|piece| piece.starts_with(start))
        .unwrap_or_else(|| panic!("{help}"))
}

#[test]
fn operators_without_levels_get_a_block_to_paste() {
    for text in [
        "e:: e '*' e | e '-' e | 'n'",
        "e:: e ('*' | '-') e | 'n'",
        "precedence { left '-'; } e:: e '*' e | e '-' e | 'n'",
    ] {
        for options in [
            predictive(),
            predictive().remove_left_recursion(true),
            Options::new().shift_reduce(true),
        ] {
            let error = only(text, options.clone());
            assert!(!error.help().contains("greedy"));
            let tables = compile(
                &format!("{text} ; {}", quoted(error.help(), "precedence {")),
                options,
            );
            assert_eq!(
                bracketed(&tables, "n - n * n - n").unwrap(),
                "(((n) - ((n) * (n))) - (n))"
            );
        }
    }
}

#[test]
fn greedy_is_not_suggested_for_operators_that_no_block_can_resolve() {
    let text = "e:: e op e | 'n' ; op:: add | '*' ; add:: '+' '+'";
    for options in [
        predictive(),
        predictive().remove_left_recursion(true),
        Options::new().shift_reduce(true),
    ] {
        assert!(
            only(text, options).help().contains("needs a `%prec` too"),
            "{text}"
        );
    }
}

#[test]
fn a_trailing_comma_moves_into_the_list() {
    let error = only(
        "arr:: '[' items ','? ']' ; items:: 'v' (',' 'v')*",
        predictive(),
    );
    assert!(
        error
            .help()
            .starts_with("move `','?` from `arr` to the end of each alternative of `items`"),
        "{error}"
    );
    let tables = compile(
        "arr:: '[' items ']' ; items:: 'v' (',' 'v')* ','?",
        predictive(),
    );
    assert_eq!(
        ["[ v , ]", "[ v , v ]", "[ , ]"].map(|input| tree(&tables, input).is_some()),
        [true, true, false]
    );
}

#[test]
fn shift_reduce_is_suggested_where_it_works() {
    let text = "field:: 'n' '=' e | e ; e:: 'n' | '0'";
    let error = only(text, predictive());
    assert!(
        error.message().contains("`field:: 'n' '=' e`")
            && error.message().contains("`field:: e`")
            && error.help().contains("`shift_reduce`"),
        "{error}"
    );
    let tables = compile(text, Options::new().shift_reduce(true));
    assert!(
        ["n = n", "n", "0"]
            .iter()
            .all(|input| tree(&tables, input).is_some())
    );
}

#[test]
fn the_example_is_in_a_place_that_has_the_conflict() {
    let error = only(
        r#"s:: "for" names "in" | '(' names [',' "..."] ')' ; names:: 'n' {',' 'n'}"#,
        predictive(),
    );
    assert!(error.message().contains("after `'(' 'n'`"), "{error}");
    let tables = compile(
        &format!(
            r#"s:: "for" names "in" ; {} ; names:: 'n' {{',' 'n'}}"#,
            quoted(error.help(), "s::")
        ),
        predictive(),
    );
    assert!(
        ["( n , n , ... )", "( n )", "for n , n in"]
            .iter()
            .all(|input| tree(&tables, input).is_some())
    );
}

#[test]
fn greedy_is_suggested_for_a_dangling_choice() {
    let text = "s:: 'i' s ('e' s)? | 'x'";
    for options in [predictive(), Options::new().shift_reduce(true)] {
        assert!(
            only(text, options.clone())
                .help()
                .contains("put `#[greedy]` on `s`")
        );
        assert_eq!(
            bracketed(&compile(&format!("#[greedy] {text}"), options), "i i x e x").unwrap(),
            "(i (i (x) e (x)))"
        );
    }
}

#[test]
fn greedy_never_overrules_levels_that_a_rewrite_has_lost() {
    let text = "precedence { left '-'; } e:: binary | 'n' ; binary:: e '-' e";
    assert!(
        diagnostics(text, predictive().remove_left_recursion(true).greedy(true))[0]
            .help()
            .contains("`shift_reduce`")
    );
}
