//! A complete hand-written parser for a small language, on `LEXER` and the cursor. It has
//! precedence, arrow functions by backtracking, a soft keyword, messages of its own, and recovery.
//! It prints each statement as an S-expression.
//!
//! ```sh
//! cargo run --example script -- 'var add = (a, b) => a + b; for (of of list) print add(of, 1);'
//! ```

#[path = "../common/mod.rs"]
mod common;
mod parser;
mod syntax;
#[cfg(test)]
mod tests;

use common::input;
use grammar_core::{Event, Node};
use syntax::script::views::Program;
use syntax::script::{Language, Rule};

/// A long sum is a deep tree, so this walk does not recurse.
fn s_expression(root: Node<'_, Language>, text: &str) -> String {
    let has_brackets =
        |node: Node<'_, Language>| !matches!(node.rule(), Some(Rule::Variable | Rule::Literal));
    let mut output = String::new();
    for event in root.events() {
        match event {
            Event::Enter(node) if has_brackets(node) => {
                output.extend(node.rule().map(|rule| format!(" ({rule:?}")))
            }
            Event::Leave(node) if has_brackets(node) => output.push(')'),
            Event::Token(node) if !"(){},;".contains(node.text(text)) => {
                output += &format!(" {}", node.text(text))
            }
            _ => {}
        }
    }
    output.trim_start().to_owned()
}

fn show(text: &str) -> Result<String, Vec<String>> {
    let tree = input::tree_of(parser::parse(text), text)?;
    let statements = Program::cast(tree.root())
        .into_iter()
        .flat_map(Program::statements);
    Ok(statements
        .map(|statement| s_expression(statement.node(), text) + "\n")
        .collect())
}

fn main() -> std::process::ExitCode {
    input::run(std::env::args().nth(1), show)
}
