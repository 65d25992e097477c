//! What can come next, as a set and in words.

use alloc::collections::{BTreeMap, BTreeSet};
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::cmp::Reverse;
use core::fmt;

use super::quote::quote;
use crate::bnf::SymbolId;
use crate::runtime::engine::{Found, View};
use crate::tables::{Indexed, Tables, Vocabulary};

/// A message lists at most this many things.
const MOST_LISTED: usize = 6;

/// The terminals that can come next, in ascending order. Each has nonterminals that can begin where
/// it would be taken.
#[derive(Clone, Default)]
pub(crate) struct Expectation {
    entries: Vec<(u32, Vec<u32>)>,
    /// The GLR parser has dropped stacks in this production, so more terminals might have been
    /// possible.
    pub(crate) limit_reached_in: Option<u32>,
}

impl Expectation {
    #[cold]
    pub(crate) fn of<V: Vocabulary>(state: View<'_, V>) -> Self {
        Expectation {
            entries: state.expected().collect(),
            limit_reached_in: state.limit_reached_in,
        }
    }

    /// The expectation of the cursor, which knows the terminals but not which rules can begin. A
    /// described rule replaces its FIRST set in messages if that set has several members, all
    /// expected.
    pub(crate) fn described<V: Vocabulary>(
        tables: &Tables<V>,
        terminals: impl Iterator<Item = u32>,
    ) -> Self {
        let written = tables.nonterminal_values().len() as u32;
        let mut expectation: Expectation = terminals.collect();
        let speaks = |&rule: &u32| {
            tables.description(SymbolId::of_nonterminal(rule)).is_some()
                && tables.__nonterminal_at(rule as usize).first().len() > 1
                && expectation.covers(tables, rule)
        };
        let rules: Vec<u32> = (0..written).filter(speaks).collect();
        expectation
            .entries
            .iter_mut()
            .for_each(|entry| entry.1.clone_from(&rules));
        expectation
    }

    pub(crate) fn terminals(&self) -> impl Iterator<Item = u32> + Clone {
        self.entries.iter().map(|&(terminal, _)| terminal)
    }

    pub(super) fn contains(&self, terminal: u32) -> bool {
        self.entries
            .binary_search_by_key(&terminal, |entry| entry.0)
            .is_ok()
    }

    /// Whether all that `nonterminal` begins with can come.
    fn covers<V: Vocabulary>(&self, tables: &Tables<V>, nonterminal: u32) -> bool {
        let first = tables.__nonterminal_at(nonterminal as usize).first();
        first
            .iter()
            .all(|terminal| self.contains(terminal.index() as u32))
    }

    /// For each terminal, what a message names: a described rule that begins with it, or else the
    /// terminal. Of several such rules, the one with the largest FIRST set is taken.
    fn things<V: Vocabulary>(&self, tables: &Tables<V>) -> Vec<SymbolId> {
        let mut is_covered: BTreeMap<u32, bool> = BTreeMap::new();
        let first = |rule: u32| tables.__nonterminal_at(rule as usize).first();
        let thing = |(terminal, rules): &(u32, Vec<u32>)| {
            let rules = rules.iter().copied().filter(|&rule| {
                tables.description(SymbolId::of_nonterminal(rule)).is_some()
                    && first(rule).contains(tables.terminals()[*terminal as usize])
                    && *is_covered
                        .entry(rule)
                        .or_insert_with(|| self.covers(tables, rule))
            });
            let widest = rules.min_by_key(|&rule| (Reverse(first(rule).len()), rule));
            widest.map_or(SymbolId::of_terminal(*terminal), SymbolId::of_nonterminal)
        };
        self.entries.iter().map(thing).collect()
    }
}

impl FromIterator<u32> for Expectation {
    fn from_iter<I: IntoIterator<Item = u32>>(terminals: I) -> Self {
        Expectation {
            entries: terminals
                .into_iter()
                .map(|terminal| (terminal, Vec::new()))
                .collect(),
            limit_reached_in: None,
        }
    }
}

/// The terminals that can come at some point.
///
/// *Needs the Cargo feature `alloc`.*
///
/// `Display` lists a handful of them as a person would. It names a rule that has `#[describe]` in
/// place of its first terminals.
///
/// ```
/// # #[cfg(feature = "lexer")] {
/// # use grammar_core::{Grammar, Options};
/// let grammar: Grammar = "bit:: '0' | '1'".parse()?;
/// let tables = grammar.compile(Options::new().lexer(true).predictive(true))?;
/// let text = "";
/// let parse = tables.parser().unwrap().parse_text(tables.start(), text);
/// let expected = parse.errors()[0].expected();
/// assert_eq!((expected.len(), expected.to_string().as_str()), (2, "`0` or `1`"));
/// # }
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct Expected<V: Vocabulary> {
    terminals: Vec<V::Terminal>,
    pub(super) text: String,
}

/// A terminal by its description, or else a literal in backticks and any other by its name.
pub(crate) fn describe_token<V: Vocabulary>(tables: &Tables<V>, found: Found) -> String {
    let index = match found {
        Found::Token(Some(terminal)) if terminal != tables.end() => terminal,
        Found::Token(None) => return String::from("unknown text"),
        _ => return String::from("the end of the input"),
    };
    if let Some(description) = tables.description(SymbolId::of_terminal(index)) {
        return String::from(description);
    }
    let name = || String::from(tables.spelling(tables.terminals()[index as usize]));
    tables.literal_of(index).map_or_else(name, quote)
}

impl<V: Vocabulary> Expected<V> {
    /// The words begin with those for the terminal `inserted`. The described rules come next.
    pub(crate) fn new(
        tables: &Tables<V>,
        expectation: &Expectation,
        inserted: Option<u32>,
    ) -> Self {
        let mut things: Vec<(u32, SymbolId)> = expectation
            .terminals()
            .zip(expectation.things(tables))
            .collect();
        things.sort_by_key(|&(terminal, thing)| (Some(terminal) != inserted, thing.is_terminal()));
        let mut words: Vec<String> = Vec::new();
        // A description may be spelled as a literal is, as in #[describe("`;`")].
        let mut seen: BTreeSet<(bool, &str)> = BTreeSet::new();
        things.retain(|&(terminal, thing)| {
            let spelling = || tables.spelling(tables.terminals()[terminal as usize]);
            let text = tables.description(thing).unwrap_or_else(spelling);
            let in_quotes = text
                .strip_prefix(['`', '\'', '"'])
                .and_then(|rest| rest.strip_suffix(['`', '\'', '"']));
            seen.insert((in_quotes.is_some(), in_quotes.unwrap_or(text)))
        });
        let shown = if things.len() > MOST_LISTED {
            MOST_LISTED - 1
        } else {
            things.len()
        };
        for &(terminal, thing) in &things[..shown] {
            let description = tables.description(thing).map(String::from);
            words.push(
                description.unwrap_or_else(|| describe_token(tables, Found::Token(Some(terminal)))),
            );
        }
        if shown < things.len() {
            words.push(format!("one of {} more", things.len() - shown));
        }
        let text = match words.split_last() {
            None => String::from("nothing"),
            Some((only, [])) => only.clone(),
            Some((last, others)) => format!("{} or {last}", others.join(", ")),
        };
        let terminals = expectation
            .terminals()
            .map(|terminal| tables.terminals()[terminal as usize]);
        Expected {
            terminals: terminals.collect(),
            text,
        }
    }

    /// The terminals by index, so the end of input comes last.
    pub fn iter(&self) -> <&Self as IntoIterator>::IntoIter {
        self.terminals.iter().copied()
    }

    /// Whether `terminal` can come.
    pub fn contains(&self, terminal: V::Terminal) -> bool {
        self.terminals
            .binary_search_by_key(&terminal.index(), |known| known.index())
            .is_ok()
    }

    /// The number of terminals.
    pub fn len(&self) -> usize {
        self.terminals.len()
    }

    /// Whether nothing can come. In a table, that happens only where precedence or `greedy` has
    /// removed every action.
    pub fn is_empty(&self) -> bool {
        self.terminals.is_empty()
    }
}

impl<'e, V: Vocabulary> IntoIterator for &'e Expected<V> {
    type Item = V::Terminal;
    type IntoIter = core::iter::Copied<core::slice::Iter<'e, V::Terminal>>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

impl<V: Vocabulary> IntoIterator for Expected<V> {
    type Item = V::Terminal;
    type IntoIter = alloc::vec::IntoIter<V::Terminal>;

    fn into_iter(self) -> Self::IntoIter {
        self.terminals.into_iter()
    }
}

impl<V: Vocabulary> fmt::Display for Expected<V> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.text)
    }
}

impl<V: Vocabulary> fmt::Debug for Expected<V> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_set().entries(self).finish()
    }
}

impl<V: Vocabulary> PartialEq for Expected<V> {
    fn eq(&self, other: &Self) -> bool {
        self.terminals == other.terminals
    }
}

impl<V: Vocabulary> Eq for Expected<V> {}
