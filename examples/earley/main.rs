//! Parses with an Earley parser, and prints the tree over the written rules. One parser runs on the
//! built-in grammar and on a grammar file. If that file has no patterns, the input spells the names
//! and literals of its terminals.
//!
//! ```sh
//! cargo run --example earley -- 'f(1 + 2, g())'
//! cargo run --example earley -- --grammar my.bnf input.txt
//! ```

#[path = "../common/mod.rs"]
mod common;

mod parser;

use std::process::ExitCode;

use common::input;
use common::words::Words;
use grammar_core::{Grammar, Lists, Loaded, Options, Tables, Vocabulary};

grammar_macro::grammar! {
    #[grammar(lists = "left")]
    mod calls {
        terminals { #[regex("[a-z]+")] name, #[regex("[0-9]+")] number }

        sum::       sum '+' atom | atom
        atom::      number | name | name '(' arguments ')'
        arguments:: sum ** ','
    }
}

fn tree<V: Vocabulary>(tables: &Tables<V>, text: &str) -> Result<String, Vec<String>> {
    let mut words = Words::new(tables, text);
    // No production holds the end of input, so the parser stops at a word that is no terminal.
    words
        .terminals
        .extend((!words.are_whole()).then(|| tables.end_of_input()));
    let parse = parser::parse(tables, tables.start(), &words.terminals).map_err(|rejection| {
        vec![
            words
                .mistake(
                    rejection.position,
                    tables.display_terminals(rejection.expected.iter().copied()),
                )
                .locate(text),
        ]
    })?;
    Ok(tables
        .restore_top_down(tables.start(), parse)
        .expect("the parser gives a valid parse")
        .to_string())
}

fn load(path: &str) -> Result<Tables<Loaded>, grammar_core::Error> {
    Grammar::from_file(path)?.compile(Options::new().lists(Lists::Left))
}

fn main() -> ExitCode {
    let mut arguments = std::env::args().skip(1).peekable();
    if arguments.next_if_eq("--grammar").is_none() {
        return input::run(arguments.next(), |text| tree(calls::GRAMMAR, text));
    }
    let Some(path) = arguments.next() else {
        eprintln!("usage: earley [--grammar FILE] [TEXT | FILE]");
        return ExitCode::FAILURE;
    };
    match load(&path) {
        Ok(tables) => input::run(arguments.next(), |text| tree(&tables, text)),
        Err(error) => {
            eprintln!("{error}");
            ExitCode::FAILURE
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn prints_the_tree_with_its_empty_nodes() {
        let expected = "sum 0..3\n  atom 0..3\n    name 0..1\n    '(' 1..2\n    arguments 2..2\n    ')' 2..3\n";
        assert_eq!(tree(calls::GRAMMAR, "name()").unwrap(), expected);
    }

    #[test]
    fn says_where_and_what_it_expected() {
        let report = |text: &str| tree(calls::GRAMMAR, text).unwrap_err().remove(0);
        assert_eq!(
            report("f(1\n  2)"),
            "2:3: expected one of '+', ')', ',', but found `2`"
        );
        assert_eq!(
            report("123456 ?"),
            "1:8: expected one of '+', $, but found `?`"
        );
        assert_eq!(
            report("123456 +"),
            "1:9: expected one of name, number, but found the end"
        );
    }

    #[test]
    fn runs_on_a_loaded_grammar() {
        let tables = "s:: a a 'x' ; a:: 'a' | eps"
            .parse::<Grammar>()
            .unwrap()
            .remove_epsilon()
            .unwrap();
        assert_eq!(
            tree(&tables, "'x'").unwrap(),
            "s 0..1\n  a 0..0\n  a 0..0\n  'x' 0..1\n"
        );
        assert!(tree(&tables, "aaax").is_err());
    }
}
