//! Explains the conflicts of both tables, in terms of the written alternatives.
//!
//! A back end gives its choices as data. This folder groups the unsettled ones by cause, finds an
//! input for each, tries its help, and writes the message.

mod operators;
pub(super) mod predictive;
pub(super) mod shift_reduce;
pub(super) mod trial;
