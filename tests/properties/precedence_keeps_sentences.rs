//! With `generalized`, precedence only chooses between parses. The same grammar without precedence
//! is the model.

use grammar_core::{Grammar, Options};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

use crate::generate::run;

const SIGNS: [&str; 4] = ["'+'", "'-'", "'!'", "'?'"];

/// Infix, prefix, postfix and mixfix operators, where `A` and `B` stand for terminals.
const FORMS: [&str; 12] = [
    "e A e",
    "e A e",
    "A e",
    "e A",
    "e A e B",
    "A e B e",
    "e A e B e",
    "A e B",
    "e A B e",
    "(e | 's') A 'n'",
    "A (e | 's')",
    "e A e (B e)?",
];

#[test]
fn precedence_removes_no_sentence() {
    let alternative = (select(&FORMS[..]), select(&SIGNS[..]), select(&SIGNS[..]))
        .prop_map(|(form, a, b)| form.replace('A', a).replace('B', b));
    let levels = (
        Just(SIGNS.to_vec()).prop_shuffle(),
        vec(select(&["left", "right", "level", "", " "][..]), 4),
    );
    run(
        3000,
        2500,
        (vec(alternative, 2..5), levels, any::<bool>()),
        |(alternatives, (signs, kinds), is_greedy)| {
            let rules = format!(
                "terminals {{ {} }} e:: 'n' | {}",
                SIGNS.join(", "),
                alternatives.join(" | ")
            );
            let mut levels = String::new();
            for (sign, kind) in signs.iter().zip(kinds) {
                match kind {
                    "" => {}
                    " " if !levels.is_empty() => {
                        levels.insert_str(levels.len() - 1, &format!(" {sign}"))
                    }
                    " " => {}
                    kind => levels += &format!("{kind} {sign};"),
                }
            }
            let options = Options::new().generalized(true).greedy(is_greedy);
            let compile = |text: &str| {
                text.parse::<Grammar>()
                    .unwrap()
                    .compile(options.clone())
                    .unwrap()
            };
            let text = format!("{rules} ; precedence {{ {levels} }}");
            let [model, tables] = [compile(&rules), compile(&text)];
            for seed in 0..40 {
                let sentence = model
                    .sentences()
                    .random(model.start(), seed, 4 + seed as usize / 3)
                    .unwrap();
                let words: Vec<&str> = sentence
                    .iter()
                    .map(|&terminal| model.spelling(terminal).trim_matches('\''))
                    .collect();
                let input = words.iter().map(|word| tables.terminal_for_literal(word));
                assert_eq!(
                    tables.parser().unwrap().check(tables.start(), input),
                    Ok(()),
                    "{text} on {words:?}"
                );
            }
            !levels.is_empty()
        },
    );
}
