//! The GLR parser, beside Earley's parser and a search over all parses.

use std::cmp::Reverse;

use grammar_core::{
    AnyNonTerminal, DiagnosticKind, Loaded, Options, Production, Symbol, Tables, TerminalId,
};
use proptest::collection::vec;
use proptest::prelude::*;

use crate::earley;
use crate::generate::{any_notation, base_options, plain, run};
use crate::lr1::Canonical;
use crate::model::{Item, LETTERS, Model, all_sentences, terminals};

/// The tables, unless the grammar has a cycle, which is all that may be refused.
fn compile(model: &Model, options: Options) -> Option<Tables<Loaded>> {
    let refused = |error: &grammar_core::Error| {
        let is_cycle = |found: &grammar_core::Diagnostic| {
            ["cycle", "can be empty"]
                .iter()
                .any(|words| found.message().contains(words))
        };
        assert!(error.diagnostics().iter().all(is_cycle), "{error}");
    };
    model
        .grammar()
        .compile(options.generalized(true))
        .inspect_err(refused)
        .ok()
}

#[test]
fn verdicts_errors_and_expected_sets_are_those_of_earley() {
    let inputs = vec(vec(0..LETTERS.len(), 0..9), 12);
    run(
        1200,
        450,
        (any_notation(), base_options(), any::<bool>(), inputs),
        |(model, options, greedy, inputs)| {
            let Some(tables) = compile(&model, options.greedy(greedy)) else {
                return false;
            };
            let parser = tables.parser().unwrap();
            let sentences = tables.sentences();
            let valid = (0..6).filter_map(|seed| sentences.random(tables.start(), seed, 12).ok());
            for input in inputs
                .iter()
                .map(|letters| terminals(&tables, letters))
                .chain(valid)
            {
                let wanted = earley::parse(&tables, tables.start(), &input)
                    .err()
                    .map(|error| (error.position, Vec::from_iter(error.expected)));
                let summary = |error: &grammar_core::SyntaxError<Loaded>| {
                    (
                        error.position(),
                        error.expected().iter().collect::<Vec<TerminalId>>(),
                    )
                };
                assert_eq!(
                    parser
                        .check(tables.start(), input.iter().copied())
                        .err()
                        .as_ref()
                        .map(summary),
                    wanted,
                    "{input:?}"
                );
                let parse = parser.parse(tables.start(), input.iter().copied());
                assert_eq!(parse.errors().first().map(summary), wanted, "{input:?}");
                if wanted.is_none() {
                    model.assert_derives(parse.tree().root(), &input);
                }
            }
            true
        },
    );
}

/// A reduction, or `None` for a shift.
type Moves<'a> = Vec<Option<Production<'a, Loaded>>>;

/// Every way in which `rule` derives `input`. No production is empty and none is on a cycle, so
/// this ends.
fn parses<'a>(rule: AnyNonTerminal<'a, Loaded>, input: &[TerminalId]) -> Vec<Moves<'a>> {
    let of_production = |production: Production<'a, Loaded>| {
        let all = divisions(&production.rhs().collect::<Vec<_>>(), input);
        all.into_iter()
            .map(move |moves| [moves, vec![Some(production)]].concat())
    };
    rule.productions().flat_map(of_production).collect()
}

fn divisions<'a>(symbols: &[Symbol<'a, Loaded>], input: &[TerminalId]) -> Vec<Moves<'a>> {
    let Some((first, rest)) = symbols.split_first() else {
        return Vec::from_iter(input.is_empty().then(Vec::new));
    };
    let mut all: Vec<Moves<'a>> = Vec::new();
    for length in 1..=input.len().saturating_sub(rest.len()) {
        for later in divisions(rest, &input[length..]) {
            let earlier = match *first {
                Symbol::Terminal(terminal) => {
                    Vec::from_iter((input[..length] == [terminal]).then(|| vec![None]))
                }
                Symbol::NonTerminal(rule) => parses(rule, &input[..length]),
            };
            all.extend(
                earlier
                    .into_iter()
                    .map(|moves| [moves, later.clone()].concat()),
            );
        }
    }
    all
}

#[test]
fn the_tree_is_the_parse_whose_first_different_move_comes_first() {
    run(
        1500,
        100,
        (any_notation(), 0..8usize),
        |(model, preferred)| {
            // Only a rule without sugar is preferred, since rules share their helpers.
            let is_plain = !format!("{model:?}")
                .split_once('\n')
                .unwrap()
                .1
                .contains(['(', '[', '{']);
            let preferred = Some(preferred).filter(|_| is_plain);
            let text = format!("{model:?}").replace(
                &format!("R{}::", preferred.unwrap_or(9)),
                &format!("#[preferred] R{}::", preferred.unwrap_or(9)),
            );
            let options = Options::new()
                .generalized(true)
                .epsilon(grammar_core::Epsilon::Expand);
            let Ok(tables) = text
                .parse::<grammar_core::Grammar>()
                .unwrap()
                .compile(options)
            else {
                return false;
            };
            let rank = |step: &Option<Production<'_, Loaded>>| match step {
                None => (1, None),
                Some(production) => {
                    let group = if Some(production.lhs().index()) == preferred {
                        0
                    } else {
                        2
                    };
                    (
                        group,
                        Some((
                            production.origin().rule().index(),
                            Reverse(production.rhs().len()),
                            production.index(),
                        )),
                    )
                }
            };
            let mut is_ambiguous = false;
            for input in model
                .language()
                .iter()
                .filter(|letters| !letters.is_empty())
                .take(12)
                .map(|letters| terminals(&tables, letters))
            {
                let mut all = parses(tables.nonterminal(tables.start()), &input);
                is_ambiguous |= all.len() > 1;
                let restore = |moves: &Moves<'_>| {
                    let productions = moves
                        .iter()
                        .flatten()
                        .map(|step| tables.productions().get(step.index()).unwrap());
                    tables
                        .restore_bottom_up(tables.start(), productions)
                        .unwrap()
                };
                let count = |moves: &Moves<'_>| {
                    let is_preferred =
                        |rule: grammar_core::NonTerminalId| Some(rule.index()) == preferred;
                    restore(moves)
                        .top_down()
                        .take(500)
                        .filter(|node| node.nonterminal().is_some_and(is_preferred))
                        .count()
                };
                all.sort_by_cached_key(|moves| moves.iter().map(rank).collect::<Vec<_>>());
                // Where no preferred reduction decides, the parse with more preferred nodes wins.
                // Among more than two parses, that is not a total order.
                let best = match &all[..] {
                    [first, second] => {
                        let (ours, theirs) = first
                            .iter()
                            .zip(second)
                            .find(|(ours, theirs)| ours != theirs)
                            .unwrap();
                        let is_decided = rank(ours).0 == 0 && rank(theirs).0 != 0;
                        if !is_decided && count(second) > count(first) {
                            second
                        } else {
                            first
                        }
                    }
                    _ if all.iter().any(|moves| count(moves) != count(&all[0])) => continue,
                    _ => &all[0],
                };
                let wanted = restore(best);
                let parse = tables
                    .parser()
                    .unwrap()
                    .parse(tables.start(), input.iter().copied());
                let rules = |tree: &grammar_core::Tree<'_, Loaded>| {
                    tree.bottom_up()
                        .take(500)
                        .map(|node| (node.rule(), node.tokens()))
                        .collect::<Vec<_>>()
                };
                assert_eq!(rules(parse.tree()), rules(&wanted), "{text}{input:?}");
            }
            is_ambiguous
        },
    );
}

#[test]
fn an_input_has_ambiguities_exactly_if_it_has_two_trees() {
    run(600, 70, plain(), |model| {
        let Some(tables) = compile(&model, Options::new()) else {
            return false;
        };
        let canonical = Canonical::new(&model);
        let mut is_ambiguous = false;
        for letters in all_sentences()
            .iter()
            .filter(|letters| model.rules.len() < 4 || letters.len() < 4)
            .filter(|letters| canonical.trees(letters) > 0)
        {
            let parse = tables
                .parser()
                .unwrap()
                .parse(tables.start(), terminals(&tables, letters));
            let has_two = canonical.trees(letters) > 1;
            assert_eq!(!parse.ambiguities().is_empty(), has_two, "{letters:?}");
            for node in parse.ambiguities().iter().map(|ambiguity| ambiguity.node()) {
                // With the rule of the node as the start, its tokens have two trees.
                let mut inner = model.clone();
                inner.rules.push(inner.rules[0].clone());
                let last = inner.rules.len() - 1;
                inner
                    .rules
                    .iter_mut()
                    .flatten()
                    .flatten()
                    .filter(|item| **item == Item::Rule(0))
                    .for_each(|item| *item = Item::Rule(last));
                let rule = node.nonterminal().unwrap().index();
                inner.rules[0] = vec![vec![Item::Rule(if rule == 0 { last } else { rule })]];
                assert_eq!(
                    Canonical::new(&inner).trees(&letters[node.tokens()]),
                    2,
                    "{letters:?} {node:?}"
                );
            }
            is_ambiguous |= has_two;
        }
        let warnings = model.grammar().check(Options::new().generalized(true));
        assert!(
            !canonical.is_lr1()
                || warnings
                    .iter()
                    .all(|found| found.kind() != DiagnosticKind::Ambiguity),
            "{warnings:?}"
        );
        is_ambiguous
    });
}
