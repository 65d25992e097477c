//! Errors in the input, from what a parser has found to what a person reads.
//!
//! Every parser gives plain `mistake`s. `brackets` adds what is never closed, and `wording` puts
//! each into words. `error` and `input_errors` are the public types, and `excerpt` shows an error
//! in its line. Most of this is not generic, and reads the grammar through `symbols`, so it is
//! compiled once and not in each user's crate.

pub(super) mod brackets;
pub(super) mod error;
mod error_at;
mod excerpt;
pub(super) mod expected;
pub(super) mod input_errors;
mod lines;
pub(super) mod mistake;
mod phrase;
mod quote;
pub(super) mod symbols;
pub(super) mod wording;

pub use self::error::SyntaxError;
pub use self::error_at::ErrorAt;
pub use self::expected::Expected;
pub use self::input_errors::{InputError, InputErrors};
