//! Random grammars, heavy in ε.

use std::cell::Cell;

use grammar_core::{Epsilon, Grammar, Lists, Loaded, Options, Tables};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::{RngSeed, TestRunner};

use crate::model::{Item, LETTERS, Model};

pub const STRATEGIES: [Epsilon; 3] = [Epsilon::Balanced, Epsilon::Expand, Epsilon::Split];

/// One in so many cases is run, unless `GRAMMAR_THOROUGH` is set.
fn thinning() -> u32 {
    if std::env::var_os("GRAMMAR_THOROUGH").is_some() {
        1
    } else {
        10
    }
}

/// `PROPTEST_RNG_SEED` tries other grammars than the usual ones.
pub fn seeded(cases: u32) -> ProptestConfig {
    let default = ProptestConfig::default();
    let rng_seed = if default.rng_seed == RngSeed::Random {
        RngSeed::Fixed(2026)
    } else {
        default.rng_seed
    };
    ProptestConfig {
        cases: cases.div_ceil(thinning()),
        rng_seed,
        failure_persistence: None,
        ..default
    }
}

/// Runs `test`, which says whether a case was of interest, and requires that enough were.
pub fn run<S: Strategy>(cases: u32, enough: usize, strategy: S, test: impl Fn(S::Value) -> bool) {
    let count = Cell::new(0);
    TestRunner::new(seeded(cases))
        .run(&strategy, |value| {
            count.set(count.get() + usize::from(test(value)));
            Ok(())
        })
        .unwrap_or_else(|failure| panic!("{failure}"));
    // The share varies more in a short run.
    let enough = if thinning() == 1 {
        enough
    } else {
        enough.div_ceil(2 * thinning() as usize)
    };
    assert!(
        count.get() >= enough,
        "only {} cases were of interest",
        count.get()
    );
}

fn symbol(rules: usize, letter_weight: u32) -> impl Strategy<Value = Item> {
    prop_oneof![letter_weight => (0..LETTERS.len()).prop_map(Item::Letter), 3 => (0..rules).prop_map(Item::Rule)]
}

fn sugared(rules: usize, letter_weight: u32) -> impl Strategy<Value = Item> {
    symbol(rules, letter_weight).prop_recursive(2, 6, 2, |inner| {
        let body = || inner.clone().prop_map(Box::new);
        prop_oneof![
            body().prop_map(Item::Optional),
            (body(), prop::option::weighted(0.3, body()), any::<bool>()).prop_map(
                |(body, separator, may_be_empty)| Item::List(body, separator, may_be_empty)
            ),
            vec(vec(inner.clone(), 0..3), 1..3).prop_map(Item::Group),
        ]
    })
}

/// Grammars whose start derives a sentence. Other rules may be useless.
fn grammars<S: Strategy<Value = Item> + 'static>(
    longest: usize,
    item: fn(usize) -> S,
) -> impl Strategy<Value = Model> {
    let alternative = move |rules| prop_oneof![1 => Just(Vec::new()), 3 => vec(item(rules), 1..3), 1 => vec(item(rules), 1..=longest)];
    let rules = (1..5usize).prop_flat_map(move |rules| vec(vec(alternative(rules), 1..4), rules));
    rules
        .prop_map(|rules| Model { rules })
        .prop_filter("the start derives a sentence", |model| {
            model.productive()[0]
        })
}

pub fn plain() -> impl Strategy<Value = Model> {
    grammars(8, |rules| symbol(rules, 2))
}

pub fn any_notation() -> impl Strategy<Value = Model> {
    prop_oneof![plain(), grammars(5, |rules| sugared(rules, 3))]
}

/// With more terminals, a fair share is predictive.
pub fn plain_and_often_predictive() -> impl Strategy<Value = Model> {
    grammars(6, |rules| symbol(rules, 4))
}

pub fn often_predictive() -> impl Strategy<Value = Model> {
    prop_oneof![
        plain_and_often_predictive(),
        grammars(4, |rules| sugared(rules, 12))
    ]
}

/// Random grammars and patterns are full of what a person would be told to mend.
pub fn lenient() -> Options {
    use grammar_core::DiagnosticKind::{
        MisleadingPattern, ShadowedTerminal, UnusedAlternative, UnusedMode,
    };
    [
        MisleadingPattern,
        ShadowedTerminal,
        UnusedAlternative,
        UnusedMode,
    ]
    .into_iter()
    .fold(Options::new(), Options::allow)
}

/// The choices that change what ε-removal is given or does.
pub fn base_options() -> impl Strategy<Value = Options> {
    let lists = prop_oneof![Just(Lists::Right), Just(Lists::Left)];
    (prop::sample::select(&STRATEGIES[..]), lists)
        .prop_map(|(epsilon, lists)| Options::new().epsilon(epsilon).lists(lists))
}

impl Model {
    pub fn grammar(&self) -> Grammar {
        format!("{self:?}").parse().unwrap()
    }

    pub fn compile(&self, options: Options) -> Tables<Loaded> {
        self.grammar().compile(options).unwrap()
    }
}
