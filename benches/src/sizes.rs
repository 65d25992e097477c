//! What a grammar of two rules adds to a program that prints its value or its errors.

use std::fs;

use crate::crates::{Crate, timed};
use crate::report::{Report, Target, side_by_side};

const OURS: &str = r#"
grammar_macro::grammar! {
    #[grammar(shift_reduce OPTIONS)]
    mod g {
        terminals { #[regex("[0-9]+")] #[value(i64)] n }
        #[value(i64)] sum:: sum '+' term => { sum + term } | term
        #[value(i64)] term:: n | '(' sum ')'
    }
}
fn parse(text: &str) -> Result<i64, grammar_core::InputErrors> { g::Values::parse_sum(text) }"#;

const PEST: &str = r##"
#[derive(pest_derive::Parser)]
#[grammar_inline = r#"WHITESPACE = _{ " " } n = @{ ASCII_DIGIT+ } sum = { term ~ ("+" ~ term)* }
    term = _{ n | "(" ~ sum ~ ")" } file = _{ SOI ~ sum ~ EOI }"#]
struct G;
fn value(pair: pest::iterators::Pair<Rule>) -> i64 {
    if pair.as_rule() == Rule::n { pair.as_str().parse().unwrap() } else { pair.into_inner().map(value).sum() }
}
fn parse(text: &str) -> Result<i64, pest::error::Error<Rule>> {
    Ok(value(<G as pest::Parser<Rule>>::parse(Rule::file, text)?.next().unwrap()))
}"##;

const LALRPOP: &str = r#"
lalrpop_util::lalrpop_mod!(g);
#[derive(logos::Logos, Clone, Debug)]
#[logos(skip " ")]
pub enum Token {
    #[token("+")] Plus, #[token("(")] Open, #[token(")")] Close,
    #[regex("[0-9]+", |lexer| lexer.slice().parse().ok())] N(i64),
}
fn parse(text: &str) -> Result<i64, String> {
    let tokens = <Token as logos::Logos>::lexer(text).spanned().map(|(token, span)| Ok((span.start, token?, span.end)));
    g::SumParser::new().parse(tokens).map_err(|error| format!("{error:?}"))
}"#;

const LALRPOP_RULES: &str = r#"use crate::Token;
grammar;
extern {
    type Location = usize;
    type Error = ();
    enum Token { "+" => Token::Plus, "(" => Token::Open, ")" => Token::Close, N => Token::N(<i64>) }
}
pub Sum: i64 = { <a:Sum> "+" <b:Term> => a + b, Term };
Term: i64 = { N, "(" <Sum> ")" };"#;

const WITHOUT_A_PARSER: &str =
    "fn parse(text: &str) -> Result<i64, std::num::ParseIntError> { text.parse() }";

const MAIN: &str = r#"
fn main() {
    match parse(&std::env::args().nth(1).unwrap()) {
        Ok(value) => println!("{value}"),
        Err(error) => eprintln!("{error}"),
    }
}"#;

fn measure(
    report: &mut Report,
    name: &str,
    built: &Crate,
    source: &str,
    empty: f64,
    [size, lines]: [Target; 2],
) {
    let source = [source, MAIN].concat();
    let whole = built.smallest_size(&source);
    report.add(
        &format!("Added to a stripped binary, by {name}"),
        format!("{whole:.0} KB in all"),
        whole - empty,
        " KB",
        size,
    );
    let [rebuild] = side_by_side(5, |_, round| {
        built.write("main.rs", &format!("{source}\n// {round}"));
        timed(&mut built.command(env!("CARGO"), &["build"]))
    });
    report.add(
        "Its LLVM IR in a debug build",
        format!("a rebuild takes {rebuild:.0} ms"),
        built.lines_of_ir(),
        " lines",
        lines,
    );
}

pub fn run(report: &mut Report) {
    let empty = Crate::new("size_empty", "").smallest_size(&[WITHOUT_A_PARSER, MAIN].concat());
    let ours = Crate::user("size_ours");
    let targets = [Target::AtMost(250.0), Target::AtMost(121_000.0)];
    measure(
        report,
        "ours",
        &ours,
        &OURS.replace("OPTIONS", ""),
        empty,
        targets,
    );
    let (source, targets) = (
        OURS.replace("OPTIONS", ", max_errors = 1"),
        [Target::AtMost(130.0), Target::Cost],
    );
    measure(
        report,
        "ours with `max_errors = 1`",
        &ours,
        &source,
        empty,
        targets,
    );

    let pest = Crate::new("size_pest", "pest = '2'\npest_derive = '2'");
    measure(
        report,
        "pest",
        &pest,
        PEST,
        empty,
        [Target::Cost, Target::Cost],
    );
    let lalrpop = Crate::new(
        "size_lalrpop",
        "logos = '0.16'\nlalrpop-util = '0.23'\n[build-dependencies]\nlalrpop = '0.23'",
    );
    if !lalrpop.can_build() {
        return report.skip("Added by LALRPOP with logos", "it cannot be built here");
    }
    lalrpop.write("g.lalrpop", LALRPOP_RULES);
    fs::write(
        lalrpop.path("build.rs"),
        "fn main() { lalrpop::process_src().unwrap(); }",
    )
    .unwrap();
    measure(
        report,
        "LALRPOP with logos",
        &lalrpop,
        LALRPOP,
        empty,
        [Target::Cost, Target::Cost],
    );
}
