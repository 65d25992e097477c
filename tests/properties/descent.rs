//! The cursor, under a descent that the FIRST sets drive and under calls at random.

use std::collections::BTreeSet;

use grammar_core::{Descent, Grammar, Loaded, Mark, Node, Options, SyntaxError, Tables};
use proptest::collection::vec;
use proptest::prelude::*;

use crate::generate::{any_notation, often_predictive, run};
use crate::model::{Item, Model};
use crate::names::named;
use crate::trees::{
    any_input, any_table, assert_sound, contents, sentences_with_trivia, spanned, with_trivia,
};

/// A parser for any grammar in which one token picks each alternative.
struct Generic<'a> {
    model: &'a Model,
    first: Vec<BTreeSet<Option<usize>>>,
    tables: &'a Tables<Loaded>,
    p: Descent<'a, Loaded>,
    /// Two choices could be taken on one token, so this parser is not the right one for the
    /// grammar.
    is_unsure: bool,
}

impl Generic<'_> {
    /// The letters that `items` begin with, and `None` if they can be empty.
    fn first(&self, items: &[Item]) -> BTreeSet<Option<usize>> {
        let mut first = BTreeSet::from([None]);
        for item in items {
            if first.remove(&None) {
                first.extend(match item {
                    Item::Letter(letter) => BTreeSet::from([Some(*letter)]),
                    Item::Rule(rule) => self.first[*rule].clone(),
                    Item::Optional(body) => &self.first(&[*body.clone()]) | &BTreeSet::from([None]),
                    Item::Group(choices) => choices
                        .iter()
                        .flat_map(|choice| self.first(choice))
                        .collect(),
                    Item::List(body, _, may_be_empty) => self
                        .first(&[*body.clone()])
                        .into_iter()
                        .chain(may_be_empty.then_some(None))
                        .collect(),
                });
            }
        }
        first
    }

    fn at(&mut self, items: &[Item]) -> bool {
        let terminals: Vec<_> = self
            .first(items)
            .into_iter()
            .flatten()
            .map(|letter| self.tables.terminals()[letter])
            .collect();
        self.p.at(terminals.as_slice())
    }

    fn choose(&mut self, choices: &[Vec<Item>]) -> usize {
        let taken: Vec<usize> = (0..choices.len())
            .filter(|&choice| self.at(&choices[choice]))
            .collect();
        self.is_unsure |= taken.len() > 1;
        taken
            .first()
            .copied()
            .or(choices
                .iter()
                .position(|choice| self.first(choice).contains(&None)))
            .unwrap_or(0)
    }

    fn item(&mut self, item: &Item) {
        match item {
            _ if self.is_unsure => {}
            Item::Letter(letter) => {
                self.is_unsure |= !self.p.expect(self.tables.terminals()[*letter])
            }
            Item::Rule(rule) => {
                let start = self.p.mark();
                let choice = self.choose(&self.model.rules[*rule]);
                self.model.rules[*rule][choice]
                    .iter()
                    .for_each(|item| self.item(item));
                let earlier: usize = self.model.rules[..*rule].iter().map(Vec::len).sum();
                self.p.close(start, self.tables.rules()[earlier + choice]);
            }
            Item::Group(choices) => choices[self.choose(choices)]
                .iter()
                .for_each(|item| self.item(item)),
            Item::Optional(body) | Item::List(body, _, true) if !self.at(&[*body.clone()]) => {}
            Item::Optional(body) => self.item(body),
            Item::List(body, separator, _) => {
                self.item(body);
                let more: Vec<Item> = separator
                    .iter()
                    .chain([body])
                    .map(|item| *item.clone())
                    .collect();
                while !self.is_unsure && self.at(&more) {
                    more.iter().for_each(|item| self.item(item));
                }
            }
        }
    }
}

#[test]
fn a_descent_by_first_sets_gives_the_tree_of_the_ready_parser() {
    run(2500, 500, often_predictive(), |model| {
        let grammar: Grammar = named(&with_trivia(&model)).parse().unwrap();
        let Ok(tables) = grammar.compile(Options::new().predictive(true).descent(true)) else {
            return false;
        };
        if model.productive().contains(&false) {
            return false;
        }
        let mut compared = false;
        for input in sentences_with_trivia(&tables)
            .iter()
            .map(|letters| spanned(&tables, letters))
        {
            let mut parser = Generic {
                model: &model,
                first: model.first(),
                tables: &tables,
                p: tables.descent(input.clone()),
                is_unsure: false,
            };
            parser.item(&Item::Rule(0));
            if !parser.is_unsure && parser.p.at(tables.end_of_input()) {
                let by_hand = parser.p.finish();
                assert_eq!(by_hand.errors(), []);
                assert_eq!(
                    contents(by_hand.tree()),
                    contents(
                        tables
                            .parser()
                            .unwrap()
                            .parse_spanned(tables.start(), input)
                            .tree()
                    )
                );
                compared = true;
            }
        }
        compared
    });
}

#[test]
fn any_calls_give_a_tree_that_fits_the_grammar() {
    let options = prop_oneof![Just(Options::new()), any_table()];
    let calls = vec((0..19u8, 0..60usize, 0..60usize), 0..40);
    run(
        3000,
        1800,
        (any_notation(), options, any_input(), calls),
        |(model, options, letters, calls)| {
            let grammar: Grammar = named(&with_trivia(&model)).parse().unwrap();
            let Ok(tables) = grammar.compile(options.descent(true)) else {
                return false;
            };
            let input = spanned(&tables, &letters);
            let play = |undoes: bool| {
                let mut p = tables.descent(input.clone());
                let mut player = Player {
                    tables: &tables,
                    marks: vec![p.mark()],
                    undoes,
                };
                player.play(&mut p, &calls);
                p.finish()
            };
            let parse = play(true);
            let without_attempts = play(false);
            assert_eq!(contents(parse.tree()), contents(without_attempts.tree()));
            let places = |errors: &[SyntaxError<Loaded>]| {
                Vec::from_iter(errors.iter().map(|error| (error.span(), error.skipped())))
            };
            assert_eq!(places(parse.errors()), places(without_attempts.errors()));
            let root = parse.tree().root();
            assert_eq!(root.nonterminal(), Some(tables.start()));
            assert_sound(parse.tree(), &input);
            assert!(!root.has_error() || !parse.errors().is_empty());
            assert!(parse.errors().is_sorted_by_key(|error| error.position()));
            assert!(parse.errors().is_sorted_by_key(|error| error.span().start));
            let is_named = |node: Node<'_, Loaded>| node.field_name().is_some();
            assert!(
                root.top_down()
                    .take(600)
                    .inspect(|&node| model.assert_fits(node))
                    .skip(1)
                    .all(is_named),
                "{}",
                parse.tree()
            );
            true
        },
    );
}

/// Makes calls of the cursor from a list of numbers.
struct Player<'a> {
    tables: &'a Tables<Loaded>,
    marks: Vec<Mark>,
    /// Whether it makes the attempts that return false. They must leave no trace.
    undoes: bool,
}

impl Player<'_> {
    fn play(&mut self, p: &mut Descent<'_, Loaded>, mut calls: &[(u8, usize, usize)]) {
        let tables = self.tables;
        while let Some(&(call, first, second)) = calls.split_off_first() {
            let terminal = tables.terminals()[first % tables.terminals().len()];
            let rule = tables.rules()[first % tables.rules().len()];
            let mut inner = || calls.split_off(..(second % 8).min(calls.len())).unwrap();
            match call {
                0 | 1 => self.marks.push(p.mark()),
                2..=4 => p.close(self.marks[second % self.marks.len()], rule),
                5 | 6 => p.bump(),
                7 => _ = p.eat(terminal),
                8 => _ = p.expect(terminal),
                9 => p.skip_to(terminal),
                10 => p.parse(tables.nonterminal_of(rule)),
                11 => p.error("no"),
                12 => p.error_at(first..first + second, "not here"),
                13 => p.missing(tables.nonterminal_of(rule)),
                14 => {
                    if let Some(same) = p.peek(0) {
                        p.bump_as(same);
                    }
                }
                15 => p.nested(|p| self.play(p, inner())),
                16 => {
                    _ = p.attempt(|p| {
                        self.play(p, inner());
                        true
                    })
                }
                _ => {
                    let inner = inner();
                    let marks = self.marks.len();
                    if self.undoes {
                        assert!(!p.attempt(|p| {
                            self.play(p, inner);
                            false
                        }));
                    }
                    self.marks.truncate(marks);
                }
            }
        }
    }
}
