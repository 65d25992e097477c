//! One-token prediction: the states, the choices in them that a token cannot settle, and the table.

pub(crate) mod clashes;
pub(crate) mod report;
pub(crate) mod table;
pub(crate) mod trie;
