//! The optional rewrites of an ε-free grammar. Each keeps the language.
//!
//! `left_corner` runs first, and then `units` or `cnf`. They all work on the `marked` form of the
//! grammar.

mod bypass;
pub(crate) mod cnf;
pub(crate) mod inline;
pub(crate) mod left_corner;
pub(crate) mod marked;
pub(crate) mod units;
