use std::collections::BTreeSet;

use grammar_core::{Epsilon, Grammar, Loaded, Options, Production, Tables};
use proptest::prelude::*;

use crate::generate::{STRATEGIES, any_notation, base_options, plain, seeded};
use crate::model::{Item, Model, assert_tidy, emitted_language};

fn production_texts(tables: &Tables<Loaded>) -> BTreeSet<String> {
    tables
        .productions()
        .map(|production| production.to_string())
        .collect()
}

/// Checks a production against the written symbols that it stands for, and through a helper its
/// tail too.
fn assert_reproduces(
    model: &Model,
    tables: &Tables<Loaded>,
    production: Production<'_, Loaded>,
    written: &[Item],
) {
    let origin = production.origin();
    let mut kept = written
        .iter()
        .zip(origin.positions())
        .filter(|&(_, position)| !origin.omits(position))
        .peekable();
    assert_eq!(written.len(), origin.positions().len());
    assert!(
        origin.omitted().eq(origin
            .positions()
            .filter(|&position| origin.omits(position)))
    );
    let first = model.first();
    for position in origin.omitted() {
        assert!(
            matches!(written[position - origin.positions().start], Item::Rule(rule) if first[rule].contains(&None))
        );
    }
    let emitted = Model::of(tables);
    for item in emitted.alternatives()[production.index()].1 {
        match item {
            Item::Rule(helper) if *helper >= model.rules.len() => {
                let tail: Vec<Item> = kept.by_ref().map(|(item, _)| item.clone()).collect();
                tables
                    .nonterminals()
                    .get(*helper)
                    .unwrap()
                    .productions()
                    .for_each(|inner| assert_reproduces(model, tables, inner, &tail));
            }
            _ => assert_eq!(kept.next().map(|(written, _)| written), Some(item)),
        }
    }
    assert!(kept.peek().is_none());
}

proptest! {
    #![proptest_config(seeded(2000))]

    #[test]
    fn each_strategy_keeps_the_language(model in any_notation(), options in base_options()) {
        let language = model.language();
        for strategy in STRATEGIES {
            let tables = model.compile(options.clone().epsilon(strategy));
            assert_tidy(&tables);
            prop_assert_eq!(&emitted_language(&tables), &language);
        }
    }

    #[test]
    fn origins_reproduce_each_right_hand_side(model in plain()) {
        for strategy in STRATEGIES {
            let tables = model.compile(Options::new().epsilon(strategy));
            for production in tables.productions() {
                let (owner, items) = model.alternatives()[production.origin().rule().index()];
                if let Some(lhs) = production.lhs().written() {
                    prop_assert_eq!((lhs.index(), production.origin().positions()), (owner, 0..items.len()));
                }
                assert_reproduces(&model, &tables, production, &items[production.origin().positions()]);
            }
        }
    }

    #[test]
    fn printed_text_reads_back(model in any_notation(), options in base_options()) {
        let written = model.grammar().to_string();
        prop_assert_eq!(written.parse::<Grammar>().unwrap().to_string(), written.as_str());
        for strategy in STRATEGIES {
            let options = options.clone().epsilon(strategy);
            let text = model.compile(options.clone()).to_string();
            prop_assert_eq!(written.parse::<Grammar>().unwrap().compile(options).unwrap().to_string(), text.as_str());
            let again = text.parse::<Grammar>().unwrap().compile(Options::new().epsilon(Epsilon::Expand)).unwrap();
            match text.contains("eps") {
                // A nullable start that is used inside the rules is expanded once more.
                true => prop_assert_eq!(emitted_language(&again), model.language()),
                false => prop_assert_eq!(again.to_string(), text),
            }
        }
    }

    #[test]
    fn the_default_is_the_textbook_result_up_to_three_nullable_symbols(model in plain()) {
        let first = model.first();
        let is_nullable = |item: &&Item| matches!(item, Item::Rule(rule) if first[*rule].contains(&None));
        if model.alternatives().iter().all(|(_, items)| items.iter().filter(is_nullable).count() <= 3) {
            let textbook = model.compile(Options::new().epsilon(Epsilon::Expand));
            prop_assert_eq!(production_texts(&model.compile(Options::new())), production_texts(&textbook));
        }
    }
}
