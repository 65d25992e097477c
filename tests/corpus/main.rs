//! Real grammars, from the folder that `GRAMMAR_CORPUS` names. Without it these tests are ignored.

#![cfg_attr(not(corpus), allow(dead_code))]

#[path = "../common/by_table.rs"]
mod by_table;
#[path = "../../examples/earley/parser.rs"]
#[allow(dead_code)]
mod earley;

#[path = "../common/python.rs"]
mod cpython;
#[path = "../common/yacc.rs"]
mod yacc;

mod go;
mod go_text;
mod precedence;
mod python_text;
mod typing;

use std::path::Path;

use grammar_core::{Epsilon, Grammar, Indexed, Options, Tables, Tree, Vocabulary};

#[cfg(corpus)]
include!(concat!(env!("OUT_DIR"), "/corpus.rs"));

/// Calls `check` with the macro's tables for a grammar.
macro_rules! with_constant {
    ($module:ident, $check:expr) => {
        #[cfg(corpus)]
        $check($module::GRAMMAR);
        assert!(
            option_env!("GRAMMAR_CORPUS").is_some(),
            "GRAMMAR_CORPUS is not set"
        );
    };
}

fn read(file: &str) -> String {
    std::fs::read_to_string(Path::new(&std::env::var("GRAMMAR_CORPUS").unwrap()).join(file))
        .unwrap()
}

/// Productions, and symbols with the left-hand sides.
fn size<V: Vocabulary>(tables: &Tables<V>) -> [usize; 2] {
    [
        tables.productions().len(),
        tables
            .productions()
            .map(|production| 1 + production.rhs().len())
            .sum(),
    ]
}

/// Everything that the tables say, in a form that does not depend on their vocabulary.
fn contents<V: Vocabulary>(tables: &Tables<V>) -> Vec<String> {
    let productions = tables
        .productions()
        .map(|production| format!("{production} {:?}", production.origin()));
    let sets = tables.nonterminals().map(|rule| {
        format!(
            "{rule} {} {:?} {:?}",
            rule.is_nullable(),
            rule.first(),
            rule.follow()
        )
    });
    productions
        .chain(sets)
        .chain([tables.to_string()])
        .collect()
}

/// Parses sentences that cover the grammar, and checks each node of their trees against its written
/// alternative.
fn assert_restores<V: Vocabulary>(tables: &Tables<V>, is_plain: bool) {
    let covering = tables.sentences().covering().unwrap();
    let short: Vec<_> = covering
        .iter()
        .filter(|(_, sentence)| sentence.len() <= 30)
        .collect();
    assert!(!short.is_empty());
    for (start, sentence) in short.iter().step_by(short.len().div_ceil(40)) {
        let tree = tables
            .restore_top_down(
                *start,
                earley::parse(tables, *start, sentence).ok().unwrap(),
            )
            .unwrap();
        assert!(
            tree.bottom_up()
                .filter_map(|node| node.terminal())
                .eq(sentence.iter().copied())
        );
        if is_plain {
            assert_written(tables, &tree);
        }
    }
}

/// Checks each node against its alternative, which must have no sugar.
fn assert_written<V: Vocabulary>(tables: &Tables<V>, tree: &Tree<'_, V>) {
    for node in tree.bottom_up() {
        let Some(rule) = node.rule() else { continue };
        let children: Vec<String> = node
            .children()
            .map(|child| format!("{child:?}").rsplit_once(' ').unwrap().0.to_owned())
            .collect();
        let spelling = tables.display_rule(rule).to_string();
        assert_eq!(
            if children.is_empty() {
                String::from("eps")
            } else {
                children.join(" ")
            },
            spelling.split_once(":: ").unwrap().1
        );
    }
}

/// The sizes to meet: exactly with `expand`, within 2% by default and with `split`, within 10%
/// without left recursion, and below pyformlang 1.0.11's count in CNF.
struct Targets {
    expand: [usize; 2],
    default: [usize; 2],
    split: [usize; 2],
    without_left_recursion: usize,
    cnf: usize,
}

fn assert_meets(grammar: &Grammar, targets: Targets) {
    let compile = |options: Options| grammar.compile(options).unwrap();
    assert_eq!(
        size(&compile(Options::new().epsilon(Epsilon::Expand))),
        targets.expand
    );
    for (strategy, target) in [
        (Epsilon::Balanced, targets.default),
        (Epsilon::Split, targets.split),
    ] {
        let size = size(&compile(Options::new().epsilon(strategy)));
        assert!(
            (0..2).all(|at| 100 * size[at] <= 102 * target[at]),
            "{size:?} against {target:?}"
        );
    }
    assert!(
        10 * size(&compile(Options::new().remove_left_recursion(true)))[0]
            <= 11 * targets.without_left_recursion
    );
    assert!(size(&compile(Options::new().cnf(true)))[0] < targets.cnf);
}

fn assert_rewrites(grammar: &Grammar, is_plain: bool) {
    for (units, cnf, left) in [
        (true, false, false),
        (false, true, false),
        (false, false, true),
        (false, true, true),
    ] {
        assert_restores(
            &grammar
                .compile(
                    Options::new()
                        .remove_units(units)
                        .cnf(cnf)
                        .remove_left_recursion(left),
                )
                .unwrap(),
            is_plain,
        );
    }
}

macro_rules! bnf_tests {
    ($($name:ident: $expand:expr, $default:expr, $split:expr, $left:expr, $cnf:expr;)*) => {$(
        #[test]
        #[cfg_attr(not(corpus), ignore = "GRAMMAR_CORPUS is not set")]
        fn $name() {
            let grammar: Grammar = read(concat!(stringify!($name), ".bnf")).parse().unwrap();
            with_constant!($name, |constant| {
                assert!(contents(constant) == contents(&grammar.remove_epsilon().unwrap()));
                assert_restores(constant, true);
            });
            assert_meets(&grammar, Targets { expand: $expand, default: $default, split: $split, without_left_recursion: $left, cnf: $cnf });
            assert_rewrites(&grammar, true);
        }
    )*};
}

bnf_tests! {
    awk: [209, 915], [201, 803], [199, 770], 289, 1212;
    jq: [178, 650], [178, 650], [177, 645], 250, 882;
    ruby: [819, 2941], [806, 2861], [796, 2742], 971, 5991;
    sqlite: [1049, 5797], [691, 2821], [673, 2584], 816, 3918;
    postgresql: [7717, 51_742], [4259, 16_923], [4176, 15_868], 4721, 98_655 / 2;
}

/// Checks `accepts` against lib2to3's verdicts.
fn assert_verdicts<V: Vocabulary>(tables: &Tables<V>, accepts: impl Fn(&[V::Terminal]) -> bool) {
    let lines = precedence::lines(tables, "python.sentences");
    for (verdict, sentence) in &lines {
        assert_eq!(accepts(sentence), verdict == "accept", "{sentence:?}");
    }
    assert_eq!(lines.len(), 388);
}

fn earley_accepts<V: Vocabulary>(tables: &Tables<V>, sentence: &[V::Terminal]) -> bool {
    let parse = earley::parse(tables, tables.start(), sentence);
    parse.is_ok_and(|parse| {
        tables
            .restore_top_down(tables.start(), parse)
            .unwrap()
            .root()
            .nonterminal()
            .unwrap()
            .index()
            == 0
    })
}

#[test]
#[cfg_attr(not(corpus), ignore = "GRAMMAR_CORPUS is not set")]
fn python() {
    let grammar: Grammar = read("python.ebnf").parse().unwrap();
    with_constant!(python, |constant| {
        assert!(contents(constant) == contents(&grammar.remove_epsilon().unwrap()));
        assert_verdicts(constant, |sentence| earley_accepts(constant, sentence));
    });
    assert_rewrites(&grammar, false);
}

#[test]
#[cfg_attr(not(corpus), ignore = "GRAMMAR_CORPUS is not set")]
fn python_is_predictive_with_greedy() {
    let grammar: Grammar = read("python.ebnf").parse().unwrap();
    assert_eq!(
        grammar
            .compile(Options::new().predictive(true))
            .unwrap_err()
            .diagnostics()
            .len(),
        1
    );
    let tables = grammar
        .compile(Options::new().predictive(true).greedy(true))
        .unwrap();
    assert_verdicts(&tables, |sentence| {
        by_table::tree(&tables, sentence).is_some()
    });
    let rejected = precedence::lines(&tables, "python.sentences")
        .into_iter()
        .filter(|(verdict, _)| verdict == "reject");
    precedence::assert_most_have_one_error(
        &tables,
        rejected.map(|(_, sentence)| sentence).collect(),
    );
}

#[test]
#[cfg_attr(not(corpus), ignore = "GRAMMAR_CORPUS is not set")]
fn no_real_grammar_seems_to_lack_quotes() {
    for file in [
        "awk.bnf",
        "jq.bnf",
        "ruby.bnf",
        "sqlite.bnf",
        "postgresql.bnf",
        "python.ebnf",
        "go/specification.bnf",
        "go/rewritten.bnf",
    ] {
        let found = read(file).parse::<Grammar>().unwrap().check(Options::new());
        assert!(
            found
                .iter()
                .all(|warning| warning.kind() != grammar_core::DiagnosticKind::UnquotedSign),
            "{file}"
        );
    }
}
