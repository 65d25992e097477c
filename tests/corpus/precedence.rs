//! The real grammars that have levels, in the shift-reduce table.

use grammar_core::Loaded;
use std::collections::HashMap;

use grammar_core::{DiagnosticKind, Grammar, Options, Tables, Vocabulary};

use super::{by_table, read};
use crate::yacc::{self, Yacc};

#[cfg(corpus)]
include!(concat!(env!("OUT_DIR"), "/precedence.rs"));

/// The verdict and the terminals of each line of a file.
pub fn lines<V: Vocabulary>(tables: &Tables<V>, file: &str) -> Vec<(String, Vec<V::Terminal>)> {
    let terminals: HashMap<&str, V::Terminal> = tables
        .terminals()
        .iter()
        .map(|&terminal| (tables.spelling(terminal), terminal))
        .collect();
    let split = |line: &str| {
        line.split_once('\t').map(|(verdict, words)| {
            (
                verdict.to_owned(),
                words
                    .split_whitespace()
                    .map(|word| terminals[word])
                    .collect(),
            )
        })
    };
    read(file).lines().filter_map(split).collect()
}

pub fn assert_most_have_one_error<V: Vocabulary>(
    tables: &Tables<V>,
    invalid: Vec<Vec<V::Terminal>>,
) {
    let with_one = invalid
        .iter()
        .filter(|sentence| {
            tables
                .parser()
                .unwrap()
                .parse(tables.start(), sentence.iter().copied())
                .errors()
                .len()
                == 1
        })
        .count();
    println!(
        "{with_one} of {} invalid lines give one error",
        invalid.len()
    );
    assert!(!invalid.is_empty() && 100 * with_one >= 97 * invalid.len());
}

fn assert_postgresql<V: Vocabulary>(tables: &Tables<V>) {
    let lines = lines(tables, "precedence/postgresql.sentences");
    assert_eq!(lines.len(), 6000);
    for (verdict, sentence) in &lines {
        match by_table::outcome(tables, sentence) {
            Ok(tree) => {
                assert_eq!(verdict, "ok");
                super::assert_written(tables, &tree);
            }
            Err((position, _)) => assert_eq!(*verdict, position.to_string()),
        }
    }
    let (valid, invalid): (Vec<_>, Vec<_>) =
        lines.into_iter().partition(|(verdict, _)| verdict == "ok");
    let invalid: Vec<Vec<V::Terminal>> =
        invalid.into_iter().map(|(_, sentence)| sentence).collect();

    // In one long file, each faulty statement comes after a valid one. A few of the faults need
    // more than one repair.
    let semicolon = tables.terminal_for_literal(";").unwrap();
    let file = valid
        .iter()
        .zip(&invalid)
        .take(90)
        .flat_map(|((_, valid), invalid)| {
            [valid, &vec![semicolon], invalid, &vec![semicolon]]
                .map(Vec::clone)
                .concat()
        });
    let errors = tables
        .parser()
        .unwrap()
        .parse(tables.start(), file)
        .errors()
        .len();
    assert!((88..=94).contains(&errors), "{errors}");
    assert_most_have_one_error(tables, invalid);
}

macro_rules! table_tests {
    ($($name:ident: $options:expr, $check:expr;)*) => {$(
        #[test]
        #[cfg_attr(not(corpus), ignore = "GRAMMAR_CORPUS is not set")]
        fn $name() {
            let text = read(concat!("precedence/", stringify!($name), ".bnf"));
            let grammar: Grammar = text.parse().unwrap();
            let tables = grammar.compile($options.shift_reduce(true)).unwrap();
            #[cfg(corpus)]
            {
                assert!(super::contents($name::GRAMMAR) == super::contents(&tables));
                $check($name::GRAMMAR);
            }
            $check(&tables);
            assert_like_yacc(&tables, &text);
        }
    )*};
}

/// Compares verdicts, error positions and trees with yacc's, on generated sentences, some with a
/// token left out.
fn assert_like_yacc(tables: &Tables<Loaded>, text: &str) {
    let model = Yacc::new(text);
    let sentences = tables.sentences();
    let covering = sentences
        .covering()
        .unwrap()
        .into_iter()
        .map(|(_, sentence)| sentence);
    let random = (0..3000).map(|seed| {
        let mut sentence = sentences
            .random(tables.start(), seed, 10 + seed as usize % 40)
            .unwrap();
        if seed % 3 == 0 && !sentence.is_empty() {
            sentence.remove(seed as usize % sentence.len());
        }
        sentence
    });
    let mut differing: Vec<String> = Vec::new();
    for sentence in covering.chain(random) {
        let words: Vec<&str> = sentence
            .iter()
            .map(|&terminal| tables.spelling(terminal))
            .collect();
        let wanted = model
            .parse(words.iter().copied())
            .map(|rules| rules.into_iter().map(String::from).collect::<Vec<String>>());
        let found = yacc::ours(tables, &sentence);
        if found != wanted {
            differing.push(format!(
                "{:?} {:?} {}",
                found.map(|_| ()),
                wanted.map(|_| ()),
                words.join(" ")
            ));
        }
    }
    differing.sort_by_key(String::len);
    assert!(
        differing.is_empty(),
        "{} differ: {:#?}",
        differing.len(),
        &differing[..differing.len().min(8)]
    );
}

/// Precedence rejects some sentences of the written grammar, but not most.
fn assert_parses<V: Vocabulary>(tables: &Tables<V>) {
    let covering = tables.sentences().covering().unwrap();
    let trees: Vec<_> = covering
        .iter()
        .filter_map(|(_, sentence)| by_table::tree(tables, sentence))
        .collect();
    trees
        .iter()
        .for_each(|tree| super::assert_written(tables, tree));
    assert!(2 * trees.len() > covering.len());
}

table_tests! {
    awk: Options::new().greedy(true).prefer_first(true), assert_parses;
    jq: Options::new(), assert_parses;
    ruby: Options::new(), assert_parses;
    postgresql: Options::new(), assert_postgresql;
}

#[test]
#[cfg_attr(not(corpus), ignore = "GRAMMAR_CORPUS is not set")]
fn awk_loops_over_an_array() {
    let options = Options::new()
        .shift_reduce(true)
        .greedy(true)
        .prefer_first(true);
    let tables = read("precedence/awk.bnf")
        .parse::<Grammar>()
        .unwrap()
        .compile(options)
        .unwrap();
    let words = "{ FOR ( VAR IN VAR ) PRINT ; }".split(' ');
    let terminals = words.map(|word| {
        tables
            .terminal_for_literal(word)
            .or(tables.terminal_named(word))
    });
    assert_eq!(
        tables.parser().unwrap().check(tables.start(), terminals),
        Ok(())
    );
}

#[test]
#[cfg_attr(not(corpus), ignore = "GRAMMAR_CORPUS is not set")]
fn each_conflict_of_awk_has_an_example() {
    let error = read("precedence/awk.bnf")
        .parse::<Grammar>()
        .unwrap()
        .compile(Options::new().shift_reduce(true))
        .unwrap_err();
    let has_example = |message: &str| message.contains("can be parsed as") || message.contains('•');
    assert!(
        error
            .diagnostics()
            .iter()
            .all(|found| found.kind() == DiagnosticKind::Conflict && has_example(found.message())),
        "{error}"
    );
}
