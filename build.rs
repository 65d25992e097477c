//! Writes the calls of `grammar!` that the tests cannot spell out: random grammars with actions,
//! and the real grammars in `GRAMMAR_CORPUS`, if that is set.

#[path = "tests/properties/value_grammars.rs"]
mod value_grammars;

use std::error::Error;
use std::path::PathBuf;
use std::{env, fs};

const FILES: [&str; 6] = [
    "awk.bnf",
    "jq.bnf",
    "ruby.bnf",
    "sqlite.bnf",
    "postgresql.bnf",
    "python.ebnf",
];

const WITH_LEVELS: [(&str, &str); 4] = [
    ("precedence/awk.bnf", "shift_reduce, greedy, prefer_first"),
    ("precedence/jq.bnf", "shift_reduce"),
    ("precedence/ruby.bnf", "shift_reduce"),
    ("precedence/postgresql.bnf", "shift_reduce"),
];

const GO: [(&str, &str); 1] = [("go/specification.bnf", "generalized, allow(ambiguity)")];

const PYTHON: [(&str, &str); 1] = [("python/lexed.bnf", "generalized, allow(ambiguity)")];

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-env-changed=GRAMMAR_CORPUS");
    println!("cargo::rerun-if-env-changed=GRAMMAR_GO_SOURCES");
    println!("cargo::rustc-check-cfg=cfg(corpus, go_sources)");
    if env::var_os("GRAMMAR_GO_SOURCES").is_some() {
        println!("cargo::rustc-cfg=go_sources");
    }
    let output = PathBuf::from(env::var("OUT_DIR")?);
    fs::write(output.join("value_grammars.rs"), value_grammars::source())?;
    let Some(folder) = env::var_os("GRAMMAR_CORPUS")
        .filter(|folder| !folder.is_empty())
        .map(PathBuf::from)
    else {
        return Ok(());
    };
    let module = |file: &str, options: &str| {
        let name = file
            .rsplit('/')
            .next()
            .and_then(|name| name.split('.').next())
            .unwrap_or(file);
        format!(
            "grammar_macro::grammar! {{ #[grammar({options})] mod {name} {{ include {:?}; }} }}\n",
            folder.join(file)
        )
    };
    fs::write(
        output.join("corpus.rs"),
        FILES.map(|file| module(file, "allow(ambiguity)")).concat(),
    )?;
    fs::write(
        output.join("precedence.rs"),
        WITH_LEVELS
            .map(|(file, options)| module(file, options))
            .concat(),
    )?;
    fs::write(
        output.join("go.rs"),
        GO.map(|(file, options)| module(file, options)).concat(),
    )?;
    fs::write(
        output.join("python.rs"),
        PYTHON.map(|(file, options)| module(file, options)).concat(),
    )?;
    println!("cargo::rustc-cfg=corpus");
    Ok(())
}
