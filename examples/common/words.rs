//! A lexer for any grammar: it finds the names and the literals of the terminals in a text.

use std::collections::HashMap;
use std::ops::Range;

use grammar_core::{Tables, Vocabulary};

use super::input::Mistake;

/// The tokens of a text. They stop at the first word that is no terminal.
pub struct Words<'t, V: Vocabulary> {
    pub terminals: Vec<V::Terminal>,
    text: &'t str,
    /// The bytes of each token, and then of the word that is no terminal, which is empty at the end
    /// of the text.
    spans: Vec<Range<usize>>,
}

impl<'t, V: Vocabulary> Words<'t, V> {
    /// Takes the longest terminal at each point. A literal may be written with its quotes or
    /// without them.
    pub fn new(tables: &Tables<V>, text: &'t str) -> Self {
        let real = tables
            .terminals()
            .iter()
            .filter(|&&terminal| terminal != tables.end_of_input());
        let spellings: HashMap<&str, V::Terminal> = real
            .map(|&terminal| (tables.spelling(terminal), terminal))
            .collect();
        let find = |word: &str| {
            spellings
                .get(word)
                .copied()
                .or(tables.terminal_for_literal(word))
                .or(tables.terminal_named(word))
        };
        let longest = spellings
            .keys()
            .map(|spelling| spelling.len())
            .max()
            .unwrap_or(0);
        let mut words = Words {
            terminals: Vec::new(),
            text,
            spans: Vec::new(),
        };
        let mut rest = text.trim_start();
        while let Some((length, terminal)) = (1..=longest)
            .rev()
            .find_map(|length| Some((length, find(rest.get(..length)?)?)))
        {
            words.terminals.push(terminal);
            words
                .spans
                .push(text.len() - rest.len()..text.len() - rest.len() + length);
            rest = rest[length..].trim_start();
        }
        let start = text.len() - rest.len();
        words
            .spans
            .push(start..start + rest.find(char::is_whitespace).unwrap_or(rest.len()));
        words
    }

    /// Whether every word of the text is a terminal.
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
