//! The view of one nonterminal, written or synthetic.

use core::fmt;

use super::handle::{identified_by_index, list};
use super::{Productions, Tables, Terminals, Vocabulary};

/// A nonterminal of the tables: one that the user wrote, or a synthetic one that a rewrite
/// added.
///
/// Synthetic nonterminals are kept out of the generated `NonTerminal` enum, so that a `match` on it
/// never has to name one.
///
/// ```
/// # #[cfg(feature = "std")] {
/// let tables = "list:: 'x'+".parse::<grammar_core::Grammar>()?.remove_epsilon()?;
/// let written: Vec<_> = tables.nonterminals().map(|rule| rule.written()).collect();
/// assert_eq!(written, [Some(tables.start()), None]);
/// # }
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy)]
pub struct AnyNonTerminal<'a, V: Vocabulary> {
    pub(super) tables: &'a Tables<V>,
    pub(super) index: u32,
}

impl<'a, V: Vocabulary> AnyNonTerminal<'a, V> {
    /// The position in [`Tables::nonterminals`]. A written nonterminal has the same index in both
    /// of its types.
    #[inline]
    pub const fn index(self) -> usize {
        self.index as usize
    }

    /// The written nonterminal, or `None` for a synthetic nonterminal.
    #[inline]
    pub const fn written(self) -> Option<V::NonTerminal> {
        let written = self.tables.nonterminal_values();
        if self.index() < written.len() {
            Some(written[self.index()])
        } else {
            None
        }
    }

    /// The name as written, or the made-up name of a synthetic nonterminal.
    pub const fn name(self) -> &'a str {
        self.tables
            .symbol_spelling(self.tables.terminal_values().len() + self.index())
    }

    /// Its productions, in O(1). A nonterminal that is unreachable, or derives only ε, has none.
    #[inline]
    pub const fn productions(self) -> Productions<'a, V> {
        let offsets = self.tables.production_offsets();
        Productions {
            tables: self.tables,
            start: offsets.get(self.index()),
            end: offsets.get(self.index() + 1),
        }
    }

    /// Whether it derives the empty sentence in the written grammar. A synthetic nonterminal never
    /// does.
    #[inline]
    pub const fn is_nullable(self) -> bool {
        self.tables.nullable().get(self.index()) != 0
    }

    /// The terminals that its sentences begin with.
    #[inline]
    pub const fn first(self) -> Terminals<'a, V> {
        Terminals::new(self.tables, self.tables.first().get(self.index()))
    }

    /// The terminals that can come after it, the end of input included. For a written nonterminal
    /// this describes the written grammar, whatever the rewrites.
    #[inline]
    pub const fn follow(self) -> Terminals<'a, V> {
        Terminals::new(self.tables, self.tables.follow().get(self.index()))
    }
}

identified_by_index!(AnyNonTerminal);

impl<V: Vocabulary> fmt::Display for AnyNonTerminal<'_, V> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

list! {
    /// The nonterminals of [`Tables::nonterminals`].
    NonTerminals of AnyNonTerminal<'a, V>, |tables, index| tables.__nonterminal_at(index)
}

list! {
    /// The start nonterminals of [`Tables::starts`].
    Starts of V::NonTerminal, |tables, index| tables.nonterminal_values()[tables.start_list().get(index)]
}
