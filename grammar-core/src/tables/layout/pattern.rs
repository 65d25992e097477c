//! The record of the `patterns` column.
//!
//! Names do not change the productions. Instead, an alternative with names has a *pattern*: its
//! items as an automaton in Thompson's form, which is matched against the children of a finished
//! node. So names are exact after every rewrite.

use core::ops::Range;

use super::column::Column;
use super::symbol::SymbolId;
use crate::tables::{Tables, Vocabulary};

/// One state of a pattern. The others are given by their positions in the row.
#[derive(Clone, Copy)]
pub(crate) enum Instruction {
    /// All the children must have been matched.
    End,
    /// The next child must be of `symbol`, which is a terminal, a written nonterminal or an
    /// instance.
    Child {
        symbol: SymbolId,
        name: Option<u32>,
        next: u32,
    },
    /// Either will do, and `first` is preferred. The choices of a pattern are numbered from zero.
    Either {
        choice: u32,
        first: u32,
        second: u32,
    },
    /// Any of the `Child`s in `first..end` will do. They are in the order of their symbols.
    Switch { choice: u32, first: u32, end: u32 },
}

impl Instruction {
    pub(crate) const WORDS: usize = 3;

    pub(crate) fn pack(self) -> [u32; Self::WORDS] {
        match self {
            Instruction::End => [0; Self::WORDS],
            Instruction::Child { symbol, name, next } => {
                [name.map_or(0, |name| name + 1) << 2 | 1, symbol.0, next]
            }
            Instruction::Either {
                choice,
                first,
                second,
            } => [choice << 2 | 2, first, second],
            Instruction::Switch { choice, first, end } => [choice << 2 | 3, first, end],
        }
    }
}

/// How to find which `name@` of an alternative a child of its node has.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Naming {
    /// No child has a name.
    None,
    /// From the position of the child, since the children are always the same, as in
    /// `left@e '+' right@e`.
    ByPosition,
    /// From the symbol of the child: in `'[' items@e ** ',' ']'`, every `e` is one of the `items`.
    BySymbol,
    /// By matching all the children against the pattern, as `from@e? ".." to@e?` needs. That is
    /// done once, when the tree is built.
    ByMatching,
}

/// A number for the children that an action sees as one: those with `name`, or those of `symbol`
/// that have no name.
#[inline(always)]
pub(crate) fn child_key(symbol: SymbolId, name: Option<u32>) -> u32 {
    name.map_or(symbol.0, name_key)
}

/// The [`child_key`] of the children that have `name`.
#[inline(always)]
pub(crate) fn name_key(name: u32) -> u32 {
    // The symbol of a child never has the flag for `x?`, so that flag can mark the names.
    SymbolId::of_terminal(name).optional().0
}

/// A row of the column. Its first record is the `End`, whose spare words describe the whole.
#[derive(Clone, Copy)]
pub(crate) struct Pattern<'a>(Column<'a>);

impl<V: Vocabulary> Tables<V> {
    /// The row of an alternative, in an `instance` if the tables tell those apart.
    #[inline]
    pub(crate) fn pattern_row(&self, rule: u32, instance: Option<u32>) -> u32 {
        let instance = instance.filter(|_| !self.pattern_shifts().is_empty());
        rule + instance.map_or(0, |instance| self.pattern_shifts().word(instance as usize))
    }

    /// The pattern in that row, if there is one.
    #[inline]
    pub(crate) fn pattern(&self, rule: u32, instance: Option<u32>) -> Option<Pattern<'_>> {
        let row = self
            .patterns()
            .row(self.pattern_row(rule, instance) as usize);
        (!row.is_empty()).then_some(Pattern(row))
    }
}

impl Pattern<'_> {
    pub(crate) fn pack_head(first: u32, choices: u32, naming: Naming) -> [u32; Instruction::WORDS] {
        [(naming as u32) << 2, first, choices]
    }

    #[inline]
    pub(crate) fn naming(self) -> Naming {
        match self.0.word(0) >> 2 {
            0 => Naming::None,
            1 => Naming::ByPosition,
            2 => Naming::BySymbol,
            _ => Naming::ByMatching,
        }
    }

    /// The name of the child at `position`, for `Naming::ByPosition`.
    #[inline]
    pub(crate) fn name_at(self, position: u32) -> Option<u32> {
        match self.read(self.first().checked_sub(position)?) {
            Instruction::Child { name, .. } => name,
            _ => None,
        }
    }

    /// The name of the children of `wanted`, for `Naming::BySymbol`.
    #[inline]
    pub(crate) fn name_of(self, wanted: SymbolId) -> Option<u32> {
        let count = (self.0.len() / Instruction::WORDS) as u32;
        (1..count).find_map(|position| match self.read(position) {
            Instruction::Child { symbol, name, .. } if symbol == wanted => Some(name),
            _ => None,
        })?
    }

    /// The symbol of each child that it can match.
    pub(crate) fn symbols(self) -> impl Iterator<Item = SymbolId> {
        let count = (self.0.len() / Instruction::WORDS) as u32;
        (1..count).filter_map(move |position| match self.read(position) {
            Instruction::Child { symbol, .. } => Some(symbol),
            _ => None,
        })
    }

    /// Where matching begins.
    #[inline]
    pub(crate) fn first(self) -> u32 {
        self.0.word(1)
    }

    #[inline]
    pub(crate) fn choices(self) -> usize {
        self.0.get(2)
    }

    #[inline(always)]
    pub(crate) fn read(self, position: u32) -> Instruction {
        let [head, first, second] = self.0.record(position as usize);
        let choice = head >> 2;
        // One `match` would become a jump table, which the processor predicts worse than these
        // tests.
        if head & 2 == 0 {
            if head & 1 == 0 {
                Instruction::End
            } else {
                Instruction::Child {
                    symbol: SymbolId(first),
                    name: choice.checked_sub(1),
                    next: second,
                }
            }
        } else if head & 1 == 0 {
            Instruction::Either {
                choice,
                first,
                second,
            }
        } else {
            Instruction::Switch {
                choice,
                first,
                end: second,
            }
        }
    }

    /// Narrows the `cases` of a switch to those that match `symbol`, by binary search.
    #[inline]
    pub(crate) fn cases(self, mut cases: Range<u32>, symbol: SymbolId) -> Range<u32> {
        let symbol_at = |position: u32| self.0.word(position as usize * Instruction::WORDS + 1);
        let last = cases.end;
        while !cases.is_empty() {
            let middle = cases.start.midpoint(cases.end);
            if symbol_at(middle) < symbol.0 {
                cases.start = middle + 1;
            } else {
                cases.end = middle;
            }
        }
        while cases.end < last && symbol_at(cases.end) == symbol.0 {
            cases.end += 1;
        }
        cases
    }
}
