//! The tokens of a text, for the examples whose parsers take a list of terminals.

use std::ops::Range;

use grammar_core::{Grammar, Options, Tables, Vocabulary};

use super::input::Mistake;

type Token<T> = (Option<T>, Range<usize>);

/// The tokens of a text. They stop at the first text that is no token.
pub struct Words<'t, V: Vocabulary> {
    pub terminals: Vec<V::Terminal>,
    text: &'t str,
    /// The span of each token, and then of the text that is no token, which is empty at the end.
    spans: Vec<Range<usize>>,
}

/// Reads a text that spells terminals: by name, or as a literal with or without its quotes.
fn spelled<V: Vocabulary>(tables: &Tables<V>, text: &str) -> Vec<Token<V::Terminal>> {
    let spellings = tables
        .terminals()
        .iter()
        .map(|&terminal| tables.spelling(terminal));
    let literals: Vec<String> = spellings
        .map(|spelling| match spelling.starts_with(['\'', '"']) {
            true => format!("{spelling} | {spelling:?}"),
            false => format!("{spelling:?}"),
        })
        .collect();
    let words = format!("word:: {}", literals.join(" | "))
        .parse::<Grammar>()
        .and_then(|grammar| grammar.compile(Options::new().lexer(true)))
        .expect("a list of literals is a grammar");
    let find = |word: &str| {
        let mut terminals = tables.terminals().iter().copied();
        let by_spelling = terminals.find(|&terminal| {
            tables.spelling(terminal) == word && terminal != tables.end_of_input()
        });
        by_spelling.or(tables.terminal_for_literal(word))
    };
    let tokens = words.lexer().expect("a lexer was asked for").tokens(text);
    tokens
        .map(|(_, span)| (find(&text[span.clone()]), span))
        .collect()
}

impl<'t, V: Vocabulary> Words<'t, V> {
    /// If the grammar has no lexer, the text spells its terminals.
    pub fn new(tables: &Tables<V>, text: &'t str) -> Self {
        let tokens: Vec<Token<V::Terminal>> = match tables.lexer() {
            Some(lexer) => lexer.tokens(text).collect(),
            None => spelled(tables, text),
        };
        let mut words = Words {
            terminals: Vec::new(),
            text,
            spans: Vec::new(),
        };
        for (terminal, span) in tokens.into_iter().chain([(None, text.len()..text.len())]) {
            match terminal {
                Some(terminal) if tables.is_trivia(terminal) => {}
                Some(terminal) => {
                    words.terminals.push(terminal);
                    words.spans.push(span);
                }
                None => {
                    words.spans.push(span);
                    break;
                }
            }
        }
        words
    }

    /// Whether all of the text is tokens.
    pub fn are_whole(&self) -> bool {
        self.spans[self.terminals.len()].is_empty()
    }

    /// The mistake of finding the token at `position` where one of `expected` should be.
    pub fn mistake(&self, position: usize, expected: impl std::fmt::Display) -> Mistake {
        Mistake::unexpected(
            self.spans[position].start,
            &self.text[self.spans[position].clone()],
            format_args!("one of {expected}"),
        )
    }
}
