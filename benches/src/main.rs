//! Measures the library beside its peers, and prints each figure beside its target.
//!
//! ```sh
//! cargo run --release --manifest-path benches/Cargo.toml [GROUP]...
//! ```

mod actions;
mod bison;
mod builds;
mod crates;
mod documents;
mod editing;
mod go;
mod go_text;
mod grammars;
mod growth;
mod json;
mod json_text;
mod lexer_builds;
mod passes;
mod programs;
mod python_text;
mod random;
mod report;
mod sizes;
mod text;
mod toml;

use report::Report;

type Group = fn(&mut Report);

fn main() {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    if let [flag, shape, size] = arguments.as_slice()
        && flag == growth::CHILD
    {
        return growth::child(shape, size.parse().expect("a size"));
    }
    let groups: [(&str, Group); 16] = [
        ("toml", toml::run),
        ("editing", editing::run),
        ("sizes", sizes::run),
        ("cold-builds", builds::cold_builds),
        ("action-builds", actions::rebuilds),
        ("actions", actions::run),
        ("go-text", go_text::run),
        ("json-text", json_text::run),
        ("python-text", python_text::run),
        ("lexer-builds", lexer_builds::run),
        ("passes", passes::run),
        ("bison", bison::run),
        ("go", go::run),
        ("json", json::run),
        ("growth", growth::run),
        ("builds", builds::run),
    ];
    let mut report = Report::new();
    for (name, run) in groups {
        if arguments.is_empty() || arguments.iter().any(|argument| argument == name) {
            eprint!(" {name} ");
            run(&mut report);
        }
    }
    eprintln!();
    report.print();
}
