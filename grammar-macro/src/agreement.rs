//! Holds the macro's reader and the text reader to the same result, on random grammars in every
//! spelling.

use grammar_core::__private::{self as core, Input};
use grammar_core::Grammar;
use proc_macro2::Span;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;

use crate::source::Source;

const SYMBOLS: [&str; 16] = [
    "a",
    "r#b",
    "type",
    "t",
    "é",
    "'x'",
    "\"x\"",
    "'\\''",
    "'\"'",
    "\"<=\"",
    "r#\"a\"b\"#",
    "\"\\u{3b5}\\x41\\n\"",
    "\"one \\\n   line\"",
    "r\"two\nlines\"",
    "pair<a, 'x' | t>",
    "'#'",
];
const SPACES: [&str; 5] = [" ", "\n", " /* a /* b */ */ ", " // c \u{2028} d\n", "\t"];

fn item() -> impl Strategy<Value = String> {
    select(&SYMBOLS[..])
        .prop_map(String::from)
        .prop_recursive(3, 12, 3, |inner| {
            let forms = [
                "@?",
                "@*",
                "@+",
                "[@]",
                "{@}",
                "(@ | eps)",
                "(@ $)",
                "(@ | $)",
                "@ ** $",
                "@++($)",
                "(@+ + $)",
            ];
            (select(forms.to_vec()), inner.clone(), inner).prop_map(|(form, first, second)| {
                form.replace('$', &second).replacen('@', &first, 1)
            })
        })
}

fn rule(head: &'static str) -> impl Strategy<Value = String> {
    let sequence =
        (vec(item(), 1..4), select(&SPACES[..])).prop_map(|(items, space)| items.join(space));
    let alternative =
        prop_oneof![4 => sequence, 1 => select(vec!["eps", "ε", "%empty"]).prop_map(String::from)];
    let parts = (
        select(vec![
            "",
            "#[start] ",
            "#[greedy, allow(cycles)] ",
            "/// Text.\n",
        ]),
        select(vec!["::", " ::=", "->", ":", " ="]),
        vec(alternative, 1..4),
        select(vec!["", ";", " => Label"]),
    );
    parts.prop_map(move |(attribute, sign, alternatives, end)| {
        format!(
            "{attribute}{head}{sign} {}{end}\n",
            alternatives.join(" | ")
        )
    })
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 2000, rng_seed: RngSeed::Fixed(11), failure_persistence: None, ..Default::default() })]

    #[test]
    fn the_macro_and_the_text_reader_agree(rules in (rule("a"), rule("b"), rule("type"))) {
        let text = format!("terminals {{ t, é = '#' }}\n{}{}{}pair<X, Y>:: X Y", rules.0, rules.1, rules.2);
        let body = Source::new(Span::call_site()).read(text.parse().unwrap());
        let by_macro = core::compile(&Input { options: &[], body: &body, place: &|_| None, folder: Default::default() }, |output| {
            let is_valid = output.diagnostics.iter().all(|diagnostic| diagnostic.kind().is_warning());
            let errors = output.diagnostics.iter().filter(|found| !found.kind().is_warning());
            let messages: Vec<String> = errors.map(|found| found.message().to_owned()).collect();
            (messages, is_valid.then(|| (output.resolved.written.to_text(), output.tables.unwrap().to_string())))
        });
        let grammar = text.parse::<Grammar>();
        let found = grammar.as_ref().map_or_else(|error| error.diagnostics().to_vec(), |grammar| grammar.check(Default::default()));
        let valid = grammar.ok().filter(|_| found.iter().all(|diagnostic| diagnostic.kind().is_warning()));
        prop_assert_eq!(&by_macro.1, &valid.map(|grammar| (grammar.to_string(), grammar.remove_epsilon().unwrap().to_string())));
        // Text with a wrong name is refused before the rules that derive nothing are looked for.
        prop_assert!(found.iter().all(|found| found.kind().is_warning() || by_macro.0.iter().any(|message| message == found.message())));
    }
}
