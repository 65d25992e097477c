//! Which symbols give an alternative its level, and that both tables then agree.

use grammar_core::DiagnosticKind::Conflict;
use grammar_core::Options;

use crate::support::{all_tables, compile, findings, shape};

fn assert_shape(text: &str, input: &str, wanted: &str) {
    for options in all_tables() {
        assert_eq!(
            shape(&compile(text, options.clone()), input).as_deref(),
            Some(wanted),
            "{options:?}"
        );
    }
}

#[test]
fn an_operand_does_not_lend_its_level() {
    let text = r#"precedence { nonassoc "in"; left "id"; } s:: "for" name "in" name ')' | "for" e ';' ; e:: name | e "in" name ; name:: "id""#;
    let table = Options::new().shift_reduce(true);
    assert_eq!(findings(text, table.clone()), [(Conflict, "name")]);
    for (text, options) in [
        (text, table.clone().greedy(true)),
        (&text.replace("e:: name", "#[greedy] e:: name"), table),
        (text, Options::new().generalized(true)),
    ] {
        assert_eq!(findings(text, options.clone()), []);
        assert!(shape(&compile(text, options), "for id in id )").is_some());
    }
}

#[test]
fn levels_pass_through_rules_of_operators() {
    let text = "precedence { left '+'; left '*'; } e:: e op e | 'n' ; op:: add | mul ; add:: '+' ; mul:: '*'";
    assert_shape(
        text,
        "n + n * n",
        "e(e(n) op(add(+)) e(e(n) op(mul(*)) e(n)))",
    );
    assert_shape(
        text,
        "n * n + n",
        "e(e(e(n) op(mul(*)) e(n)) op(add(+)) e(n))",
    );
    assert_eq!(findings(text, Options::new().shift_reduce(true)), []);
}

#[test]
fn a_level_does_not_end_a_list_early() {
    assert_shape("precedence { left '-'; } s:: '-'+ '-'", "- - -", "s(- - -)");
    assert_shape(
        "precedence { left 'e'; left 'd'; } s:: 'e' 'd'* | s 'd'",
        "e d d",
        "s(e d d)",
    );
}

#[test]
fn an_empty_operand_does_not_change_the_grouping() {
    assert_shape(
        "precedence { right '^'; level hi; } e:: e '^' e | 'n' | eps %prec hi",
        "n ^ ^ n",
        "e(e(n) ^ e(e() ^ e(n)))",
    );
}
