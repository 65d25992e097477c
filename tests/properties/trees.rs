//! What must hold of every tree, whichever parser made it and from whatever input.

use std::collections::HashSet;
use std::ops::Range;

use grammar_core::{Event, Grammar, Loaded, Node, Options, Tables, TerminalId, Tree};
use proptest::collection::vec;
use proptest::prelude::*;

use crate::generate::{often_predictive, run};
use crate::model::{LETTERS, Model};

pub type Lexeme = (Option<TerminalId>, Range<usize>);

/// The index of the trivia terminal. The one after it stands for text that is no token.
const SPACE: usize = LETTERS.len();

/// The text of `model` with a trivia terminal.
pub fn with_trivia(model: &Model) -> String {
    format!("{model:?}").replacen(" }", ", #[trivia] space }", 1)
}

/// Letters, trivia and a little text that is no token.
pub fn any_input() -> impl Strategy<Value = Vec<usize>> {
    vec(
        prop_oneof![12 => 0..SPACE, 4 => Just(SPACE), 1 => Just(SPACE + 1)],
        0..12,
    )
}

/// `letters` with spans that leave gaps.
pub fn spanned(tables: &Tables<Loaded>, letters: &[usize]) -> Vec<Lexeme> {
    let lexeme = |(position, &letter): (usize, &usize)| {
        (
            (letter <= SPACE).then(|| tables.terminals()[letter]),
            3 * position + 1..3 * position + 3,
        )
    };
    letters.iter().enumerate().map(lexeme).collect()
}

/// Some sentences of the grammar, with trivia here and there.
pub fn sentences_with_trivia(tables: &Tables<Loaded>) -> Vec<Vec<usize>> {
    let sentences = tables.sentences();
    let with_spaces = |seed: u64| {
        let sentence = sentences.random(tables.start(), seed, 9).ok()?;
        let mut letters: Vec<usize> = sentence.iter().map(|terminal| terminal.index()).collect();
        (0..seed as usize % 4).for_each(|count| {
            letters.insert((count * 7 + seed as usize) % (letters.len() + 1), SPACE)
        });
        Some(letters)
    };
    (0..6).filter_map(with_spaces).collect()
}

/// A tree of empty nodes can be exponentially large.
const MOST_NODES: usize = 600;

/// All that a tree says.
pub fn contents(tree: &Tree<'_, Loaded>) -> Vec<String> {
    let describe = |node: Node<'_, Loaded>| {
        let trivia = (node.trivia_before().len(), node.trivia_after().len());
        format!(
            "{node:?} {:?} {:?} {:?} {trivia:?} {}",
            node.rule(),
            node.span(),
            node.field_name(),
            node.children().len()
        )
    };
    tree.top_down().take(MOST_NODES).map(describe).collect()
}

/// Panics unless spans nest, nodes are distinct, parents and children agree, and the events give
/// back `input`.
pub fn assert_sound(tree: &Tree<'_, Loaded>, input: &[Lexeme]) {
    let nodes: Vec<Node<'_, Loaded>> = tree.top_down().take(MOST_NODES).collect();
    assert_eq!(nodes.iter().collect::<HashSet<_>>().len(), nodes.len());
    assert_eq!(tree.root().parent(), None);
    let end = input.last().map_or(0, |(_, span)| span.end);
    assert!(tree.root().span().end <= end && tree.root().tokens().end <= input.len());
    for &node in &nodes {
        let children: Vec<Node<'_, Loaded>> = node.children().collect();
        for (position, &child) in children.iter().enumerate() {
            let before = position.checked_sub(1).map(|before| children[before]);
            assert_eq!(
                (
                    child.parent(),
                    child.previous_sibling(),
                    child.next_sibling()
                ),
                (Some(node), before, children.get(position + 1).copied())
            );
            for range in [Node::span, Node::tokens] {
                let earliest = before.map_or(range(node).start, |before| range(before).end);
                assert!(
                    earliest <= range(child).start && range(child).end <= range(node).end,
                    "{child:?} in {node:?} of\n{tree}"
                );
            }
            assert!(node.has_error() || !child.has_error());
        }
    }
    if nodes.len() == MOST_NODES {
        return;
    }
    let token = |event: Event<'_, Loaded>| match event {
        Event::Token(node) if !node.is_missing() => Some((node.terminal(), node.span())),
        Event::Trivia(terminal, span) => Some((Some(terminal), span)),
        Event::Skipped(terminal, span) => Some((terminal, span)),
        _ => None,
    };
    assert_eq!(
        tree.root()
            .events()
            .filter_map(token)
            .collect::<Vec<Lexeme>>(),
        input
    );
    for offset in 0..3 * input.len() + 2 {
        let holder = nodes
            .iter()
            .copied()
            .find(|node| node.terminal().is_some() && node.span().contains(&offset));
        assert_eq!(tree.token_at(offset), holder);
        let smallest = nodes
            .iter()
            .copied()
            .rfind(|node| node.span().start <= offset && offset + 4 <= node.span().end);
        assert_eq!(
            tree.covering(offset..offset + 4),
            smallest.unwrap_or(tree.root())
        );
    }
}

/// One set of options for each table.
pub fn any_table() -> impl Strategy<Value = Options> {
    let options = Options::new;
    prop::sample::select(vec![
        options().shift_reduce(true).greedy(true).prefer_first(true),
        options()
            .predictive(true)
            .greedy(true)
            .remove_left_recursion(true),
        options().predictive(true).greedy(true),
        options().generalized(true),
    ])
}

/// Calls `test` with random tables that have trivia, and with valid and invalid input for them.
pub fn with_any_input(cases: u32, test: impl Fn(&Tables<Loaded>, Vec<Lexeme>)) {
    run(
        cases,
        cases as usize / 3,
        (often_predictive(), any_table(), vec(any_input(), 5)),
        |(model, options, inputs)| {
            let Ok(tables) = with_trivia(&model)
                .parse::<Grammar>()
                .unwrap()
                .compile(options)
            else {
                return false;
            };
            inputs
                .into_iter()
                .chain(sentences_with_trivia(&tables))
                .for_each(|letters| test(&tables, spanned(&tables, &letters)));
            true
        },
    );
}

#[test]
fn every_tree_of_the_ready_parser_is_sound() {
    with_any_input(2000, |tables, input| {
        let parse = tables
            .parser()
            .unwrap()
            .parse_spanned(tables.start(), input.clone());
        assert_sound(parse.tree(), &input);
        assert_eq!(parse.tree().root().has_error(), !parse.errors().is_empty());
        for error in parse.errors() {
            assert!(
                error
                    .expected()
                    .iter()
                    .chain(error.inserted().iter().copied())
                    .all(|terminal| !tables.is_trivia(terminal))
            );
        }
    });
}

/// The children of `s` are instances of one rule, so only their instances tell which name each has.
#[test]
fn a_name_goes_to_the_instance_that_was_written() {
    let parts = vec((0..LETTERS.len(), 0..3usize), 1..5);
    run(
        400,
        150,
        (parts, any_table(), any::<u64>()),
        |(parts, options, seed)| {
            let item = |(index, &(letter, sugar)): (usize, &(usize, usize))| {
                format!(
                    " n{index}_{0}@list<{0}>{1}",
                    LETTERS[letter],
                    ["", "?", "*"][sugar]
                )
            };
            let items: String = parts.iter().enumerate().map(item).collect();
            let text =
                format!("s:: 'k'{items} ; list<X>:: '(' inner@wrap<X> ')' | X ; wrap<Y>:: it@Y");
            let Ok(tables) = text.parse::<Grammar>().unwrap().compile(options) else {
                return false;
            };
            let sentence = tables.sentences().random(tables.start(), seed, 20).unwrap();
            let parse = tables.parser().unwrap().parse(tables.start(), sentence);
            for child in parse
                .tree()
                .root()
                .children()
                .skip(1)
                .filter(|_| parse.errors().is_empty())
            {
                let letter = child
                    .field("inner")
                    .map_or(child.child(0), |inner| inner.field("it"))
                    .unwrap();
                assert!(
                    child.field_name().unwrap().ends_with(letter.name()),
                    "{text}\n{}",
                    parse.tree()
                );
            }
            true
        },
    );
}
