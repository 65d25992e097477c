//! A calculator. Its one expression rule is parsed top-down by precedence, and evaluated on the
//! tree. It also shows how to use a lexer of your own: logos makes the tokens, and `terminals for`
//! maps them to terminals.
//!
//! ```sh
//! cargo run --example calculator -- '8 - 3 - 2 * (1 + 0.5)'
//! ```

mod common;

use common::input::{self, Mistake};
use logos::Logos;

#[derive(Logos)]
#[logos(skip r"\s+")]
enum Token {
    #[regex(r"[0-9]+(\.[0-9]+)?")]
    Number,
    #[regex(r"[-+*/^()]", |lexer| lexer.slice().chars().next())]
    Sign(char),
}

grammar_macro::grammar! {
    #[grammar(predictive)]
    mod arithmetic {
        terminals for Token {
            number => Token::Number,
            '+' => Token::Sign('+'), '-' => Token::Sign('-'), '*' => Token::Sign('*'), '/' => Token::Sign('/'),
            '^' => Token::Sign('^'), '(' => Token::Sign('('), ')' => Token::Sign(')'),
        }
        precedence { left '+' '-'; left '*' '/'; level negation; right '^'; }

        expr:: expr '+' expr           => Add
             | expr '-' expr           => Subtract
             | expr '*' expr           => Multiply
             | expr '/' expr           => Divide
             | expr '^' expr           => Power
             | '-' expr %prec negation => Negate
             | '(' expr ')'            => Brackets
             | number                  => Number
    }
}

use arithmetic::{NonTerminal, PARSER, Rule, Terminal};

fn evaluate(text: &str) -> Result<f64, Vec<String>> {
    let tokens = Token::lexer(text)
        .spanned()
        .map(|(token, span)| (token.ok().as_ref().and_then(Terminal::of), span));
    let tree = input::tree_of(PARSER.parse_spanned(NonTerminal::expr, tokens), text)?;

    // Every node pops the values of its operands and pushes its own, so no nesting is too deep.
    let mut values: Vec<f64> = Vec::new();
    for node in tree.bottom_up() {
        let Some(rule) = node.rule() else { continue };
        let base = values.len()
            - node
                .children()
                .filter(|child| child.rule().is_some())
                .count();
        let operands = &values[base..];
        let value = match rule {
            Rule::Add => operands[0] + operands[1],
            Rule::Subtract => operands[0] - operands[1],
            Rule::Multiply => operands[0] * operands[1],
            Rule::Divide => operands[0] / operands[1],
            Rule::Power => operands[0].powf(operands[1]),
            Rule::Negate => -operands[0],
            Rule::Brackets => operands[0],
            Rule::Number => node.text(text).parse().unwrap_or(f64::NAN),
        };
        if !value.is_finite() {
            let mistake = Mistake {
                offset: node.span().start,
                message: String::from("this has no finite value"),
            };
            return Err(vec![mistake.locate(text)]);
        }
        values.truncate(base);
        values.push(value);
    }
    Ok(values[0])
}

fn main() -> std::process::ExitCode {
    input::run(std::env::args().nth(1), |text| {
        evaluate(text).map(|value| value.to_string())
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn operators_lean_as_they_are_written() {
        let texts = [
            "8 - 3 - 2",
            "8 / 4 / 2",
            "2 ^ 3 ^ 2",
            "1 + 2 * 3",
            "(1 + 2) * 3",
            "-2 ^ 2",
            "1 - -0.5",
            "2 ^ -1 * 4",
        ];
        assert_eq!(
            texts.map(|text| evaluate(text).unwrap()),
            [3.0, 1.0, 512.0, 7.0, 9.0, -4.0, 1.5, 2.0]
        );
    }

    #[test]
    fn says_where_and_what_it_expected() {
        let report = |text: &str| evaluate(text).unwrap_err().remove(0);
        assert!(report("1 + * 2").starts_with("1:5: expected number, `-` or `(`, but found `*`"));
        assert!(report("(1").ends_with("help: insert `)`"));
        assert!(report("1 é").ends_with("help: remove `é`"));
        assert_eq!(report("2 + 1 / 0"), "1:5: this has no finite value");
    }

    #[test]
    fn survives_deep_nesting() {
        assert_eq!(
            evaluate(&("(".repeat(50_000) + "1" + &"+1)".repeat(50_000))),
            Ok(50_001.0)
        );
    }
}
