use std::collections::BTreeSet;

use grammar_core::{Loaded, Terminals};
use proptest::prelude::*;

use crate::generate::{any_notation, base_options, seeded};
use crate::model::Model;

fn indices(set: Terminals<'_, Loaded>) -> BTreeSet<usize> {
    assert_eq!(
        (set.len(), set.is_empty()),
        (set.iter().count(), set.iter().next().is_none())
    );
    set.iter().map(|terminal| terminal.index()).collect()
}

proptest! {
    #![proptest_config(seeded(2000))]

    #[test]
    fn written_rules_have_the_sets_of_the_written_grammar(model in any_notation(), options in base_options(), rewrites: (bool, bool)) {
        let tables = model.compile(options.cnf(rewrites.0).remove_left_recursion(rewrites.1));
        for ((rule, first), follow) in tables.nonterminals().zip(model.first()).zip(model.follow()) {
            prop_assert_eq!(rule.is_nullable(), first.contains(&None));
            prop_assert_eq!(indices(rule.first()), first.into_iter().flatten().collect());
            prop_assert_eq!(indices(rule.follow()), follow);
        }
    }

    #[test]
    fn helpers_have_the_first_sets_of_their_productions(model in any_notation(), options in base_options(), rewrite: bool) {
        let tables = model.compile(options.remove_left_recursion(rewrite));
        for (helper, first) in tables.nonterminals().zip(Model::of(&tables).first()).skip(model.rules.len()) {
            prop_assert_eq!(indices(helper.first()), first.into_iter().flatten().collect());
        }
    }
}
