//! Shows what the library makes of a grammar file, and parses a text file by it.
//!
//! ```sh
//! cargo run --example inspect -- --help
//! ```

mod common;

use std::fmt::Write as _;
use std::io::Write as _;
use std::path::PathBuf;
use std::process::ExitCode;

use common::input::Mistake;
use common::words::Words;
use grammar_core::{Diagnostic, Epsilon, Event, Grammar, Lists, Loaded, Options, Tables};

const HELP: &str = "\
usage: inspect FILE [--epsilon-free | --sets | --conflicts | --text TEXTFILE | --parse TERMINALS] [OPTION]...

Prints the grammar in FILE in the notation of grammar!. FILE is read as Bison's if it ends in .y or .yy, as
ungrammar's if it ends in .ungram, and otherwise as ours.

  --epsilon-free   print the productions without ε instead
  --sets           print nullable, FIRST and FOLLOW of each rule instead
  --conflicts      print the conflicts and warnings instead; the table is --shift-reduce unless another is given
  --text TEXTFILE  parse that file with the grammar's patterns, and print the tree and its ambiguities, or else
                   the errors; the table is --generalized unless another is given
  --parse TERMINALS
                   the same for a text on the command line; for a grammar without patterns, it spells the names
                   and literals of the terminals
  --start RULE     parse from this rule, and not from the grammar's first start
  -h, --help       print this text

The options are those of #[grammar(…)]:
  --generalized  --shift-reduce  --predictive  --greedy  --prefer-first  --remove-left-recursion  --remove-units
  --ignore-case  --cnf  --epsilon=expand  --epsilon=split  --lists=left  --lists=right

The exit status is 1 if the grammar or the text has an error, and 2 if the command line has one.
";

#[derive(PartialEq)]
enum Show {
    Written,
    EpsilonFree,
    Sets,
    Conflicts,
    Parse(String),
    Text(PathBuf),
}

struct Request {
    path: String,
    start: Option<String>,
    show: Show,
    options: Options,
}

fn request(arguments: &[String]) -> Result<Request, String> {
    let mut path = None;
    let mut start: Option<String> = None;
    let mut show = Show::Written;
    let mut options = Options::new();
    let mut has_table = false;
    let mut arguments = arguments.iter();
    while let Some(argument) = arguments.next() {
        let flag = argument.replace('_', "-");
        has_table |= ["--generalized", "--shift-reduce", "--predictive"].contains(&flag.as_str());
        match flag.as_str() {
            "--epsilon-free" => show = Show::EpsilonFree,
            "--sets" => show = Show::Sets,
            "--conflicts" => show = Show::Conflicts,
            "--parse" => {
                show = Show::Parse(
                    arguments
                        .next()
                        .ok_or("--parse needs a line of terminals")?
                        .clone(),
                )
            }
            "--text" => show = Show::Text(arguments.next().ok_or("--text needs a file")?.into()),
            "--start" => start = Some(arguments.next().ok_or("--start needs a rule")?.clone()),
            "--ignore-case" => options = options.ignore_case(true).lexer(true),
            "--shift-reduce" => options = options.shift_reduce(true),
            "--predictive" => options = options.predictive(true),
            "--generalized" => options = options.generalized(true),
            "--greedy" => options = options.greedy(true),
            "--prefer-first" => options = options.prefer_first(true),
            "--remove-left-recursion" => options = options.remove_left_recursion(true),
            "--remove-units" => options = options.remove_units(true),
            "--cnf" => options = options.cnf(true),
            "--epsilon=expand" => options = options.epsilon(Epsilon::Expand),
            "--epsilon=split" => options = options.epsilon(Epsilon::Split),
            "--lists=left" => options = options.lists(Lists::Left),
            "--lists=right" => options = options.lists(Lists::Right),
            flag if flag.starts_with('-') => return Err(format!("unknown option `{argument}`")),
            _ if path.is_some() => {
                return Err(format!(
                    "`{argument}` is a second file; put --text before a file to parse"
                ));
            }
            _ => path = Some(argument.clone()),
        }
    }
    match show {
        Show::Conflicts if !has_table => options = options.shift_reduce(true),
        Show::Parse(_) | Show::Text(_) if !has_table => options = options.generalized(true),
        _ => {}
    }
    if show == Show::Written && options != Options::new() {
        return Err(String::from(
            "the options have no effect without --epsilon-free, --sets, --conflicts, --text or --parse",
        ));
    }
    Ok(Request {
        path: path.ok_or("no file is given")?,
        start,
        show,
        options,
    })
}

/// The tree of `text` with its ambiguities, or else its errors, and whether it is a sentence.
fn parse_text(tables: &Tables<Loaded>, name: &str, text: &str) -> (String, bool) {
    const DEEPEST_INDENT: usize = 100;
    let parser = tables.parser().expect("a table was asked for");
    let parse = parser.parse_text(tables.start(), text);
    let mut output = String::new();
    for error in parse.errors() {
        _ = writeln!(output, "{name}:{}", error.display(text));
    }
    if !output.is_empty() {
        return (output, false);
    }
    let mut depth = 0;
    for event in parse.tree().root().events() {
        let indent = "  ".repeat(depth.min(DEEPEST_INDENT));
        match event {
            Event::Enter(node) => {
                _ = writeln!(output, "{indent}{}", node.name());
                depth += 1;
            }
            Event::Token(node) => {
                _ = writeln!(output, "{indent}{} {:?}", node.name(), node.text(text))
            }
            Event::Leave(_) => depth -= 1,
            _ => {}
        }
    }
    for ambiguity in parse.ambiguities() {
        let mistake = Mistake {
            offset: ambiguity.node().span().start,
            message: format!("ambiguity: {ambiguity}"),
        };
        _ = writeln!(output, "{name}:{}", mistake.locate(text));
    }
    (output, true)
}

/// The tree of `line` with its errors and ambiguities, and whether it is a sentence.
fn parse(tables: &Tables<Loaded>, line: &str) -> (String, bool) {
    if tables.lexer().is_some() {
        return parse_text(tables, "<argument>", line);
    }
    let words = Words::new(tables, line);
    if !words.are_whole() {
        let mistake = words.mistake(words.terminals.len(), "the grammar's terminals");
        return (format!("error: {}\n", mistake.locate(line)), false);
    }
    let parser = tables.parser().expect("a table was asked for");
    let parse = parser.parse(tables.start(), words.terminals);
    let mut text = parse.tree().to_string();
    parse
        .errors()
        .iter()
        .for_each(|error| _ = writeln!(text, "error: {error:?}"));
    parse
        .ambiguities()
        .iter()
        .for_each(|ambiguity| _ = writeln!(text, "ambiguity: {ambiguity}"));
    (text, parse.errors().is_empty())
}

/// What to print, and whether the grammar is free of errors.
fn inspect(
    grammar: &Grammar,
    show: Show,
    options: Options,
) -> Result<(String, bool), grammar_core::Error> {
    let mut text = String::new();
    match show {
        Show::Written => text = grammar.to_string(),
        Show::EpsilonFree => text = format!("{:#}", grammar.compile(options)?),
        Show::Parse(line) => return Ok(parse(&grammar.compile(options)?, &line)),
        Show::Text(path) => {
            let tables = grammar.compile(options.lexer(true))?;
            let name = path.display().to_string();
            return Ok(match std::fs::read_to_string(&path) {
                Ok(text) => parse_text(&tables, &name, &text),
                Err(error) => (format!("{name}: {error}\n"), false),
            });
        }
        Show::Sets => {
            for rule in grammar
                .compile(options)?
                .nonterminals()
                .filter(|rule| rule.written().is_some())
            {
                let nullable = if rule.is_nullable() {
                    " (nullable)"
                } else {
                    ""
                };
                _ = writeln!(
                    text,
                    "{rule}{nullable}\n    FIRST:  {}\n    FOLLOW: {}",
                    rule.first(),
                    rule.follow()
                );
            }
        }
        Show::Conflicts => {
            let found: Vec<Diagnostic> = grammar.check(options);
            found
                .iter()
                .for_each(|diagnostic| _ = writeln!(text, "{diagnostic}\n"));
            let errors = found
                .iter()
                .filter(|diagnostic| !diagnostic.kind().is_warning())
                .count();
            text += &match errors {
                0 => String::from("no conflicts\n"),
                1 => String::from("1 error\n"),
                _ => format!("{errors} errors\n"),
            };
            return Ok((text, errors == 0));
        }
    }
    Ok((text, true))
}

fn main() -> ExitCode {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    if arguments
        .iter()
        .any(|argument| argument == "--help" || argument == "-h")
    {
        print!("{HELP}");
        return ExitCode::SUCCESS;
    }
    let Request {
        path,
        start,
        show,
        options,
    } = match request(&arguments) {
        Ok(request) => request,
        Err(mistake) => {
            eprintln!("inspect: {mistake}; see --help");
            return ExitCode::from(2);
        }
    };
    let outcome = Grammar::from_file(path).and_then(|mut grammar| {
        if let Some(start) = &start {
            grammar.set_start(start);
        }
        inspect(&grammar, show, options)
    });
    match outcome {
        Ok((text, is_valid)) => {
            // A reader such as `head` may close the pipe early, which is no failure.
            _ = std::io::stdout().write_all(text.as_bytes());
            ExitCode::from(u8::from(!is_valid))
        }
        Err(error) => {
            eprintln!("{error}");
            ExitCode::FAILURE
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn run(line: &str) -> Result<(String, bool), String> {
        let Request { show, options, .. } =
            request(&line.split(' ').map(String::from).collect::<Vec<String>>())?;
        Ok(inspect(&"s:: 'i' s ('e' s)? | 'x'".parse().unwrap(), show, options).unwrap())
    }

    #[test]
    fn shows_each_form() {
        assert_eq!(run("g").unwrap().0, "s:: 'i' s ('e' s)? | 'x'\n");
        assert!(
            run("g --epsilon-free")
                .unwrap()
                .0
                .starts_with("s:: 'i' s s__1\n    | 'i' s\n")
        );
        assert_eq!(
            run("--sets g").unwrap().0,
            "s\n    FIRST:  'i', 'x'\n    FOLLOW: 'e', $\n"
        );
        assert!(
            matches!(run("g --conflicts"), Ok((text, false)) if text.contains("`i (i x) e x`"))
        );
        assert_eq!(
            run("g --conflicts --greedy"),
            Ok((String::from("no conflicts\n"), true))
        );
    }

    #[test]
    fn parses_a_line() {
        assert_eq!(
            run("g --parse ix"),
            Ok((
                String::from("s 0..2\n  'i' 0..1\n  s 1..2\n    'x' 1..2\n"),
                true
            ))
        );
        assert!(
            matches!(run("g --parse iixex"), Ok((text, true)) if text.contains("ambiguity: s 0..5 has two parses"))
        );
        assert!(
            matches!(run("g --parse iixex --greedy"), Ok((text, true)) if !text.contains("ambiguity"))
        );
        assert!(
            matches!(run("g --parse ie"), Ok((text, false)) if text.contains("error: at 1..2"))
        );
        assert!(matches!(run("g --parse iq"), Ok((text, false)) if text.contains("1:2: ")));
    }

    #[test]
    fn parses_a_text_file() {
        let path = std::env::temp_dir().join(format!("inspect-{}.txt", std::process::id()));
        let run_on = |text: &str| {
            std::fs::write(&path, text).unwrap();
            run(&format!("g --text {}", path.display())).unwrap()
        };
        assert_eq!(
            run_on("i\nx"),
            (String::from("s\n  'i' \"i\"\n  s\n    'x' \"x\"\n"), true)
        );
        assert!(matches!(run_on("i\n e"), (text, false) if text.contains(".txt:2:2: expected")));
        std::fs::remove_file(&path).unwrap();
    }

    #[test]
    fn refuses_a_wrong_command_line() {
        assert!(
            ["g --fast", "g h", "--sets", "g --cnf", "g --parse"]
                .iter()
                .all(|line| run(line).is_err())
        );
    }
}
