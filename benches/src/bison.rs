//! PostgreSQL's shift-reduce table, beside the parser that Bison makes of the same grammar without
//! actions.

use std::collections::HashMap;
use std::path::Path;
use std::process::Command;

use grammar_core::{Grammar, Loaded, Options, Tables};

use crate::builds::{module, peak_memory};
use crate::crates::{Crate, README_FEATURES, timed};
use crate::report::{Report, Target, side_by_side, time};

/// Both programs read sentences of numbers from `tokens.txt`, and print the milliseconds of their
/// quickest pass.
const RUST_MAIN: &str = r#"
fn quickest(sentences: &[Vec<g::Terminal>], work: impl Fn(&[g::Terminal]) -> bool) -> f64 {
    let pass = |_| {
        let start = std::time::Instant::now();
        assert!(sentences.iter().all(|sentence| work(sentence)));
        start.elapsed()
    };
    (0..20).map(pass).min().unwrap().as_secs_f64() * 1e3
}

fn main() {
    let terminal = |number: &str| g::GRAMMAR.terminals()[number.parse::<usize>().unwrap()];
    let text = std::fs::read_to_string("tokens.txt").unwrap();
    let sentences: Vec<Vec<_>> = text.lines().map(|line| line.split_whitespace().map(terminal).collect()).collect();
    let start = g::GRAMMAR.start();
    print!("{}", match std::env::args().nth(1).as_deref() {
        Some("check") => quickest(&sentences, |tokens| g::PARSER.check(start, tokens.iter().copied()).is_ok()),
        _ => quickest(&sentences, |tokens| std::hint::black_box(g::PARSER.parse(start, tokens.iter().copied())).errors().is_empty()),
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
    for (int pass = 0; pass < 20; pass++) {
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
fn code(spelling: &str, index: usize) -> usize {
    if spelling.starts_with('\'') {
        usize::from(spelling.as_bytes()[1])
    } else {
        300 + index
    }
}

/// The grammar in Bison's notation. It has no sugar, so its printed form translates line by line.
fn for_bison(grammar: &Grammar, tables: &Tables<Loaded>) -> String {
    let mut text = String::from(C_HEADER);
    for (index, &terminal) in tables.terminals().iter().enumerate() {
        let spelling = tables.spelling(terminal);
        if spelling.starts_with(char::is_alphabetic) {
            text += &format!("%token {spelling} {}\n", code(spelling, index));
        }
    }
    let printed = grammar.to_string();
    let (levels, rules) = printed
        .split_once("precedence {\n")
        .and_then(|(_, rest)| rest.split_once("\n}\n"))
        .expect("a precedence block");
    levels
        .lines()
        .for_each(|level| text += &format!("%{}\n", level.trim().replace("level ", "precedence ")));
    format!(
        "{text}%%\n{}%%\n{C_MAIN}",
        rules
            .replace("::", ":")
            .replace(" eps ", " %empty ")
            .replace(" eps\n", " %empty\n")
    )
}

/// Writes the valid sentences in the numbers of each parser.
fn write_tokens(built: &Crate, tables: &Tables<Loaded>, lines: &str) {
    let indices: HashMap<&str, usize> = tables
        .terminals()
        .iter()
        .map(|&terminal| (tables.spelling(terminal), terminal.index()))
        .collect();
    let numbers = |number: &dyn Fn(&str) -> usize, end: &str| -> String {
        let valid = lines.lines().filter_map(|line| line.strip_prefix("ok\t"));
        valid
            .map(|words| {
                words
                    .split_whitespace()
                    .map(|word| format!("{} ", number(word)))
                    .collect::<String>()
                    + end
            })
            .collect()
    };
    std::fs::write(
        built.path("tokens.txt"),
        numbers(&|word| indices[word], "\n"),
    )
    .unwrap();
    std::fs::write(
        built.path("codes.txt"),
        numbers(&|word| code(word, indices[word]), "0\n"),
    )
    .unwrap();
}

/// The kilobytes of the columns that only the shift-reduce table has, as the macro emits them.
fn table_size(grammar: &Grammar, tables: &Tables<Loaded>) -> f64 {
    let without = grammar.remove_epsilon().unwrap();
    let columns = grammar_core::__private::columns(tables)
        .into_iter()
        .zip(grammar_core::__private::columns(&without));
    let bytes = |words: &[u32]| {
        words.len()
            * if words.iter().all(|&word| word <= u32::from(u16::MAX)) {
                2
            } else {
                4
            }
    };
    columns
        .filter(|(_, (_, other))| other.is_empty())
        .map(|((_, words), _)| bytes(words))
        .sum::<usize>() as f64
        / 1e3
}

pub fn run(report: &mut Report) {
    const WORK: &str = "PostgreSQL's shift-reduce table, beside Bison";
    let Some(corpus) = std::env::var_os("GRAMMAR_CORPUS") else {
        return report.skip(WORK, "GRAMMAR_CORPUS is not set");
    };
    if let Some(missing) = ["bison", "cc"]
        .into_iter()
        .find(|tool| Command::new(tool).arg("--version").output().is_err())
    {
        return report.skip(WORK, &format!("`{missing}` is not installed"));
    }
    let read = |file: &str| {
        std::fs::read_to_string(Path::new(&corpus).join("precedence").join(file))
            .expect("the corpus")
    };
    let (text, options) = (read("postgresql.bnf"), Options::new().shift_reduce(true));
    let grammar: Grammar = text.parse().unwrap();
    let tables = grammar.compile(options.clone()).unwrap();
    let (built, source) = (
        Crate::user("parser", README_FEATURES),
        module("shift_reduce", &text),
    );
    write_tokens(&built, &tables, &read("postgresql.sentences"));
    std::fs::write(built.path("parser.y"), for_bison(&grammar, &tables)).unwrap();
    let bison = || timed(&mut built.command("bison", &["-o", "parser.c", "parser.y"]));
    bison();
    timed(&mut built.command("cc", &["-O2", "-o", "by_bison", "parser.c"]));

    let programs = [
        built.release(&(source.clone() + RUST_MAIN)),
        built.path("by_bison"),
    ];
    let [check, parse, theirs] = side_by_side(8, |side, _| {
        let output = built
            .command(
                programs[side / 2].to_str().unwrap(),
                &[["check", "parse", ""][side]],
            )
            .output()
            .unwrap();
        String::from_utf8(output.stdout)
            .unwrap()
            .parse()
            .expect("every sentence is accepted")
    });
    report.compare(
        "`check` on PostgreSQL's valid sentences, beside Bison's parser with `cc -O2`",
        check,
        theirs,
        Target::AtMost(1.0),
    );
    report.compare(
        "`parse` with the restored tree, beside the same",
        parse,
        theirs,
        Target::AtMost(4.0),
    );

    let [ours, theirs] = side_by_side(4, |side, _| match side {
        0 => time(options.clone(), |options| grammar.compile(options)).as_secs_f64() * 1e3,
        _ => timed(&mut built.command("bison", &["-fsyntax-only", "parser.y"])),
    });
    report.compare(
        "`compile` with `shift_reduce`, beside `bison -fsyntax-only`",
        ours,
        theirs,
        Target::AtMost(0.5),
    );

    let library = Crate::user("table", README_FEATURES);
    let [ours, theirs] = side_by_side(4, |side, round| {
        if side == 0 {
            library.rebuild(&source, round, false)
        } else {
            bison()
        }
    });
    report.compare(
        "Debug rebuild of a crate with that table, beside a whole run of `bison`",
        ours,
        theirs,
        Target::AtMost(1.5),
    );
    report.add(
        "The table's bytes",
        String::from("Bison's are 546 KB"),
        table_size(&grammar, &tables),
        " KB",
        Target::AtMost(550.0),
    );
    peak_memory(
        report,
        "Peak memory of compiling that table",
        &source,
        400.0,
    );
}
