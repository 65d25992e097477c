//! The programs that time a parser: one around our macro, and one around Bison's parser.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::process::Command;

use grammar_core::{Loaded, Tables};

use crate::builds::module;
use crate::crates::{Crate, timed};
use crate::report::Report;

/// It reads sentences of numbers from `tokens.txt`, and prints the milliseconds of its quickest
/// pass.
const RUST_MAIN: &str = r#"
fn quickest(sentences: &[Vec<g::Terminal>], work: impl Fn(&[g::Terminal]) -> bool) -> f64 {
    let pass = |_| {
        let start = std::time::Instant::now();
        assert!(sentences.iter().all(|sentence| work(sentence)));
        start.elapsed()
    };
    (0..10).map(pass).min().unwrap().as_secs_f64() * 1e3
}

fn main() {
    let read = |file: &str| -> Vec<Vec<g::Terminal>> {
        let terminal = |number: &str| g::GRAMMAR.terminals()[number.parse::<usize>().unwrap()];
        std::fs::read_to_string(file).unwrap().lines().map(|line| line.split_whitespace().map(terminal).collect()).collect()
    };
    let sentences = read("tokens.txt");
    let start = g::GRAMMAR.nonterminal_named("START").unwrap();
    let parse = |tokens: &[g::Terminal]| std::hint::black_box(g::PARSER.parse(start, tokens.iter().copied()));
    print!("{}", match std::env::args().nth(1).unwrap().as_str() {
        "check" => quickest(&sentences, |tokens| g::PARSER.check(start, tokens.iter().copied()).is_ok()),
        "parse" => quickest(&sentences, |tokens| parse(tokens).errors().is_empty()),
        _ => quickest(&read("invalid.txt"), |tokens| !parse(tokens).errors().is_empty()),
    });
}
"#;

const C_MAIN: &str = r#"
int main(void) {
    static short tokens[1 << 20];
    int count = 0;
    FILE *file = fopen("codes.txt", "r");
    while (fscanf(file, "%hd", &tokens[count]) == 1) count++;
    double best = 1e9;
    for (int pass = 0; pass < PASSES; pass++) {
        struct timespec start, end;
        clock_gettime(CLOCK_MONOTONIC, &start);
        for (next = tokens; next < tokens + count;) if (yyparse()) return 1;
        clock_gettime(CLOCK_MONOTONIC, &end);
        double time = (end.tv_sec - start.tv_sec) * 1e3 + (end.tv_nsec - start.tv_nsec) / 1e6;
        if (time < best) best = time;
    }
    printf("%f", best);
}
"#;

const C_HEADER: &str = "%{\n#include <stdio.h>\n#include <time.h>\nstatic short *next;\nstatic \
                        int yylex(void) { return *next++; }\nstatic void yyerror(const char \
                        *message) {}\n%}\n";

/// The number that Bison's lexer gives for a terminal.
pub fn code(spelling: &str, index: usize) -> usize {
    if spelling.starts_with('\'') {
        usize::from(spelling.as_bytes()[1])
    } else {
        300 + index
    }
}

/// A built program, which runs in the folder of its crate.
pub struct Program<'a> {
    built: &'a Crate,
    path: PathBuf,
}

impl<'a> Program<'a> {
    pub fn new(built: &'a Crate, path: PathBuf) -> Self {
        Program { built, path }
    }

    /// Our parser for the rule `start` of the grammar `text`.
    pub fn ours(built: &'a Crate, options: &str, text: &str, start: &str) -> Self {
        Program {
            built,
            path: built.release(&(module(options, text) + &RUST_MAIN.replace("START", start))),
        }
    }

    /// Bison's parser for `grammar`, which holds its declarations and its rules. It leaves the file
    /// as `parser.y`.
    pub fn bisons(built: &'a Crate, grammar: &str, passes: usize) -> Self {
        std::fs::write(
            built.path("parser.y"),
            format!("{C_HEADER}{grammar}%%\n{C_MAIN}"),
        )
        .unwrap();
        timed(&mut built.command("bison", &["-o", "parser.c", "parser.y"]));
        timed(&mut built.command(
            "cc",
            &[
                "-O2",
                &format!("-DPASSES={passes}"),
                "-o",
                "by_bison",
                "parser.c",
            ],
        ));
        Program {
            built,
            path: built.path("by_bison"),
        }
    }

    /// The figure that it prints for `work`.
    pub fn run(&self, work: &str) -> f64 {
        let output = self
            .built
            .command(self.path.to_str().unwrap(), &[work])
            .output()
            .unwrap();
        String::from_utf8(output.stdout)
            .unwrap()
            .parse()
            .expect("every sentence gets the right verdict")
    }
}

/// The folder of the real grammars, if Bison is there too. If not, `work` is reported as skipped.
pub fn corpus_and_tools(report: &mut Report, work: &str) -> Option<PathBuf> {
    let is_missing = |tool: &&str| Command::new(tool).arg("--version").output().is_err();
    match (
        std::env::var_os("GRAMMAR_CORPUS"),
        ["bison", "cc"].into_iter().find(is_missing),
    ) {
        (None, _) => report.skip(work, "GRAMMAR_CORPUS is not set"),
        (_, Some(tool)) => report.skip(work, &format!("`{tool}` is not installed")),
        (Some(folder), None) => return Some(Path::new(&folder).to_owned()),
    }
    None
}

/// The index of each terminal of each line.
pub fn indices<'l>(
    tables: &Tables<Loaded>,
    lines: impl Iterator<Item = &'l str>,
) -> Vec<Vec<usize>> {
    let known: HashMap<&str, usize> = tables
        .terminals()
        .iter()
        .map(|&terminal| (tables.spelling(terminal), terminal.index()))
        .collect();
    lines
        .map(|line| line.split_whitespace().map(|word| known[word]).collect())
        .collect()
}

/// Writes `sentences` for our program, as `file`.
pub fn write_tokens(built: &Crate, file: &str, sentences: &[Vec<usize>]) {
    let line = |sentence: &Vec<usize>| {
        sentence
            .iter()
            .map(|index| format!("{index} "))
            .collect::<String>()
            + "\n"
    };
    std::fs::write(
        built.path(file),
        sentences.iter().map(line).collect::<String>(),
    )
    .unwrap();
}

/// Writes `sentences` for Bison's program. Each ends with a zero.
pub fn write_codes(built: &Crate, tables: &Tables<Loaded>, sentences: &[Vec<usize>]) {
    let codes = |sentence: &Vec<usize>| {
        sentence
            .iter()
            .map(|&index| code(tables.spelling(tables.terminals()[index]), index))
            .chain([0])
            .collect()
    };
    write_tokens(
        built,
        "codes.txt",
        &sentences.iter().map(codes).collect::<Vec<Vec<usize>>>(),
    );
}
