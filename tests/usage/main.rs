//! What users see, a module for each feature.

#[path = "../common/by_table.rs"]
mod by_table;
#[path = "../../examples/earley/parser.rs"]
#[allow(dead_code)]
mod earley;

mod support;

mod binding;
mod conflict_help;
mod constants;
mod diagnostics;
mod epsilon;
mod files;
mod in_rust;
mod limits;
mod named_children;
mod names;
mod notation;
mod other_notations;
mod pasted_text;
mod precedence;
mod predictive;
mod ready_parser;
mod restore;
mod sets;
mod shift_reduce;
