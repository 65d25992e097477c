//! The standard library of CPython 3.12, as its own `ast` module sees it.

use std::path::PathBuf;
use std::process::Command;

/// Prints every n-th file that is valid and in UTF-8, with the counts of some of its nodes.
const SCRIPT: &str = r#"
import ast, pathlib, sys, sysconfig, warnings
assert sys.implementation.name == "cpython" and sys.version_info[:2] == (3, 12)
warnings.simplefilter("ignore")
files = pathlib.Path(sysconfig.get_path("stdlib")).rglob("*.py")
for path in sorted(file for file in files if "site-packages" not in file.parts)[::int(sys.argv[1])]:
    try:
        path.read_bytes().decode("utf-8")
        nodes = [type(node) for node in ast.walk(ast.parse(path.read_bytes()))]
    except (SyntaxError, ValueError):
        continue
    print(*map(nodes.count, [ast.FunctionDef, ast.Call, ast.FormattedValue, ast.If]), path, sep="\t")
"#;

pub struct File {
    pub path: PathBuf,
    pub text: String,
    /// The numbers of `FunctionDef`, `Call`, `FormattedValue` and `If` nodes.
    pub counts: Vec<usize>,
}

/// Every `step`-th file, or `None` with a message if there is no such Python. `GRAMMAR_PYTHON` may
/// name the program.
pub fn standard_library(step: usize) -> Option<Vec<File>> {
    let programs = std::env::var("GRAMMAR_PYTHON")
        .into_iter()
        .chain(["python3.12".into(), "python3".into()]);
    let listing = programs.into_iter().find_map(|program| {
        let mut python = Command::new(program);
        python
            .env("PYENV_VERSION", "3.12")
            .args(["-c", SCRIPT, &step.to_string()]);
        python
            .output()
            .ok()
            .filter(|output| output.status.success())
    });
    let Some(listing) = listing else {
        eprintln!("skipped: CPython 3.12 was not found, and GRAMMAR_PYTHON does not name it");
        return None;
    };
    let file = |line: &str| {
        let (counts, path) = line.rsplit_once('\t').unwrap();
        File {
            path: path.into(),
            text: std::fs::read_to_string(path).unwrap(),
            counts: counts
                .split('\t')
                .map(|count| count.parse().unwrap())
                .collect(),
        }
    };
    Some(
        String::from_utf8(listing.stdout)
            .unwrap()
            .lines()
            .map(file)
            .collect(),
    )
}
