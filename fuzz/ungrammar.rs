//! Feeds the reader of ungrammar files and the passes behind it.

#![no_main]

#[path = "../tests/common/by_table.rs"]
mod by_table;
mod common;

libfuzzer_sys::fuzz_target!(|data: &[u8]| common::check_file(data, "ungram"));
