use grammar_core::{DiagnosticKind, Epsilon, Grammar, Options, Symbol};

use crate::support::{bracketed, compile, diagnostics, numbered, tree};

/// The text gives one error, which names the rule, the count and the limit.
fn assert_refused(text: &str, options: Options, words: &str) {
    let errors = diagnostics(text, options);
    assert_eq!(
        errors.iter().map(|error| error.kind()).collect::<Vec<_>>(),
        [DiagnosticKind::TooLarge]
    );
    assert!(
        errors[0].message().contains(words),
        "{}",
        errors[0].message()
    );
}

fn optionals(count: usize) -> String {
    numbered(count, |n| format!("t{n}? "))
}

#[test]
fn symbols() {
    let text = |terminals: usize| {
        format!(
            "any:: t0 {}",
            numbered(terminals - 1, |n| format!("| t{n} "))
        )
    };
    let tables = compile(&text(65_534), Options::new());
    let last = tables.productions().next_back().unwrap().rhs().next();
    assert_eq!(last, tables.terminal_named("t65533").map(Symbol::Terminal));
    assert_eq!(tables.nonterminal(tables.start()).first().len(), 65_534);
    assert_refused(
        &text(65_535),
        Options::new(),
        "`t65534` takes the grammar to at least 65,536 symbols, and the limit is 65,535",
    );
    assert_refused(
        &(text(65_534) + "+"),
        Options::new(),
        "`any` takes the grammar to at least 65,536 symbols",
    );
}

#[test]
fn the_last_terminal_fits_a_decision_cell() {
    let tables = compile(
        &format!(
            "terminals {{ {} 'z' }} s:: 'z' 'z'",
            numbered(65_533, |n| format!("t{n}, "))
        ),
        Options::new().predictive(true),
    );
    assert_eq!(bracketed(&tables, "z z").unwrap(), "(z z)");
    assert!(tree(&tables, "z").is_none());
}

#[test]
fn productions() {
    let expand = || Options::new().epsilon(Epsilon::Expand);
    let text = format!("opts:: go {}", optionals(20));
    assert_eq!(compile(&text, expand()).productions().len(), 1 << 20);
    assert_refused(
        &(text + "| stop"),
        expand(),
        "`opts` takes the grammar to at least 1,048,577 productions, and the limit is 1,048,576",
    );
    assert_refused(
        &format!("opts:: go {}", optionals(64)),
        expand(),
        "18,446,744,073,709,551,615 productions",
    );
}

#[test]
fn symbols_on_right_hand_sides() {
    let text = |required| format!("opts:: {} {}", "x ".repeat(required), optionals(10));
    assert_eq!(
        compile(&text(16_379), Options::new().epsilon(Epsilon::Expand))
            .productions()
            .len(),
        1024
    );
    assert_refused(
        &text(16_380),
        Options::new().epsilon(Epsilon::Expand),
        "16,778,240 symbols on right-hand sides, and the limit is 16,777,216",
    );
}

#[test]
fn nesting() {
    let shapes: [fn(usize) -> String; 4] = [
        |depth| format!("deep:: {}'x'{}", "('a' ".repeat(depth), ")+".repeat(depth)),
        |depth| format!("deep:: {}'x'{}", "[".repeat(depth), "]".repeat(depth)),
        |depth| format!("deep:: 'x'?{}", "?".repeat(depth)),
        |depth| {
            format!(
                "deep:: {}'x'{} ; f<X>:: X",
                "f<".repeat(depth),
                ">".repeat(depth)
            )
        },
    ];
    for shape in shapes {
        assert!(
            !compile(&shape(128), Options::new())
                .productions()
                .is_empty()
        );
        assert_refused(
            &shape(129),
            Options::new(),
            "`deep` takes the grammar to at least 129 levels of nesting, and the limit is 128",
        );
        assert_refused(&shape(100_000), Options::new(), "129 levels of nesting");
    }
}

#[test]
fn the_deepest_text_prints_as_text_that_reads_back() {
    for (opener, closer) in [
        ("f<'a' ", ">"),
        ("['a' ", "]?"),
        ("{'a' ", "}+"),
        ("'a' ** ['b' ", "]"),
        ("[", "+]"),
    ] {
        let text = format!(
            "deep:: {}'x'{} ; f<X>:: X",
            opener.repeat(128),
            closer.repeat(128)
        );
        let printed = text.parse::<Grammar>().unwrap().to_string();
        assert_eq!(printed.parse::<Grammar>().unwrap().to_string(), printed);
    }
}

#[test]
#[ignore = "it is slow, so only `.ci/run` runs it"]
fn text_bytes() {
    let mut text = String::from("s:: 'x' //") + &"-".repeat((1 << 28) - 10);
    assert_eq!(compile(&text, Options::new()).productions().len(), 1);
    text.push('-');
    assert_refused(
        &text,
        Options::new(),
        "268,435,457 bytes of text, and the limit is 268,435,456",
    );
}

#[test]
fn a_chain_of_ten_thousand_rules() {
    let text = numbered(9999, |n| format!("r{n}:: r{}\n", n + 1)) + "r10000:: 'x' | eps";
    let all = [
        Options::new(),
        Options::new().cnf(true),
        Options::new().remove_left_recursion(true).predictive(true),
    ];
    for tables in all.map(|options| compile(&text, options)) {
        assert!(tables.nonterminals().all(|rule| rule.is_nullable()));
        assert_eq!(
            ["", "x"].map(|input| tree(&tables, input).unwrap().bottom_up().count()),
            [10_000, 10_001]
        );
    }
}

#[test]
fn a_thousand_optionals() {
    let text = format!("opts:: {}", numbered(1000, |n| format!("\"t{n}\"? ")));
    for options in [
        Options::new(),
        Options::new().predictive(true),
        Options::new().remove_left_recursion(true),
    ] {
        assert_eq!(
            bracketed(&compile(&text, options), "t2 t500 t1000").unwrap(),
            "(t2 t500 t1000)"
        );
    }
}

/// Each of `count` rules is used, and derives the next one alone.
fn ladder(count: usize) -> String {
    let uses = numbered(count, |n| format!("r{n} "));
    format!(
        "top:: {uses}\n{} r{count}:: end",
        numbered(count - 1, |n| format!("r{n}:: t{n} | r{}\n", n + 1))
    )
}

#[test]
fn unit_removal() {
    assert_eq!(
        compile(&ladder(1447), Options::new().remove_units(true))
            .productions()
            .len(),
        1447 * 1448 / 2 + 1
    );
    for options in [Options::new().remove_units(true), Options::new().cnf(true)] {
        assert_refused(
            &ladder(10_000),
            options,
            "productions, and the limit is 1,048,576",
        );
    }
    assert_refused(
        &ladder(1448),
        Options::new().remove_units(true),
        "productions, and the limit is 1,048,576",
    );
}

#[test]
fn steps_through_unit_rules() {
    let text = |count| {
        let entries = numbered(count, |n| format!("e{n}:: r1\n"));
        format!(
            "top:: {}\n{entries}{} r{count}:: x",
            numbered(count, |n| format!("e{n} ")),
            numbered(count - 1, |n| format!("r{n}:: r{}\n", n + 1))
        )
    };
    assert_eq!(
        compile(&text(2047), Options::new().remove_units(true))
            .productions()
            .len(),
        2048
    );
    assert_refused(
        &text(2048),
        Options::new().remove_units(true),
        "steps through unit rules, and the limit is 4,194,304",
    );
}

#[test]
fn left_recursion_removal() {
    let ring = |count| numbered(count, |n| format!("r{n}:: r{} x r{n} | y\n", n % count + 1));
    assert!(
        ring(255)
            .parse::<Grammar>()
            .unwrap()
            .compile(Options::new().remove_left_recursion(true))
            .is_ok()
    );
    assert_refused(
        &ring(256),
        Options::new().remove_left_recursion(true),
        "65,794 symbols, and the limit is 65,535",
    );
}

#[test]
fn decision_cells() {
    let text = |count: usize| {
        format!(
            "top:: any any ; any:: t0 {}",
            numbered(count - 1, |n| format!("| t{n} "))
        )
    };
    assert!(
        compile(&text(2040), Options::new().predictive(true))
            .decisions()
            .is_some()
    );
    assert_refused(
        &text(2050),
        Options::new().predictive(true),
        "cells in the decision table, and the limit is 4,194,304",
    );
}

#[test]
fn factoring_steps() {
    let text = |count| format!("s:: ('a' | 'b')* 'a' {}", "('a' | 'b') ".repeat(count));
    assert!(
        compile(&text(10), Options::new().predictive(true))
            .decisions()
            .is_some()
    );
    assert_refused(
        &text(40),
        Options::new().predictive(true),
        "steps to share its prefixes, and the limit is 524,288",
    );
}

#[test]
fn set_bytes() {
    let text = |count| {
        format!(
            "r0:: t0 {}",
            numbered(count, |n| format!("| r{n}\nr{n}:: t{n} "))
        )
    };
    assert_eq!(
        compile(&text(30_000), Options::new())
            .nonterminals()
            .next()
            .unwrap()
            .first()
            .len(),
        30_001
    );
    let both_ends = format!(
        "top:: {}\n{}",
        numbered(25_000, |n| format!("r{n} ")),
        numbered(25_000, |n| format!("r{n}:: t0 | t{n}\n"))
    );
    assert_refused(
        &(both_ends + &numbered(15_000, |n| format!("q{n}:: r{n} | r25000\n"))),
        Options::new(),
        "bytes of FIRST and FOLLOW sets",
    );
}

#[test]
fn instances_and_their_empty_children() {
    let doubling = |count| {
        format!(
            "s:: d0<n> ; n:: eps ; d{count}<X>:: X ; {}",
            numbered(count, |n| format!("d{}<X>:: d{n}<X X> ; ", n - 1))
        )
    };
    assert!(compile(&doubling(20), Options::new()).accepts_empty());
    assert_refused(
        &doubling(21),
        Options::new(),
        "2,097,152 children of one empty node, and the limit is 1,048,576",
    );
    let branching = format!(
        "s:: d0<x> ; d40<X>:: X ; {}",
        numbered(40, |n| format!("d{}<X>:: d{n}<X a> | d{n}<X b> ; ", n - 1))
    );
    assert_refused(&branching, Options::new(), "65,536 symbols");
}

#[test]
fn an_astronomical_sentence_is_an_error() {
    let tables = compile(
        &(numbered(99, |n| format!("a{n}:: a{0} a{0} ; ", n + 1)) + "a100:: x"),
        Options::new(),
    );
    assert!(
        tables
            .sentences()
            .shortest(tables.start())
            .unwrap_err()
            .to_string()
            .ends_with("the limit is 16777216")
    );
    assert!(
        tables.sentences().covering().is_err()
            && tables
                .sentences()
                .random(tables.start(), 0, usize::MAX)
                .is_err()
    );
}
