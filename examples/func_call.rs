//! Prints the function-call grammar before and after ε-removal, with where each production came
//! from.
//!
//! ```sh
//! cargo run --example func_call
//! ```

use std::fmt::Write;

use grammar_macro::grammar;

grammar! {
    /// Calls in a small C-like language.
    pub mod calls {
        terminals { identifier, argument }

        func_call::      identifier '(' arguments_opt ')'
        arguments_opt::  arguments_list | eps
        arguments_list:: argument | argument ',' arguments_list
    }
}

use calls::GRAMMAR;

fn report() -> Result<String, std::fmt::Error> {
    let mut text = String::from("As written:\n");
    for rule in GRAMMAR.rules() {
        writeln!(text, "  {rule}")?;
    }
    writeln!(text, "\nWithout ε:")?;
    for production in GRAMMAR.productions() {
        let origin = production.origin();
        write!(
            text,
            "  {:46} from `{}`",
            production.to_string(),
            origin.rule()
        )?;
        for position in origin.omitted() {
            write!(text, " without position {position}")?;
        }
        writeln!(text)?;
    }
    Ok(text)
}

fn main() -> std::fmt::Result {
    print!("{}", report()?);
    Ok(())
}

#[test]
fn shows_where_the_new_production_came_from() {
    let text = report().unwrap();
    let line = text
        .lines()
        .find(|line| line.starts_with("  func_call:: identifier '(' ')'"))
        .unwrap();
    assert!(
        line.ends_with("from `func_call:: identifier '(' arguments_opt ')'` without position 2")
    );
}
