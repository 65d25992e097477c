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
mod limits;
mod names;
mod notation;
mod pasted_text;
mod predictive;
mod restore;
mod sets;
