//! What both back ends need in order to use precedence, and the operators of a hand-written Pratt
//! loop.
//!
//! `resolve::levels` says what two levels decide, and `lower::precedence` gives each plain
//! production its precedence level.

pub(crate) mod grammar;
pub(crate) mod pratt;
