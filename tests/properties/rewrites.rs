use std::collections::BTreeSet;

use grammar_core::{Loaded, Symbol, Tables};
use proptest::prelude::*;

use crate::generate::{any_notation, base_options, seeded};
use crate::model::{Item, Model, assert_tidy, emitted_language, fixpoint};
use crate::restore::assert_restores;

fn has_unit(model: &Model) -> bool {
    model
        .rules
        .iter()
        .flatten()
        .any(|items| matches!(items[..], [Item::Rule(_)]))
}

fn is_left_recursive(model: &Model) -> bool {
    let corners = |rule: usize| {
        model.rules[rule].iter().filter_map(|items| {
            if let Item::Rule(corner) = items[0] {
                Some(corner)
            } else {
                None
            }
        })
    };
    (0..model.rules.len()).any(|rule| {
        let step = |known: &BTreeSet<usize>| {
            known
                .iter()
                .flat_map(|&known| corners(known).chain([known]))
                .collect()
        };
        fixpoint(corners(rule).collect(), step).contains(&rule)
    })
}

/// Every production has the form, and the look-ups give exactly the productions.
fn assert_cnf(tables: &Tables<Loaded>) {
    let cnf = tables.cnf().unwrap();
    let mut found = Vec::new();
    for &terminal in tables.terminals() {
        found.extend(
            cnf.by_terminal(terminal)
                .inspect(|production| assert!(production.rhs().eq([Symbol::Terminal(terminal)]))),
        );
    }
    for (left, right) in tables
        .nonterminals()
        .flat_map(|left| tables.nonterminals().map(move |right| (left, right)))
    {
        found.extend(cnf.by_pair(left, right).inspect(|production| {
            assert!(production.rhs().eq([left, right].map(Symbol::NonTerminal)))
        }));
    }
    found.sort();
    assert!(tables.productions().eq(found));
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn each_mix_has_its_form_and_keeps_language_and_trees(model in any_notation(), options in base_options()) {
        let language = model.language();
        for [units, cnf, left] in (1..8).map(|mix| [1, 2, 4].map(|bit| mix & bit != 0)) {
            let tables = model.compile(options.clone().remove_units(units).cnf(cnf).remove_left_recursion(left));
            let emitted = Model::of(&tables);
            prop_assert!(!(units && has_unit(&emitted) || left && is_left_recursive(&emitted)), "{}", tables);
            if cnf {
                assert_cnf(&tables);
            }
            assert_tidy(&tables);
            prop_assert_eq!(&emitted_language(&tables), &language, "{}", tables);
            assert_restores(&model, &tables);
        }
    }
}
