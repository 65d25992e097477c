use grammar_core::{Grammar, Options};
use proptest::prelude::*;

use crate::any_text;
use crate::generate::seeded;

const SAMPLE: &str = r#"terminals for Token<'a> { num => Token::Num(_), Plus = '+' => A::<B, C>, ',' => _, "if" => If }
precedence { left Plus; } /* A sum. */ #[start] #[allow(cycles)] sum ::= left@sum Plus list<num> %prec '+' => Add | "if" [sum] {num} | ε ; // The end.
#[greedy] list<X> → X ++ ',' | (X | %empty)? X* r"if" '\u{2b}'"#;

#[rustfmt::skip]
const PIECES: [&str; 44] = [
    "@", "%prec", "precedence", "include",
    "a", "b", "eps", "terminals", "for", "::", "=", "->", "=>", "|", ";", ",", "(", ")", "[", "]", "{", "}", "<", ">",
    "*", "+", "?", "#", "'", "\"", "\\", "'x'", "/*", "*/", "//", "\n", "\r", "\u{feff}", "“", "é", "1", "r#", "%", " ",
];

fn exercise(text: &str) {
    for options in [
        Options::new(),
        Options::new().cnf(true),
        Options::new().generalized(true).descent(true),
        Options::new().shift_reduce(true).greedy(true),
        Options::new().predictive(true).remove_left_recursion(true),
    ] {
        any_text::check(text.parse(), options);
    }
}

#[test]
fn the_sample_is_valid() {
    assert_eq!(
        SAMPLE
            .parse::<Grammar>()
            .unwrap()
            .remove_epsilon()
            .unwrap()
            .rules()
            .len(),
        5
    );
}

proptest! {
    #![proptest_config(seeded(20_000))]

    #[test]
    fn mutated_text_never_panics(edits in prop::collection::vec((any::<usize>(), 0..6usize, prop::sample::select(&PIECES[..])), 1..4)) {
        let mut characters: Vec<char> = SAMPLE.chars().collect();
        for (at, removed, piece) in edits {
            let at = at % characters.len();
            characters.splice(at..characters.len().min(at + removed), piece.chars());
        }
        exercise(&characters.into_iter().collect::<String>());
    }

    #[test]
    fn random_text_never_panics(pieces in prop::collection::vec(prop::sample::select(&PIECES[..]), 0..12), head: bool) {
        exercise(&(String::from(if head { "a:: " } else { "" }) + &pieces.join(" ")));
        exercise(&pieces.concat());
    }

    #[test]
    fn any_literal_reads_back(characters in prop::collection::vec(any::<char>(), 1..4)) {
        let literal: String = characters.iter().collect();
        let escaped: String = characters.iter().flat_map(|character| character.escape_unicode()).collect();
        let printed = format!("a:: \"{escaped}\"").parse::<Grammar>().unwrap().remove_epsilon().unwrap().to_string();
        prop_assert!(printed.parse::<Grammar>().unwrap().remove_epsilon().unwrap().terminal_for_literal(&literal).is_some());
    }
}
