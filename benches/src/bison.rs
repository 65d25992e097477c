//! PostgreSQL's shift-reduce table, beside the parser that Bison makes of the same grammar without
//! actions.

use grammar_core::{Grammar, Loaded, Options, Tables};

use crate::builds::{module, peak_memory};
use crate::crates::{Crate, timed};
use crate::programs::{Program, code, corpus_and_tools, indices, write_codes, write_tokens};
use crate::report::{Report, Target, side_by_side, time};

/// The grammar in Bison's notation. It has no sugar, so its printed form translates line by line.
fn for_bison(grammar: &Grammar, tables: &Tables<Loaded>) -> String {
    let mut text = String::new();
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
        "{text}%%\n{}",
        rules
            .replace("::", ":")
            .replace(" eps ", " %empty ")
            .replace(" eps\n", " %empty\n")
    )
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
    let Some(corpus) = corpus_and_tools(report, "PostgreSQL's shift-reduce table, beside Bison")
    else {
        return;
    };
    let read = |file: &str| {
        std::fs::read_to_string(corpus.join("precedence").join(file)).expect("the corpus")
    };
    let text = read("postgresql.bnf");
    let options = Options::new().shift_reduce(true);
    let grammar: Grammar = text.parse().unwrap();
    let tables = grammar.compile(options.clone()).unwrap();
    let start = tables.nonterminal(tables.start()).name();
    let lines = read("postgresql.sentences");
    let [valid, invalid] = [true, false].map(|is_valid| {
        let wanted = lines
            .lines()
            .filter_map(|line| line.split_once('\t'))
            .filter(|(verdict, _)| (*verdict == "ok") == is_valid);
        indices(&tables, wanted.map(|(_, words)| words))
    });
    let prepare = |built: &Crate| {
        write_tokens(built, "tokens.txt", &valid);
        write_tokens(built, "invalid.txt", &invalid);
    };
    let [built, forking] = ["parser", "forking_parser"].map(Crate::user);
    [&built, &forking].into_iter().for_each(prepare);
    write_codes(&built, &tables, &valid);
    let ours = Program::ours(&built, "shift_reduce", &text, start);
    let generalized = Program::ours(&forking, "generalized, allow(ambiguity)", &text, start);
    let bisons = Program::bisons(&built, &for_bison(&grammar, &tables), 10);
    let loaded = || {
        let parser = tables.parser().unwrap();
        let check = |sentence: &Vec<usize>| {
            parser
                .check(
                    tables.start(),
                    sentence.iter().map(|&index| tables.terminals()[index]),
                )
                .is_ok()
        };
        time(&valid, |valid| assert!(valid.iter().all(check))).as_secs_f64() * 1e3
    };
    let [check, parse, forking_check, forking_parse, loaded, theirs] =
        side_by_side(12, |side, _| match side {
            0 | 1 => ours.run(["check", "parse"][side]),
            2 | 3 => generalized.run(["check", "parse"][side - 2]),
            4 => (0..10).map(|_| loaded()).fold(f64::MAX, f64::min),
            _ => bisons.run(""),
        });
    for (work, ours, theirs, most) in [
        (
            "`check` on PostgreSQL's valid sentences, beside Bison's parser with `cc -O2`",
            check,
            theirs,
            0.7,
        ),
        (
            "The same on tables that are loaded at run time",
            loaded,
            theirs,
            1.0,
        ),
        (
            "`parse` with the restored tree, beside the same",
            parse,
            theirs,
            1.5,
        ),
        (
            "`check` with `generalized`, beside `shift_reduce`",
            forking_check,
            check,
            1.1,
        ),
        (
            "`parse` with `generalized`, beside `shift_reduce`",
            forking_parse,
            parse,
            1.1,
        ),
    ] {
        report.compare(work, ours, theirs, Target::AtMost(most));
    }
    let [repair] = side_by_side(2, |_, _| ours.run("repair"));
    let [with, without] = [repair / invalid.len() as f64, parse / valid.len() as f64];
    report.compare(
        "`parse` of 1,000 sentences with a mistake, beside 1,000 without",
        1000.0 * with,
        1000.0 * without,
        Target::Cost,
    );

    let source = module("shift_reduce", &text);
    let bison = || timed(&mut built.command("bison", &["-o", "parser.c", "parser.y"]));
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

    let library = Crate::user("table");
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
