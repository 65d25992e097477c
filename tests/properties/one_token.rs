//! Taking one token at a time, beside parsing a whole input.

use grammar_core::Options;
use proptest::collection::vec;
use proptest::prelude::*;

use crate::earley;
use crate::generate::{often_predictive, run};
use crate::trees::{assert_sound, contents, with_any_input};

#[test]
fn pushing_and_asking_give_the_results_of_parsing() {
    with_any_input(1500, |tables, input| {
        let parser = tables.parser().unwrap();
        let whole = parser.parse_spanned(tables.start(), input.clone());
        let asked = parser.parse_with(tables.start(), input.iter(), |lexer, _| {
            lexer.next().cloned()
        });
        assert_eq!(
            (contents(asked.tree()), asked.errors()),
            (contents(whole.tree()), whole.errors())
        );

        let mut parsing = parser.begin(tables.start());
        let mut taken = input.clone();
        taken.retain(|(terminal, span)| parsing.push(*terminal, span.clone()).is_ok());
        let is_sentence = parsing.accepts(tables.end_of_input());
        let pushed = parsing.finish();
        assert_sound(pushed.tree(), &taken);
        assert_eq!(pushed.errors().len(), usize::from(!is_sentence));
        let again = parser.parse_spanned(tables.start(), taken);
        assert_eq!(again.errors().is_empty(), is_sentence);
        assert!(!is_sentence || contents(pushed.tree()) == contents(again.tree()));
    });
}

#[test]
fn accepts_is_exact() {
    let tables = prop::sample::select(vec![
        Options::new().shift_reduce(true),
        Options::new().predictive(true),
        Options::new().generalized(true),
    ]);
    run(
        1500,
        500,
        (often_predictive(), tables, vec(0..3usize, 30)),
        |(model, options, letters)| {
            let Ok(tables) = model.grammar().compile(options) else {
                return false;
            };
            let mut parsing = tables.parser().unwrap().begin(tables.start());
            let mut read = Vec::new();
            for next in letters.into_iter().map(|letter| tables.terminals()[letter]) {
                // No sentence holds the end of input, so Earley's parser stops there and says what
                // it expects.
                let wanted = earley::parse(
                    &tables,
                    tables.start(),
                    &[&read[..], &[tables.end_of_input()]].concat(),
                )
                .err()
                .unwrap()
                .expected;
                assert!(
                    tables
                        .terminals()
                        .iter()
                        .copied()
                        .filter(|&terminal| parsing.accepts(terminal))
                        .eq(wanted.iter().copied()),
                    "{read:?}"
                );
                assert!(parsing.expected().iter().eq(wanted.iter().copied()));
                assert_eq!(parsing.push(next, 0..0).is_ok(), wanted.contains(&next));
                read.extend(wanted.get(&next));
            }
            true
        },
    );
}
