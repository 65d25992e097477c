//! What users see, a module for each feature.

#[path = "../common/by_table.rs"]
mod by_table;
#[path = "../../examples/earley/parser.rs"]
#[allow(dead_code)]
mod earley;

mod support;

mod actions;
mod backtracking;
mod beside_bison;
mod binding;
mod by_hand;
mod conflict_costs;
mod conflict_help;
mod constants;
mod contextual;
mod default_errors;
mod default_limits;
mod descent;
mod diagnostics;
mod epsilon;
mod excerpts;
mod fallbacks;
mod false_messages;
mod files;
mod foreign_files;
mod generalized;
mod in_rust;
mod juxtaposition;
mod levels;
mod lexer;
mod lexer_errors;
mod limits;
mod lines;
mod messages;
mod misleading_patterns;
mod misread;
mod modes;
mod named_children;
mod names;
mod notation;
mod one_token;
mod other_notations;
mod parse_choice;
mod pasted_text;
mod precedence;
mod predictive;
mod ready_parser;
mod recovery;
mod repairs;
mod restore;
mod sets;
mod shift_reduce;
mod stored_text;
mod suggestions;
mod unused_alternatives;
mod work_limits;
mod wrong_tokens;

mod trees;
