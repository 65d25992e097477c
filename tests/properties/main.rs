//! Seeded property tests: each algorithm against a naive model, on thousands of small grammars.

#[path = "../common/by_table.rs"]
mod by_table;
#[path = "../../examples/earley/parser.rs"]
#[allow(dead_code)]
mod earley;

mod any_text;
mod generate;
mod model;

mod epsilon;
mod predictive;
mod reader;
mod restore;
mod rewrites;
mod sentences;
mod sets;
