//! Random grammars with empty rules and levels, beside a naive yacc.

use std::cell::Cell;

use grammar_core::{DiagnosticKind, Grammar};
use proptest::collection::vec;
use proptest::prelude::*;

use crate::by_table;
use crate::generate::{lenient, plain_and_often_predictive, run};
use crate::model::{Item, LETTERS, Model, all_sentences, terminals};
use crate::yacc::{self, Yacc};

/// The level of each letter and of `p`, the associativity of each level, and a `%prec` for some
/// alternatives.
type Levels = (Vec<usize>, Vec<usize>, Vec<Option<usize>>);

fn levels() -> impl Strategy<Value = Levels> {
    (
        vec(0..3usize, 4),
        vec(0..5usize, 3),
        vec(prop::option::weighted(0.85, 0..4usize), 12),
    )
}

/// Every letter has a level, whether or not it is an operator. With `is_yacc`, no alternative takes
/// a level from a rule.
fn text(model: &Model, (places, associativities, precs): &Levels, is_yacc: bool) -> String {
    const NAMES: [&str; 4] = ["a", "b", "c", "p"];
    let mut text = format!("terminals {{ {} }}\nprecedence {{\n", LETTERS.join(", "));
    for level in (0..3).filter(|level| places.contains(level)) {
        let members: Vec<&str> = (0..4)
            .filter(|&name| places[name] == level)
            .map(|name| NAMES[name])
            .collect();
        text += &format!(
            "{} {};\n",
            ["left", "right", "left", "right", "nonassoc"][associativities[level]],
            members.join(" ")
        );
    }
    text += "}\n";
    for ((rule, items), prec) in model.alternatives().into_iter().zip(precs) {
        let symbols: Vec<String> = items.iter().map(|item| format!("{item:?}")).collect();
        let prec = match prec {
            _ if items.iter().any(|item| matches!(item, Item::Letter(_))) => "",
            Some(name) if is_yacc || items.is_empty() => &format!(" %prec {}", NAMES[*name]),
            _ if is_yacc && !items.is_empty() => " %prec _",
            _ => "",
        };
        text += &format!(
            "R{rule}:: {}{prec};\n",
            if items.is_empty() {
                String::from("eps")
            } else {
                symbols.join(" ")
            }
        );
    }
    text
}

#[test]
fn where_levels_resolve_all_for_yacc_its_trees_are_ours_or_we_say_so() {
    // Of the grammars for which precedence resolves all of yacc's conflicts: how many there are,
    // and how many are skipped because we refuse them or warn.
    let [eligible, refused, warned] = [0; 3].map(Cell::<usize>::new);
    run(
        10_000,
        300,
        (plain_and_often_predictive(), levels(), any::<bool>()),
        |(model, levels, has_defaults)| {
            if model.productive().contains(&false)
                || !model.first().iter().any(|first| first.contains(&None))
            {
                return false;
            }
            let text = text(&model, &levels, true);
            let yacc = Yacc::new(&text);
            let without_levels = || Yacc::new(&text[text.find("R0::").unwrap()..]);
            if yacc.conflicts > 0 || without_levels().conflicts == 0 {
                return false;
            }
            eligible.set(eligible.get() + 1);
            let grammar: Grammar = text.parse().unwrap();
            let options = lenient()
                .shift_reduce(true)
                .greedy(has_defaults)
                .prefer_first(has_defaults);
            let tables = match grammar.compile(options) {
                Ok(tables) => tables,
                Err(error) => {
                    let differs = error.diagnostics()[0].kind() == DiagnosticKind::DiffersFromYacc;
                    let count = if differs { &warned } else { &refused };
                    count.set(count.get() + 1);
                    return false;
                }
            };
            let sentences = tables.sentences();
            let long = (0..20).filter_map(|seed| sentences.random(tables.start(), seed, 10).ok());
            for sentence in all_sentences()
                .iter()
                .map(|letters| terminals(&tables, letters))
                .chain(long)
            {
                if let Ok(reduced) =
                    yacc.parse(sentence.iter().map(|&terminal| tables.spelling(terminal)))
                {
                    let shown = tables.display_terminals(sentence.iter().copied());
                    assert_eq!(
                        yacc::ours(&tables, &sentence),
                        Ok(reduced.iter().map(|&rule| rule.to_owned()).collect()),
                        "{text}{shown}"
                    );
                }
            }
            true
        },
    );

    let [eligible, refused, warned] = [eligible, refused, warned].map(Cell::into_inner);

    assert!(
        100 * refused <= 25 * eligible && 100 * warned <= 20 * eligible,
        "of {eligible} grammars, {refused} were refused and {warned} got the warning"
    );
}

#[test]
fn with_conflicts_between_reductions_the_table_agrees_with_yacc_or_says_so() {
    run(
        20_000,
        1300,
        (plain_and_often_predictive(), levels()),
        |(model, levels)| {
            if model.productive().contains(&false)
                || !model.first().iter().any(|first| first.contains(&None))
            {
                return false;
            }
            let text = text(&model, &levels, true);
            let yacc = Yacc::new(&text);
            if yacc.conflicts == 0 {
                return false;
            }
            let options = lenient().shift_reduce(true).greedy(true).prefer_first(true);
            let Ok(tables) = text.parse::<Grammar>().unwrap().compile(options) else {
                return false;
            };
            for sentence in all_sentences()
                .iter()
                .map(|letters| terminals(&tables, letters))
            {
                if let Ok(reduced) =
                    yacc.parse(sentence.iter().map(|&terminal| tables.spelling(terminal)))
                {
                    let reduced = Vec::from_iter(reduced.into_iter().map(String::from));
                    assert_eq!(
                        yacc::ours(&tables, &sentence),
                        Ok(reduced),
                        "{text}{sentence:?}"
                    );
                }
            }
            true
        },
    );
}

/// The tables may differ only in what they reject, since prediction finishes a rule on all of its
/// FOLLOW set.
#[test]
fn with_any_levels_both_tables_give_one_tree() {
    run(
        3000,
        500,
        (plain_and_often_predictive(), levels()),
        |(model, levels)| {
            let text = text(&model, &levels, false);
            let grammar: Grammar = text.parse().unwrap();
            let [Ok(top_down), Ok(bottom_up)] =
                [lenient().predictive(true), lenient().shift_reduce(true)]
                    .map(|options| grammar.compile(options))
            else {
                return false;
            };
            for letters in all_sentences() {
                let trees = [&top_down, &bottom_up]
                    .map(|tables| yacc::ours(tables, &terminals(tables, &letters)));
                if let [Ok(first), Ok(second)] = trees {
                    assert_eq!(first, second, "{text}{letters:?}");
                    model.assert_derives(
                        by_table::tree(&top_down, &terminals(&top_down, &letters))
                            .unwrap()
                            .root(),
                        &terminals(&top_down, &letters),
                    );
                }
            }
            true
        },
    );
}

#[test]
fn the_forking_parser_has_the_tree_of_the_table_that_resolves_its_conflicts() {
    run(
        4000,
        2000,
        (plain_and_often_predictive(), levels(), 0..4u8),
        |(model, levels, defaults)| {
            let text = text(&model, &levels, false);
            let grammar: Grammar = text.parse().unwrap();
            let options = lenient()
                .greedy(defaults & 1 == 1)
                .prefer_first(defaults >= 2);
            let Ok(resolved) = grammar.compile(options.clone().shift_reduce(true)) else {
                return false;
            };
            let forking = grammar
                .compile(
                    options
                        .generalized(true)
                        .allow(DiagnosticKind::DiffersFromYacc),
                )
                .unwrap();
            let language = model.language();
            for letters in all_sentences() {
                let [first, second] = [&resolved, &forking]
                    .map(|tables| yacc::ours(tables, &terminals(tables, &letters)));
                assert!(
                    first.is_err() || first == second,
                    "{text}{letters:?}\n{first:?}\n{second:?}"
                );
                assert!(
                    text.contains("nonassoc") || second.is_ok() == language.contains(&letters),
                    "{text}{letters:?}"
                );
            }
            true
        },
    );
}
