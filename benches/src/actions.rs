//! From text to the user's own enum beside LALRPOP, and what actions cost a build.

use std::fs;

use crate::builds::module;
use crate::crates::Crate;
use crate::documents::{document, numbers, pairs, records};
use crate::grammars::numbered;
use crate::json_text::terminals;
use crate::report::{Report, Target, side_by_side};
use crate::text::{ROUNDS, give_text, program};

const VALUE: &str = include_str!("../programs/json_value.rs");

const BORROWED: &str = include_str!("../programs/json_borrowed.rs");
/// A request of 24 bytes.
const SHORT: &str = r#"{"id":4711,"op":["get"]}"#;

pub fn run(report: &mut Report) {
    let dependencies = "logos = '0.16'\nlalrpop-util = { version = '0.23', features = ['lexer'] }\n\
                        [build-dependencies]\nlalrpop = '0.23'";
    let crates = [
        Crate::user("json_actions"),
        Crate::new("json_lalrpop", dependencies),
    ];
    let source = include_str!("../programs/json_actions.rs").replace("// TERMINALS", terminals());
    let ours = program(&crates[0], &(source.clone() + VALUE));
    fs::write(crates[0].path("large.txt"), document(records)).unwrap();
    report.add(
        "Peak memory while JSON of records becomes an enum",
        String::from("with the enum"),
        ours.run("memory"),
        " bytes a token",
        Target::Cost,
    );

    if !crates[1].can_build() {
        return report.skip("JSON to an enum, beside LALRPOP", "it cannot be built here");
    }
    for (file, lexer) in [
        (
            "built_in.lalrpop",
            include_str!("../programs/built_in.lalrpop"),
        ),
        (
            "with_logos.lalrpop",
            include_str!("../programs/with_logos.lalrpop"),
        ),
    ] {
        crates[1].write(
            file,
            &[lexer, include_str!("../programs/json.lalrpop")].concat(),
        );
    }
    let build = "fn main() { lalrpop::process_src().unwrap(); }";
    fs::write(crates[1].path("build.rs"), build).unwrap();
    let peers = program(
        &crates[1],
        &[include_str!("../programs/json_lalrpop.rs"), VALUE].concat(),
    );
    for (name, text, copies, targets) in [
        (
            "JSON of numbers",
            document(numbers),
            1,
            [Target::AtMost(1.0), Target::AtMost(0.75)],
        ),
        (
            "JSON of records",
            document(records),
            1,
            [Target::AtMost(1.0), Target::AtMost(0.75)],
        ),
        (
            "10,000 texts of 24 bytes",
            SHORT.to_owned(),
            10_000,
            [Target::Cost, Target::AtMost(1.0)],
        ),
    ] {
        give_text(&crates.each_ref(), &text, copies);
        assert_eq!(ours.run("digest"), peers.run("digest"), "the values differ");
        let [ours, built_in, logos] = side_by_side(2 * ROUNDS, |side, _| {
            [&ours, &peers, &peers][side].run(["parse", "built_in", "logos"][side])
        });
        let [beside_built_in, beside_logos] = targets;
        let work = format!("{name} to an enum, beside LALRPOP with its own lexer");
        report.compare(&work, ours, built_in, beside_built_in);
        report.compare(
            "The same, beside LALRPOP with logos",
            ours,
            logos,
            beside_logos,
        );
    }

    borrowing(report, &crates, &source);
}

/// The same comparison for an enum that borrows its strings. `source` is our program for the other.
fn borrowing(report: &mut Report, crates: &[Crate; 2], source: &str) {
    let main = |setup: &str, parse: &str| {
        format!(
            "{BORROWED} fn main() {{ {setup} time(5, |text| drop(std::hint::black_box({parse}.unwrap()))) }}"
        )
    };
    let grammar = source[..source.find("fn main").unwrap()]
        .replace("Json)", "Json<'text>)")
        .replace("(String,", "(&'text str,");
    let ours = program(
        &crates[0],
        &(grammar + &main("", "g::Values::parse_value(text)")),
    );

    let grammar = fs::read_to_string(crates[1].path("src/built_in.lalrpop")).unwrap();
    let grammar = grammar
        .replace("Json =", "Json<'input> =")
        .replace("(String, Json)", "(&'input str, Json<'input>)");
    crates[1].write("built_in.lalrpop", &grammar);
    let setup = "lalrpop_util::lalrpop_mod!(built_in); let parser = built_in::ValueParser::new();";
    let peer = program(&crates[1], &main(setup, "parser.parse(text)"));
    for (name, text) in [
        ("pairs of numbers", document(pairs)),
        ("records", document(records)),
    ] {
        give_text(&crates.each_ref(), &text, 1);
        let [ours, theirs] = side_by_side(2 * ROUNDS, |side, _| [&ours, &peer][side].run("parse"));
        let work =
            format!("JSON of {name} to an enum that borrows, beside LALRPOP with its own lexer");
        report.compare(&work, ours, theirs, Target::AtMost(0.85));
    }
}

/// 40 rules of 5 alternatives each. `attribute` goes on each rule, and `endings` are for its
/// alternatives.
fn rules(attribute: &str, endings: [&str; 5]) -> String {
    let [binary, unary, list, optional, inner] = endings;
    let rule = |n: usize| {
        let next = n % 40 + 1;
        format!(
            r#"{attribute} r{n}:: "a{n}" left@r{next} ',' right@r{next} ';' => {binary}
                | "b{n}" operand@r{next} => {unary}
                | "c{n}" items@r{next}* ';' => {list}
                | "d{n}" operand@r{next}? ';' => {optional}
                | "e{n}" word@name => {inner}
            "#
        )
    };
    format!(
        "terminals {{ #[regex(\"[A-Z]+\")] name }}\n{}",
        numbered(40, rule)
    )
}

pub fn rebuilds(report: &mut Report) {
    const AST: &str = "pub enum Ast { Two(Box<Ast>, Box<Ast>), One(Box<Ast>), Many(Vec<Ast>), \
                       Maybe(Option<Box<Ast>>), Name(String) }";
    let actions = [
        "{ Ast::Two(Box::new(left), Box::new(right)) }",
        "{ Ast::One(Box::new(operand)) }",
        "{ Ast::Many(items) }",
        "{ Ast::Maybe(operand.map(Box::new)) }",
        "{ Ast::Name(word.to_owned()) }",
    ];
    // Each side has a caller, since rustc compiles generic and inline functions only for one.
    let sources = [
        module("shift_reduce", &rules("#[value(Ast)]", actions))
            + AST
            + "pub fn parse(text: &str) -> Option<Ast> { g::Values::parse_r1(text).ok() }",
        module(
            "shift_reduce, views",
            &rules("", ["Two", "One", "Many", "Maybe", "Name"]),
        ) + "pub fn parse(text: &str) -> bool { \
               g::views::R1::cast(g::PARSER.parse_text(g::NonTerminal::r1, text).tree().root()).is_some() }",
    ];
    let crates = ["with_actions", "with_views"].map(Crate::user);
    let [actions, views] = side_by_side(8, |side, round| {
        crates[side].rebuild(&sources[side], round, false)
    });
    let work = "Debug rebuild with 200 actions, beside the same alternatives with `views`";
    report.compare(work, actions, views, Target::Cost);
}
