//! The view of one production: its symbols and its origin.

use core::fmt;
use core::ops::Range;

use super::handle::{identified_by_index, list};
use super::layout::marker::Marker;
use super::layout::origin::{OmittedRuns, OriginRecord, WrittenPosition};
use super::layout::symbol::SymbolId;
use super::{AnyNonTerminal, Tables, Vocabulary};
use crate::tables::handle::compared_by;

/// A production of the ε-free grammar. `Display` prints it as `lhs:: rhs`.
///
/// ```
/// # #[cfg(feature = "std")] {
/// let tables = "unit:: 'u' 'g'? '!'".parse::<grammar_core::Grammar>()?.remove_epsilon()?;
/// let short = tables.productions().get(1).unwrap();
/// assert_eq!(short.to_string(), "unit:: 'u' '!'");
/// assert_eq!(tables.display_rule(short.origin().rule()).to_string(), "unit:: 'u' 'g'? '!'");
/// assert!(short.origin().omitted().eq([1]));
/// # }
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy)]
pub struct Production<'a, V: Vocabulary> {
    pub(crate) tables: &'a Tables<V>,
    pub(super) index: u32,
}

impl<'a, V: Vocabulary> Production<'a, V> {
    /// The position in [`Tables::productions`].
    #[inline]
    pub const fn index(self) -> usize {
        self.index as usize
    }

    /// The nonterminal that it defines.
    #[inline]
    pub const fn lhs(self) -> AnyNonTerminal<'a, V> {
        self.tables
            .__nonterminal_at(self.tables.lhs().get(self.index()))
    }

    /// Its symbols. There is at least one.
    #[inline]
    pub const fn rhs(self) -> Rhs<'a, V> {
        let rhs = self.tables.rhs();
        Rhs {
            tables: self.tables,
            start: rhs.get(self.index()),
            end: rhs.get(self.index() + 1),
        }
    }

    /// For each symbol of [`rhs`](Self::rhs), the positions in `origin().rule()` that it stands
    /// for. The symbols of one group all have its position, and a synthetic nonterminal for the
    /// rest of an alternative has several. It is `None` if a rewrite other than ε-removal has made
    /// the production.
    ///
    /// ```
    /// # #[cfg(feature = "std")] {
    /// let tables = "call:: 'f' '*'? ('('
    /// ')')".parse::<grammar_core::Grammar>()?.remove_epsilon()?; let short =
    /// tables.productions().get(1).unwrap(); assert_eq!(short.to_string(), "call:: 'f' '(' ')'");
    /// assert!(short.rhs_positions().unwrap().eq([0..1, 2..3, 2..3]));
    /// # }
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn rhs_positions(
        self,
    ) -> Option<impl DoubleEndedIterator<Item = Range<usize>> + ExactSizeIterator + Clone + 'a>
    {
        let (origin, markers) = (self.origin(), self.tables.markers());
        let row = self.tables.positions().row(origin.expanded);
        // A rewrite has left the production alone if only its own reduction is due, at its end.
        let due = |dot: usize| {
            if dot == row.len() {
                Marker::of_production(origin.expanded as u32)
            } else {
                Marker::NONE
            }
        };
        let is_unchanged = markers.is_empty()
            || markers
                .row(self.index())
                .iter()
                .eq((0..=row.len()).map(|dot| due(dot).0 as usize));
        let positions = row.iter().map(move |word| {
            let WrittenPosition { position, is_tail } = WrittenPosition::read(word as u32);
            position as usize..if is_tail {
                origin.positions().end
            } else {
                position as usize + 1
            }
        });
        is_unchanged.then_some(positions)
    }

    /// The written alternative that it came from.
    pub const fn origin(self) -> Origin<'a, V> {
        let sources = self.tables.sources();
        let expanded = if sources.is_empty() {
            self.index()
        } else {
            sources.get(self.index())
        };
        Origin {
            tables: self.tables,
            expanded,
        }
    }
}

identified_by_index!(Production);

impl<V: Vocabulary> fmt::Display for Production<'_, V> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        super::print::padded(f, format_args!("{}:: {}", self.lhs(), self.rhs()))
    }
}

list! {
    /// A run of productions, such as those of one nonterminal.
    Productions of Production<'a, V>, |tables, index| Production { tables, index: index as u32 }
}

/// A symbol on a right-hand side.
#[derive(Clone, Copy)]
pub enum Symbol<'a, V: Vocabulary> {
    /// A token of the input.
    Terminal(V::Terminal),
    /// A nonterminal, written or synthetic.
    NonTerminal(AnyNonTerminal<'a, V>),
}

compared_by!(Symbol<'_, V>, |symbol| match *symbol {
    Symbol::Terminal(terminal) => Ok(terminal),
    Symbol::NonTerminal(nonterminal) => Err(nonterminal),
});

impl<V: Vocabulary> fmt::Debug for Symbol<'_, V> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Symbol::Terminal(terminal) => f.debug_tuple("Terminal").field(terminal).finish(),
            Symbol::NonTerminal(nonterminal) => {
                f.debug_tuple("NonTerminal").field(nonterminal).finish()
            }
        }
    }
}

/// The terminals of a loaded grammar do not know their text: ask [`Tables::spelling`].
impl<V: Vocabulary<Terminal: fmt::Display>> fmt::Display for Symbol<'_, V> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Symbol::Terminal(terminal) => fmt::Display::fmt(terminal, f),
            Symbol::NonTerminal(nonterminal) => fmt::Display::fmt(nonterminal, f),
        }
    }
}

list! {
    /// The symbols of a production. `Display` prints them with spaces between.
    Rhs of Symbol<'a, V>, |tables, index| {
        let symbol = SymbolId(tables.rhs().word(index));
        if symbol.is_terminal() {
            Symbol::Terminal(tables.terminal_values()[symbol.index()])
        } else {
            Symbol::NonTerminal(tables.__nonterminal_at(symbol.index()))
        }
    }
}

impl<V: Vocabulary> fmt::Display for Rhs<'_, V> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let spellings = self.clone().map(|symbol| match symbol {
            Symbol::Terminal(terminal) => self.tables.spelling(terminal),
            Symbol::NonTerminal(nonterminal) => nonterminal.name(),
        });
        super::print::padded(
            f,
            format_args!("{}", super::print::Separated(spellings, " ")),
        )
    }
}

/// Where a production came from: a written alternative, and what was left out of it.
///
/// A position counts the items of the alternative from zero; a group or a list is one item. A
/// production that several alternatives share names the first of them. One that a later rewrite
/// made keeps the origin of the production that it was made from. To see a whole parse in written
/// terms, restore its tree.
///
/// ```
/// # #[cfg(feature = "std")] {
/// let tables = "s:: 'a'? 'b'".parse::<grammar_core::Grammar>()?.remove_epsilon()?;
/// let short = tables.productions().find(|production| production.rhs().len() == 1).unwrap();
/// assert_eq!(tables.display_rule(short.origin().rule()).to_string(), "s:: 'a'? 'b'");
/// assert!(short.origin().omitted().eq([0]));
/// # }
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy)]
pub struct Origin<'a, V: Vocabulary> {
    tables: &'a Tables<V>,
    expanded: usize,
}

impl<'a, V: Vocabulary> Origin<'a, V> {
    /// The written alternative.
    pub const fn rule(self) -> V::Rule {
        self.tables.rule_values()
            [OriginRecord::read(self.tables.origins(), self.expanded).rule as usize]
    }

    /// The positions that the production stands for: all of them, or for a synthetic nonterminal
    /// the tail, group or list.
    pub const fn positions(self) -> Range<usize> {
        let origin = OriginRecord::read(self.tables.origins(), self.expanded);
        origin.start as usize..origin.end as usize
    }

    /// The positions that derive ε here and were left out, in order.
    pub fn omitted(self) -> impl Iterator<Item = usize> + Clone + 'a {
        let runs = OmittedRuns(self.tables.omitted().row(self.expanded));
        (0..runs.len()).flat_map(move |run| runs.get(run))
    }

    /// Whether `position` is one of [`omitted`](Self::omitted).
    pub const fn omits(self, position: usize) -> bool {
        let runs = OmittedRuns(self.tables.omitted().row(self.expanded));
        let mut run = 0;
        while run < runs.len() && runs.get(run).end <= position {
            run += 1;
        }
        run < runs.len() && runs.get(run).start <= position
    }
}

/// Two origins are equal if they are of one alternative, and cover and omit the same positions.
impl<V: Vocabulary> PartialEq for Origin<'_, V> {
    fn eq(&self, other: &Self) -> bool {
        self.tables.identity() == other.tables.identity()
            && self.rule() == other.rule()
            && self.positions() == other.positions()
            && self.omitted().eq(other.omitted())
    }
}

impl<V: Vocabulary> Eq for Origin<'_, V> {}

impl<V: Vocabulary> core::hash::Hash for Origin<'_, V> {
    fn hash<H: core::hash::Hasher>(&self, state: &mut H) {
        (self.rule(), self.positions()).hash(state);
    }
}

impl<V: Vocabulary> fmt::Debug for Origin<'_, V> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "{:?} of `{}` without ",
            self.positions(),
            self.tables.display_rule(self.rule())
        )?;
        f.debug_list().entries(self.omitted()).finish()
    }
}
