//! The grammar of Go's specification with `generalized`, beside Bison's GLR parser.

use grammar_core::{Grammar, Loaded, Options, Symbol, Tables, TerminalId};

use crate::builds::module;
use crate::crates::Crate;
use crate::programs::{Program, code, corpus_and_tools, indices, write_codes, write_tokens};
use crate::report::{Report, Target, side_by_side};

const START: &str = "SourceFile";

/// The ε-free productions for Bison. The binary operators are written out, so that their levels
/// apply, and every alternative has a `%merge` that does nothing.
fn for_bison(tables: &Tables<Loaded>) -> String {
    let name = |terminal: TerminalId| format!("T{}", terminal.index());
    let mut text = format!(
        "%glr-parser\n%start {START}\n%{{\n#define YYMAXDEPTH 10000000\nstatic int pick(int a, int b) {{ return a; }}\n%}}\n"
    );
    for &terminal in tables
        .terminals()
        .iter()
        .filter(|&&terminal| terminal != tables.end_of_input())
    {
        text += &format!(
            "%token {} {}\n",
            name(terminal),
            code(tables.spelling(terminal), terminal.index())
        );
    }
    let expression = tables.nonterminal_named("Expression").unwrap();
    let power = |&terminal: &TerminalId| {
        tables
            .operator_after(expression, terminal)
            .map(|operator| operator.left_power())
    };
    let mut operators: Vec<TerminalId> = tables.operators_after(expression).collect();
    operators.sort_by_key(power);
    for level in operators.chunk_by(|left, right| power(left) == power(right)) {
        text += &format!(
            "%left{}\n",
            level
                .iter()
                .map(|&terminal| format!(" {}", name(terminal)))
                .collect::<String>()
        );
    }
    text += "%%\n";
    for production in tables.productions() {
        let symbol = |symbol: Symbol<'_, Loaded>| match symbol {
            Symbol::Terminal(terminal) => format!(" {}", name(terminal)),
            Symbol::NonTerminal(rule) => format!(" {rule}"),
        };
        let line = format!(
            "{}:{} %merge <pick>;\n",
            production.lhs(),
            production.rhs().map(symbol).collect::<String>()
        );
        match line.contains(" binary_op ") {
            true => text.extend(
                operators
                    .iter()
                    .map(|&terminal| line.replace("binary_op", &name(terminal))),
            ),
            false => text += &line,
        }
    }
    text
}

pub fn run(report: &mut Report) {
    let Some(corpus) = corpus_and_tools(report, "Go's grammar, beside Bison's GLR parser") else {
        return;
    };
    let read =
        |file: &str| std::fs::read_to_string(corpus.join("go").join(file)).expect("the corpus");
    let text = read("specification.bnf");
    let tables = text
        .parse::<Grammar>()
        .unwrap()
        .compile(Options::new().generalized(true))
        .unwrap();
    let files = indices(
        &tables,
        read("files.sentences")
            .lines()
            .filter_map(|line| line.split('\t').nth(1)),
    );
    let built = Crate::user("go");
    write_tokens(&built, "tokens.txt", &files);
    write_codes(&built, &tables, &files);
    let ours = Program::ours(&built, "generalized", &text, START);
    let bisons = Program::bisons(&built, &for_bison(&tables), 2);
    let [check, parse, theirs] = side_by_side(5, |side, _| {
        [&ours, &bisons][side / 2].run(["check", "parse", ""][side])
    });
    report.compare(
        "`check` on Go's files, beside Bison's GLR parser",
        check,
        theirs,
        Target::AtMost(0.1),
    );
    report.compare(
        "`parse` with the tree, beside the same",
        parse,
        theirs,
        Target::AtMost(0.25),
    );

    let library = Crate::user("go_table");
    let sources =
        ["generalized", "generalized, allow(ambiguity)"].map(|options| module(options, &text));
    let [warning, silent] = side_by_side(4, |side, round| {
        library.rebuild(&sources[side], round, false)
    });
    report.compare(
        "Debug rebuild with that table, beside one with `allow(ambiguity)`",
        warning,
        silent,
        Target::Cost,
    );
}
