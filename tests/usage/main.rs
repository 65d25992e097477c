//! What users see, a module for each feature.

#[path = "../../examples/earley/parser.rs"]
#[allow(dead_code)]
mod earley;
#[path = "../../examples/common/top_down.rs"]
mod top_down;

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
