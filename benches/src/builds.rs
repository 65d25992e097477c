//! What the macro costs a user's build. Each figure comes from running cargo on a generated crate.

use grammar_core::{Grammar, Symbol};

use crate::crates::Crate;
use crate::grammars::{self, chain, numbered};
use crate::report::{Report, Target, side_by_side};

pub fn module(options: &str, body: &str) -> String {
    format!(
        "grammar_macro::grammar! {{ #[grammar({options})] #[allow(deprecated)] pub mod g \
         {{\n{body}\n}} }}\n"
    )
}

/// The emitted productions as a person would write them in Rust.
fn struct_literals(text: &str) -> String {
    let tables = text.parse::<Grammar>().unwrap().remove_epsilon().unwrap();
    let derives = "#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]";
    let mut source = format!(
        "{derives} pub enum T {{ {} }}\n",
        numbered(tables.terminals().len(), |n| format!("T{}, ", n - 1))
    );
    source += &format!(
        "{derives} pub enum N {{ {} }}\n",
        numbered(tables.nonterminals().len(), |n| format!("N{}, ", n - 1))
    );
    source += "pub enum S { T(T), N(N) }\npub struct P { pub lhs: N, pub rhs: &'static [S] }\npub \
               static ALL: &[P] = &[\n";
    for production in tables.productions() {
        let symbol = |symbol| match symbol {
            Symbol::<grammar_core::Loaded>::Terminal(terminal) => {
                format!("S::T(T::T{}), ", terminal.index())
            }
            Symbol::NonTerminal(nonterminal) => format!("S::N(N::N{}), ", nonterminal.index()),
        };
        source += &format!(
            "P {{ lhs: N::N{}, rhs: &[{}] }},\n",
            production.lhs().index(),
            production.rhs().map(symbol).collect::<String>()
        );
    }
    source + "];"
}

fn large_rebuilds(report: &mut Report, name: &str, text: &str) {
    let crates = ["large", "literals"].map(Crate::user);
    let modes = [
        (
            format!("Debug rebuild with {name}, beside struct literals"),
            false,
            false,
        ),
        (
            String::from("The same, incremental, after an edit to the grammar"),
            true,
            true,
        ),
        (
            String::from("The same, incremental, after an edit elsewhere"),
            true,
            false,
        ),
    ];
    for (work, is_incremental, edits_grammar) in modes {
        let [ours, theirs] = side_by_side(8, |side, round| {
            let new_alternatives = numbered(if edits_grammar { round + 1 } else { 0 }, |n| {
                format!(" \"new{n}\" |")
            });
            let text = text.replacen("::", &format!("::{new_alternatives}"), 1);
            let source = if side == 0 {
                module("", &text)
            } else {
                struct_literals(&text)
            };
            crates[side].rebuild(&source, round, is_incremental)
        });
        report.compare(
            &work,
            ours,
            theirs,
            if is_incremental && !edits_grammar {
                Target::Cost
            } else {
                Target::AtMost(0.6)
            },
        );
    }
}

/// Reports the peak memory of rustc on a library of `source`.
pub fn peak_memory(report: &mut Report, work: &str, source: &str, most: f64) {
    let built = Crate::user("memory");
    built.rebuild("", 0, false);
    built.write("lib.rs", source);
    // GNU time reports the peak of the largest process under it, which is rustc.
    let output = built
        .command(
            "/usr/bin/time",
            &["-f", "%M", env!("CARGO"), "build", "--quiet"],
        )
        .output();
    let peak = output.ok().and_then(|output| {
        String::from_utf8(output.stderr)
            .ok()?
            .trim()
            .parse::<f64>()
            .ok()
    });
    let Some(kilobytes) = peak else {
        return report.skip(work, "GNU time is not at /usr/bin/time");
    };
    report.add(
        work,
        String::from("all of rustc"),
        kilobytes * 1024e-6,
        " MB",
        Target::AtMost(most),
    );
}

fn growth(report: &mut Report) {
    let built = Crate::user("chain");
    let sources = [1000, 10_000].map(|size| module("", &chain(size)));
    let [small, large] = side_by_side(3, |side, round| built.rebuild(&sources[side], round, false));
    let (work, measured) = (
        "A build, from 1000 to 10000 rules in a chain",
        format!("{small:.0} ms to {large:.0} ms"),
    );
    report.add(
        work,
        measured,
        large / small / 10.0,
        "× linear",
        Target::AtMost(1.5),
    );
}

pub fn cold_builds(report: &mut Report) {
    let pest = Crate::new("cold_pest", "pest = '2'\npest_derive = '2'");
    pest.write("lib.rs", r##"#[derive(pest_derive::Parser)] #[grammar_inline = r#"list = { "x"* }"#] pub struct L;"##);
    let users = [
        Crate::user_with("cold", "", ", default-features = false", ""),
        Crate::user_with("cold_std", ", features = ['std']", "", ""),
        Crate::user("cold_lexer"),
    ];
    users
        .iter()
        .for_each(|user| user.write("lib.rs", &module("", "list:: 'x' list | eps")));
    let [ours, with_std, with_lexer, theirs] =
        side_by_side(6, |side, _| users.get(side).unwrap_or(&pest).cold_build());
    report.compare(
        "Cold build without the lexer, beside pest and pest_derive",
        ours,
        theirs,
        Target::AtMost(1.15),
    );
    report.compare(
        "The same, with the default features",
        with_lexer,
        theirs,
        Target::AtMost(1.35),
    );
    report.compare(
        "The same, with the core's `std` feature too",
        with_std,
        theirs,
        Target::Cost,
    );
}

fn binary_size(report: &mut Report, name: &str, text: &str) {
    const READ_EVERYTHING: &str = r#"fn main() {
        let tables = std::hint::black_box(g::GRAMMAR);
        println!("{tables} {:?} {:?} {:?} {:?}", tables.terminals(), tables.rules(), g::NonTerminal::ALL, tables.sentences().covering());
        println!("{:?} {:?}", tables.restore_top_down(tables.start(), tables.productions()), tables.terminal_named(&tables.to_string()));
        tables.productions().for_each(|p| println!("{:?} {} {}", p.origin(), p.lhs().first(), p.lhs().follow()));
    }"#;
    let built = Crate::user("size");
    let [large, tiny] =
        [text, "s:: 'x'"].map(|text| built.binary_size(&(module("", text) + READ_EVERYTHING)));
    let work = format!("The tables of {name} in a binary that reads them all");
    let measured = format!("{large:.0} KB against {tiny:.0} KB with one rule");
    report.add(&work, measured, large - tiny, " KB", Target::AtMost(400.0));
}

/// How soon cargo shows the error, with the macro unoptimised. Then rustc still checks the module
/// of names.
fn refusals(report: &mut Report) {
    let literals = |count, operator: &str| numbered(count, |n| format!("\"t{n}\"{operator} "));
    let ladder = numbered(3000, |n| {
        format!(
            "r{n}:: \"t{n}\" | r{} ; top:: r{n} '!' r{n} '!' r{n} ;",
            n + 1
        )
    }) + "#[start] top:: '!' ; r3001:: 'x'";
    let cases = [
        (
            "`expand` on 64 optionals",
            "epsilon = \"expand\"",
            format!("s:: {}", literals(64, "?")),
            "the limit is",
        ),
        (
            "a CNF of 3,000 optionals",
            "cnf",
            format!("s:: {}", literals(3000, "?")),
            "the limit is",
        ),
        (
            "unit removal on a ladder of 3,000 rules",
            "remove_units",
            ladder,
            "the limit is",
        ),
        (
            "a decision table of 3,000 by 3,000",
            "predictive",
            format!("s:: a a ; a:: {} 'x'", literals(3000, " |")),
            "the limit is",
        ),
        (
            "exponential prefix sharing",
            "predictive",
            format!("s:: ('a' | 'b')* 'a' {}", "('a' | 'b') ".repeat(40)),
            "the limit is",
        ),
        (
            "an automaton that explodes",
            "shift_reduce",
            numbered(20, |own| {
                format!(
                    "s:: r{own} ; r{own}:: \"end{own}\" {} ;",
                    numbered(20, |other| if other == own {
                        String::new()
                    } else {
                        format!("| \"t{other}\" r{own}")
                    })
                )
            }),
            "the limit is",
        ),
        (
            "parameters without end",
            "",
            String::from("s:: f<'a'> ; f<X>:: X | f<X X>"),
            "without end",
        ),
    ];
    for (what, options, body, words) in cases {
        let (built, source) = (Crate::user("refused"), module(options, &body));
        let runs = (0..3).map(|_| built.refusal(&source, words));
        let [shown, failed] = runs
            .min_by(|left, right| left[0].total_cmp(&right[0]))
            .expect("a run");
        let measured = format!("the build ends after {failed:.0} ms");
        report.add(
            &format!("The error for {what}"),
            measured,
            shown,
            " ms",
            Target::AtMost(1000.0),
        );
    }
}

pub fn run(report: &mut Report) {
    let (name, text) = grammars::large();
    large_rebuilds(report, name, &text);

    peak_memory(
        report,
        &format!("Peak memory of compiling {name}"),
        &module("", &text),
        300.0,
    );
    binary_size(report, name, &text);
    growth(report);
    refusals(report);
}
