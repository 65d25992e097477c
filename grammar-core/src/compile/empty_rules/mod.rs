//! Emulates how yacc resolves conflicts on empty rules.
//!
//! Our tables are built after ε-removal, so they never reduce an empty rule. yacc does, and it
//! resolves conflicts there by precedence and by its defaults. This folder makes our tables pick
//! the same parse. The rest of the LR construction can be read without it.
//!
//! `reductions` lists the empty reductions that a production leaves out, and `yacc_actions` says
//! which of two actions yacc takes. `divergence` applies that to a conflict of our table, along the
//! `paths` into its state. `duplicates` applies it to two productions that ε-removal made equal,
//! and `ambiguities` lists those that nothing resolves.

pub(crate) mod ambiguities;
pub(crate) mod beginnings;
pub(crate) mod divergence;
pub(crate) mod duplicates;
mod paths;
pub(crate) mod reductions;
mod yacc_actions;
