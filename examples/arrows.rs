//! A language that no fixed lookahead can parse, with `generalized`. `(a, b)` is a tuple, unless
//! `=>` comes after it and makes it the parameters of a function. And `a * b;` is both a product
//! and the declaration of a pointer.
//!
//! ```sh
//! cargo run --example arrows -- '(x, y) => x * y; (x, y); t * p; t * p * q;'
//! ```

mod common;

use common::input::{self, Mistake};

grammar_macro::grammar! {
    #[grammar(generalized)]
    mod language {
        terminals { name }
        precedence { right "=>"; left '*'; }

        program::     (statements@statement ';')*
        statement::   declaration | expr
        declaration:: type '*' name                 => Declaration
        /// What can be a declaration is one, as in C.
        #[preferred]
        type::        name
        expr::        '(' name ** ',' ')' "=>" expr => Function
                    | '(' expr ++ ',' ')'           => Tuple
                    | expr '*' expr                 => Product
                    | name                          => Variable
    }
}

use language::{NonTerminal, PARSER, Terminal};

/// Each letter is a name.
fn tokens(text: &str) -> Vec<(Option<Terminal>, std::ops::Range<usize>)> {
    let mut signs = text
        .char_indices()
        .filter(|(_, sign)| !sign.is_whitespace());
    let next = || {
        let (start, sign) = signs.next()?;
        let end = if text[start..].starts_with("=>") {
            signs.next()?.0 + 1
        } else {
            start + sign.len_utf8()
        };
        let name = sign.is_alphabetic().then_some(Terminal::name);
        Some((
            name.or(Terminal::from_literal(&text[start..end])),
            start..end,
        ))
    };
    std::iter::from_fn(next).collect()
}

/// A line for each statement, which says what it is.
fn classify(text: &str) -> Result<String, Vec<Mistake>> {
    let parse = PARSER.parse_spanned(NonTerminal::program, tokens(text));
    if !parse.errors().is_empty() {
        return Err(parse.errors().iter().map(Mistake::syntax).collect());
    }
    let statements = parse
        .tree()
        .root()
        .fields("statements")
        .filter_map(|statement| statement.child(0));
    Ok(statements
        .filter_map(|node| Some(format!("{:?}: {}\n", node.rule()?, node.text(text))))
        .collect())
}

fn main() -> std::process::ExitCode {
    input::run(std::env::args().nth(1), classify)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn what_comes_later_decides() {
        let expected =
            "Function: (x, y) => x * y\nTuple: (x, y)\nDeclaration: t * p\nProduct: t * p * q\n";
        assert_eq!(
            classify("(x, y) => x * y; (x, y); t * p; t * p * q;").unwrap(),
            expected
        );
    }

    #[test]
    fn an_error_is_where_the_last_reading_ends() {
        assert_eq!(classify("(x, y * z) => x;").unwrap_err()[0].offset, 11);
    }
}
