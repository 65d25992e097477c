//! Numbers the written symbols, and reports what is wrong with their names and parameters.

mod checks;
mod growth;
pub(crate) mod levels;
pub(crate) mod modes;
pub(crate) mod names;
pub(crate) mod resolved;
mod terminals;
mod undefined;
