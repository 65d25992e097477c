//! Finds rules that derive no sentence, and all that deserves a warning.

pub(crate) mod ambiguity;
pub(crate) mod lints;
pub(crate) mod productive;
