//! From symbols to their text, and back.

use core::cmp::Ordering;

use super::layout::key::Key;
use super::layout::symbol::SymbolId;
use super::{Indexed, Tables, Vocabulary};

impl<V: Vocabulary> Tables<V> {
    /// A terminal as the grammar writes it: `number`, `'('`, `"while"`, or `$` for the end of
    /// input.
    ///
    /// # Panics
    ///
    /// It may panic on a terminal of another loaded grammar.
    pub fn spelling(&self, terminal: V::Terminal) -> &str {
        self.symbol_spelling(terminal.index())
    }

    /// The terminal for a literal, given without quotes or escapes. It takes O(log n) comparisons.
    pub const fn terminal_for_literal(&self, text: &str) -> Option<V::Terminal> {
        self.find_terminal(false, text)
    }

    /// The terminal with a name, as in `terminals { number, Arrow = "->" }`. It takes O(log n)
    /// comparisons.
    pub const fn terminal_named(&self, name: &str) -> Option<V::Terminal> {
        self.find_terminal(true, name)
    }

    /// The written nonterminal with a name. It takes linear time.
    pub fn nonterminal_named(&self, name: &str) -> Option<V::NonTerminal> {
        self.nonterminals()
            .find(|nonterminal| nonterminal.name() == name)?
            .written()
    }

    /// Whether a terminal has `#[trivia]`, so that it may stand anywhere and a parser skips it.
    ///
    /// # Panics
    ///
    /// It may panic on a terminal of another loaded grammar.
    pub fn is_trivia(&self, terminal: V::Terminal) -> bool {
        self.__is_trivia_at(terminal.index())
    }

    #[doc(hidden)]
    #[inline(always)]
    pub const fn __is_trivia_at(&self, terminal: usize) -> bool {
        !self.trivia().is_empty() && self.trivia().word(terminal) != 0
    }

    /// Whether a parser passes over a token, which is `None` for text that is no token.
    #[inline(always)]
    pub(crate) fn skips(&self, token: Option<u32>) -> bool {
        token.is_some_and(|terminal| self.__is_trivia_at(terminal as usize))
    }

    /// The text of a literal as the user has to type it, without quotes and escapes. It is `None`
    /// for a terminal that has only a name. It takes linear time.
    pub fn literal(&self, terminal: V::Terminal) -> Option<&str> {
        let key = Key {
            terminal: terminal.index(),
            is_name: false,
        };
        let index = self
            .keys()
            .iter()
            .position(|word| word as u32 == key.pack())?;
        Some(self.key_offsets().piece(self.key_text(), index))
    }

    /// The words of `#[describe]` for a terminal or a nonterminal.
    pub(crate) fn description(&self, symbol: SymbolId) -> Option<&str> {
        let offsets = Some(self.description_offsets()).filter(|offsets| !offsets.is_empty())?;
        let before = if symbol.is_terminal() {
            0
        } else {
            self.terminals().len()
        };
        Some(offsets.piece(self.description_text(), before + symbol.index()))
            .filter(|text| !text.is_empty())
    }

    pub(crate) const fn symbol_spelling(&self, index: usize) -> &str {
        self.symbol_offsets().piece(self.symbol_text(), index)
    }

    const fn find_terminal(&self, is_name: bool, text: &str) -> Option<V::Terminal> {
        let mut low = 0;
        let mut high = self.keys().len();
        while low < high {
            let middle = low.midpoint(high);
            let key = Key::read(self.keys().word(middle));
            let order = match (key.is_name, is_name) {
                (false, true) => Ordering::Less,
                (true, false) => Ordering::Greater,
                _ => compare(
                    self.key_offsets().piece(self.key_text(), middle).as_bytes(),
                    text.as_bytes(),
                ),
            };
            match order {
                Ordering::Less => low = middle + 1,
                Ordering::Greater => high = middle,
                Ordering::Equal => return Some(self.terminal_values()[key.terminal]),
            }
        }
        None
    }
}

/// `Ord::cmp`, which is not `const`.
pub(super) const fn compare(mut left: &[u8], mut right: &[u8]) -> Ordering {
    loop {
        match (left, right) {
            ([], []) => return Ordering::Equal,
            ([], _) => return Ordering::Less,
            (_, []) => return Ordering::Greater,
            ([a, ..], [b, ..]) if *a < *b => return Ordering::Less,
            ([a, ..], [b, ..]) if *a > *b => return Ordering::Greater,
            ([_, left_rest @ ..], [_, right_rest @ ..]) => (left, right) = (left_rest, right_rest),
        }
    }
}
