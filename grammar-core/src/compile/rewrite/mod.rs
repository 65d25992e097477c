//! The passes that change productions. Each keeps the language.
//!
//! They run in this order: `lower`, `factor`, `cut`, `epsilon`, `left_corner`, then `units` or `cnf`. The first three
//! write a `plain` grammar, the last three a `marked` one, and `stage` holds a grammar on its way through them.

mod bypass;
mod cnf;
mod cut;
pub(crate) mod epsilon;
pub(crate) mod factor;
pub(crate) mod helpers;
pub(crate) mod left_corner;
pub(crate) mod lower;
mod marked;
pub(crate) mod plain;
mod reductions;
pub(crate) mod stage;
mod units;
