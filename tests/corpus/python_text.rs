//! Python's standard library as text, with the modes and the indentation of python/lexed.bnf.

use std::ops::Range;

use grammar_core::{Grammar, Loaded, Options, Parse, Tables, Vocabulary};

use super::read;
use crate::cpython::standard_library;

#[cfg(corpus)]
include!(concat!(env!("OUT_DIR"), "/python.rs"));

fn tables(file: &str) -> Tables<Loaded> {
    let grammar: Grammar = read(file).parse().unwrap();
    grammar.compile(Options::new().generalized(true)).unwrap()
}

fn parse<'a, V: Vocabulary>(tables: &'a Tables<V>, text: &str) -> Parse<'a, V> {
    tables.parser().unwrap().parse_text(tables.start(), text)
}

fn count<V: Vocabulary>(parse: &Parse<'_, V>, names: &[&str]) -> usize {
    let rules = parse
        .tree()
        .bottom_up()
        .filter(|node| node.terminal().is_none());
    rules.filter(|node| names.contains(&node.name())).count()
}

fn assert_agrees_with_ast<V: Vocabulary>(tables: &Tables<V>) {
    let is_thorough = std::env::var_os("GRAMMAR_THOROUGH").is_some();
    let Some(files) = standard_library(if is_thorough { 1 } else { 40 }) else {
        return;
    };
    assert!(files.len() > 10);
    for file in files {
        let parse = parse(tables, &file.text);
        let path = file.path.display();
        if let Some(error) = parse.errors().first() {
            panic!("{path}:{}", error.display(&file.text));
        }
        let kinds: [&[&str]; 4] = [
            &["FunctionDef"],
            &["Call"],
            &["FormattedValue"],
            &["If", "Elif"],
        ];
        assert_eq!(
            kinds.map(|names| count(&parse, names)),
            *file.counts,
            "{path}"
        );
    }
}

#[test]
#[cfg_attr(not(corpus), ignore = "GRAMMAR_CORPUS is not set")]
fn every_valid_file_has_the_nodes_that_ast_finds() {
    #[cfg(corpus)]
    assert_agrees_with_ast(lexed::GRAMMAR);
    let printed = read("python/lexed.bnf")
        .parse::<Grammar>()
        .unwrap()
        .to_string();
    let read_back: Grammar = printed.parse().unwrap();
    let read_back = read_back.compile(Options::new().generalized(true)).unwrap();
    assert_eq!(
        read_back.to_string(),
        tables("python/lexed.bnf").to_string()
    );
    assert_eq!(parse(&read_back, "if a:\n  f'{b:>{c}}'").errors(), []);
}

#[derive(Clone, Copy, Debug)]
enum Mistake {
    MissingColon,
    MissingBracket,
    Indented(usize),
    Unindented(usize),
    MissingQuote,
    MissingBraceInString,
}

/// The edits that make `mistake` in `text`: each removes a range, and puts spaces in its place.
fn edits(tables: &Tables<Loaded>, text: &str, mistake: Mistake) -> Vec<(Range<usize>, usize)> {
    let parse = parse(tables, text);
    let leaves = parse
        .tree()
        .bottom_up()
        .filter(|node| node.terminal().is_some());
    let mut begins_line = false;
    let mut edits: Vec<(Range<usize>, usize)> = Vec::new();
    for leaf in leaves {
        let Range { start, end } = leaf.span();
        let is_in_string = leaf.parent().unwrap().name() == "FormattedValue";
        let is_first = begins_line && start < end;
        begins_line = leaf.name() == "newline" || begins_line && start == end;
        let is_before_block = || {
            leaf.next_sibling()
                .is_some_and(|next| next.name() == "block")
        };
        edits.extend(match (mistake, leaf.name()) {
            (Mistake::MissingColon, "':'") if is_before_block() => Some((start..end, 0)),
            (Mistake::MissingBracket, "')'" | "']'" | "'}'") if !is_in_string => {
                Some((start..end, 0))
            }
            (Mistake::MissingBraceInString, "'}'") if is_in_string => Some((start..end, 0)),
            (Mistake::MissingQuote, "string")
                if !text[..end].ends_with("\"\"\"") && !text[..end].ends_with("'''") =>
            {
                Some((end - 1..end, 0))
            }
            (Mistake::Indented(spaces), _) if is_first => Some((start..start, spaces)),
            (Mistake::Unindented(spaces), _) if is_first && text[..start].ends_with("    ") => {
                Some((start - spaces..start, 0))
            }
            _ => None,
        });
    }
    edits
}

#[test]
#[cfg_attr(not(corpus), ignore = "GRAMMAR_CORPUS is not set")]
fn one_mistake_gives_one_error_and_keeps_the_other_functions() {
    let Some(mut files) = standard_library(1) else {
        return;
    };
    files.retain(|file| file.counts[0] >= 3 && file.text.len() < 60_000);
    let tables = tables("python/lexed.bnf");
    let mut shortfalls: Vec<String> = Vec::new();
    for (mistake, least) in [
        (Mistake::MissingColon, 95),
        (Mistake::MissingBracket, 95),
        (Mistake::Indented(1), 95),
        (Mistake::Indented(2), 95),
        (Mistake::Indented(4), 95),
        (Mistake::Unindented(1), 95),
        (Mistake::Unindented(2), 95),
        (Mistake::Unindented(4), 95),
        (Mistake::MissingQuote, 75),
        (Mistake::MissingBraceInString, 75),
    ] {
        // For each file: the number of errors, and of functions that are lost.
        let outcomes = files.iter().filter_map(|file| {
            let edits = edits(&tables, &file.text, mistake);
            let seed = file.text.len().wrapping_mul(2_654_435_761) >> 8;
            let (range, spaces) = edits.get(seed % edits.len().max(1))?.clone();
            let mut text = file.text.clone();
            text.replace_range(range.clone(), &" ".repeat(spaces));
            let parse = parse(&tables, &text);
            let lost = file.counts[0].saturating_sub(count(&parse, &["FunctionDef"]));
            Some((parse.errors().len(), lost)).filter(|&(errors, _)| errors > 0)
        });
        let outcomes: Vec<(usize, usize)> = outcomes.take(100).collect();
        let with_one = outcomes.iter().filter(|&&(errors, _)| errors == 1).count();
        let damaged = outcomes.iter().filter(|&&(_, lost)| lost >= 2).count();
        let summary = format!(
            "{mistake:?}: {with_one} of {} with one error, {damaged} damaged",
            outcomes.len()
        );
        println!("{summary}");
        if outcomes.len() < 50 || with_one * 100 < least * outcomes.len() || damaged > 2 {
            shortfalls.push(summary);
        }
    }
    assert_eq!(shortfalls, [""; 0]);
}

#[test]
#[cfg_attr(not(corpus), ignore = "GRAMMAR_CORPUS is not set")]
fn an_f_string_that_recovery_begins_does_not_swallow_the_file() {
    let text = format!("x = \"\n{}x = ?\n", "def f(): pass\n".repeat(50));
    for file in ["python/contextual.bnf", "python/lexed.bnf"] {
        let tables = tables(file);
        let parse = parse(&tables, &text);
        assert_eq!(
            (parse.errors().len(), count(&parse, &["FunctionDef"])),
            (2, 50),
            "{file}"
        );
    }
}
