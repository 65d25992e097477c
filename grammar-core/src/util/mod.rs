//! Containers, graph algorithms and tools for text that know nothing of grammars.

pub(crate) mod comb;
pub(crate) mod graph;
pub(crate) mod hash;
pub(crate) mod printable;
pub(crate) mod rows;
pub(crate) mod search;
pub(crate) mod stack;
pub(crate) mod text;
