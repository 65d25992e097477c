//! A help says what it costs and keeps what the grammar already says, and the notation itself makes
//! no conflict.

use grammar_core::Options;

use crate::support::{compile, diagnostics, numbered, shape};

fn shift_reduce() -> Options {
    Options::new().shift_reduce(true)
}

#[test]
fn a_suggested_block_keeps_the_levels_that_are_there() {
    for (levels, rules, block, input, wanted) in [
        (
            "right '?'; left '+';",
            "e:: 'n' | e '?' e ':' e | e '+' e",
            "right ':' '?'; left '+';",
            "n ? n : n + n",
            "e(e(n) ? e(n) : e(e(n) + e(n)))",
        ),
        (
            "left app;",
            "e:: 'n' | '(' e ')' | e e %prec app",
            "left app 'n' '(';",
            "n n n",
            "e(e(e(n) e(n)) e(n))",
        ),
        (
            "left plus; left times;",
            "e:: 'n' | e '+' e %prec plus | e '*' e %prec times",
            "left '+' plus; left '*' times;",
            "n * n + n",
            "e(e(e(n) * e(n)) + e(n))",
        ),
        (
            "left '*';",
            "e:: 'n' | e '+' e | e '*' e",
            "left '+'; left '*';",
            "n + n * n",
            "e(e(n) + e(e(n) * e(n)))",
        ),
    ] {
        for options in [shift_reduce(), Options::new().predictive(true)] {
            let found = diagnostics(
                &format!("precedence {{ {levels} }} {rules}"),
                options.clone(),
            );
            let block = format!("precedence {{ {block} }}");
            assert!(
                found[0]
                    .help()
                    .starts_with(&format!("write `{block}` in place of")),
                "{found:#?}"
            );
            assert_eq!(
                shape(&compile(&format!("{block} {rules}"), options), input).as_deref(),
                Some(wanted)
            );
        }
    }
}

#[test]
fn a_group_or_a_list_makes_no_conflict_that_writing_it_out_would_avoid() {
    let tables = compile("s:: ['a' 'b'] 'c' | 'a' 'b' 'c' 'd'", shift_reduce());
    assert_eq!(
        ["c", "a b c", "a b c d"].map(|input| shape(&tables, input).unwrap()),
        ["s(c)", "s(a b c)", "s(a b c d)"]
    );
    let tables = compile(
        "args:: '(' items@list ','? ')' ; list:: 'x' ++ ','",
        shift_reduce(),
    );
    assert_eq!(
        shape(&tables, "( x , x , )").unwrap(),
        "args(( list(x , x) , ))"
    );
    assert_eq!(shape(&tables, "( x )").unwrap(), "args(( list(x) ))");
    // Writing a group out must not hide an ambiguity.
    assert_eq!(
        diagnostics("s:: ('a' | 'b') 'c' | 'a' 'c'", shift_reduce()).len(),
        1
    );
}

#[test]
fn a_help_that_loses_a_sentence_shows_it_and_first_offers_generalized() {
    let text = "e:: operand | e '[' e ']' ; operand:: '1' | 'n' ('[' 'n' ']')?";
    let help = diagnostics(text, shift_reduce())[0].help().to_owned();
    assert!(
        help.starts_with("write `generalized`") && help.ends_with("`n [ 1 ]` is then rejected"),
        "{help}"
    );
    assert_eq!(
        shape(
            &compile(
                &text.replace("operand::", "#[greedy] operand::"),
                shift_reduce()
            ),
            "n [ 1 ]"
        ),
        None
    );
    assert!(shape(&compile(text, Options::new().generalized(true)), "n [ 1 ]").is_some());

    assert!(
        !diagnostics("s:: 'i' s ('e' s)? | 'x'", shift_reduce())[0]
            .help()
            .contains("generalized")
    );
    for options in [shift_reduce(), Options::new().predictive(true)] {
        let found = diagnostics("s:: x 'c' 'd' | y 'c' 'e' ; x:: 'a' ; y:: 'a'", options);
        assert!(
            found[0].help().starts_with("write `generalized`"),
            "{found:#?}"
        );
    }
}

#[test]
fn only_the_first_conflicts_are_shown() {
    let text = format!(
        "s:: 'z'{} ; {}",
        numbered(50, |n| format!(" | 'k{n}' a{n}")),
        numbered(50, |n| format!("a{n}:: b{n} | 'x' ; b{n}:: 'x' ; "))
    );
    for options in [shift_reduce(), Options::new().predictive(true)] {
        let found = diagnostics(&text, options);
        assert_eq!(
            (found.len(), found[20].message()),
            (21, "30 more conflicts are not shown, from here on")
        );
    }
}

#[test]
fn a_long_example_begins_at_the_nearest_rule() {
    let text = format!("s::{} e ; e:: e '+' e | 'n'", " 'prologue'".repeat(30));
    assert_eq!(
        diagnostics(&text, shift_reduce())[0].message(),
        "`e` is ambiguous: one input can be parsed as\n  `… (n + n) + n` or as\n  `… n + (n + n)`"
    );
}
