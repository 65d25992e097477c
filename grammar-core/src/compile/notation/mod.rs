//! From tokens to the written grammar, and back to text. The macro and run-time text share one
//! parser.

mod actions;
mod attributes;
mod boundaries;
pub(crate) mod builder;
mod cursor;
mod foreign;
mod foreign_items;
mod include;
mod items;
mod keywords;
pub(crate) mod lexer;
mod mistakes;
mod modes;
pub(crate) mod options;
mod precedence;
pub(crate) mod print;
pub(crate) mod quick;
mod regex;
pub(crate) mod rules;
pub(crate) mod rust;
mod starts;
pub(crate) mod terminals;
pub(crate) mod token;
mod unquoted;
pub(crate) mod written;
