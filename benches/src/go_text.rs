//! Go from text to a tree, beside its own parser, tree-sitter and logos.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use grammar_core::{Grammar, Loaded, Options, Tables};

use crate::builds::module;
use crate::crates::{Crate, timed};
use crate::programs::Program;
use crate::report::{Report, Target, side_by_side};
use crate::text::{OURS, ROUNDS, list_files, program};

/// One in so many of the files of Go's library is read.
const SAMPLING: usize = 5;

/// The literals of Go after which a line break is a semicolon.
const ENDING_LITERALS: [&str; 9] = [
    "break",
    "continue",
    "fallthrough",
    "return",
    "++",
    "--",
    ")",
    "]",
    "}",
];

/// The Go files under `folder`, other than the malformed ones that its tests keep.
fn go_files(folder: &Path) -> Vec<PathBuf> {
    let mut paths: Vec<PathBuf> = folder
        .read_dir()
        .unwrap()
        .map(|entry| entry.unwrap().path())
        .collect();
    paths.sort();
    paths
        .into_iter()
        .filter(|path| !path.ends_with("testdata"))
        .flat_map(|path| match path.extension() {
            _ if path.is_dir() => go_files(&path),
            Some(extension) if extension == "go" => vec![path],
            _ => Vec::new(),
        })
        .collect()
}

/// One file with the declarations of all the `files`.
fn joined(tables: &Tables<Loaded>, files: &[PathBuf]) -> String {
    let mut joined = String::from("package all\n");
    for text in files.iter().map(|path| fs::read_to_string(path).unwrap()) {
        let parse = tables.parser().unwrap().parse_text(tables.start(), &text);
        let first = parse
            .tree()
            .root()
            .children()
            .find(|node| node.name() == "TopLevelDecl");
        joined += first.map_or("", |node| &text[node.span().start..]);
        joined.push('\n');
    }
    joined
}

fn go_for_logos(tables: &Tables<Loaded>) -> String {
    let mut variants = [String::new(), String::new()];
    for &terminal in tables.terminals() {
        let spelling = tables.spelling(terminal);
        let literal = spelling.trim_matches(['\'', '"']);
        if literal != spelling {
            variants[usize::from(ENDING_LITERALS.contains(&literal))] +=
                &format!("#[token({literal:?})] T{},\n", terminal.index());
        }
    }
    include_str!("../programs/go_logos.rs")
        .replace("// OTHER_LITERALS", &variants[0])
        .replace("// ENDING_LITERALS", &variants[1])
}

pub fn run(report: &mut Report) {
    let [Some(corpus), Some(sources)] = ["GRAMMAR_CORPUS", "GRAMMAR_GO_SOURCES"]
        .map(|name| std::env::var_os(name).map(PathBuf::from))
    else {
        return report.skip(
            "Go from text",
            "GRAMMAR_CORPUS or GRAMMAR_GO_SOURCES is not set",
        );
    };
    let folder = corpus.join("go");
    let tables = Grammar::from_file(folder.join("lexed.bnf"))
        .unwrap()
        .compile(Options::new().generalized(true))
        .unwrap();
    let files: Vec<PathBuf> = go_files(&sources).into_iter().step_by(SAMPLING).collect();
    let lexed = fs::read_to_string(folder.join("lexed.bnf")).unwrap();
    let including =
        |file: &str| lexed.replace("\"specification.bnf\"", &format!("{:?}", folder.join(file)));

    let crates = [
        Crate::user("go_text"),
        Crate::user("go_rewritten"),
        Crate::new("go_logos", "logos = '0.16'"),
        Crate::new(
            "go_tree_sitter",
            "tree-sitter = '0.27'\ntree-sitter-go = '0.25'",
        ),
    ];
    list_files(&crates.each_ref(), &files);
    let ours = program(
        &crates[0],
        &(module(
            "generalized, allow(ambiguity)",
            &including("specification.bnf"),
        ) + OURS),
    );
    let rewritten = program(
        &crates[1],
        &(module("shift_reduce", &including("rewritten.bnf")) + OURS),
    );

    let logos = program(&crates[2], &go_for_logos(&tables));
    let [lexing, theirs] = side_by_side(ROUNDS, |side, _| [&ours, &logos][side].run("lex"));
    report.compare(
        "Lexing Go, beside logos",
        lexing,
        theirs,
        Target::AtMost(1.25),
    );

    if Command::new("go").arg("version").output().is_ok() {
        fs::write(
            crates[0].path("main.go"),
            include_str!("../programs/go_parser.go"),
        )
        .unwrap();
        timed(&mut crates[0].command("go", &["build", "-o", "go_parser", "main.go"]));
        let go = Program::new(&crates[0], crates[0].path("go_parser"));
        let [specified, rewritten, theirs] = side_by_side(ROUNDS, |side, _| {
            [&ours, &rewritten, &go][side].run("parse")
        });
        report.compare(
            "Go text to tree, beside go/parser",
            specified,
            theirs,
            Target::AtMost(1.5),
        );
        report.compare(
            "The same with the LR(1) grammar",
            rewritten,
            theirs,
            Target::AtMost(0.7),
        );
    } else {
        report.skip("Go text to tree, beside go/parser", "`go` is not installed");
    }

    if crates[3].can_build() {
        let tree_sitter = program(&crates[3], include_str!("../programs/go_tree_sitter.rs"));
        let [specified, theirs] =
            side_by_side(3, |side, _| [&ours, &tree_sitter][side].run("parse"));
        report.compare(
            "Go text to tree, beside tree-sitter-go",
            specified,
            theirs,
            Target::AtMost(0.3),
        );
    } else {
        report.skip(
            "Go text to tree, beside tree-sitter-go",
            "it cannot be built here",
        );
    }

    fs::write(crates[0].path("large.txt"), joined(&tables, &files)).unwrap();
    report.add(
        "Peak memory while Go is parsed from text",
        String::from("all the files as one"),
        ours.run("memory"),
        " bytes a token",
        Target::AtMost(100.0),
    );
}
