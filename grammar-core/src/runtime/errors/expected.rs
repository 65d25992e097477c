//! What can come next, as a set and in words.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;

use super::quote::quote;
use super::symbols::Symbols;
use crate::bnf::SymbolId;
use crate::runtime::engine::{Machine, View};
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
            entries: state.expected(),
            limit_reached_in: state.limit_reached_in,
        }
    }

    pub(crate) fn of_machine(machine: &dyn Machine) -> Self {
        let (entries, limit_reached_in) = machine.expected();
        Expectation {
            entries,
            limit_reached_in,
        }
    }

    /// The expectation of the cursor, which knows the terminals but not which rules can begin. A
    /// described rule replaces its FIRST set in messages if that set has several members, all
    /// expected.
    pub(crate) fn described(symbols: &dyn Symbols, rules: u32, terminals: &[u32]) -> Self {
        let mut expectation: Expectation = terminals.iter().copied().collect();
        let speaks = |&rule: &u32| expectation.described_first(symbols, rule).len() > 1;
        let rules: Vec<u32> = (0..rules).filter(speaks).collect();
        for entry in &mut expectation.entries {
            entry.1.clone_from(&rules);
        }
        expectation
    }

    pub(crate) fn terminals(&self) -> impl Iterator<Item = u32> + Clone {
        self.entries.iter().map(|&(terminal, _)| terminal)
    }

    pub(crate) fn contains(&self, terminal: u32) -> bool {
        self.entries
            .binary_search_by_key(&terminal, |entry| entry.0)
            .is_ok()
    }

    /// The FIRST set of `rule`, if the rule is described and all of that set can come.
    fn described_first(&self, symbols: &dyn Symbols, rule: u32) -> Vec<u32> {
        let first = symbols
            .description(SymbolId::of_nonterminal(rule))
            .map(|_| symbols.first(rule));
        first
            .filter(|first| first.iter().all(|&terminal| self.contains(terminal)))
            .unwrap_or_default()
    }

    /// For each terminal, what a message names: a described rule that begins with it, or else the
    /// terminal. Of several such rules, the one with the largest FIRST set is taken.
    fn things(&self, symbols: &dyn Symbols) -> Vec<SymbolId> {
        let mut firsts: Vec<(u32, Vec<u32>)> = Vec::new();
        let mut things: Vec<SymbolId> = Vec::new();
        for (terminal, rules) in &self.entries {
            let (mut thing, mut widest) = (SymbolId::of_terminal(*terminal), 0);
            for &rule in rules {
                let index = firsts
                    .iter()
                    .position(|known| known.0 == rule)
                    .unwrap_or_else(|| {
                        firsts.push((rule, self.described_first(symbols, rule)));
                        firsts.len() - 1
                    });
                let first = &firsts[index].1;
                let is_wider = first.len() > widest
                    || first.len() == widest && (rule as usize) < thing.index();
                if is_wider && first.binary_search(terminal).is_ok() {
                    (thing, widest) = (SymbolId::of_nonterminal(rule), first.len());
                }
            }
            things.push(thing);
        }
        things
    }

    /// Lists what can come. The terminal `inserted` is first, and the described rules are next.
    pub(crate) fn list(&self, symbols: &dyn Symbols, inserted: Option<u32>) -> String {
        let things = self.things(symbols);
        let rank = |index: usize| match things[index].is_terminal() {
            _ if Some(self.entries[index].0) == inserted => 0,
            false => 1,
            true => 2,
        };
        let mut words: Vec<String> = Vec::new();
        let mut rules: Vec<SymbolId> = Vec::new();
        let mut more: usize = 0;
        for index in
            (0..3).flat_map(|wanted| (0..things.len()).filter(move |&index| rank(index) == wanted))
        {
            let thing = things[index];
            if rules.contains(&thing) {
                continue;
            }
            rules.extend(Some(thing).filter(|thing| !thing.is_terminal()));
            // A description may be spelled as a literal is, as in #[describe("`;`")].
            let word = (words.len() <= MOST_LISTED).then(|| describe(symbols, thing));
            match word {
                Some(word) if !words.contains(&word) => words.push(word),
                Some(_) => {}
                None => more += 1,
            }
        }
        if words.len() > MOST_LISTED {
            more += words.drain(MOST_LISTED - 1..).len();
            words.push(format!("one of {more} more"));
        }
        match words.pop() {
            None => String::from("nothing"),
            Some(only) if words.is_empty() => only,
            Some(last) => format!("{} or {last}", words.join(", ")),
        }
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
    text: String,
}

/// A symbol by its description. Without one, a literal or a rule is in backticks, and any other
/// terminal has its name.
pub(crate) fn describe(symbols: &dyn Symbols, symbol: SymbolId) -> String {
    let terminal = symbol.index() as u32;
    if let Some(description) = symbols.description(symbol) {
        String::from(description)
    } else if !symbol.is_terminal() {
        quote(symbols.spelling(symbol))
    } else if terminal == symbols.end() {
        String::from("the end of the input")
    } else {
        symbols
            .literal(terminal)
            .map_or_else(|| String::from(symbols.spelling(symbol)), quote)
    }
}

impl<V: Vocabulary> Expected<V> {
    /// `text` lists `expectation`.
    pub(crate) fn new(tables: &Tables<V>, expectation: &Expectation, text: String) -> Self {
        let mut terminals: Vec<V::Terminal> = Vec::new();
        for &(terminal, _) in &expectation.entries {
            terminals.push(tables.terminals()[terminal as usize]);
        }
        Expected { terminals, text }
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
