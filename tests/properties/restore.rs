use grammar_core::{Loaded, Production, Symbol, Tables};
use proptest::prelude::*;

use crate::earley;
use crate::generate::{STRATEGIES, any_notation, base_options, seeded};
use crate::model::{Model, terminals};

/// Takes one subtree off the front of a top-down parse, and appends it bottom-up.
fn reorder<'a>(
    parse: &mut impl Iterator<Item = Production<'a, Loaded>>,
    reordered: &mut Vec<Production<'a, Loaded>>,
) {
    if let Some(production) = parse.next() {
        production
            .rhs()
            .filter(|symbol| matches!(symbol, Symbol::NonTerminal(_)))
            .for_each(|_| reorder(parse, reordered));
        reordered.push(production);
    }
}

/// Parses short and long sentences with Earley, and checks the trees restored from both orders.
pub fn assert_restores(model: &Model, tables: &Tables<Loaded>) {
    let (start, sentences) = (tables.start(), tables.sentences());
    let short = model
        .language()
        .into_iter()
        .step_by(3)
        .take(8)
        .map(|sentence| terminals(tables, &sentence));
    for sentence in short.chain((0..3).filter_map(|seed| sentences.random(start, seed, 10).ok())) {
        let parse = earley::parse(tables, start, &sentence).ok().unwrap();
        let tree = tables.restore_top_down(start, parse.clone()).unwrap();
        assert_eq!(
            (tree.root().nonterminal(), tree.root().tokens()),
            (Some(start), 0..sentence.len())
        );
        model.assert_derives(tree.root(), &sentence);
        let mut bottom_up = Vec::new();
        reorder(&mut parse.into_iter(), &mut bottom_up);
        assert_eq!(
            tables
                .restore_bottom_up(start, bottom_up)
                .unwrap()
                .to_string(),
            tree.to_string()
        );
    }
}

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn restored_trees_are_derivations(model in any_notation(), options in base_options()) {
        for strategy in STRATEGIES {
            assert_restores(&model, &model.compile(options.clone().epsilon(strategy)));
        }
    }

    #[test]
    fn any_sequence_gives_an_error_or_a_derivation(model in any_notation(), cnf: bool, picks in prop::collection::vec(any::<usize>(), 0..5)) {
        let tables = model.compile(grammar_core::Options::new().cnf(cnf));
        let productions = tables.productions();
        let parse: Vec<_> = picks.iter().filter_map(|pick| productions.get(pick % productions.len().max(1))).collect();
        let trees = [tables.restore_top_down(tables.start(), parse.clone()), tables.restore_bottom_up(tables.start(), parse)];
        for tree in trees.into_iter().flatten() {
            let sentence: Vec<_> = tree.bottom_up().filter_map(|node| node.terminal()).collect();
            model.assert_derives(tree.root(), &sentence);
        }
    }
}
