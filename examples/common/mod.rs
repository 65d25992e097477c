//! What several examples need.

#![allow(dead_code, reason = "each example uses a part")]

pub mod input;

pub mod words;
