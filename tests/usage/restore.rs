use grammar_core::{Epsilon, Lists, Options};

use crate::support::{bracketed, compile, numbered, scaled, tree};

#[test]
fn a_difference_leans_left_under_every_rewrite() {
    let text = "diff:: diff '-' num | num ; num:: '8' | '3' | '2'";
    let predictive = Options::new().remove_left_recursion(true).predictive(true);
    let mixes = (0..8).map(|mix| {
        Options::new()
            .remove_units(mix & 1 != 0)
            .cnf(mix & 2 != 0)
            .remove_left_recursion(mix & 4 != 0)
    });
    for options in mixes.chain([predictive]) {
        assert_eq!(
            bracketed(&compile(text, options), "8 - 3 - 2").unwrap(),
            "((((8)) - (3)) - (2))"
        );
    }
}

#[test]
fn hidden_and_indirect_left_recursion_goes() {
    let cases = [
        (
            "chain:: sign chain '.' | 'n' ; sign:: '-' | eps",
            "- n . .",
            ["((-) (() (n) .) .)", "(() ((-) (n) .) .)"],
        ),
        (
            "path:: step '/' | 'r' ; step:: path 's' | 't'",
            "t / s /",
            ["((((t) /) s) /)"; 2],
        ),
    ];
    for (text, input, trees) in cases {
        let tables = compile(text, Options::new().remove_left_recursion(true));
        assert!(trees.contains(&bracketed(&tables, input).unwrap().as_str()));
        let findings =
            crate::support::diagnostics(&tables.to_string(), Options::new().predictive(true));
        assert!(
            findings
                .iter()
                .all(|found| found.kind() != grammar_core::DiagnosticKind::LeftRecursion)
        );
    }
}

#[test]
fn large_left_recursive_rules_keep_their_trees() {
    let operators = numbered(12, |n| format!("| e \"op{n}\" t "));
    let text = format!(
        "e:: t {operators} {} ; t:: 'x' | e '!'",
        numbered(12, |n| format!("| \"atom{n}\" "))
    );
    for cnf in [false, true] {
        let tables = compile(&text, Options::new().remove_left_recursion(true).cnf(cnf));
        assert_eq!(
            bracketed(&tables, "atom3 op1 x op12 x").unwrap(),
            "(((atom3) op1 (x)) op12 (x))"
        );
        assert_eq!(
            bracketed(&tables, "atom3 ! op2 x").unwrap(),
            "((((atom3) !)) op2 (x))"
        );
    }
}

#[test]
fn omitted_rules_come_back_and_helpers_do_not() {
    let text = "s:: a 'k'? gap ('x' a)* a a a '!' ; a:: 'a' | eps ; gap:: a nil ; nil:: eps";
    for epsilon in [Epsilon::Balanced, Epsilon::Expand, Epsilon::Split] {
        let tables = compile(text, Options::new().epsilon(epsilon).lists(Lists::Left));
        assert_eq!(
            bracketed(&tables, "x a x !").unwrap(),
            "(() (() ()) x (a) x () () () () !)"
        );
    }
}

#[test]
fn a_million_items_do_not_recurse() {
    let length = scaled(1_000_000);
    let input = "x ".repeat(length);
    let flat = compile("list:: 'x'*", Options::new().predictive(true));
    assert_eq!(tree(&flat, &input).unwrap().root().children().len(), length);
    for text in ["list:: 'x' list | eps", "list:: list 'x' | eps"] {
        let tables = compile(
            text,
            Options::new().predictive(true).remove_left_recursion(true),
        );
        let deep = tree(&tables, &input).unwrap();
        assert_eq!(deep.bottom_up().count(), 2 * length + 1);
        assert!(deep.to_string().contains(&format!("[{length}] 'x'")));
    }
}

#[test]
fn an_exponential_empty_tree_is_shared() {
    let tables = compile(
        &format!(
            "s:: 'x' a1 ; {} a100:: eps",
            numbered(99, |n| format!("a{n}:: a{0} a{0} ; ", n + 1))
        ),
        Options::new(),
    );
    let tree = tree(&tables, "x").unwrap();
    let leaf = std::iter::successors(Some(tree.root()), |node| node.child(1))
        .last()
        .unwrap();
    assert_eq!(
        (
            format!("{leaf:?}").as_str(),
            tree.to_string().lines().count()
        ),
        ("a100 1..1", 3)
    );
}

#[test]
fn a_sequence_that_is_no_parse_is_an_error() {
    let text = "s:: a a ; a:: 'a'";
    let (tables, other) = (compile(text, Options::new()), compile(text, Options::new()));
    let [s, a] = [0, 1].map(|index| tables.productions().get(index).unwrap());
    let top_down = |parse: &[_]| {
        tables
            .restore_top_down(tables.start(), parse.iter().copied())
            .map(|_| ())
            .map_err(|error| error.position())
    };
    let bottom_up = |parse: &[_]| {
        tables
            .restore_bottom_up(tables.start(), parse.iter().copied())
            .map(|_| ())
            .map_err(|error| error.position())
    };
    assert_eq!(
        [&[s, a, a][..], &[], &[a], &[s, a], &[s, a, a, a]].map(top_down),
        [Ok(()), Err(0), Err(0), Err(2), Err(3)]
    );
    assert_eq!(
        [&[a, a, s][..], &[], &[a], &[a, s], &[a, a, a, s]].map(bottom_up),
        [Ok(()), Err(0), Err(1), Err(1), Err(4)]
    );
    let error = tables
        .restore_top_down(tables.start(), other.productions())
        .unwrap_err();
    assert_eq!(
        error.to_string(),
        "no valid parse at position 0: `s:: a a` belongs to other tables"
    );
}
