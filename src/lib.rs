//! Makes the Rust snippets of the README and the manual into doc tests.

#![cfg(doctest)]

#[doc = include_str!("../README.md")]
mod readme {}

#[doc = include_str!("../docs/tutorial.md")]
mod tutorial {}

#[doc = include_str!("../docs/notation.md")]
mod notation {}

#[doc = include_str!("../docs/actions.md")]
mod actions {}

#[doc = include_str!("../docs/editors.md")]
mod editors {}

#[doc = include_str!("../docs/files.md")]
mod files {}

#[doc = include_str!("../docs/ready-parser.md")]
mod ready_parser {}

#[doc = include_str!("../docs/lexing.md")]
mod lexing {}

#[doc = include_str!("../docs/writing-a-parser.md")]
mod writing_a_parser {}

#[doc = include_str!("../docs/conflicts.md")]
mod conflicts {}

#[doc = include_str!("../docs/diagnostics.md")]
mod diagnostics {}

#[doc = include_str!("../docs/generated-items.md")]
mod generated_items {}

#[doc = include_str!("../docs/rewrites.md")]
mod rewrites {}
