use std::collections::BTreeSet;

use grammar_core::Options;
use proptest::prelude::*;

use crate::earley;
use crate::generate::{any_notation, plain_and_often_predictive, seeded};
use crate::model::Model;

proptest! {
    #![proptest_config(seeded(1000))]

    #[test]
    fn sentences_are_in_the_language_and_of_the_right_size(model in any_notation(), seed: u64, max_len in 0..12usize) {
        let tables = model.compile(Options::new());
        let (start, sentences, shortest) = (tables.start(), tables.sentences(), model.shortest());
        for (rule, &expected) in tables.nonterminals().zip(&shortest) {
            let length = sentences.shortest(rule.written().unwrap()).ok().map(|sentence| sentence.len());
            prop_assert_eq!(length.filter(|&length| length < 100), expected);
        }
        let random = sentences.random(start, seed, max_len);
        prop_assert_eq!(&random, &sentences.random(start, seed, max_len));
        prop_assert_eq!(random.as_ref().is_ok_and(|sentence| sentence.len() <= max_len), shortest[0].is_some_and(|length| length <= max_len));
        let covering = sentences.covering().unwrap().into_iter().map(|(_, sentence)| sentence);
        for sentence in covering.chain(random).chain(sentences.shortest(start)).filter(|sentence| sentence.len() < 30) {
            prop_assert!(earley::parse(&tables, start, &sentence).is_ok());
        }
    }

    #[test]
    fn the_covering_set_uses_every_useful_alternative(model in plain_and_often_predictive()) {
        // Each alternative begins with a terminal of its own, so a sentence shows which ones it
        // used.
        let mut text = String::new();
        for (index, (rule, items)) in model.alternatives().into_iter().enumerate() {
            text += &format!("R{rule}:: \"{index}\" {}\n", items.iter().map(|item| format!("{item:?} ")).collect::<String>());
        }
        let tables = text.parse::<grammar_core::Grammar>().unwrap().remove_epsilon().unwrap();
        let covering = tables.sentences().covering().unwrap();
        let used: BTreeSet<usize> = covering.iter().flat_map(|(_, sentence)| sentence).filter_map(|&terminal| tables.spelling(terminal).trim_matches(['"', '\'']).parse().ok()).collect();
        prop_assert_eq!(used.len(), Model::of(&tables).alternatives().len());
        prop_assert!(covering.len() <= used.len());
    }
}
