//! The [`grammar!`] macro: write a grammar inline, and get a lexer, a parser and your own types
//! from it, or constant tables for a parser that you write by hand.
//!
//! The generated code needs `grammar-core` as a dependency too.
//!
//! # Features
//!
//! `lexer` lets terminals have patterns, from which the macro builds a lexer. It is on by default;
//! with a lexer of your own, turn it off for a quicker cold build. `diagrams` adds a railroad
//! diagram to the documentation of each rule.

#[cfg(test)]
mod agreement;
mod attributes;
mod emit;
mod expand;
mod header;
mod names;
mod report;
mod syntax;
mod tokens;

/// Checks a grammar, removes its ε-productions, and emits a module of constant tables.
///
/// ```
/// grammar_macro::grammar! {
///     /// Calls in a small C-like language.
///     pub mod calls {
///         terminals { identifier, argument }
///
///         func_call::      identifier '(' arguments_opt ')'
///         arguments_opt::  arguments_list | eps
///         arguments_list:: argument | argument ',' arguments_list
///     }
/// }
///
/// use calls::{GRAMMAR, NonTerminal, Terminal, TerminalSet};
///
/// const AFTER_ARGUMENTS: TerminalSet = NonTerminal::arguments_list.follow();
/// assert!(AFTER_ARGUMENTS.contains(Terminal::RParen));
/// assert_eq!(GRAMMAR.productions().get(1).unwrap().to_string(), "func_call:: identifier '(' ')'");
/// ```
///
/// # Notation
///
/// | Written | Meaning |
/// |---|---|
/// | `name:: a b \| c` | A rule. `::=`, `->`, `:` and `=` also define one. |
/// | `eps`, `ε`, `%empty` | The empty alternative. |
/// | `'('`, `"while"` | Literal terminals. |
/// | `terminals { number, Arrow = "->" }` | Named terminals, and a name for a literal. |
/// | `terminals { #[regex(r"[0-9]+")] number }` | A pattern, for the lexer. |
/// | `terminals in string { #[pop] '"' }` | The terminals of one mode of the lexer. |
/// | `terminals for Token { n => Token::Number(_) }` | Binds the terminals to your token type. |
/// | `terminals { #[trivia] comment }` | A terminal that may stand anywhere. |
/// | `x?` `[x]`, `x*` `{x}`, `x+`, `(a \| b)` | Option, repetition, group. |
/// | `x ** ','`, `x ++ ','` | A separated list of zero or more, and of one or more. |
/// | `list<X>:: …`, `list<expr>` | A rule with parameters, and its use. |
/// | `a '+' b => Add` | Labels the alternative: `Rule::Add`. |
/// | `left@expr` | Names a child of the tree. |
/// | `#[value(i64)]`, `a@e '+' b@e => { a + b }` | The type of a rule, and an action. |
/// | `#[recover(Expr::Error)]`, `(name, at)@expr` | A fallback; a child with its span. |
/// | `precedence { left '+'; right '^'; }`, `%prec` | Operator precedence, lowest first. |
/// | `include "grammar.y";` | The grammar in a file: ours, Bison's or ungrammar's. |
/// | `#[start]` | Marks a start rule. With none marked, the first rule is the start. |
/// | `#[greedy]`, `#[preferred]`, `#[describe("…")]`, `#[allow(…)]`, `///` | On a rule. |
///
/// `#[grammar(…)]` on the module takes `generalized`, `shift_reduce`, `predictive`, `descent`,
/// `greedy`, `prefer_first`, `views`, `lexer`, `ignore_case`, `epsilon = "expand"` or `"split"`,
/// `lists = "left"` or `"right"`, `remove_units`, `cnf`, `remove_left_recursion`, `state = Type`,
/// `max_depth = 500`, `max_errors = 1`, `allow(…)` and `crate = path`. Other attributes pass
/// through. The `manual` module in the documentation of [`grammar_core`] explains them all.
///
/// # What it emits
///
/// - `Terminal`, `NonTerminal` and `Rule`: enums with a variant for each terminal, rule and written
///   alternative.
/// - `TerminalSet`: the type of FIRST and FOLLOW, with `const` set operations.
/// - `GRAMMAR`: a reference to the [`Tables`](grammar_core::Tables), whose vocabulary is the
///   module's `Language`.
/// - `LEXER`, if a terminal has a pattern: the [`Lexer`](grammar_core::Lexer).
/// - `PARSER`, with any of the three tables: the ready [`Parser`](grammar_core::Parser).
/// - `Values`, with actions: a function from text to the value of each start rule.
/// - `views`, with the option of that name: a typed view of the nodes of each rule.
#[proc_macro]
pub fn grammar(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    expand::expand(input.into()).into()
}
