//! `rhs_positions`, beside the names of the children in the restored tree.

use std::ops::Range;

use grammar_core::{Grammar, Loaded, Options, Production, Symbol, Tree};

use crate::earley;
use crate::generate::{base_options, often_predictive, run};
use crate::model::Model;

/// The grammar, with `p0@` on each symbol in the first item of an alternative, and so on.
fn with_names(model: &Model) -> String {
    let mut text = String::from("terminals { a, b, c }\n");
    for (rule, items) in model.alternatives() {
        text += &format!("R{rule}:: {}", if items.is_empty() { "eps" } else { "" });
        for (position, item) in items.iter().enumerate() {
            for character in format!("{item:?} ").chars() {
                if "abcR".contains(character) {
                    text += &format!("p{position}@");
                }
                text.push(character);
            }
        }
        text += ";\n";
    }
    text
}

/// Takes a subtree that begins at the token `start` off a top-down parse, and returns its tokens.
/// Each symbol of a written rule's production, or of its tail, goes into `found`.
fn walk<'a>(
    parse: &mut impl Iterator<Item = Production<'a, Loaded>>,
    start: usize,
    is_tail: bool,
    tree: &Tree<'_, Loaded>,
) -> Range<usize> {
    let production = parse.next().unwrap();
    let mut symbols: Vec<(Range<usize>, Range<usize>)> = Vec::new();
    let mut end = start;
    for (symbol, positions) in production.rhs().zip(production.rhs_positions().unwrap()) {
        let tokens = match symbol {
            Symbol::Terminal(_) => end..end + 1,
            Symbol::NonTerminal(_) => walk(parse, end, positions.len() > 1, tree),
        };
        end = tokens.end;
        symbols.push((tokens, positions));
    }
    assert_eq!(symbols.len(), production.rhs().len());
    if is_tail || production.lhs().written().is_some() {
        let mut nodes = tree
            .bottom_up()
            .filter(|node| node.rule() == Some(production.origin().rule()));
        let node = nodes
            .find(|node| {
                node.tokens().end == end
                    && (node.tokens().start == start || is_tail && node.tokens().start < start)
            })
            .unwrap();
        for child in node
            .children()
            .filter(|child| !child.tokens().is_empty() && child.tokens().start >= start)
        {
            let written: usize = child.field_name().unwrap()[1..].parse().unwrap();
            let (_, positions) = symbols
                .iter()
                .find(|(tokens, _)| tokens.contains(&child.tokens().start))
                .unwrap();
            assert!(
                positions.contains(&written),
                "{production}: {symbols:?}\n{tree}"
            );
        }
    }
    start..end
}

#[test]
fn each_symbol_has_the_written_positions_of_its_tokens() {
    run(
        6000,
        1500,
        (often_predictive(), base_options()),
        |(model, options)| {
            let grammar: Grammar = with_names(&model).parse().unwrap();
            // In an ambiguous grammar, the tree may give a token to another position.
            if grammar.compile(Options::new().shift_reduce(true)).is_err() {
                return false;
            }
            let tables = grammar.compile(options).unwrap();
            let sentences = tables.sentences();
            for sentence in (0..12)
                .filter_map(|seed| sentences.random(tables.start(), seed, 12).ok())
                .filter(|sentence| !sentence.is_empty())
            {
                let parse = earley::parse(&tables, tables.start(), &sentence)
                    .ok()
                    .unwrap();
                let tree = tables
                    .restore_top_down(tables.start(), parse.clone())
                    .unwrap();
                walk(&mut parse.into_iter(), 0, false, &tree);
            }
            true
        },
    );
}
