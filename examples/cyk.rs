//! A CYK parser. It runs on Chomsky normal form, and prints the tree over the written rules.
//!
//! ```sh
//! cargo run --example cyk -- 'she saw the old dog with a telescope'
//! ```

mod common;

use std::collections::BTreeMap;

use common::input::{self, Mistake};
use common::words::Words;
use grammar_core::{AnyNonTerminal, Production};

grammar_macro::grammar! {
    #[grammar(cnf, lexer)]
    mod english {
        sentence::    noun_phrase verb_phrase
        verb_phrase:: verb noun_phrase? | verb_phrase place
        noun_phrase:: "she" | "he" | article adjective* noun | noun_phrase place
        place::       ("with" | "in") noun_phrase
        article::     "a" | "the" | eps
        adjective::   "old" | "big"
        noun::        "dog" | "park" | "telescope"
        verb::        "saw" | "walks"
    }
}

use english::{GRAMMAR, Language, NonTerminal, Terminal, TerminalSet};

/// The time is cubic in the number of words, and the memory quadratic.
const LONGEST: usize = 200;

/// The nonterminals that derive a run of words, each with a production and the length of its left
/// part.
type Cell = BTreeMap<AnyNonTerminal<'static, Language>, (Production<'static, Language>, usize)>;

/// `chart[start][length - 1]` is the cell of the words `start..start + length`.
fn chart(words: &[Terminal]) -> Vec<Vec<Cell>> {
    let cnf = GRAMMAR.cnf().expect("the grammar has the `cnf` option");
    let first_cell = |&word| {
        vec![
            cnf.by_terminal(word)
                .map(|production| (production.lhs(), (production, 1)))
                .collect(),
        ]
    };
    let mut chart: Vec<Vec<Cell>> = words.iter().map(first_cell).collect();
    for length in 2..=words.len() {
        for start in 0..=words.len() - length {
            let mut cell = Cell::new();
            for split in 1..length {
                for &left in chart[start][split - 1].keys() {
                    let rights = chart[start + split][length - split - 1].keys();
                    for production in rights.flat_map(|&right| cnf.by_pair(left, right)) {
                        cell.entry(production.lhs()).or_insert((production, split));
                    }
                }
            }
            chart[start].push(cell);
        }
    }
    chart
}

/// The productions of one parse of all the words, in top-down order.
fn derivation(chart: &[Vec<Cell>]) -> Option<Vec<Production<'static, Language>>> {
    let mut productions = Vec::new();
    let mut pending = vec![(NonTerminal::sentence.any(), 0, chart.len())];
    while let Some((nonterminal, start, length)) = pending.pop() {
        let &(production, split) = chart.get(start)?[length - 1].get(&nonterminal)?;
        productions.push(production);
        if let [Some(left), Some(right)] = [0, 1].map(|dot| child(production, dot)) {
            pending.extend([(right, start + split, length - split), (left, start, split)]);
        }
    }
    Some(productions)
}

fn child(
    production: Production<'static, Language>,
    dot: usize,
) -> Option<AnyNonTerminal<'static, Language>> {
    match production.rhs().get(dot)? {
        grammar_core::Symbol::NonTerminal(child) => Some(child),
        grammar_core::Symbol::Terminal(_) => None,
    }
}

/// The first position at which no sentence goes on as `words` do, and what could stand there.
///
/// CYK itself knows no such position, so this predicts from left to right over the finished chart.
fn failure(chart: &[Vec<Cell>], words: &[Terminal]) -> (usize, TerminalSet) {
    let mut wanted = vec![Vec::new(); words.len() + 1];
    wanted[0].push(NonTerminal::sentence.any());
    let mut position = 0;
    loop {
        let mut expected: TerminalSet = wanted[position]
            .iter()
            .flat_map(|goal| goal.first().iter())
            .collect();
        if !words
            .get(position)
            .is_some_and(|&word| expected.contains(word))
        {
            if position > 0 && chart[0][position - 1].contains_key(&NonTerminal::sentence.any()) {
                expected = expected.with(Terminal::EOI);
            }
            return (position, expected);
        }
        let mut is_seen = [false; GRAMMAR.nonterminals().len()];
        while let Some(goal) = wanted[position].pop() {
            for production in goal.productions().filter(|_| !is_seen[goal.index()]) {
                let [Some(left), Some(right)] = [0, 1].map(|dot| child(production, dot)) else {
                    continue;
                };
                wanted[position].push(left);
                for (length, _) in (1..)
                    .zip(&chart[position])
                    .filter(|(_, cell)| cell.contains_key(&left))
                {
                    wanted[position + length].push(right);
                }
            }
            is_seen[goal.index()] = true;
        }
        position += 1;
    }
}

fn tree(text: &str) -> Result<String, Mistake> {
    let words = Words::new(GRAMMAR, text);
    if words.terminals.len() > LONGEST {
        return Err(Mistake {
            offset: 0,
            message: format!("the sentence has more than {LONGEST} words"),
        });
    }
    let chart = chart(&words.terminals);
    let Some(parse) = derivation(&chart).filter(|_| words.are_whole()) else {
        let (position, expected) = failure(&chart, &words.terminals);
        return Err(words.mistake(position, expected));
    };
    Ok(GRAMMAR
        .restore_top_down(NonTerminal::sentence, parse)
        .expect("the chart holds a valid parse")
        .to_string())
}

fn main() -> std::process::ExitCode {
    input::run(std::env::args().nth(1), |text| {
        tree(text).map_err(|mistake| vec![mistake.locate(text)])
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn prints_the_tree_as_it_is_written() {
        let expected = r#"sentence 0..3
  noun_phrase 0..2
    article 0..0
    adjective 0..1
      "old" 0..1
    noun 1..2
      "dog" 1..2
  verb_phrase 2..3
    verb 2..3
      "walks" 2..3
"#;
        assert_eq!(tree("old dog walks").unwrap(), expected);
    }

    #[test]
    fn says_where_and_what_it_expected() {
        let report = |text: &str| tree(text).unwrap_err().locate(text);
        assert_eq!(
            report("she dog"),
            r#"1:5: expected one of "with", "in", "saw", "walks", but found `dog`"#
        );
        assert_eq!(
            report("she saw the"),
            r#"1:12: expected one of "old", "big", "dog", "park", "telescope", but found the end"#
        );
        assert_eq!(
            report("he saw she rub"),
            r#"1:12: expected one of "with", "in", $, but found `rub`"#
        );
        assert!(report("").starts_with(r#"1:1: expected one of "she", "he""#));
    }

    #[test]
    fn parses_every_sentence_of_its_grammar() {
        let sentences = GRAMMAR.sentences();
        for seed in 0..100 {
            assert!(
                derivation(&chart(
                    &sentences.random(NonTerminal::sentence, seed, 15).unwrap()
                ))
                .is_some()
            );
        }
    }
}
