use std::collections::BTreeSet;

use grammar_core::{DiagnosticKind, Loaded, Options, Tables, TerminalId};
use proptest::prelude::*;

use crate::generate::{STRATEGIES, often_predictive, plain_and_often_predictive, run};
use crate::model::{Item, Model, all_sentences, assert_tidy, emitted_language, terminals};
use crate::{by_table, earley};

/// The textbook test, for a grammar without sugar or useless rules: no two alternatives of a rule
/// share a lookahead.
fn is_ll1(model: &Model) -> bool {
    let follow = model.follow();
    let mut taken: Vec<BTreeSet<usize>> = vec![BTreeSet::new(); model.rules.len()];
    let is_reduced = follow.iter().all(|follow| !follow.is_empty());
    is_reduced
        && model.alternatives().into_iter().all(|(rule, items)| {
            let extended = Model {
                rules: [&model.rules[..], &[vec![items.to_vec()]]].concat(),
            };
            let first = extended.first().swap_remove(model.rules.len());
            let on_empty = follow[rule]
                .iter()
                .copied()
                .filter(|_| first.contains(&None));
            first
                .iter()
                .flatten()
                .copied()
                .chain(on_empty)
                .collect::<BTreeSet<usize>>()
                .into_iter()
                .all(|letter| taken[rule].insert(letter))
        })
}

/// Whether the table accepts `sentence`. If it does, the tree must be a derivation.
fn accepts(model: &Model, tables: &Tables<Loaded>, sentence: &[TerminalId]) -> bool {
    by_table::tree(tables, sentence)
        .inspect(|tree| model.assert_derives(tree.root(), sentence))
        .is_some()
}

#[test]
fn every_ll1_grammar_is_predictive() {
    run(12_000, 1000, plain_and_often_predictive(), |model| {
        let is_ll1 = is_ll1(&model);
        for strategy in STRATEGIES.into_iter().filter(|_| is_ll1) {
            assert!(
                model
                    .compile(Options::new().predictive(true).epsilon(strategy))
                    .decisions()
                    .is_some()
            );
        }
        is_ll1
    });
}

#[test]
fn the_table_gives_the_verdicts_of_earley() {
    let universe = all_sentences();
    let mixes = (
        prop::sample::select(&STRATEGIES[..]),
        any::<bool>(),
        prop::bool::weighted(0.25),
    );
    run(
        12_000,
        2000,
        (often_predictive(), mixes),
        |(model, (strategy, left, greedy))| {
            let options = Options::new()
                .predictive(true)
                .epsilon(strategy)
                .remove_left_recursion(left);
            let tables = match model.grammar().compile(options.greedy(greedy)) {
                Ok(tables) => tables,
                Err(error) => {
                    let is_fair = |kind| {
                        kind == DiagnosticKind::Conflict
                            || kind == DiagnosticKind::LeftRecursion && !left
                    };
                    assert!(
                        !error.diagnostics().is_empty()
                            && error
                                .diagnostics()
                                .iter()
                                .all(|diagnostic| is_fair(diagnostic.kind()))
                    );
                    assert!(
                        !error.to_string().contains("__"),
                        "a helper is named in {error}"
                    );
                    return false;
                }
            };
            assert_tidy(&tables);

            assert_eq!(emitted_language(&tables), model.language());
            let sentences = tables.sentences();
            let long = (0..6).filter_map(|seed| sentences.random(tables.start(), seed, 14).ok());
            for sentence in universe
                .iter()
                .map(|sentence| terminals(&tables, sentence))
                .chain(long)
            {
                let (by_table, by_earley) = (
                    accepts(&model, &tables, &sentence),
                    earley::parse(&tables, tables.start(), &sentence).is_ok(),
                );
                // Going on can lose sentences, but never gains one.
                assert!(
                    by_table == by_earley || greedy && by_earley,
                    "{sentence:?} in {tables}"
                );
            }
            true
        },
    );
}

#[test]
fn a_rule_over_terminals_alone_is_predictive_unless_it_is_ambiguous() {
    fn has_rule(item: &Item) -> bool {
        format!("{item:?}").contains('R')
    }
    run(6000, 300, often_predictive(), |model| {
        let is_regular = !model.rules[0].iter().flatten().any(has_rule);
        if let Some(error) = model
            .grammar()
            .compile(Options::new().predictive(true))
            .err()
            .filter(|_| is_regular)
        {
            let is_ambiguity = |message: &str| {
                message.contains("so the grammar is not predictive: the choice comes")
            };
            assert!(
                error
                    .diagnostics()
                    .iter()
                    .all(|diagnostic| is_ambiguity(diagnostic.message())),
                "{error}"
            );
        }
        is_regular
    });
}

#[test]
fn a_grammar_with_two_trees_for_a_sentence_is_refused() {
    // Joining a grammar to a copy of one of its own sentences makes it ambiguous.
    run(
        3000,
        1000,
        (often_predictive(), any::<bool>()),
        |(mut model, left)| {
            let Some(sentence) = model.language().pop_last() else {
                return false;
            };
            model.rules[0].push(sentence.into_iter().map(Item::Letter).collect());
            assert!(
                model
                    .grammar()
                    .compile(Options::new().predictive(true).remove_left_recursion(left))
                    .is_err()
            );
            true
        },
    );
}
