//! Feeds the text reader and the passes behind it.

#![no_main]

#[path = "../tests/common/by_table.rs"]
mod by_table;
mod common;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    if let [bits, text @ ..] = data {
        common::any_text::check(
            String::from_utf8_lossy(text).parse(),
            common::options(*bits),
        );
    }
});
