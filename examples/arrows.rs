//! A language that no fixed lookahead can parse, with `generalized`. `(a, b)` is a tuple, unless
//! `=>` comes after it and makes it the parameters of a function. And `a * b;` is both a product
//! and the declaration of a pointer.
//!
//! ```sh
//! cargo run --example arrows -- '(x, y) => x * y; (x, y); t * p; t * p * q;'
//! ```

mod common;

use common::input;

grammar_macro::grammar! {
    #[grammar(generalized)]
    mod language {
        terminals { #[regex(r"[a-zA-Z_]\w*")] name }
        precedence { right "=>"; left '*'; }

        program::     (statements@statement ';')*
        statement::   declaration | expr
        /// What can be a declaration is one, as in C.
        #[preferred]
        declaration:: type '*' name                 => Declaration
        type::        name
        expr::        '(' name ** ',' ')' "=>" expr => Function
                    | '(' expr ++ ',' ')'           => Tuple
                    | expr '*' expr                 => Product
                    | name                          => Variable
    }
}

use language::{NonTerminal, PARSER};

/// A line for each statement, which says what it is.
fn classify(text: &str) -> Result<String, Vec<String>> {
    let tree = input::tree_of(PARSER.parse_text(NonTerminal::program, text), text)?;
    let statements = tree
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
    fn an_error_is_where_the_last_parse_ends() {
        assert!(classify("(x, y * z) => x;").unwrap_err()[0].starts_with("1:12: "));
    }
}
