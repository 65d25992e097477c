//! JSON from text to a tree, beside other parsers and lexers.

use std::fs;

use crate::builds::module;
use crate::crates::Crate;
use crate::documents::{document, numbers, pairs, real_file, records, strings};
use crate::report::{Report, Target, side_by_side};
use crate::text::{OURS, ROUNDS, give_text, program};

const SYNTAX: &str = include_str!("../../examples/json/syntax.rs");

/// The terminals of that grammar.
pub fn terminals() -> &'static str {
    let start = SYNTAX.find("terminals {").expect("a block of terminals");
    let end = SYNTAX.find("#[describe(\"a value\")]").expect("a rule");
    &SYNTAX[start..end]
}

const SCALARS: &str = r#"string | number | "true" | "false" | "null""#;

fn beside_peers(report: &mut Report) {
    let dependencies = "logos = '0.16'\npest = '2'\npest_derive = '2'\nserde_json = '1'\n\
                        [build-dependencies]\nlelwel = '0.10'";
    let crates = [
        Crate::user("json_text"),
        Crate::new("json_peers", dependencies),
    ];
    if !crates[1].can_build() {
        return report.skip("JSON from text", "its peers cannot be built here");
    }
    crates[1].write("json.llw", include_str!("../programs/json.llw"));
    fs::write(
        crates[1].path("build.rs"),
        "fn main() { lelwel::build(\"src/json.llw\"); }",
    )
    .unwrap();
    let peers = program(&crates[1], include_str!("../programs/json_peers.rs"));
    let ours = program(&crates[0], &[SYNTAX, "use json as g;\n", OURS].concat());
    let generated = [
        ("mostly numbers", document(numbers)),
        ("mostly strings", document(strings)),
        ("pairs of long numbers", document(pairs)),
    ];
    for (name, text) in generated
        .into_iter()
        .chain(real_file().map(|text| ("the real file", text)))
    {
        give_text(&crates.each_ref(), &text, 1);
        let jobs = ["lex", "parse", "logos", "serde_json", "pest", "lelwel"];
        let [lexing, parsing, logos, serde, pest, lelwel] = side_by_side(2 * ROUNDS, |side, _| {
            if side < 2 { &ours } else { &peers }.run(jobs[side])
        });
        let work = format!("Lexing JSON of {name}, beside logos");
        report.compare(&work, lexing, logos, Target::AtMost(1.25));
        for (work, theirs, most) in [
            (
                "That text to a tree, beside `serde_json::Value`",
                serde,
                1.0,
            ),
            ("The same, beside pest", pest, 0.35),
            ("The same, beside lelwel", lelwel, 0.58),
        ] {
            report.compare(work, parsing, theirs, Target::AtMost(most));
        }
    }
}

/// What named children and `contextual` patterns cost.
fn beside_plain_grammar(report: &mut Report) {
    let plain =
        format!("value:: '{{' (string ':' value) ** ',' '}}' | '[' value ** ',' ']' | {SCALARS}");
    let named = format!(
        "value:: '{{' (keys@string ':' values@value) ** ',' '}}' | '[' items@value ** ',' ']' | {SCALARS}"
    );
    let contextual = format!(
        r#"terminals {{
            #[regex("/[^/]+/", contextual)] regex,
            #[regex("`[^`]*`", contextual)] template,
            #[regex("<[a-z]+>", contextual)] tag,
        }}
        {plain} | regex | template | tag"#
    );
    let crates = ["json_plain", "json_named", "json_contextual"].map(Crate::user);
    let programs = [(0, plain), (1, named), (2, contextual)].map(|(side, rules)| {
        let grammar = format!("{}{rules}", terminals());
        program(&crates[side], &(module("shift_reduce", &grammar) + OURS))
    });
    for (name, text) in [
        ("numbers", document(numbers)),
        ("records", document(records)),
    ] {
        give_text(&crates.each_ref(), &text, 1);
        let [plain, named, contextual] =
            side_by_side(2 * ROUNDS, |side, _| programs[side].run("parse"));
        let work = format!("JSON of {name} to a tree with named children, beside one without");
        report.compare(&work, named, plain, Target::AtMost(1.15));
        let work = "The same with three `contextual` patterns, beside none";
        report.compare(work, contextual, plain, Target::AtMost(1.15));
    }
}

pub fn run(report: &mut Report) {
    beside_peers(report);
    beside_plain_grammar(report);
}
