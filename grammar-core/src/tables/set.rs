//! The view of one set of terminals.

use core::fmt;
use core::hash::{Hash, Hasher};

use super::OneOf;
use super::layout::set::SetRow;
use super::{Bits, Indexed, Tables, Vocabulary};

/// A set of terminals that the tables hold, such as a FIRST set.
///
/// `Display` prints the spellings with commas between, ready for "expected one of …". To compose
/// sets, use the `TerminalSet` that `grammar!` emits, or collect them.
///
/// ```
/// # #[cfg(feature = "std")] {
/// let tables = "s:: 'a'? 'b'".parse::<grammar_core::Grammar>()?.remove_epsilon()?;
/// let first = tables.nonterminal(tables.start()).first();
/// assert_eq!(first.to_string(), "'a', 'b'");
/// assert!(!first.contains(tables.end_of_input()));
/// # }
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy)]
pub struct Terminals<'a, V: Vocabulary> {
    tables: &'a Tables<V>,
    row: SetRow<'a>,
}

impl<'a, V: Vocabulary> Terminals<'a, V> {
    #[inline]
    pub(super) const fn new(tables: &'a Tables<V>, set: usize) -> Self {
        Terminals {
            tables,
            row: SetRow(tables.sets().row(set)),
        }
    }

    /// Whether the set holds `terminal`, in O(1).
    #[inline]
    pub fn contains(self, terminal: V::Terminal) -> bool {
        self.row.word(terminal.index() / 32) >> (terminal.index() % 32) & 1 != 0
    }

    /// The members, by index.
    pub fn iter(self) -> TerminalsIter<'a, V> {
        let words = self.row.stored();
        TerminalsIter {
            set: self,
            indices: 32 * words.start..(32 * words.end).min(self.tables.terminals().len()),
        }
    }

    /// The number of members.
    pub const fn len(self) -> usize {
        let mut count = 0;
        let mut at = self.row.stored().start;
        while at < self.row.stored().end {
            count += self.row.word(at).count_ones() as usize;
            at += 1;
        }
        count
    }

    /// Whether the set has no member.
    pub const fn is_empty(self) -> bool {
        self.row.stored().start == self.row.stored().end
    }

    #[doc(hidden)]
    #[inline]
    pub const fn __bits<const WORDS: usize>(self) -> Bits<WORDS> {
        let mut bits = Bits::EMPTY;
        let mut at = 0;
        while at < WORDS {
            bits.0[at] = self.row.word(at);
            at += 1;
        }
        bits
    }
}

/// The members of a [`Terminals`], by index.
#[derive(Clone, Debug)]
pub struct TerminalsIter<'a, V: Vocabulary> {
    set: Terminals<'a, V>,
    indices: core::ops::Range<usize>,
}

impl<V: Vocabulary> Iterator for TerminalsIter<'_, V> {
    type Item = V::Terminal;

    fn next(&mut self) -> Option<V::Terminal> {
        let set = self.set;
        self.indices
            .by_ref()
            .map(|index| set.tables.terminals()[index])
            .find(|&terminal| set.contains(terminal))
    }
}

impl<V: Vocabulary> core::iter::FusedIterator for TerminalsIter<'_, V> {}

impl<'a, V: Vocabulary> IntoIterator for Terminals<'a, V> {
    type Item = V::Terminal;
    type IntoIter = TerminalsIter<'a, V>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

impl<'a, V: Vocabulary> IntoIterator for &Terminals<'a, V> {
    type Item = V::Terminal;
    type IntoIter = TerminalsIter<'a, V>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

/// Two sets are equal if they are of one grammar and have the same members.
impl<V: Vocabulary> PartialEq for Terminals<'_, V> {
    fn eq(&self, other: &Self) -> bool {
        self.tables.identity() == other.tables.identity() && self.iter().eq(other.iter())
    }
}

impl<V: Vocabulary> Eq for Terminals<'_, V> {}

impl<V: Vocabulary> Hash for Terminals<'_, V> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.len().hash(state);
        self.iter().for_each(|terminal| terminal.hash(state));
    }
}

impl<V: Vocabulary> fmt::Display for Terminals<'_, V> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&self.tables.display_terminals(self.iter()), f)
    }
}

impl<V: Vocabulary> fmt::Debug for Terminals<'_, V> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{{{self}}}")
    }
}

impl<V: Vocabulary> OneOf<V::Terminal> for Terminals<'_, V> {
    fn __contains(&self, terminal: V::Terminal) -> bool {
        self.contains(terminal)
    }

    fn __add_to(&self, words: &mut [u32]) {
        self.row
            .stored()
            .for_each(|index| words[index] |= self.row.word(index));
    }
}
