//! A JSON parser: the built-in lexer, and the ready parser on the decision table. It checks a
//! document and counts its values.
//!
//! ```sh
//! cargo run --example json -- document.json
//! ```

#[path = "../common/mod.rs"]
mod common;
mod syntax;

use common::input;

use syntax::json::{GRAMMAR, NonTerminal, PARSER, Rule};

/// How many values of each kind the document has, by the index of their `Rule`.
fn count(text: &str) -> Result<[usize; GRAMMAR.rules().len()], Vec<String>> {
    let tree = input::tree_of(PARSER.parse_text(NonTerminal::value, text), text)?;
    let mut counts = [0; GRAMMAR.rules().len()];
    for rule in tree.bottom_up().filter_map(|node| node.rule()) {
        counts[rule.index()] += 1;
    }
    Ok(counts)
}

fn main() -> std::process::ExitCode {
    input::run(std::env::args().nth(1), |text| {
        let counts = count(text)?;
        let line = |rule: &Rule| format!("{rule:?}: {}\n", counts[rule.index()]);
        Ok(GRAMMAR.rules().iter().map(line).collect())
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn counts_values() {
        assert_eq!(
            count(r#" {"a": [1, -0.5e+3, "\u00e9\n/\/", true], "": {}, "é": [null, []]} "#),
            Ok([2, 3, 1, 2, 1, 0, 1])
        );
    }

    #[test]
    fn accepts_what_the_rfc_does() {
        for text in [
            "0",
            "-0",
            "1E9",
            "0e-0",
            "false",
            "\"\u{7f}\"",
            r#""\uDEAD""#,
            "\t[\r\n]\n",
            r#"{"a":1,"a":2}"#,
        ] {
            assert!(count(text).is_ok(), "{text}");
        }
    }

    #[test]
    fn rejects_what_the_rfc_does() {
        let structures = [
            "",
            " ",
            "[1,]",
            "[,1]",
            "[1 2]",
            "[1}",
            "{1:2}",
            r#"{"a"}"#,
            r#"{"a":1,}"#,
            "[]]",
            "1 1",
            "[",
            "\u{c}1",
        ];
        let numbers = [
            "01",
            "-",
            "+1",
            "1.",
            ".5",
            "1e",
            "1e+",
            "0x1",
            "NaN",
            "-Infinity",
            "1.e1",
        ];
        let words = [
            "tru",
            "True",
            "nulll",
            "'a'",
            "\"a",
            "\"\t\"",
            r#""\x41""#,
            r#""\u12g4""#,
            r#""\é""#,
            "/**/1",
            "\u{a0}1",
        ];
        for text in structures.into_iter().chain(numbers).chain(words) {
            assert!(count(text).is_err(), "{text}");
        }
    }

    #[test]
    fn says_where_and_what_it_expected() {
        let report = |text: &str| count(text).unwrap_err().remove(0);
        assert!(report("[\n  1 2]").starts_with("2:5: expected `,` or `]`, but found a number"));
        assert!(report(r#"{"a" ?"#).starts_with("1:6: expected `:`, but found `?`"));
    }

    #[test]
    fn survives_deep_nesting() {
        let text = r#"[{"a":"#.repeat(100_000) + "0" + &"}]".repeat(100_000);
        assert_eq!(count(&text).unwrap()[Rule::Array.index()], 100_000);
        assert!(count(&text[..text.len() - 1]).is_err());
    }
}
