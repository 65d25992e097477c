//! What a user's program links when it has an allocator: trees, and sentences to test a parser with.

pub(crate) mod bnf;
pub(crate) mod ids;
pub(crate) mod sentences;
pub(crate) mod shortest;
pub(crate) mod tree;
