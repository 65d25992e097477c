//! A TOML parser as a user would write it, beside the `toml` crate.

use crate::crates::Crate;
use crate::grammars::numbered;
use crate::report::{Report, Target, side_by_side};
use crate::text::{ROUNDS, give_text, program};

const MAIN: &str = r#"
mod model;
mod syntax;

fn main() {
    match job().as_str() {
        "ours" => time(50, |text| drop(std::hint::black_box(syntax::parse(text).unwrap()))),
        _ => time(50, |text| drop(std::hint::black_box(toml::de::DeTable::parse(text).unwrap()))),
    }
}"#;

/// A lock file of 500 packages.
fn lock_file() -> String {
    numbered(500, |n| {
        let checksum = numbered(4, |part| {
            format!(
                "{:016x}",
                ((n * 4 + part) as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15)
            )
        });
        let dependencies = numbered(n % 8, |other| {
            format!(" \"package-{}\",\n", (n * 7 + other * 31) % 500)
        });
        format!(
            "[[package]]\nname = \"package-{n}\"\nversion = \"{}.{}.{}\"\n\
             source = \"registry+https://example.com/rust-lang/crates.io-index\"\n\
             checksum = \"{checksum}\"\ndependencies = [\n{dependencies}]\n\n",
            n % 3,
            n % 17,
            n % 5
        )
    })
}

pub fn run(report: &mut Report) {
    const WORK: &str = "A lock file to TOML's values, beside `toml::de::DeTable::parse`";
    let built = Crate::user_with("toml_text", "", "", "toml = '0.9'");
    if !built.can_build() {
        return report.skip(WORK, "it cannot be built here");
    }
    built.write("model.rs", include_str!("../programs/toml/model.rs"));
    built.write("syntax.rs", include_str!("../programs/toml/syntax.rs"));
    let both = program(&built, MAIN);
    give_text(&[&built], &lock_file(), 1);
    let [ours, theirs] = side_by_side(2 * ROUNDS, |side, _| both.run(["ours", "theirs"][side]));
    report.compare(WORK, ours, theirs, Target::AtMost(1.45));
}
