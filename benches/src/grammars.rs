//! The grammars to measure on.

use std::path::Path;

use crate::random::Random;

/// What `piece` gives for 1 to `count`, end to end.
pub fn numbered(count: usize, piece: impl Fn(usize) -> String) -> String {
    (1..=count).map(piece).collect()
}

/// Each of `size` rules derives the next one alone, and the last is nullable.
pub fn chain(size: usize) -> String {
    numbered(size, |n| format!("r{n}:: r{}\n", n + 1)) + &format!("r{}:: 'x' | eps", size + 1)
}

/// The name and the text of PostgreSQL's grammar if `GRAMMAR_CORPUS` is set, or else of a generated
/// one of its size.
pub fn large() -> (&'static str, String) {
    match std::env::var_os("GRAMMAR_CORPUS") {
        Some(folder) => (
            "PostgreSQL",
            std::fs::read_to_string(Path::new(&folder).join("postgresql.bnf")).expect("the corpus"),
        ),
        None => ("the generated grammar", generated(780, 540)),
    }
}

/// A grammar without sugar or useless rules. A fifth of its rules are nullable, and a seventh
/// left-recursive.
pub fn generated(rules: usize, terminals: usize) -> String {
    let mut random = Random::new();
    let mut text = format!(
        "terminals {{ {} }}\n",
        numbered(terminals, |n| format!("T{n}, "))
    );
    for rule in 1..=rules {
        text += &format!("r{rule}:: T{}", 1 + rule % terminals);
        text += &numbered(2, |n| {
            if 2 * rule + n - 1 <= rules {
                format!(" r{}", 2 * rule + n - 1)
            } else {
                String::new()
            }
        });
        for _ in 0..3 {
            text += &if random.below(4) == 0 {
                format!("\n  | r{}", 1 + random.below(rules))
            } else {
                String::from("\n  |")
            };
            text += &format!(" T{}", 1 + random.below(terminals));
            for _ in 0..random.below(5) {
                text += &if random.below(2) == 0 {
                    format!(" r{}", 1 + random.below(rules))
                } else {
                    format!(" T{}", 1 + random.below(terminals))
                };
            }
        }
        text += &if rule % 7 == 0 {
            format!("\n  | r{rule} T1 T2")
        } else {
            String::new()
        };
        text += if rule % 5 == 0 { "\n  | eps\n" } else { "\n" };
    }
    text
}
