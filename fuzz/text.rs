//! Feeds the text reader and the passes behind it. The first byte chooses the options, and the rest is the grammar.

#![no_main]

#[path = "../tests/properties/any_text.rs"]
mod any_text;
#[path = "../tests/common/by_table.rs"]
mod by_table;

use grammar_core::{Epsilon, Lists, Options};

fn options(bits: u8) -> Options {
    let has = |bit: u8| bits >> bit & 1 == 1;
    let options = Options::new().remove_left_recursion(has(0)).epsilon(match (has(1), has(2)) {
        (false, _) => Epsilon::Balanced,
        (true, false) => Epsilon::Split,
        (true, true) => Epsilon::Expand,
    });
    if has(3) {
        options.predictive(true).greedy(has(4))
    } else {
        options.cnf(has(4)).remove_units(has(5)).lists(if has(6) { Lists::Left } else { Lists::Right })
    }
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    if let [bits, text @ ..] = data {
        any_text::check(&String::from_utf8_lossy(text), options(*bits));
    }
});
