//! Holds the macro's reader and the text reader to the same result, on random grammars in every
//! spelling.

use grammar_core::__private::{self as core, MacroInput};
use grammar_core::{Diagnostic, Grammar};
use proc_macro2::Span;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::{RngSeed, TestRunner};

use crate::tokens::RustTokens;

const SYMBOLS: [&str; 17] = [
    "name@a",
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
            (select(forms.to_vec()), inner.clone(), inner)
                .prop_map(|(form, first, second)| form.replace('@', &first).replace('$', &second))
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
        select(vec!["", ";", " => Label", " %prec p"]),
    );
    parts.prop_map(move |(attribute, sign, alternatives, end)| {
        format!(
            "{attribute}{head}{sign} {}{end}\n",
            alternatives.join(" | ")
        )
    })
}

/// The messages of the errors; and if there is none, the written and the ε-free grammar.
type ReaderResult = (Vec<String>, Option<(String, String)>);

fn errors(found: &[Diagnostic]) -> Vec<String> {
    found
        .iter()
        .filter(|found| !found.is_warning())
        .map(|found| found.message().to_owned())
        .collect()
}

fn by_macro(text: &str) -> ReaderResult {
    let body = RustTokens::new(Span::call_site()).read(text.parse().unwrap());
    let input = MacroInput {
        options: &[],
        body: &body,
        place: &|_| None,
        is_rust: &|_, _| false,
        folder: Default::default(),
    };
    core::compile(&input, |output| {
        let errors = errors(&output.diagnostics);
        let grammars = errors.is_empty().then(|| {
            (
                output.resolved.written.to_text(),
                output.tables.unwrap().to_string(),
            )
        });
        (errors, grammars)
    })
}

fn by_text(text: &str) -> ReaderResult {
    let grammar: Grammar = match text.parse() {
        Ok(grammar) => grammar,
        Err(error) => return (errors(error.diagnostics()), None),
    };
    let errors = errors(&grammar.check(Default::default()));
    let grammars = errors.is_empty().then(|| {
        (
            grammar.to_string(),
            grammar.remove_epsilon().unwrap().to_string(),
        )
    });
    (errors, grammars)
}

#[test]
fn the_macro_and_the_text_reader_agree() {
    let config = ProptestConfig {
        cases: 2000,
        rng_seed: RngSeed::Fixed(11),
        failure_persistence: None,
        ..Default::default()
    };
    const BLOCKS: &str = "terminals { t, é = '#' }\nprecedence { left 'x'; level p; }";
    let rules = (rule("a"), rule("b"), rule("type"));
    let outcome = TestRunner::new(config).run(&rules, |(first, second, third)| {
        let text = format!("{BLOCKS}\n{first}{second}{third}pair<X, Y>:: X Y");
        let by_macro = by_macro(&text);
        let by_text = by_text(&text);
        prop_assert_eq!(by_macro.1, by_text.1);
        // Text with a wrong name is refused before rules that derive nothing are looked for.
        for message in &by_text.0 {
            prop_assert!(by_macro.0.contains(message), "{message}: {:?}", by_macro.0);
        }
        Ok(())
    });
    outcome.unwrap_or_else(|failure| panic!("{failure}"));
}
