//! A calculator. Its left-recursive grammar is parsed top-down, and evaluated on the restored tree.
//!
//! ```sh
//! cargo run --example calculator -- '8 - 3 - 2 * (1 + 0.5)'
//! ```

mod common;

use common::input::{self, Mistake};
use common::top_down;
use logos::Logos;

#[derive(Logos, Clone, Copy)]
#[logos(skip r"\s+")]
enum Token {
    #[regex(r"[0-9]+(\.[0-9]+)?", |lexer| lexer.slice().parse().ok())]
    Number(f64),
    #[regex(r"[-+*/^()]", |lexer| lexer.slice().chars().next())]
    Sign(char),
}

grammar_macro::grammar! {
    #[grammar(remove_left_recursion, predictive)]
    mod arithmetic {
        terminals for Token {
            number => Token::Number(_),
            '+' => Token::Sign('+'), '-' => Token::Sign('-'), '*' => Token::Sign('*'), '/' => Token::Sign('/'),
            '^' => Token::Sign('^'), '(' => Token::Sign('('), ')' => Token::Sign(')'),
        }

        sum::     sum '+' product => Add | sum '-' product => Subtract | product => Product
        product:: product '*' signed => Multiply | product '/' signed => Divide | signed => Signed
        signed::  '-' signed => Negate | atom '^' signed => Power | atom => Atom
        atom::    number => Number | '(' sum ')' => Brackets
    }
}

use arithmetic::{GRAMMAR, Rule, Terminal};

fn evaluate(text: &str) -> Result<f64, Mistake> {
    let mut lexer = Token::lexer(text);
    // Each token with the byte at which it starts.
    let mut tokens: Vec<(Token, usize)> = Vec::new();
    let mut parse = Vec::new();
    let next = || {
        let Some(token) = lexer.next() else { return Some(Terminal::EOI) };
        tokens.push((token.ok()?, lexer.span().start));
        Terminal::of(&token.ok()?)
    };
    top_down::parse(GRAMMAR, next, |production| parse.push(production)).map_err(|expected| {
        Mistake::unexpected(lexer.span().start, lexer.slice(), GRAMMAR.display_terminals(expected))
    })?;
    let tree = GRAMMAR.restore_bottom_up(GRAMMAR.start(), parse).expect("the table finishes a valid parse");

    // Every node pops the values of its children and pushes its own, so no nesting is too deep.
    let mut values: Vec<f64> = Vec::new();
    for node in tree.bottom_up() {
        let (first_token, offset) = tokens[node.tokens().start];
        let base = values.len() - node.children().len();
        let children = &values[base..];
        let value = match node.rule() {
            None => match first_token {
                Token::Number(number) => number,
                Token::Sign(_) => 0.0,
            },
            Some(Rule::Add) => children[0] + children[2],
            Some(Rule::Subtract) => children[0] - children[2],
            Some(Rule::Multiply) => children[0] * children[2],
            Some(Rule::Divide) => children[0] / children[2],
            Some(Rule::Power) => children[0].powf(children[2]),
            Some(Rule::Negate) => -children[1],
            Some(Rule::Brackets) => children[1],
            Some(Rule::Product | Rule::Signed | Rule::Atom | Rule::Number) => children[0],
        };
        if !value.is_finite() {
            return Err(Mistake { offset, message: String::from("this has no finite value") });
        }
        values.truncate(base);
        values.push(value);
    }
    Ok(values[0])
}

fn main() -> std::process::ExitCode {
    input::run(std::env::args().nth(1), |text| {
        evaluate(text).map(|value| value.to_string()).map_err(|mistake| vec![mistake])
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn operators_lean_as_they_are_written() {
        let texts = ["8 - 3 - 2", "8 / 4 / 2", "2 ^ 3 ^ 2", "1 + 2 * 3", "(1 + 2) * 3", "-2 ^ 2", "1 - -0.5"];
        assert_eq!(texts.map(|text| evaluate(text).unwrap()), [3.0, 1.0, 512.0, 7.0, 9.0, -4.0, 1.5]);
    }

    #[test]
    fn says_where_and_what_it_expected() {
        let report = |text: &str| evaluate(text).unwrap_err().locate(text);
        assert_eq!(report("1 + * 2"), "1:5: expected one of number, '-', '(', but found `*`");
        assert_eq!(report("1 +"), "1:4: expected one of number, '-', '(', but found the end");
        assert_eq!(report("(1 é"), "1:4: expected one of '+', '-', '*', '/', '^', ')', but found `é`");
        assert_eq!(report("2 + 1 / 0"), "1:5: this has no finite value");
    }

    #[test]
    fn survives_deep_nesting() {
        assert_eq!(evaluate(&("(".repeat(50_000) + "1" + &"+1)".repeat(50_000))), Ok(50_001.0));
    }
}
