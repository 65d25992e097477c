//! What a lexer adds to a user's build.

use std::path::PathBuf;

use grammar_core::Grammar;

use crate::builds::module;
use crate::crates::Crate;
use crate::report::{Report, Target, side_by_side};

/// A literal for each named terminal of PostgreSQL's grammar. Nearly all are keywords.
fn sql_keywords(postgresql: &Grammar) -> String {
    let tables = postgresql.remove_epsilon().unwrap();
    let names = tables
        .terminals()
        .iter()
        .map(|&terminal| tables.spelling(terminal));
    let mut keywords: Vec<String> = names
        .filter(|name| name.starts_with(char::is_uppercase))
        .map(|name| format!("{:?}", name.trim_end_matches("_P").to_lowercase()))
        .collect();
    keywords.sort();
    keywords.dedup();
    keywords.join(", ")
}

fn compare(report: &mut Report, work: &str, sources: [String; 2], most: f64) {
    let built = Crate::user("lexer_builds");
    let [with, without] =
        side_by_side(8, |side, round| built.rebuild(&sources[side], round, false));
    report.add(
        work,
        format!("{with:.0} ms against {without:.0} ms"),
        with - without,
        " ms",
        Target::AtMost(most),
    );
}

pub fn run(report: &mut Report) {
    let Some(corpus) = std::env::var_os("GRAMMAR_CORPUS").map(PathBuf::from) else {
        return report.skip("Rebuilds with a lexer", "GRAMMAR_CORPUS is not set");
    };
    let go = ["go/lexed.bnf", "go/specification.bnf"].map(|file| {
        module(
            "allow(ambiguity)",
            &format!("include {:?};", corpus.join(file)),
        )
    });
    compare(report, "Go's lexer, in a debug rebuild", go, 50.0);

    let keywords = sql_keywords(&Grammar::from_file(corpus.join("postgresql.bnf")).unwrap());
    let patterns = r#"#[regex(r"[\p{L}_][\p{L}0-9_$]*")] name, #[regex(r"[0-9]+(\.[0-9]*)?")] number, #[regex("'([^']|'')*'")] string"#;
    let sql = [("ignore_case,", patterns), ("", "name, number, string")].map(|(option, named)| {
        module(
            &format!("{option} allow(unused_terminals)"),
            &format!("terminals {{ {named}, {keywords} }} s:: name number string"),
        )
    });
    compare(
        report,
        "A lexer for PostgreSQL's keywords with `ignore_case`, in a debug rebuild",
        sql,
        200.0,
    );
}
