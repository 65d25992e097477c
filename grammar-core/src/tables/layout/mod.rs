//! The packed form of the tables. It is private to one version of the crate.
//!
//! `storage` lists the columns, and `column` reads one. Every other file holds one kind of record,
//! with the function that packs it beside the one that reads it. No code outside this folder knows
//! the position of a field.

pub(crate) mod action;
pub(crate) mod cell;
pub(crate) mod column;
pub(crate) mod conflict;
pub(crate) mod empty;
pub(crate) mod evaluation;
pub(crate) mod exit;
pub(crate) mod key;
pub(crate) mod lexer;
pub(crate) mod marker;
pub(crate) mod modes;
pub(crate) mod operator;
pub(crate) mod origin;
pub(crate) mod pattern;
pub(crate) mod set;
pub(crate) mod shape;
pub(crate) mod shortest;
pub(crate) mod storage;
pub(crate) mod stride;
pub(crate) mod symbol;

/// The macro stamps its tables with this, and the core refuses those of any other version.
pub(crate) const VERSION: &str = env!("CARGO_PKG_VERSION");
