//! What the comparisons on text share. Each side is a program from `programs/`, in a crate of its
//! own.

use std::fs;
use std::path::PathBuf;

use crate::crates::Crate;
use crate::programs::Program;

const TIMING: &str = include_str!("../programs/timing.rs");
pub const OURS: &str = include_str!("../programs/ours.rs");

pub const ROUNDS: usize = 5;

pub fn program<'a>(built: &'a Crate, source: &str) -> Program<'a> {
    Program::new(built, built.release(&format!("{source}\n{TIMING}")))
}

/// Tells the programs of `crates` which files to read.
pub fn list_files(crates: &[&Crate], files: &[PathBuf]) {
    let lines: Vec<String> = files
        .iter()
        .map(|path| path.display().to_string())
        .collect();
    for built in crates {
        fs::write(built.path("files.txt"), lines.join("\n")).unwrap();
    }
}

/// Makes `text` the input of the programs of `crates`, `copies` times over.
pub fn give_text(crates: &[&Crate], text: &str, copies: usize) {
    let file = crates[0].path("input.txt");
    fs::write(&file, text).unwrap();
    list_files(crates, &vec![file; copies]);
}
