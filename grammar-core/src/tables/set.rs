//! The view of one set of terminals.

use core::fmt;

use super::layout::set::SetRow;
use super::{Bits, Indexed, Tables, Vocabulary};

/// A set of terminals that the tables hold, such as a FIRST set.
///
/// `Display` prints the spellings with commas between, ready for "expected one of …". To compose sets, use the
/// `TerminalSet` that `grammar!` emits, or collect them.
#[derive(Clone, Copy)]
pub struct Terminals<'a, V: Vocabulary> {
    tables: &'a Tables<V>,
    row: SetRow<'a>,
}

impl<'a, V: Vocabulary> Terminals<'a, V> {
    #[inline]
    pub(super) const fn new(tables: &'a Tables<V>, set: usize) -> Self {
        Terminals { tables, row: SetRow(tables.sets().row(set)) }
    }

    /// Whether the set holds `terminal`, in O(1).
    #[inline]
    pub fn contains(self, terminal: V::Terminal) -> bool {
        self.row.word(terminal.index() / 32) >> (terminal.index() % 32) & 1 != 0
    }

    /// The members, by index.
    pub fn iter(self) -> impl Iterator<Item = V::Terminal> + Clone + 'a {
        let words = self.row.stored();
        let stored = self.tables.terminals().iter().skip(32 * words.start).take(32 * words.len());
        stored.copied().filter(move |&terminal| self.contains(terminal))
    }

    /// The number of members.
    pub const fn len(self) -> usize {
        let (mut count, mut at) = (0, self.row.stored().start);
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

impl<V: Vocabulary> fmt::Display for Terminals<'_, V> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.tables.display_terminals(self.iter()).fmt(f)
    }
}

impl<V: Vocabulary> fmt::Debug for Terminals<'_, V> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{{{self}}}")
    }
}
