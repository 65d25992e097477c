//! The lexer's DFA, beside a naive lexer that tries each pattern with the regex crate.

use std::cmp::Reverse;
use std::ops::Range;

use grammar_core::{DiagnosticKind, Grammar, Options};
use proptest::collection::vec;
use proptest::option;
use proptest::prelude::*;
use proptest::sample::select;
use regex::Regex;

use crate::generate::{lenient, run};

const CHARACTERS: [char; 8] = ['a', 'a', 'b', 'b', 'c', 'é', ' ', '\n'];
const ATOMS: [&str; 9] = ["a", "b", "c", "é", "[ab]", "[^a]", ".", r"\s", "(?i:B)"];

#[derive(Clone, Debug)]
struct Pattern {
    /// It is a literal if `is_literal`, and then has no lookahead and no condition.
    text: String,
    is_literal: bool,
    /// A class, and whether it must not follow.
    lookahead: Option<(&'static str, bool)>,
    after: Option<usize>,
    is_contextual: bool,
    is_skipped: bool,
}

fn regex() -> impl Strategy<Value = String> {
    let repetitions = ["*", "+", "?", "{2}", "{1,2}", "*", "+", "*?", "+?", "??"];
    select(&ATOMS[..])
        .prop_map(String::from)
        .prop_recursive(3, 10, 3, move |inner| {
            prop_oneof![
                vec(inner.clone(), 2..4).prop_map(|parts| parts.concat()),
                vec(inner.clone(), 2..3).prop_map(|parts| format!("(?:{})", parts.join("|"))),
                (inner, select(repetitions.to_vec()))
                    .prop_map(|(body, sign)| format!("(?:{body}){sign}")),
            ]
        })
}

fn pattern() -> impl Strategy<Value = Pattern> {
    let rarely = || proptest::bool::weighted(0.12);
    let lookahead = option::weighted(0.2, (select(&ATOMS[..]), any::<bool>()));
    let with_regex = (
        select(&ATOMS[..]),
        regex(),
        lookahead,
        option::weighted(0.15, 0..2usize),
        rarely(),
        rarely(),
    )
        .prop_map(
            |(first, rest, lookahead, after, is_contextual, is_skipped)| Pattern {
                text: format!("{first}{rest}"),
                is_literal: false,
                lookahead,
                after,
                is_contextual,
                is_skipped,
            },
        );
    let literal = "[abc]{1,2}".prop_map(|text| Pattern {
        text,
        is_literal: true,
        lookahead: None,
        after: None,
        is_contextual: false,
        is_skipped: false,
    });
    prop_oneof![3 => with_regex, 1 => literal]
}

fn grammar(patterns: &[Pattern]) -> String {
    let entry = |(index, pattern): (usize, &Pattern)| {
        if pattern.is_literal {
            return format!("t{index} = {:?}", pattern.text);
        }
        let lookahead = pattern
            .lookahead
            .map(|(class, is_negated)| format!("(?{}{class})", if is_negated { '!' } else { '=' }));
        let after = pattern
            .after
            .map(|terminal| format!(", after(t{terminal})"));
        let contextual = if pattern.is_contextual {
            ", contextual"
        } else {
            ""
        };
        let skip = if pattern.is_skipped { "#[skip]" } else { "" };
        format!(
            "{skip} #[regex(r\"{}{}\"{}{contextual})] t{index}",
            pattern.text,
            lookahead.unwrap_or_default(),
            after.unwrap_or_default()
        )
    };
    let entries: Vec<String> = patterns.iter().enumerate().map(entry).collect();
    format!(
        "terminals {{ {}, #[external] other }} s:: other",
        entries.join(", ")
    )
}

/// A pattern, with the regexes that test it.
struct NaivePattern<'p> {
    pattern: &'p Pattern,
    is_lazy: bool,
    regex: Regex,
}

impl<'p> NaivePattern<'p> {
    fn new(pattern: &'p Pattern) -> Self {
        let is_lazy = ["*?", "+?", "??"]
            .iter()
            .any(|sign| pattern.text.contains(sign));
        let end = match pattern.lookahead {
            _ if !is_lazy => String::from(r"\z"),
            Some((class, false)) => class.to_owned(),
            Some((class, true)) => format!(r"(?:{}|\z)", complement(class)),
            None => String::new(),
        };
        NaivePattern {
            pattern,
            is_lazy,
            regex: Regex::new(&format!(r"\A({}){end}", pattern.text)).unwrap(),
        }
    }

    /// The length of the match at the start of `text`.
    fn length(&self, text: &str) -> Option<usize> {
        if self.is_lazy {
            return Some(self.regex.captures(text)?[1].len());
        }
        let holds = |rest: &str| {
            self.pattern.lookahead.is_none_or(|(class, is_negated)| {
                rest.chars().next().is_some_and(|next| is_in(class, next)) != is_negated
            })
        };
        (1..=text.len()).rfind(|&end| {
            text.is_char_boundary(end) && self.regex.is_match(&text[..end]) && holds(&text[end..])
        })
    }
}

fn is_in(class: &str, character: char) -> bool {
    match class {
        "[ab]" => "ab".contains(character),
        "[^a]" => character != 'a',
        "." => character != '\n',
        r"\s" => character.is_whitespace(),
        "(?i:B)" => character == 'b',
        _ => class.starts_with(character),
    }
}

fn complement(class: &str) -> String {
    format!(
        "[x{}]",
        String::from_iter(
            CHARACTERS
                .into_iter()
                .filter(|&character| !is_in(class, character))
        )
    )
}

/// The parser of this test accepts the terminals with an even index.
fn naive_tokens(patterns: &[NaivePattern<'_>], text: &str) -> Vec<(Option<usize>, Range<usize>)> {
    let drops_whitespace = !patterns.iter().any(|naive| naive.pattern.is_skipped);
    let mut tokens: Vec<(Option<usize>, Range<usize>)> = Vec::new();
    let mut at = 0;
    while let Some(character) = text[at..].chars().next() {
        let previous = tokens.iter().rev().find_map(|token| token.0);
        let ranked = patterns.iter().enumerate().filter_map(|(index, naive)| {
            let Pattern {
                after,
                is_contextual,
                lookahead,
                is_literal,
                ..
            } = *naive.pattern;
            let applies = after.is_none_or(|terminal| previous == Some(terminal))
                && (!is_contextual || index % 2 == 0);
            let length = naive.length(&text[at..]).filter(|_| applies)?;
            Some((
                after.is_some() || is_contextual,
                length,
                lookahead.is_some(),
                is_literal,
                Reverse(index),
            ))
        });
        let best = ranked
            .max()
            .map(|(_, length, _, _, Reverse(index))| (index, length));
        let end = at + best.map_or(character.len_utf8(), |(_, length)| length);
        match (best, tokens.last_mut()) {
            (Some((index, _)), _) if patterns[index].pattern.is_skipped => {}
            (Some((index, _)), _) => tokens.push((Some(index), at..end)),
            _ if drops_whitespace && character.is_whitespace() => {}
            (_, Some((None, span))) if span.end == at => span.end = end,
            _ => tokens.push((None, at..end)),
        }
        at = end;
    }
    tokens
}

/// `tokens`, with each run of `None`s that touch as one. The lexer ends such a run where a
/// contextual pattern might begin.
fn joined(mut tokens: Vec<(Option<usize>, Range<usize>)>) -> Vec<(Option<usize>, Range<usize>)> {
    tokens.dedup_by(|later, earlier| {
        let touch = earlier.0.is_none() && later.0.is_none() && earlier.1.end == later.1.start;
        if touch {
            earlier.1.end = later.1.end;
        }
        touch
    });
    tokens
}

/// Scans of more than 64 bytes meet the lexer's memo.
#[test]
fn long_scans_give_the_tokens_of_the_regex_crate() {
    const LONG: [&str; 6] = [
        "<[^>]*>",
        "a[^b]*b",
        "(?:[a<]{2})+c",
        "a[a< ]*",
        "<[a<]*b",
        "(?s)c.*c",
    ];
    let stretch = (
        select(&["a", "<", "a<", " a", "b", ">", "c"][..]),
        1..90usize,
    );
    let stretches = vec(stretch.prop_map(|(piece, count)| piece.repeat(count)), 1..6);
    let patterns = proptest::sample::subsequence(LONG.to_vec(), 1..=4);
    run(300, 300, (patterns, stretches), |(patterns, stretches)| {
        let entry = |(index, pattern): (usize, &&str)| format!("#[regex({pattern:?})] t{index},");
        let entries: String = patterns.iter().enumerate().map(entry).collect();
        let grammar = format!(r#"terminals {{ {entries} #[regex(".")] any }} s:: any"#);
        let tables = grammar
            .parse::<Grammar>()
            .unwrap()
            .compile(lenient())
            .unwrap();
        let anchored = |pattern: &&str| Regex::new(&format!(r"\A(?:{pattern})")).unwrap();
        let regexes: Vec<Regex> = patterns.iter().chain(&["."]).map(anchored).collect();
        let text = stretches.concat();
        let mut at = 0;
        for (terminal, span) in tables.lexer().unwrap().tokens(&text) {
            let ranked = regexes.iter().enumerate().filter_map(|(index, regex)| {
                Some((regex.find(&text[at..])?.len(), Reverse(index)))
            });
            let (length, Reverse(index)) = ranked.max().unwrap();
            assert_eq!((terminal.unwrap().index(), span), (index, at..at + length));
            at += length;
        }
        at == text.len()
    });
}

#[test]
fn lazy_repetitions_inside_loops_match_as_in_the_regex_crate() {
    let lazy = (select(&ATOMS[..]), select(&["*?", "+?", "??"][..]))
        .prop_map(|(atom, sign)| format!("{atom}{sign}"));
    let body =
        vec(prop_oneof![2 => lazy, 1 => regex()], 1..3).prop_map(|choices| choices.join("|"));
    let texts = vec(
        vec(select(&CHARACTERS[..]), 0..8).prop_map(String::from_iter),
        20,
    );
    let ends = (select(&["", "a"][..]), select(&ATOMS[..]));
    run(
        2000,
        1000,
        (body, select(&["*", "+", "*?", "{2,}"][..]), ends, texts),
        |(body, sign, (first, last), texts)| {
            let pattern = format!("{first}(?:{body}){sign}{last}");
            if !pattern.contains("*?") && !pattern.contains("+?") && !pattern.contains("??") {
                return false;
            }
            let grammar: Grammar = format!("terminals {{ #[regex(r\"{pattern}\")] t }} s:: t")
                .parse()
                .unwrap();
            let (tables, regex) = (
                grammar.compile(lenient()).unwrap(),
                Regex::new(&format!(r"\A(?:{pattern})")).unwrap(),
            );
            for text in texts {
                let first = tables.lexer().unwrap().tokens(&text).next();
                let ours = first
                    .filter(|(terminal, span)| terminal.is_some() && span.start == 0)
                    .map(|(_, span)| span);
                assert_eq!(
                    ours,
                    regex.find(&text).map(|found| found.range()),
                    "{pattern} on {text:?}"
                );
            }
            true
        },
    );
}

#[test]
fn the_dfa_gives_the_tokens_of_a_naive_lexer() {
    let texts = vec(
        vec(select(&CHARACTERS[..]), 0..12).prop_map(String::from_iter),
        20,
    );
    run(
        1500,
        1000,
        (vec(pattern(), 2..6), texts),
        |(patterns, texts)| {
            let text = grammar(&patterns);
            // Random patterns may repeat a literal, or come after a skipped terminal.
            let Ok(read) = text.parse::<Grammar>() else {
                return false;
            };
            // A contextual pattern without a class may be a keyword, which `keywords.rs` tests.
            let may_be_keyword = |pattern: &Pattern| {
                pattern.is_contextual
                    && pattern.lookahead.is_none()
                    && !pattern.text.contains(['[', '.', '\\', '*', '+'])
            };
            if patterns.iter().any(may_be_keyword) {
                return false;
            }
            let tables = read.compile(lenient().lexer(true)).unwrap();
            let naive: Vec<NaivePattern<'_>> = patterns.iter().map(NaivePattern::new).collect();
            let warnings = read.check(Options::new().lexer(true));
            let is_never_produced = |index: usize| {
                warnings.iter().any(|warning| {
                    warning.kind() == DiagnosticKind::ShadowedTerminal
                        && warning.message().contains(&format!("produce `t{index}`"))
                })
            };
            for input in &texts {
                let mut tokens = tables.lexer().unwrap().tokens(input);
                let found =
                    std::iter::from_fn(|| tokens.next_where(|terminal| terminal.index() % 2 == 0));
                let found: Vec<_> = found
                    .map(|(terminal, span)| (terminal.map(|terminal| terminal.index()), span))
                    .collect();
                let found = joined(found);
                assert_eq!(found, naive_tokens(&naive, input), "{text} on {input:?}");
                assert!(
                    !found
                        .iter()
                        .filter_map(|token| token.0)
                        .any(is_never_produced),
                    "{text} on {input:?}"
                );
            }
            true
        },
    );
}
