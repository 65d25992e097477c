//! The LR construction, on the ε-free productions.
//!
//! `automaton` makes the LR(0) states from the `items`, and `lookaheads` their LALR(1) sets.
//! `lanes` traces a lookahead back to its source. `conflict` has the conflicts as data, and
//! `policy` what the options and attributes say about them.

pub(crate) mod automaton;
pub(crate) mod conflict;
pub(crate) mod items;
pub(crate) mod lanes;
pub(crate) mod lookaheads;
pub(crate) mod policy;
