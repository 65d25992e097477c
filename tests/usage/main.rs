//! What users see, a module for each feature.

#[path = "../common/by_table.rs"]
mod by_table;
#[path = "../../examples/earley/parser.rs"]
#[allow(dead_code)]
mod earley;

mod support;

mod binding;
mod constants;
mod diagnostics;
mod epsilon;
mod in_rust;
mod limits;
mod names;
mod notation;
mod other_notations;
mod pasted_text;
mod predictive;
mod restore;
mod sets;
