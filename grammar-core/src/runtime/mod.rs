//! What a user's program links when it has an allocator: trees, the ready parser, and sentences to
//! test a parser with.

pub(crate) mod descent;
pub(crate) mod engine;
pub(crate) mod errors;
pub(crate) mod parser;
pub(crate) mod sentences;
pub(crate) mod tree;
pub mod values;
