//! What the macro costs a user's build. Each figure comes from running cargo on a generated crate.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};
use std::time::Instant;

use grammar_core::{Grammar, Symbol};

use crate::grammars::{self, generated, numbered};
use crate::report::{Report, Target};

const HERE: &str = env!("CARGO_MANIFEST_DIR");

struct Crate {
    folder: PathBuf,
    file: &'static str,
    source: String,
}

fn module(options: &str, body: &str) -> String {
    format!("grammar_macro::grammar! {{ #[grammar({options})] #[allow(deprecated)] pub mod g {{\n{body}\n}} }}\n")
}

impl Crate {
    fn new(name: &str, dependencies: &str, file: &'static str, source: String) -> Self {
        let folder = Path::new(HERE).join("target/builds").join(name);
        fs::create_dir_all(folder.join("src")).unwrap();
        let manifest = format!(
            "[workspace]\n[package]\nname = '{name}'\nedition = '2024'\n[profile.release]\nstrip = true\n[dependencies]\n{dependencies}"
        );
        fs::write(folder.join("Cargo.toml"), manifest).unwrap();
        fs::copy(Path::new(HERE).join("Cargo.lock"), folder.join("Cargo.lock")).unwrap();
        fs::write(folder.join("src").join(file), &source).unwrap();
        Crate { folder, file, source }
    }

    /// A crate with the two dependency lines of the README.
    fn user(name: &str, file: &'static str, source: String) -> Self {
        let dependencies =
            format!("grammar-core.path = '{HERE}/../grammar-core'\ngrammar-macro.path = '{HERE}/../grammar-macro'");
        Crate::new(name, &dependencies, file, source)
    }

    fn command(&self, program: &str, arguments: &[&str]) -> Command {
        let mut command = Command::new(program);
        command.args(arguments).current_dir(&self.folder).env("CARGO_TARGET_DIR", self.folder.with_file_name("target"));
        command
    }

    fn edit(&self, number: usize) {
        fs::write(
            self.folder.join("src").join(self.file),
            format!("{}\npub const EDIT: usize = {number};", self.source),
        )
        .unwrap();
    }

    /// Edits the crate outside its grammar, and times `cargo build`.
    fn rebuild(&self, edit: usize, incremental: &str) -> (f64, Output) {
        self.edit(edit);
        timed(self.command(env!("CARGO"), &["build"]).env("CARGO_INCREMENTAL", incremental))
    }

    fn cold_build(&self) -> f64 {
        let target = self.folder.join("cold");
        _ = fs::remove_dir_all(&target);
        succeeded(timed(&mut self.command(env!("CARGO"), &["fetch"])));
        succeeded(timed(self.command(env!("CARGO"), &["build"]).env("CARGO_TARGET_DIR", target)))
    }
}

fn timed(command: &mut Command) -> (f64, Output) {
    let start = Instant::now();
    let output = command.output().unwrap();
    (start.elapsed().as_secs_f64() * 1e3, output)
}

fn succeeded((milliseconds, output): (f64, Output)) -> f64 {
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    milliseconds
}

/// The quickest time of each of two crates, which take turns.
fn side_by_side(crates: [&Crate; 2], rounds: usize, time: impl Fn(&Crate, usize) -> f64) -> [f64; 2] {
    (0..rounds).fold([f64::MAX; 2], |best, round| [0, 1].map(|side| best[side].min(time(crates[side], round))))
}

/// The emitted productions as a person would write them in Rust.
fn struct_literals(text: &str) -> String {
    let tables = text.parse::<Grammar>().unwrap().remove_epsilon().unwrap();
    let derives = "#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]";
    let mut source =
        format!("{derives} pub enum T {{ {} }}\n", numbered(tables.terminals().len(), |n| format!("T{}, ", n - 1)));
    source +=
        &format!("{derives} pub enum N {{ {} }}\n", numbered(tables.nonterminals().len(), |n| format!("N{}, ", n - 1)));
    source +=
        "pub enum S { T(T), N(N) }\npub struct P { pub lhs: N, pub rhs: &'static [S] }\npub static ALL: &[P] = &[\n";
    for production in tables.productions() {
        let symbol = |symbol| match symbol {
            Symbol::<grammar_core::Loaded>::Terminal(terminal) => format!("S::T(T::T{}), ", terminal.index()),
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

fn rebuilds(report: &mut Report, name: &str, text: &str) {
    let (large, literals) =
        (Crate::user("large", "lib.rs", module("", text)), Crate::user("literals", "lib.rs", struct_literals(text)));
    let (small, without) = (
        Crate::user("small", "lib.rs", module("", &generated(30, 25))),
        Crate::user("without", "lib.rs", String::new()),
    );
    for (incremental, mode) in [("0", "not incremental"), ("1", "incremental")] {
        let time = |built: &Crate, edit| succeeded(built.rebuild(edit, incremental));
        let [ours, theirs] = side_by_side([&large, &literals], 6, time);
        report.compare(
            &format!("Debug rebuild with {name}, {mode}, beside struct literals"),
            ours,
            theirs,
            Target::AtMost(0.6),
        );
        let [ours, theirs] = side_by_side([&small, &without], 20, time);
        let work = format!("Debug rebuild with 30 rules, {mode}, beside no macro call");
        report.add(
            &work,
            format!("{ours:.0} ms against {theirs:.0} ms"),
            ours - theirs,
            " ms more",
            Target::AtMost(30.0),
        );
    }

    large.edit(usize::MAX);
    // GNU time reports the peak of the largest process under it, which is rustc.
    let peak = large
        .command("/usr/bin/time", &["-f", "%M", env!("CARGO"), "build", "--quiet"])
        .env("CARGO_INCREMENTAL", "0")
        .output();
    match peak.ok().and_then(|output| String::from_utf8(output.stderr).ok()?.lines().last()?.parse::<f64>().ok()) {
        Some(kilobytes) => report.add(
            &format!("Peak memory of compiling {name}"),
            String::from("rustc"),
            kilobytes * 1024e-6,
            " MB",
            Target::AtMost(300.0),
        ),
        None => eprintln!("GNU time is not at /usr/bin/time, so peak memory is not measured"),
    }
}

fn cold_builds(report: &mut Report) {
    let ours = Crate::user("cold", "lib.rs", module("", "list:: 'x' list | eps"));
    let source = "#[derive(pest_derive::Parser)] #[grammar_inline = r#\"list = { \"x\"* }\"#] pub struct List;";
    let pest = Crate::new("cold_pest", "pest = '2'\npest_derive = '2'", "lib.rs", source.to_owned());
    let [ours, theirs] = side_by_side([&ours, &pest], 3, |built, _| built.cold_build());
    report.compare("Cold build, beside pest and pest_derive", ours, theirs, Target::AtMost(0.5));
}

fn binary_size(report: &mut Report, name: &str, text: &str) {
    const READ_EVERYTHING: &str = r#"fn main() {
        let tables = std::hint::black_box(g::GRAMMAR);
        println!("{tables} {:?} {:?} {:?} {:?}", tables.terminals(), tables.rules(), g::NonTerminal::ALL, tables.sentences().covering());
        println!("{:?} {:?}", tables.restore_top_down(tables.start(), tables.productions()), tables.terminal_named(&tables.to_string()));
        tables.productions().for_each(|p| println!("{:?} {} {}", p.origin(), p.lhs().first(), p.lhs().follow()));
    }"#;
    let [large, tiny] = [("size_large", text), ("size_tiny", "s:: 'x'")].map(|(name, text)| {
        let built = Crate::user(name, "main.rs", module("", text) + READ_EVERYTHING);
        succeeded(timed(&mut built.command(env!("CARGO"), &["build", "--release"])));
        let binary =
            built.folder.with_file_name("target/release").join(name).with_extension(std::env::consts::EXE_EXTENSION);
        fs::metadata(binary).unwrap().len() as f64 / 1e3
    });
    let measured = format!("{large:.0} KB against {tiny:.0} KB with one rule");
    report.add(
        &format!("The tables of {name} in a binary that reads them all"),
        measured,
        large - tiny,
        " KB",
        Target::AtMost(400.0),
    );
}

/// How long a whole failing build takes, with the macro unoptimised.
fn refusals(report: &mut Report) {
    let literals = |count, operator: &str| numbered(count, |n| format!("\"t{n}\"{operator} "));
    let ladder = numbered(3000, |n| format!("r{n}:: \"t{n}\" | r{} ; top:: r{n} '!' r{n} '!' r{n} ;", n + 1))
        + "#[start] top:: '!' ; r3001:: 'x'";
    let cases = [
        ("`expand` on 64 optionals", "epsilon = \"expand\"", format!("s:: {}", literals(64, "?")), "the limit is"),
        ("a CNF of 3,000 optionals", "cnf", format!("s:: {}", literals(3000, "?")), "the limit is"),
        ("unit removal on a ladder of 3,000 rules", "remove_units", ladder, "the limit is"),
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
        ("parameters without end", "", String::from("s:: f<'a'> ; f<X>:: X | f<X X>"), "without end"),
    ];
    for (what, options, body, words) in cases {
        let built = Crate::user("refused", "lib.rs", module(options, &body));
        let refuse = |edit| {
            let (milliseconds, output) = built.rebuild(edit, "1");
            assert!(String::from_utf8_lossy(&output.stderr).contains(words), "{what} is not refused");
            milliseconds
        };
        report.add(
            &format!("Refusing {what}"),
            String::from("the failing build"),
            (0..3).map(refuse).fold(f64::MAX, f64::min),
            " ms",
            Target::AtMost(1000.0),
        );
    }
}

pub fn run(report: &mut Report) {
    let (name, text) = grammars::large();
    rebuilds(report, name, &text);
    refusals(report);
    binary_size(report, name, &text);
    cold_builds(report);
}
