//! Go's library as text, with the patterns of go/lexed.bnf. These tests also need Go's sources, in
//! the folder that `GRAMMAR_GO_SOURCES` names.

use std::path::{Path, PathBuf};
use std::process::Command;

use grammar_core::{Grammar, Loaded, Options, Tables};

fn tables() -> Tables<Loaded> {
    let path = Path::new(&std::env::var("GRAMMAR_CORPUS").unwrap()).join("go/lexed.bnf");
    Grammar::from_file(path)
        .unwrap()
        .compile(Options::new().generalized(true))
        .unwrap()
}

fn sources() -> PathBuf {
    std::env::var_os("GRAMMAR_GO_SOURCES").unwrap().into()
}

/// Every file of Go, in the order of the paths.
pub fn files() -> Vec<PathBuf> {
    let mut pending = vec![sources()];
    let mut files: Vec<PathBuf> = Vec::new();
    while let Some(path) = pending.pop() {
        match path.read_dir() {
            Ok(entries) => pending.extend(entries.map(|entry| entry.unwrap().path())),
            Err(_) => files.extend(
                path.extension()
                    .is_some_and(|extension| extension == "go")
                    .then_some(path),
            ),
        }
    }
    assert!(files.len() > 4000);
    files.sort();
    files
}

#[test]
#[cfg_attr(not(all(corpus, go_sources)), ignore = "GRAMMAR_GO_SOURCES is not set")]
fn the_sample_gives_the_listed_terminals() {
    let tables = tables();
    let sample = super::read("go/files.sentences");
    for line in sample.lines() {
        let fields: Vec<&str> = line.split('\t').collect();
        let text = std::fs::read_to_string(sources().join(fields[0])).unwrap();
        for text in [format!("\u{feff}{}", text.replace('\n', "\r\n")), text] {
            let terminals = tables
                .lexer()
                .unwrap()
                .tokens(&text)
                .map(|(terminal, _)| terminal.unwrap());
            let spellings = terminals
                .filter(|&terminal| !tables.is_trivia(terminal))
                .map(|terminal| tables.spelling(terminal));
            assert!(spellings.eq(fields[1].split_whitespace()), "{}", fields[0]);
        }
    }
    assert_eq!(sample.lines().count(), 224);
}

/// `gofmt`, which stands on `go/parser`, is asked about the files that have an error.
#[test]
#[cfg_attr(not(all(corpus, go_sources)), ignore = "GRAMMAR_GO_SOURCES is not set")]
fn every_file_that_go_accepts_is_parsed() {
    let tables = tables();
    let start = tables.nonterminal_named("SourceFile").unwrap();
    let mut files = files();
    // `go/parser` leaves `[...]T` as a type, and `~` as a unary operator, to the type checker.
    // These tests of that checker are not valid by the specification's grammar.
    files.retain(|path| {
        !["decls0.go", "expr0.go"]
            .iter()
            .any(|name| path.ends_with(Path::new("testdata/check").join(name)))
    });
    let step = if std::env::var_os("GRAMMAR_THOROUGH").is_some() {
        1
    } else {
        100
    };
    let mut wrong: Vec<String> = Vec::new();
    for path in files.iter().step_by(step) {
        let Ok(text) = std::fs::read_to_string(path) else {
            continue;
        };
        if let Err(error) = tables.parser().unwrap().check_text(start, &text)
            && Command::new("gofmt")
                .arg("-e")
                .arg(path)
                .output()
                .unwrap()
                .status
                .success()
        {
            wrong.push(format!("{}:{}", path.display(), error.display(&text)));
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

#[test]
#[cfg_attr(not(corpus), ignore = "GRAMMAR_CORPUS is not set")]
fn a_function_with_very_many_parameters_spoils_nothing_after_it() {
    let tables = tables();
    let text = format!(
        "package p\nfunc f({}a int) {{}}\n{}",
        "a, ".repeat(1900),
        "func g() { x = h(y.z) }\n".repeat(2000)
    );
    assert_eq!(
        tables
            .parser()
            .unwrap()
            .parse_text(tables.start(), &text)
            .errors(),
        []
    );
}
