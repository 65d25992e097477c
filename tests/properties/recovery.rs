use grammar_core::{Options, TerminalId};
use proptest::collection::vec;
use proptest::prelude::*;

use crate::earley;
use crate::generate::{often_predictive, run};
use crate::model::LETTERS;

#[test]
fn the_leaves_are_a_sentence_and_are_the_input_as_repaired() {
    let options = [
        Options::new().shift_reduce(true),
        Options::new().generalized(true),
        Options::new()
            .shift_reduce(true)
            .greedy(true)
            .prefer_first(true),
        Options::new().predictive(true).greedy(true),
        Options::new().predictive(true).remove_left_recursion(true),
    ];
    // The index past the letters stands for text that is no token.
    let inputs = vec(
        vec(
            prop_oneof![9 => 0..LETTERS.len(), 1 => Just(usize::MAX)],
            0..14,
        ),
        8,
    );
    run(
        4000,
        1000,
        (
            often_predictive(),
            prop::sample::select(options.to_vec()),
            inputs,
        ),
        |(model, options, inputs)| {
            let Ok(tables) = model.grammar().compile(options) else {
                return false;
            };
            let parser = tables.parser().unwrap();
            for letters in inputs {
                let input: Vec<Option<TerminalId>> = letters
                    .iter()
                    .map(|&letter| tables.terminals().get(letter).copied())
                    .collect();
                let parse = parser.parse(tables.start(), input.iter().copied());
                let summary = |error: &grammar_core::SyntaxError<_>| {
                    (error.position(), error.expected().clone())
                };
                assert_eq!(
                    parse.errors().first().map(summary),
                    parser
                        .check(tables.start(), input.iter().copied())
                        .err()
                        .as_ref()
                        .map(summary)
                );
                assert!(
                    parse
                        .errors()
                        .is_sorted_by(|earlier, later| earlier.position() < later.position())
                );

                // Each leaf is a terminal and its position, or no position if it is missing.
                let mut repaired: Vec<(TerminalId, Option<usize>)> = Vec::new();
                for position in 0..=input.len() {
                    let inserted = parse
                        .errors()
                        .iter()
                        .filter(|error| error.inserted_at() == position)
                        .flat_map(|error| error.inserted());
                    repaired.extend(inserted.map(|&terminal| (terminal, None)));
                    let is_kept = position < input.len()
                        && !parse
                            .errors()
                            .iter()
                            .any(|error| error.skipped().contains(&position));
                    repaired.extend(is_kept.then(|| (input[position].unwrap(), Some(position))));
                }
                let leaves: Vec<_> = parse
                    .tree()
                    .bottom_up()
                    .filter_map(|node| Some((node.terminal()?, node.tokens().next())))
                    .collect();
                assert_eq!(leaves, repaired, "{letters:?}");
                assert!(parse.tree().bottom_up().all(|node| node.is_missing()
                    == (node.terminal().is_some() && node.tokens().is_empty())));
                let sentence: Vec<TerminalId> = leaves.iter().map(|leaf| leaf.0).collect();
                assert!(
                    earley::parse(&tables, tables.start(), &sentence).is_ok(),
                    "{letters:?}"
                );
                assert!(
                    parse
                        .errors()
                        .iter()
                        .all(|error| !error.inserted().is_empty() || !error.skipped().is_empty())
                );
            }
            true
        },
    );
}
