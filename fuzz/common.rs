//! What the fuzz targets share. The first byte of an input chooses the options, and the rest is a
//! grammar.

#[path = "../tests/properties/any_text.rs"]
pub mod any_text;

use grammar_core::{Epsilon, Grammar, Lists, Options};

pub fn options(bits: u8) -> Options {
    let has = |bit: u8| bits >> bit & 1 == 1;
    let options = Options::new()
        .descent(has(2))
        .epsilon(match (has(1), has(2)) {
            (false, _) => Epsilon::Balanced,
            (true, false) => Epsilon::Split,
            (true, true) => Epsilon::Expand,
        });
    let lists = if has(6) { Lists::Left } else { Lists::Right };
    match (has(7), has(3)) {
        (true, _) => options
            .shift_reduce(true)
            .generalized(has(3))
            .greedy(has(4))
            .prefer_first(has(5))
            .lists(lists),
        (false, true) => options
            .remove_left_recursion(has(0))
            .predictive(true)
            .greedy(has(4)),
        (false, false) => options
            .remove_left_recursion(has(0))
            .cnf(has(4))
            .remove_units(has(5))
            .lists(lists),
    }
}

/// Checks the grammar in `data` as a file with this extension.
#[allow(dead_code, reason = "the text reader needs no file")]
pub fn check_file(data: &[u8], extension: &str) {
    let [bits, bytes @ ..] = data else { return };
    let path =
        std::env::temp_dir().join(format!("grammar-fuzz-{}.{extension}", std::process::id()));
    std::fs::write(&path, bytes).unwrap();
    let read = Grammar::from_file(&path);
    std::fs::remove_file(path).unwrap();
    any_text::check(read, options(*bits));
}
