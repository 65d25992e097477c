//! Seeded property tests: each algorithm against a naive model, on thousands of small grammars.

#[path = "../common/by_table.rs"]
mod by_table;
#[path = "../../examples/earley/parser.rs"]
#[allow(dead_code)]
mod earley;

#[path = "../common/yacc.rs"]
mod yacc;

mod any_text;
mod contextual;
mod generate;
mod lexer;
mod lr1;
mod model;
mod modes;

mod beside_yacc;
mod descent;
mod epsilon;
mod generalized;
mod helps;
mod keywords;
mod names;
mod one_token;
mod operators;
mod positions;
mod precedence_keeps_sentences;
mod predictive;
mod reader;
mod recovery;
mod restore;
mod rewrites;
mod sentences;
mod sets;
mod shift_reduce;
mod suggestions;

mod trees;
mod values;
