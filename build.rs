//! Wraps the real grammars in `GRAMMAR_CORPUS`, if it is set, in calls of `grammar!` for tests/corpus.

use std::error::Error;
use std::path::PathBuf;
use std::{env, fs};

const FILES: [&str; 6] = ["awk.bnf", "jq.bnf", "ruby.bnf", "sqlite.bnf", "postgresql.bnf", "python.ebnf"];

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-env-changed=GRAMMAR_CORPUS");
    println!("cargo::rustc-check-cfg=cfg(corpus)");
    let Some(folder) = env::var_os("GRAMMAR_CORPUS").filter(|folder| !folder.is_empty()).map(PathBuf::from) else {
        return Ok(());
    };
    let mut modules = String::new();
    for file in FILES {
        let path = folder.join(file);
        println!("cargo::rerun-if-changed={}", path.display());
        let body = fs::read_to_string(&path).map_err(|error| format!("GRAMMAR_CORPUS: {}: {error}", path.display()))?;
        let name = file.split('.').next().unwrap_or(file);
        modules += &format!("grammar_macro::grammar! {{ #[grammar(allow(ambiguity))] mod {name} {{\n{body}\n}} }}\n");
    }
    fs::write(PathBuf::from(env::var("OUT_DIR")?).join("corpus.rs"), modules)?;
    println!("cargo::rustc-cfg=corpus");
    Ok(())
}
