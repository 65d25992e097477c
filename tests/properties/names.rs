//! Every symbol of a random grammar gets a name of its own, and a naive matcher checks that the
//! names tell a true story.

use std::collections::BTreeSet;

use grammar_core::{Grammar, Loaded, Node, Options};
use proptest::prelude::*;

use crate::earley;
use crate::generate::{any_notation, run};
use crate::model::{Item, fixpoint};

/// `text` with `n0@`, `n1@` and so on before the symbols of its rules.
pub fn named(text: &str) -> String {
    let (header, rules) = text.split_once('\n').unwrap();
    let (mut named, mut count) = (format!("{header}\n"), 0);
    for piece in rules.split_inclusive(|character: char| !character.is_alphanumeric()) {
        if piece.starts_with(['a', 'b', 'c', 'R']) && !piece.ends_with(':') {
            named += &format!("n{count}@");
            count += 1;
        }
        named += piece;
    }
    named
}

fn symbols(items: &[Item]) -> usize {
    items
        .iter()
        .map(|item| match item {
            Item::Letter(_) | Item::Rule(_) => 1,
            Item::Optional(body) => symbols(&[(**body).clone()]),
            Item::List(body, separator, _) => [body]
                .into_iter()
                .chain(separator)
                .map(|part| symbols(&[(**part).clone()]))
                .sum(),
            Item::Group(choices) => symbols(&choices.concat()),
        })
        .sum()
}

/// Where `items`, whose first symbol has the name `first`, can end in the `children`, each given as
/// its name and symbol.
fn ends(
    items: &[Item],
    mut first: usize,
    children: &[(usize, Item)],
    mut at: BTreeSet<usize>,
) -> BTreeSet<usize> {
    for item in items {
        let part = |part: &Item, first: usize, at: &BTreeSet<usize>| {
            ends(std::slice::from_ref(part), first, children, at.clone())
        };
        at = match item {
            Item::Letter(_) | Item::Rule(_) => at
                .iter()
                .filter(|&&at| children.get(at) == Some(&(first, item.clone())))
                .map(|at| at + 1)
                .collect(),
            Item::Optional(body) => &part(body, first, &at) | &at,
            Item::Group(choices) => (0..choices.len())
                .flat_map(|choice| {
                    ends(
                        &choices[choice],
                        first + symbols(&choices[..choice].concat()),
                        children,
                        at.clone(),
                    )
                })
                .collect(),
            Item::List(body, separator, may_be_empty) => {
                let between = |at: &BTreeSet<usize>| {
                    separator.as_ref().map_or(at.clone(), |separator| {
                        part(separator, first + symbols(&[(**body).clone()]), at)
                    })
                };
                let some = fixpoint(part(body, first, &at), |known| {
                    known | &part(body, first, &between(known))
                });
                if *may_be_empty { &some | &at } else { some }
            }
        };
        first += symbols(std::slice::from_ref(item));
    }
    at
}

fn symbol(node: Node<'_, Loaded>) -> Item {
    node.terminal().map_or_else(
        || Item::Rule(node.nonterminal().unwrap().index()),
        |terminal| Item::Letter(terminal.index()),
    )
}

#[test]
fn names_are_exact_after_every_rewrite() {
    let options = [
        Options::new(),
        Options::new().cnf(true),
        Options::new().remove_left_recursion(true),
        Options::new().predictive(true).greedy(true),
    ];
    run(
        1500,
        800,
        (any_notation(), prop::sample::select(options.to_vec())),
        |(model, options)| {
            let Ok(tables) = named(&format!("{model:?}"))
                .parse::<Grammar>()
                .unwrap()
                .compile(options.clone())
            else {
                return false;
            };
            assert_eq!(tables.to_string(), model.compile(options).to_string());
            let (alternatives, sentences) = (model.alternatives(), tables.sentences());
            for sentence in (0..3).filter_map(|seed| sentences.random(tables.start(), seed, 7).ok())
            {
                let tree = tables
                    .restore_top_down(
                        tables.start(),
                        earley::parse(&tables, tables.start(), &sentence)
                            .ok()
                            .unwrap(),
                    )
                    .unwrap();
                for (node, rule) in tree
                    .root()
                    .top_down()
                    .take(200)
                    .filter_map(|node| Some((node, node.rule()?.index())))
                {
                    let (first, items) = (
                        alternatives[..rule]
                            .iter()
                            .map(|(_, items)| symbols(items))
                            .sum(),
                        alternatives[rule].1,
                    );
                    let name_of = |child| {
                        (first..first + symbols(items))
                            .find(|name| {
                                node.fields(&format!("n{name}")).any(|field| field == child)
                            })
                            .unwrap()
                    };
                    let children: Vec<(usize, Item)> = node
                        .children()
                        .map(|child| (name_of(child), symbol(child)))
                        .collect();
                    assert!(
                        ends(items, first, &children, BTreeSet::from([0]))
                            .contains(&children.len()),
                        "{children:?} in {items:?}"
                    );
                }
            }
            true
        },
    );
}
