//! Keeps the manual true: its snippets are tested, and the errors that it quotes are real.

use std::fs;
use std::path::{Path, PathBuf};

fn files(folder: &str, extension: &str) -> Vec<PathBuf> {
    let paths = fs::read_dir(folder)
        .unwrap()
        .map(|entry| entry.unwrap().path());
    paths
        .filter(|path| path.extension().is_some_and(|found| found == extension))
        .collect()
}

fn read(path: &Path) -> String {
    fs::read_to_string(path).unwrap().replace("\r\n", "\n")
}

fn pages() -> Vec<PathBuf> {
    [files(".", "md"), files("docs", "md")].concat()
}

#[test]
fn every_page_with_a_snippet_is_a_doc_test() {
    for page in pages()
        .into_iter()
        .filter(|page| read(page).contains("```rust"))
    {
        let name = page.file_name().unwrap().to_str().unwrap();
        assert!(
            include_str!("../../src/lib.rs").contains(&format!("/{name}\")")),
            "{name}"
        );
    }
}

#[test]
fn the_readme_of_a_package_has_no_relative_link() {
    for folder in ["grammar-core", "grammar-macro"] {
        let text = read(&Path::new(folder).join("README.md"));
        let targets: Vec<&str> = text.split("](").skip(1).collect();
        assert!(
            !targets.is_empty() && targets.iter().all(|target| target.starts_with("https://")),
            "{folder}"
        );
    }
}

#[test]
fn every_quoted_error_is_a_snapshot() {
    let without_paths = |text: &str| {
        text.lines()
            .filter(|line| !line.contains("--> "))
            .collect::<Vec<_>>()
            .join("\n")
    };
    let snapshots: Vec<String> = files("tests/ui", "stderr")
        .iter()
        .map(|path| without_paths(&read(path)))
        .collect();
    // `tests/downstream` compiles the tutorial, and compares its errors.
    let manual: String = pages()
        .iter()
        .filter(|page| !page.ends_with("tutorial.md"))
        .map(|page| read(page))
        .collect();
    let quoted: Vec<&str> = manual
        .split("```")
        .filter_map(|block| block.strip_prefix("text\nerror"))
        .collect();
    assert!(!quoted.is_empty());
    for error in quoted {
        assert!(
            snapshots.contains(&format!("error{}", without_paths(error))),
            "error{error}"
        );
    }
}

#[test]
fn every_page_is_in_the_documentation_and_every_link_leads_somewhere() {
    let modules = include_str!("../../grammar-core/src/manual.rs");
    for page in files("docs", "md") {
        assert!(
            modules.contains(&format!("\"{}\"", page.file_name().unwrap().display())),
            "{page:?}"
        );
        let text = read(&page);
        assert!(
            !text.contains("]("),
            "in {page:?}, a link must be a reference, so that the documentation can redirect it"
        );
        for (label, target) in text
            .lines()
            .filter(|line| line.starts_with('['))
            .filter_map(|line| line.split_once("]: "))
        {
            let (file, heading) = target.split_once('#').unwrap_or((target, ""));
            assert!(
                read(&Path::new("docs").join(file))
                    .to_lowercase()
                    .contains(&format!("# {}", heading.replace('-', " "))),
                "{target}"
            );
            assert!(
                modules.contains(&format!(
                    "{label}]: crate::manual::{}",
                    file.trim_end_matches(".md").replace('-', "_")
                )),
                "{label}]"
            );
        }
    }
    for target in read(Path::new("README.md")).split("](").skip(1) {
        assert!(
            Path::new(target.split(')').next().unwrap()).exists(),
            "{target}"
        );
    }
}
