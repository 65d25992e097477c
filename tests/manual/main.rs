//! Keeps the manual true: its snippets are tested, and the errors that it quotes are real.

use std::fs;
use std::path::{Path, PathBuf};

fn files(folder: &str, extension: &str) -> Vec<PathBuf> {
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    paths.filter(|path| path.extension().is_some_and(|found| found == extension)).collect()
}

fn read(path: &Path) -> String {
    fs::read_to_string(path).unwrap().replace("\r\n", "\n")
}

fn pages() -> Vec<PathBuf> {
    [files(".", "md"), files("docs", "md")].concat()
}

#[test]
fn every_page_with_a_snippet_is_a_doc_test() {
    for page in pages().into_iter().filter(|page| read(page).contains("```rust")) {
        let name = page.file_name().unwrap().to_str().unwrap();
        assert!(include_str!("../../src/lib.rs").contains(&format!("/{name}\")")), "{name}");
    }
}

#[test]
fn every_quoted_error_is_a_snapshot() {
    let without_paths = |text: &str| text.lines().filter(|line| !line.contains("--> ")).collect::<Vec<_>>().join("\n");
    let snapshots: Vec<String> = files("tests/ui", "stderr").iter().map(|path| without_paths(&read(path))).collect();
    let manual: String = pages().iter().map(|page| read(page)).collect();
    let quoted: Vec<&str> = manual.split("```").filter_map(|block| block.strip_prefix("text\nerror")).collect();
    assert!(!quoted.is_empty());
    for error in quoted {
        assert!(snapshots.contains(&format!("error{}", without_paths(error))), "error{error}");
    }
}
