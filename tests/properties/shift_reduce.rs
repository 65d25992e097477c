use grammar_core::{DiagnosticKind, Lists, Loaded, Options, Tables};
use proptest::collection::vec;
use proptest::prelude::*;

use crate::generate::{STRATEGIES, often_predictive, plain_and_often_predictive, run};
use crate::lr1::{Canonical, Outcome};
use crate::model::{Item, LETTERS, Model, Sentence, all_sentences, terminals};
use crate::{by_table, earley};

fn outcome(tables: &Tables<Loaded>, sentence: &[usize]) -> Outcome {
    match by_table::outcome(tables, &terminals(tables, sentence)) {
        Ok(tree) => Ok(tree
            .bottom_up()
            .filter_map(|node| Some(node.rule()?.index()))
            .collect()),
        Err((position, expected)) => Err((
            position,
            expected.iter().map(|terminal| terminal.index()).collect(),
        )),
    }
}

/// Every short input, some longer sentences, and the first halves of those.
fn inputs(tables: &Tables<Loaded>) -> Vec<Sentence> {
    let sentences = tables.sentences();
    let long = (0..4)
        .filter_map(|seed| sentences.random(tables.start(), seed, 12).ok())
        .map(|sentence| {
            sentence
                .iter()
                .map(|terminal| terminal.index())
                .collect::<Sentence>()
        });
    let halves = long
        .clone()
        .map(|sentence| sentence[..sentence.len() / 2].to_vec());
    all_sentences()
        .into_iter()
        .filter(|sentence| sentence.len() <= 3)
        .chain(long)
        .chain(halves)
        .collect()
}

/// Rules that read the same tokens, in contexts that LALR(1) merges.
fn often_not_lalr() -> impl Strategy<Value = Model> {
    let letter = || (0..LETTERS.len()).prop_map(Item::Letter);
    let context = (letter(), (1..5usize).prop_map(Item::Rule), letter())
        .prop_map(|(before, rule, after)| vec![before, rule, after]);
    (vec(context, 3..7), 0..3usize).prop_map(|(contexts, kind)| {
        let tail = |rule: usize| vec![vec![Item::Letter(0), Item::Rule(rule)]];
        let leaf = |rule: usize| {
            [
                vec![vec![Item::Letter(0)]],
                vec![vec![]],
                vec![
                    vec![Item::Letter(0)],
                    vec![Item::Letter(1), Item::Rule(rule)],
                ],
            ][kind]
                .clone()
        };
        Model {
            rules: vec![contexts, leaf(1), leaf(2), tail(1), tail(2)],
        }
    })
}

#[test]
fn every_lr1_grammar_parses_as_canonical_lr1_does() {
    let grammars = prop_oneof![3 => plain_and_often_predictive(), 1 => often_not_lalr()];
    run(
        4000,
        800,
        (grammars, prop::sample::select(&STRATEGIES[..])),
        |(model, strategy)| {
            let canonical = Canonical::new(&model);
            if !canonical.is_lr1() {
                return false;
            }
            let tables = model.compile(Options::new().shift_reduce(true).epsilon(strategy));
            for sentence in inputs(&tables) {
                assert_eq!(
                    outcome(&tables, &sentence),
                    canonical.parse(&sentence),
                    "{sentence:?}"
                );
            }
            true
        },
    );
}

#[test]
fn the_decision_table_has_the_errors_of_canonical_lr1() {
    run(
        2000,
        300,
        (plain_and_often_predictive(), any::<bool>()),
        |(model, left)| {
            let Ok(tables) = model
                .grammar()
                .compile(Options::new().predictive(true).remove_left_recursion(left))
            else {
                return false;
            };
            let canonical = Canonical::new(&model);
            canonical.is_lr1()
                && inputs(&tables).iter().all(|sentence| {
                    assert_eq!(
                        outcome(&tables, sentence),
                        canonical.parse(sentence),
                        "{sentence:?}"
                    );
                    true
                })
        },
    );
}

#[test]
fn the_table_gives_the_verdicts_of_earley() {
    let lists = prop_oneof![Just(Lists::Left), Just(Lists::Right)];
    run(
        4000,
        1500,
        (often_predictive(), lists, 0..4u8),
        |(model, lists, defaults)| {
            let options = Options::new()
                .shift_reduce(true)
                .lists(lists)
                .greedy(defaults >= 2)
                .prefer_first(defaults == 3);
            let tables = match model.grammar().compile(options) {
                Ok(tables) => tables,
                Err(error) => {
                    // With yacc's defaults, only a cycle is left to refuse.
                    assert!(
                        defaults < 3
                            || !["can be parsed", "•"]
                                .iter()
                                .any(|words| error.to_string().contains(words)),
                        "{error}"
                    );
                    return false;
                }
            };
            for sentence in inputs(&tables)
                .iter()
                .map(|sentence| terminals(&tables, sentence))
            {
                let by_table = by_table::tree(&tables, &sentence)
                    .inspect(|tree| model.assert_derives(tree.root(), &sentence))
                    .is_some();
                // Settling a conflict can lose sentences, but never gains one.
                assert!(
                    by_table == earley::parse(&tables, tables.start(), &sentence).is_ok()
                        || defaults >= 2 && !by_table,
                    "{sentence:?}"
                );
            }
            true
        },
    );
}

#[test]
fn a_grammar_that_is_taken_is_unambiguous() {
    run(1500, 300, plain_and_often_predictive(), |model| {
        let canonical = Canonical::new(&model);
        model
            .grammar()
            .compile(Options::new().shift_reduce(true))
            .is_ok()
            && model.language().iter().all(|sentence| {
                assert_eq!(canonical.trees(sentence), 1, "{sentence:?}");
                true
            })
    });
}

#[test]
fn the_examples_of_a_conflict_are_real() {
    let letters = |text: &str| -> Sentence {
        text.split(' ')
            .filter_map(|word| LETTERS.iter().position(|&letter| letter == word))
            .collect()
    };
    run(
        3000,
        500,
        prop_oneof![plain_and_often_predictive(), often_not_lalr()],
        |model| {
            let Err(error) = model.grammar().compile(Options::new().shift_reduce(true)) else {
                return false;
            };
            let (canonical, mut has_example) = (Canonical::new(&model), false);
            assert!(
                !error.diagnostics().is_empty() && !error.to_string().contains("__"),
                "{error}"
            );
            for diagnostic in error
                .diagnostics()
                .iter()
                .filter(|found| !found.message().contains('…'))
            {
                assert_eq!(diagnostic.kind(), DiagnosticKind::Conflict);
                let quoted: Vec<&str> =
                    diagnostic.message().split('`').skip(1).step_by(2).collect();
                if diagnostic.message().contains("can be parsed") && letters(quoted[1]).len() <= 9 {
                    assert_eq!(canonical.trees(&letters(quoted[1])), 2, "{diagnostic}");
                    has_example = true;
                }
                let inputs: Vec<(&str, &str)> = quoted
                    .iter()
                    .filter_map(|text| text.split_once('•'))
                    .collect();
                if let [(before, first), (same, second)] = inputs[..]
                    && letters(before).len() + letters(first).len().max(letters(second).len()) <= 9
                {
                    assert_eq!(
                        (before, letters(first).first()),
                        (same, letters(second).first())
                    );
                    assert!(
                        [first, second].iter().all(|after| canonical
                            .trees(&[letters(before), letters(after)].concat())
                            > 0),
                        "{diagnostic}"
                    );
                    has_example = true;
                }
            }
            has_example
        },
    );
}
