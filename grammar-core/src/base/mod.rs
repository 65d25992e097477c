//! Containers and algorithms that know nothing of the notation.

pub(crate) mod bnf;
#[cfg(feature = "std")]
pub(crate) mod graph;
#[cfg(feature = "std")]
pub(crate) mod hash;
pub(crate) mod ids;
pub(crate) mod rows;
pub(crate) mod shortest;
#[cfg(feature = "std")]
pub(crate) mod sort;
