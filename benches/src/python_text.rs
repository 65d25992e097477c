//! Python's standard library from text to a tree, beside three other parsers.

use std::path::PathBuf;
use std::process::Command;

use crate::builds::module;
use crate::crates::Crate;
use crate::report::{Report, Target, side_by_side};
use crate::text::{OURS, ROUNDS, list_files, program};

/// The name of a peer, its dependencies, the body of its `main`, and our target beside it.
const PEERS: [(&str, &str, &str, f64); 3] = [
    (
        "Ruff",
        "ruff_python_parser = '=0.0.10'",
        "time(3, |text| ruff_python_parser::parse_module(text).is_ok());",
        1.25,
    ),
    (
        "RustPython",
        "rustpython-parser = '0.4'",
        "use rustpython_parser::{Mode, parse}; time(1, |text| parse(text, Mode::Module, \"\").is_ok());",
        0.3,
    ),
    (
        "tree-sitter-python",
        "tree-sitter = '0.27'\ntree-sitter-python = '0.25'",
        "let mut parser = tree_sitter::Parser::new();
        parser.set_language(&tree_sitter_python::LANGUAGE.into()).unwrap();
        time(1, |text| parser.parse(text, None).unwrap());",
        0.2,
    ),
];

/// Every fifth valid file of the standard library of CPython 3.12, if that is installed.
fn library_files() -> Option<Vec<PathBuf>> {
    let program = std::env::var("GRAMMAR_PYTHON").unwrap_or_else(|_| String::from("python3.12"));
    let output = Command::new(program)
        .env("PYENV_VERSION", "3.12")
        .args(["-c", include_str!("../programs/list_library.py")])
        .output()
        .ok()
        .filter(|output| output.status.success())?;
    let listing = String::from_utf8(output.stdout).ok()?;
    Some(listing.lines().map(PathBuf::from).collect())
}

pub fn run(report: &mut Report) {
    let (Some(corpus), Some(files)) = (std::env::var_os("GRAMMAR_CORPUS"), library_files()) else {
        let reason = "GRAMMAR_CORPUS is not set, or CPython 3.12 is not installed";
        return report.skip("Python from text", reason);
    };
    let grammar = format!(
        "include {:?};",
        PathBuf::from(corpus).join("python/lexed.bnf")
    );
    let built = Crate::user("python_text");
    list_files(&[&built], &files);
    let ours = program(
        &built,
        &(module("generalized, allow(ambiguity)", &grammar) + OURS),
    );
    for (name, dependencies, body, most) in PEERS {
        let work = format!("Python text to tree, beside {name}");
        let peer = Crate::new(&format!("python_{}", name.to_lowercase()), dependencies);
        if !peer.can_build() {
            report.skip(&work, "it cannot be built here");
            continue;
        }
        list_files(&[&peer], &files);
        let theirs = program(&peer, &format!("fn main() {{ {body} }}"));
        let [ours, theirs] = side_by_side(ROUNDS, |side, _| [&ours, &theirs][side].run("parse"));
        report.compare(&work, ours, theirs, Target::AtMost(most));
    }
}
