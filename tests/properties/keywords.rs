//! "A keyword does not cut a word", beside a naive lexer that tries each pattern at each length.

use std::cmp::Reverse;

use grammar_core::Grammar;
use proptest::collection::{btree_set, vec};
use proptest::prelude::*;
use proptest::sample::select;
use regex::Regex;

use crate::generate::{lenient, run};

const NAMES: [&str; 4] = ["[ab]+", "[ab][ab1_]*", "a+", "[ab]{1,2}"];

/// The terminals are the name, the contextual word, and then the literals.
struct Model {
    name: Regex,
    contextual: String,
    literals: Vec<String>,
}

fn is_in_word(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

impl Model {
    fn lexes(&self, text: &str) -> bool {
        let text = text.trim_start();
        let is_token = |&end: &usize| {
            self.name.is_match(&text[..end])
                || self.literals.iter().any(|literal| *literal == text[..end])
        };
        text.is_empty()
            || (1..=text.len())
                .rfind(is_token)
                .is_some_and(|end| self.lexes(&text[end..]))
    }

    /// Whether a name is `word`, and could go on with the first character of `rest`.
    fn would_cut(&self, word: &str, rest: &str) -> bool {
        let next = rest.chars().next().filter(|&next| is_in_word(next));
        self.name.is_match(word)
            && next.is_some_and(|next| self.name.is_match(&format!("{word}{next}")))
    }

    /// The terminal and the length of the first token.
    fn first(&self, text: &str) -> Option<(usize, usize)> {
        if text
            .strip_prefix(&self.contextual)
            .is_some_and(|rest| !self.would_cut(&self.contextual, rest))
        {
            return Some((1, self.contextual.len()));
        }
        let literals = (2..).zip(&self.literals).filter_map(|(terminal, literal)| {
            let (before, word) = literal.split_at(literal.trim_end_matches(is_in_word).len());
            let cuts = !before.is_empty()
                && self.lexes(before)
                && self.would_cut(word, text.strip_prefix(literal)?);
            (text.starts_with(literal) && !cuts).then_some((literal.len(), true, Reverse(terminal)))
        });
        let name = (1..=text.len())
            .rfind(|&end| self.name.is_match(&text[..end]))
            .map(|end| (end, false, Reverse(0)));
        literals
            .chain(name)
            .max()
            .map(|(length, _, Reverse(terminal))| (terminal, length))
    }
}

#[test]
fn a_keyword_matches_unless_it_would_cut_a_word() {
    let literals = btree_set("[ab!]([ !]?[ab1]{1,2})?", 1..4).prop_map(Vec::from_iter);
    let endings = vec("[ab1_ !]{0,2}", 12);
    run(
        2000,
        2000,
        (select(&NAMES[..]), "[ab]{1,2}", literals, endings),
        |(name, contextual, literals, endings)| {
            let declared: String = (2..)
                .zip(&literals)
                .map(|(index, literal)| format!("t{index} = {literal:?},"))
                .collect();
            let text = format!(
                "terminals {{ #[regex({name:?})] name, #[regex({contextual:?}, contextual)] word, {declared} }} s:: name"
            );
            let tables = text.parse::<Grammar>().unwrap().compile(lenient()).unwrap();
            let model = Model {
                name: Regex::new(&format!(r"\A(?:{name})\z")).unwrap(),
                contextual,
                literals,
            };
            for (ending, beginning) in endings
                .iter()
                .zip(model.literals.iter().chain([&model.contextual]).cycle())
            {
                let input = format!("{beginning}{ending}");
                let (terminal, span) = tables
                    .lexer()
                    .unwrap()
                    .tokens(&input)
                    .next_where(|_| true)
                    .unwrap();
                assert_eq!(
                    terminal.map(|terminal| (terminal.index(), span.end)),
                    model.first(&input),
                    "{text} on {input:?}"
                );
            }
            true
        },
    );
}
