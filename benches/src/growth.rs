//! Time and memory at ten times the size, each as a multiple of how much input plus output grew.
//!
//! Each run is a process of its own, so that its peak memory is its own. Linear growth gives 1 and
//! quadratic 10; the target leaves room for a larger grammar falling out of the processor's caches.

use std::process::Command;
use std::time::Instant;

use grammar_core::{Descent, Grammar, Loaded, Options, Tables};

use crate::grammars::{chain, generated, numbered};
use crate::random::Random;
use crate::report::{Report, Target};

pub const CHILD: &str = "--measure-one";

/// A name, the smaller size, and the text of a size.
type Shape = (&'static str, usize, fn(usize) -> String);

const SHAPES: [Shape; 5] = [
    ("rules", 3000, |size| generated(size, 200)),
    ("rules in a chain", 5000, chain),
    ("optionals in one alternative", 2000, |size| {
        format!("s:: {}", numbered(size, |n| format!("t{}? ", n % 100)))
    }),
    ("terminals", 5000, |size| {
        format!("s:: t0 {}", numbered(size, |n| format!("| t{n} ")))
    }),
    ("errors", 3000, |size| {
        format!(
            "terminals {{}} {}",
            numbered(size, |n| format!("rule{n}:: rul{n}x | 1 ; "))
        )
    }),
];

/// A name, the smaller size, and work that gives a measure of its input plus its output.
type Job = (&'static str, usize, fn(usize) -> usize);

const JOBS: [Job; 26] = [
    ("`else if`, with `generalized`", 20_000, |size| {
        parse_decided(
            r#"#[greedy] s:: "if" 'a' s ("else" s)? | 'b'"#,
            "if a b else ",
            size,
        )
    }),
    ("sums in brackets, with `generalized`", 20_000, |size| {
        parse_decided("#[greedy] e:: e '+' e | '(' e ')' | 'b'", "(b+b+b)+", size)
    }),
    (
        "words of a paragraph, with `generalized`",
        100_000,
        |size| parse_decided("doc:: para* ; #[greedy] para:: 'b'+", "b ", size),
    ),
    ("kinds of statement, with `predictive`", 500, |size| {
        table(size, Options::new().predictive(true))
    }),
    ("kinds of statement, with `shift_reduce`", 500, |size| {
        table(size, Options::new().shift_reduce(true))
    }),
    ("valid tokens, with `predictive`", 200_000, |size| {
        parse(Options::new().predictive(true), size, |at| {
            VALID[at % VALID.len()]
        })
    }),
    ("valid tokens, with `shift_reduce`", 200_000, |size| {
        parse(Options::new().shift_reduce(true), size, |at| {
            VALID[at % VALID.len()]
        })
    }),
    ("random tokens, with `predictive`", 20_000, |size| {
        parse_random(Options::new().predictive(true), size)
    }),
    ("random tokens, with `shift_reduce`", 20_000, |size| {
        parse_random(Options::new().shift_reduce(true), size)
    }),
    ("open brackets, with `predictive`", 100_000, |size| {
        parse(Options::new().predictive(true), size, |_| "(")
    }),
    ("open brackets, with `shift_reduce`", 100_000, |size| {
        parse(Options::new().shift_reduce(true), size, |_| "(")
    }),
    (
        "valid tokens, with `generalized` and two parses",
        200_000,
        |size| parse_forking(size, |at| VALID[at % VALID.len()]),
    ),
    ("random tokens, with `generalized`", 20_000, |size| {
        let mut random = Random::new();
        parse_forking(size, |_| VALID[random.below(VALID.len())])
    }),
    (
        "open brackets, with `generalized` and two parses",
        100_000,
        |size| parse_forking(size, |_| "("),
    ),
    (
        "tokens that are pushed, with a question before each",
        200_000,
        push,
    ),
    ("closings of one mark", 200_000, close_again),
    ("attempts that fail", 200_000, fail_attempts),
    (
        "tokens that are pushed during forks, with a question before each",
        30_000,
        push_during_forks,
    ),
    ("tokens to lex", 500_000, |size| {
        lex("name /* note */ ", size / 2)
    }),
    ("unclosed comments to lex", 100_000, |size| lex("/* ", size)),
    ("actions in a list", 100_000, |size| {
        evaluate(&"(1 + 2) + ".repeat(size / 2), "")
    }),
    ("actions inside one another", 100_000, |size| {
        evaluate(&"1 + (".repeat(size), &")".repeat(size))
    }),
    ("strings with modes", 50_000, |size| {
        parse_text(INDENTED, "a(\"b {c(\"d\")} e\")\n", size)
    }),
    ("indented blocks", 50_000, |size| {
        parse_text(INDENTED, "a:\n  b:\n    c\n  d\n", size)
    }),
    ("mistakes in indentation", 2000, |size| {
        parse_text(INDENTED, "a:\n    b(\n  c\n   d\n", size)
    }),
    ("mistakes, with `contextual`", 2000, |size| {
        parse_text(CONTEXTUAL, "a / / b ; /c/ d ;\n", size)
    }),
];

const EXPRESSIONS: &str =
    "precedence { left '+'; left '*'; } e:: e '+' e | e '*' e | '(' e ')' | 'n' ;";
const VALID: [&str; 8] = ["(", "n", "+", "n", ")", "*", "n", ";"];

const INDENTED: &str = r#"
    terminals {
        #[regex("[a-z]+")] name, #[push(string)] '"', #[pop] '}',
        #[newline(brackets('(', ')'))] newline, #[indent] indent, #[dedent] dedent,
    }
    terminals in string { #[regex(r"[a-z ]+")] text, #[push(default)] '{', #[pop] '"' }
    block:: (e newline | e ':' newline indent block dedent)+
    e:: name ('(' e ')')? | '"' (text | '{' e '}')* '"'"#;

const CONTEXTUAL: &str = r#"
    terminals { #[regex("[a-z]+")] name, #[regex("/[^/]+/", contextual)] regex }
    s:: ((name | regex) ++ '/' ';')*"#;

grammar_macro::grammar! {
    #[grammar(shift_reduce)]
    mod sums {
        terminals { #[regex("[0-9]+")] #[value(u64)] number }
        precedence { left '+'; }
        #[value(u64)]
        sum:: a@sum '+' b@sum => { a + b } | '(' sum ')' | number
    }
}

fn evaluate(before: &str, after: &str) -> usize {
    let text = format!("{before}0{after}");
    std::hint::black_box(sums::Values::parse_sum(&text).unwrap());
    text.len()
}

fn parse_text(grammar: &str, piece: &str, count: usize) -> usize {
    let grammar: Grammar = grammar.parse().unwrap();
    let tables = grammar
        .compile(Options::new().shift_reduce(true).max_errors(usize::MAX))
        .unwrap();
    let text = piece.repeat(count);
    _ = std::hint::black_box(tables.parser().unwrap().parse_text(tables.start(), &text));
    text.len()
}

/// Parses by an ambiguous grammar in which `greedy` decides every choice.
fn parse_decided(grammar: &str, piece: &str, count: usize) -> usize {
    let grammar: Grammar = grammar.parse().unwrap();
    let tables = grammar
        .compile(Options::new().generalized(true).lexer(true))
        .unwrap();
    let text = piece.repeat(count) + "b";
    assert!(
        tables
            .parser()
            .unwrap()
            .parse_text(tables.start(), &text)
            .errors()
            .is_empty()
    );
    text.len()
}

fn table(size: usize, options: Options) -> usize {
    let text = format!(
        "#[start] s:: (t ';')* ; {EXPRESSIONS} t:: 'x' {} ; {}",
        numbered(size, |n| format!("| r{n}")),
        numbered(size, |n| format!("r{n}:: \"k{n}\" e (',' e)? ; "))
    );
    std::hint::black_box(text.parse::<Grammar>().unwrap().compile(options).unwrap());
    text.len()
}

fn load(rules: &str, options: Options) -> Tables<Loaded> {
    format!("{rules} ; {EXPRESSIONS}")
        .parse::<Grammar>()
        .unwrap()
        .compile(options.max_errors(usize::MAX))
        .unwrap()
}

fn parse(options: Options, size: usize, word: impl FnMut(usize) -> &'static str) -> usize {
    parse_words(&load("s:: (e ';')*", options), size, word)
}

/// Each bracket has two parses until it is closed.
fn parse_forking(size: usize, word: impl FnMut(usize) -> &'static str) -> usize {
    let rules = "s:: ((e | p '=') ';')* ; p:: open p ')' | 'n' ; open:: '('";
    parse_words(&load(rules, Options::new().generalized(true)), size, word)
}

fn parse_words(
    tables: &Tables<Loaded>,
    size: usize,
    word: impl FnMut(usize) -> &'static str,
) -> usize {
    let terminals = (0..size)
        .map(word)
        .map(|word| tables.terminal_for_literal(word));
    _ = std::hint::black_box(tables.parser().unwrap().parse(tables.start(), terminals));
    size
}

/// The list recurses to the right, so the answer lies at the bottom of the stack.
fn push(size: usize) -> usize {
    let tables = load("s:: e ';' s?", Options::new().shift_reduce(true));
    let mut parsing = tables.parser().unwrap().begin(tables.start());
    for at in 0..size {
        std::hint::black_box(parsing.accepts(tables.end_of_input()));
        parsing
            .push(
                tables.terminal_for_literal(VALID[at % VALID.len()]),
                at..at + 1,
            )
            .unwrap();
    }
    parsing.finish().tree().root().tokens().len()
}

/// Each item has two parses until its last token, and the list recurses to the right.
fn push_during_forks(size: usize) -> usize {
    let tables = load(
        "l:: i ',' l | i ; i:: a 'c' 'd' | b 'c' ; a:: 'x' ; b:: 'x'",
        Options::new().generalized(true),
    );
    let mut parsing = tables.parser().unwrap().begin(tables.start());
    for (at, word) in (0..size).zip(["x", "c", ","].into_iter().cycle()) {
        std::hint::black_box(parsing.accepts(tables.end_of_input()));
        parsing
            .push(tables.terminal_for_literal(word), at..at + 1)
            .unwrap();
    }
    size
}

/// Before each token, an attempt reads it, closes all that came before, and fails.
fn fail_attempts(size: usize) -> usize {
    let tables = load("s:: s? 'n'", Options::new().descent(true));
    let mut p = tables.descent((0..size).map(|at| (tables.terminal_for_literal("n"), at..at + 1)));
    let start = p.mark();
    let extend = |p: &mut Descent<'_, Loaded>| {
        p.bump();
        p.close(start, tables.rules()[0]);
    };
    for _ in 0..size {
        p.attempt(|p| {
            extend(p);
            false
        });
        extend(&mut p);
    }
    p.finish().tree().root().tokens().len()
}

fn lex(piece: &str, count: usize) -> usize {
    let rules = r#"terminals { #[regex("[a-z]+")] name, #[regex(r"/\*(?s:.*?)\*/")] comment } s:: name comment '/'"#;
    let text = piece.repeat(count);
    std::hint::black_box(
        load(rules, Options::new())
            .lexer()
            .unwrap()
            .tokens(&text)
            .count(),
    );
    text.len()
}

fn close_again(size: usize) -> usize {
    let tables = load("s:: s? 'n'", Options::new().descent(true));
    let mut p = tables.descent((0..size).map(|at| (tables.terminal_for_literal("n"), at..at + 1)));
    let start = p.mark();
    for _ in 0..size {
        p.bump();
        p.close(start, tables.rules()[0]);
    }
    p.finish().tree().root().tokens().len()
}

fn parse_random(options: Options, size: usize) -> usize {
    let mut random = Random::new();
    parse(options, size, |_| VALID[random.below(VALID.len())])
}

/// The process's peak resident memory in kilobytes, where Linux reports it.
fn peak_memory() -> Option<f64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    status
        .split_once("VmHWM:")?
        .1
        .split_whitespace()
        .next()?
        .parse()
        .ok()
}

/// Does one job. Prints the milliseconds, the kilobytes, and the size of its input plus its output.
pub fn child(job: &str, size: usize) {
    let memory_before = peak_memory();
    let shape = SHAPES
        .iter()
        .find(|(name, ..)| *name == job)
        .map(|(_, _, text)| text(size));
    let start = Instant::now();
    let data = shape.map_or_else(
        || {
            JOBS.iter()
                .find(|(name, ..)| *name == job)
                .expect("a job")
                .2(size)
        },
        |text| compile_and_print(&text),
    );
    let memory = peak_memory()
        .zip(memory_before)
        .map_or(f64::NAN, |(after, before)| after - before);
    println!("{} {memory} {data}", start.elapsed().as_secs_f64() * 1e3);
}

fn compile_and_print(text: &str) -> usize {
    let output = text
        .parse::<Grammar>()
        .and_then(|grammar| Ok((grammar.check(Options::new()), grammar.remove_epsilon()?)));
    let printed = output.map_or_else(
        |error| error.to_string(),
        |(warnings, tables)| {
            warnings
                .iter()
                .fold(tables.to_string(), |text, warning| text + warning.message())
        },
    );
    text.len() + printed.len()
}

/// What [`child`] prints for one size.
fn measure(shape: &str, size: usize) -> [f64; 3] {
    let mut command = Command::new(std::env::current_exe().unwrap());
    let output = String::from_utf8(
        command
            .args([CHILD, shape, &size.to_string()])
            .output()
            .unwrap()
            .stdout,
    )
    .unwrap();
    let figures: Vec<f64> = output
        .split_whitespace()
        .map(|figure| figure.parse().unwrap())
        .collect();
    figures.try_into().expect("three figures")
}

pub fn run(report: &mut Report) {
    for (shape, size) in SHAPES
        .iter()
        .map(|&(name, size, _)| (name, size))
        .chain(JOBS.map(|(name, size, _)| (name, size)))
    {
        // The sizes take turns, so that a slow spell of the machine meets both.
        let mut rounds: Vec<[f64; 3]> = (0..11)
            .map(|_| {
                let [small, large] = [size, 10 * size].map(|size| measure(shape, size));
                [0, 1, 2].map(|at| large[at] / small[at])
            })
            .collect();
        // The quickest times would not do, since only a short run fits into a short quick spell.
        rounds.sort_by(|left, right| left[0].total_cmp(&right[0]));
        let [time, memory, data] = rounds[rounds.len() / 2];
        let measured =
            format!("time ×{time:.1}, memory ×{memory:.1}, input plus output ×{data:.1}");
        report.add(
            &format!("From {size} to {} {shape}", 10 * size),
            measured,
            time.max(memory) / data,
            "× linear",
            Target::AtMost(1.5),
        );
    }
}
