//! `suggest`, beside a naive recogniser of the beginnings of sentences.

use std::collections::BTreeSet;

use grammar_core::{Grammar, Options};
use proptest::sample::select;

use crate::generate::{often_predictive, run};
use crate::model::{LETTERS, all_sentences};

#[test]
fn after_valid_text_the_terminals_and_the_rules_are_exact() {
    let options = vec![
        Options::new().shift_reduce(true),
        Options::new().generalized(true),
        Options::new().predictive(true),
        Options::new().predictive(true).remove_left_recursion(true),
    ];
    run(
        4000,
        800,
        (often_predictive(), select(options)),
        |(model, options)| {
            let text =
                format!("{model:?}").replace("{ a, b, c }", r#"{ a = "a", b = "b", c = "c" }"#);
            let compiled = text
                .parse::<Grammar>()
                .unwrap()
                .compile(options.lexer(true));
            let Some(tables) = compiled
                .ok()
                .filter(|_| !model.productive().contains(&false))
            else {
                return false;
            };
            let is_beginning = |letters: &&Vec<usize>| {
                letters.is_empty() || model.rules_at_last(letters).is_some()
            };
            for before in all_sentences()[..40].iter().filter(is_beginning) {
                let rules = |letter: usize| model.rules_at_last(&[before, &[letter][..]].concat());
                let terminals =
                    Vec::from_iter((0..LETTERS.len()).filter(|&letter| rules(letter).is_some()));
                let rules = BTreeSet::from_iter((0..LETTERS.len()).filter_map(rules).flatten());

                let text: String = before
                    .iter()
                    .flat_map(|&letter| [LETTERS[letter], " "])
                    .collect();
                let found = tables
                    .parser()
                    .unwrap()
                    .suggest(tables.start(), &text, text.len());
                assert_eq!(
                    Vec::from_iter(found.terminals().map(|terminal| terminal.index())),
                    terminals,
                    "{text:?}"
                );
                assert_eq!(
                    BTreeSet::from_iter(found.rules().map(|rule| rule.index())),
                    rules,
                    "{text:?}"
                );
            }
            true
        },
    );
}
