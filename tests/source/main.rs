//! Checks the source of the two crates: which modules import which.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

const CRATES: [&str; 2] = ["grammar-core/src", "grammar-macro/src"];

/// The path of a module from the root of its crate.
type Module = Vec<String>;

fn rust_files(folder: &Path) -> Vec<PathBuf> {
    let mut files = Vec::new();
    for path in fs::read_dir(folder)
        .unwrap()
        .map(|entry| entry.unwrap().path())
    {
        if path.is_dir() {
            files.extend(rust_files(&path));
        } else if path.extension().is_some_and(|extension| extension == "rs") {
            files.push(path);
        }
    }
    files
}

fn module_of(file: &Path, root: &Path) -> Module {
    let path = file.strip_prefix(root).unwrap().with_extension("");
    let names = path.iter().map(|name| name.to_str().unwrap().to_owned());
    names
        .filter(|name| name != "mod" && name != "lib")
        .collect()
}

/// Each path in the tree of a `use`, such as `a::b` and `a::c` for `a::{b, c}`.
fn paths(tree: &str) -> Vec<Vec<String>> {
    let mut found: Vec<Vec<String>> = Vec::new();
    let mut prefixes: Vec<Vec<String>> = vec![Vec::new()];
    for piece in tree.split_inclusive(['{', '}', ',']) {
        let names = piece.trim_end_matches(['{', '}', ',']).split("::");
        let mut path = prefixes.last().unwrap().clone();
        path.extend(
            names
                .filter_map(|name| name.split_whitespace().next())
                .map(String::from),
        );
        if piece.ends_with('{') {
            prefixes.push(path);
            continue;
        }
        found.push(path);
        if piece.ends_with('}') {
            prefixes.pop();
        }
    }
    found
}

/// The paths that `source` imports or spells out, from the root of the crate. Unit tests do not
/// count.
fn imports(source: &str, module: &Module) -> Vec<Module> {
    let code = source.split("\nmod tests {").next().unwrap().lines();
    let code: String = code
        .filter(|line| !line.trim_start().starts_with("//"))
        .flat_map(|line| [line, " "])
        .collect();
    let used = code.split(" use ").skip(1).chain(code.strip_prefix("use "));
    let trees = used.filter_map(|rest| rest.split(';').next());
    let used = trees
        .filter(|tree| tree.starts_with("crate::") || tree.starts_with("super::"))
        .flat_map(paths);
    let is_in_path = |sign: char| sign.is_alphanumeric() || "_:".contains(sign);
    let spelled_out = code.split(|sign| !is_in_path(sign)).flat_map(paths);
    let absolute = |path: Vec<String>| {
        let supers = path.iter().take_while(|name| *name == "super").count();
        match path.first()?.as_str() {
            "crate" => Some(path[1..].to_vec()),
            "super" => Some(
                [
                    &module[..module.len().checked_sub(supers)?],
                    &path[supers..],
                ]
                .concat(),
            ),
            _ => None,
        }
    };
    used.chain(spelled_out).filter_map(absolute).collect()
}

/// Some modules of one folder that import one another in a ring. A folder counts as one module,
/// and may use what the `mod.rs` above it defines.
fn cycles(sources: &BTreeMap<Module, String>) -> Vec<String> {
    let mut uses: BTreeMap<Module, BTreeSet<Module>> = BTreeMap::new();
    for (module, source) in sources {
        for target in imports(source, module) {
            let shared = module
                .iter()
                .zip(&target)
                .take_while(|(ours, theirs)| ours == theirs)
                .count();
            if let (Some(from), Some(to)) = (module.get(..=shared), target.get(..=shared)) {
                uses.entry(from.to_vec()).or_default().insert(to.to_vec());
            }
        }
    }
    // A module that imports nothing that is left, or that nothing left imports, is on no cycle.
    loop {
        let before = uses.clone();
        uses.retain(|module, targets| {
            targets.retain(|target| before.contains_key(target));
            !targets.is_empty() && before.values().any(|others| others.contains(module))
        });
        if uses == before {
            let edges = uses
                .iter()
                .flat_map(|(from, targets)| targets.iter().map(move |to| (from, to)));
            return edges
                .map(|(from, to)| format!("{} imports {}", from.join("::"), to.join("::")))
                .collect();
        }
    }
}

#[test]
fn no_modules_import_one_another() {
    for root in CRATES.map(Path::new) {
        let read = |file: &PathBuf| (module_of(file, root), fs::read_to_string(file).unwrap());
        let found = cycles(&rust_files(root).iter().map(read).collect());
        assert!(found.is_empty(), "{found:#?}");
    }
}

#[test]
fn a_cycle_between_two_folders_is_found() {
    let source =
        |path: &str, text: &str| (path.split('/').map(String::from).collect(), text.to_owned());
    let sources = BTreeMap::from([
        source("a/x", "use crate::{b::{self, y::Y}, c};"),
        source("b/y", "use super::super::a::x::X;"),
        source("c", ""),
    ]);
    assert_eq!(cycles(&sources), ["a imports b", "b imports a"]);
}
