//! The GLR parser.

use grammar_core::DiagnosticKind::{Ambiguity, Conflict, InvalidOption};
use grammar_core::{Action, Diagnostic, Options};

use crate::support::{compile, diagnostics, findings, parse, shape, tokens};

fn generalized() -> Options {
    Options::new().generalized(true)
}

#[test]
fn the_order_of_choices_is_greedy_preferred_shift_and_then_as_written() {
    let tree = |text: &str| {
        let tables = compile(text, generalized());
        (
            shape(&tables, "x y").unwrap(),
            parse(&tables, "x y").ambiguities().len(),
        )
    };
    let rules = "s:: a 'y' | b 'y' | c ; a:: 'x' ; b:: 'x' ; c:: 'x' 'y'";
    assert_eq!(tree(rules), (String::from("s(c(x y))"), 1));
    assert_eq!(
        tree(&rules.replace("b::", "#[preferred] b::")),
        (String::from("s(b(x) y)"), 0)
    );
    assert_eq!(
        tree(
            &rules
                .replace("b::", "#[preferred] b::")
                .replace("c::", "#[greedy] c::")
        ),
        (String::from("s(c(x y))"), 0)
    );
    assert_eq!(
        tree("s:: b 'y' | a 'y' ; a:: 'x' ; b:: 'x'"),
        (String::from("s(a(x) y)"), 1)
    );
}

#[test]
fn an_ambiguity_names_its_node_and_the_alternatives_that_part() {
    let text = "s:: 'k' x ; x:: a | b ; a:: 'n' ; b:: 'n'";
    let tables = compile(text, generalized());
    assert_eq!(
        parse(&tables, "k n").ambiguities()[0].to_string(),
        "x 1..2 has two parses, which diverge at `a:: 'n'` and `b:: 'n'`"
    );
    assert_eq!(findings(text, generalized()), [(Ambiguity, "'n'")]);
    assert_eq!(
        findings(
            &text.replace("b::", "#[allow(ambiguity)] b::"),
            generalized()
        ),
        []
    );
    assert_eq!(findings(text, generalized().prefer_first(true)), []);
}

#[test]
fn what_epsilon_removal_merges_is_still_an_ambiguity() {
    let tables = compile("s:: 'k' o o ; o:: 'a' | eps", generalized());
    assert_eq!(shape(&tables, "k a").unwrap(), "s(k o(a) o())");
    assert_eq!(
        ["k", "k a", "k a a"].map(|input| parse(&tables, input).ambiguities().len()),
        [0, 1, 0]
    );
    let tables = compile("s:: o s 'b' | 'x' ; o:: 'a' | eps", generalized());
    assert_eq!(shape(&tables, "x b b").unwrap(), "s(o() s(o() s(x) b) b)");
}

#[test]
fn a_level_removes_a_reading_only_between_two_operators() {
    let tables = compile(
        "precedence { nonassoc '<'; left '+'; left '*'; } s:: e | e '*' 'x' ; e:: e ('<' | '+' | '*') e | 'n'",
        generalized(),
    );
    assert_eq!(
        shape(&tables, "n + n * x").unwrap(),
        "s(e(e(n) + e(n)) * x)"
    );
    assert_eq!(
        shape(&tables, "n + n * n").unwrap(),
        "s(e(e(n) + e(e(n) * e(n))))"
    );
    assert_eq!(
        (
            shape(&tables, "n < n < n"),
            parse(&tables, "n + n * n + n").ambiguities().len()
        ),
        (None, 0)
    );
    let long = format!("n{}", " + n * n".repeat(50_000));
    assert_eq!(parse(&tables, &long).errors(), []);
}

#[test]
fn a_cycle_and_a_wrong_mix_are_refused() {
    for text in ["a:: b ; b:: a | 'x'", "a:: a | 'x'"] {
        assert!(
            diagnostics(text, generalized())
                .iter()
                .map(Diagnostic::kind)
                .eq([Conflict])
        );
    }
    for options in [
        generalized().predictive(true),
        generalized().cnf(true),
        generalized().remove_units(true),
        generalized().remove_left_recursion(true),
    ] {
        let found = diagnostics("s:: 'x'", options);
        assert!(
            found[0].kind() == InvalidOption && found[0].message().contains("`generalized`"),
            "{found:?}"
        );
    }
}

#[test]
fn a_loop_by_hand_gets_every_action() {
    let tables = compile("s:: a 'y' 'y' | 'x' 'y' ; a:: 'x'", generalized());
    let actions = tables.actions().unwrap();
    let [x, y] = tokens(&tables, "x y")[..] else {
        unreachable!()
    };
    let Action::Shift(state) = actions.action(actions.start(tables.start()), x) else {
        panic!("`x` is shifted")
    };
    let all: Vec<_> = actions.all(state, y).collect();
    assert!(
        matches!(all[..], [Action::Shift(_), Action::Reduce(_)])
            && all[0] == actions.action(state, y)
    );
    assert_eq!(actions.all(actions.start(tables.start()), y).count(), 0);
}

#[test]
fn parses_may_stay_apart_for_a_long_and_deep_input() {
    let tables = compile(
        "s:: a 'p' | b 'q' ; a:: '(' a ')' | 'x' ; b:: '(' b ')' | 'x'",
        generalized(),
    );
    let parse = parse(
        &tables,
        &format!("{}x{} q", "( ".repeat(200_000), " )".repeat(200_000)),
    );
    assert_eq!(
        (
            parse.errors().len(),
            parse.tree().root().child(0).unwrap().name()
        ),
        (0, "b")
    );
}

#[test]
fn a_node_with_one_child_keeps_its_ambiguity_in_a_table_without_forks() {
    let tables = compile("s:: 'k' u ; u:: t* ; t:: 'c' | eps", generalized());
    let parse = parse(&tables, "k c");
    let nodes: Vec<&str> = parse
        .ambiguities()
        .iter()
        .map(|found| found.node().name())
        .collect();
    assert_eq!(nodes, ["u"]);
}
