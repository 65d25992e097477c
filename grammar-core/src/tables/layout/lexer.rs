//! The records of the lexer's columns.
//!
//! The lexer is a DFA over classes of characters. Each mode has one start state for its patterns
//! without a condition, and one more for each condition.

#![cfg_attr(not(feature = "__lexer"), allow(dead_code))]

#[cfg(feature = "__compiler")]
use alloc::vec::Vec;

use super::column::Column;
#[cfg(feature = "__compiler")]
use super::storage::{Storage, Vocabulary};

/// The state from which no pattern can match.
pub(crate) const DEAD: u32 = 0;

/// The start state of the mode `default`. Those of the other modes follow it. No transition leads
/// to a start state.
pub(crate) const START: u32 = 1;

/// The class of the end of the text. A byte past ASCII has it too, so that a loop over bytes stops
/// there: only a pattern with a condition has a transition on it.
pub(crate) const END: u32 = 0;

/// The number of entries of `lexer_classes` that are for bytes.
pub(crate) const BYTES: usize = 256;

/// The number of entries of `lexer_hints` that are for characters.
pub(crate) const ASCII: usize = 128;

/// The record of the `lexer_facts` column.
#[derive(Clone, Copy, Default)]
pub(crate) struct LexerFacts {
    pub(crate) class_count: u32,
    pub(crate) condition_count: u32,
    pub(crate) drops_whitespace: bool,
    pub(crate) has_contextual: bool,
}

impl LexerFacts {
    pub(crate) const fn pack(self) -> [u32; 4] {
        [
            self.class_count,
            self.condition_count,
            self.drops_whitespace as u32,
            self.has_contextual as u32,
        ]
    }

    #[inline(always)]
    pub(crate) const fn read(column: Column<'_>) -> Self {
        let [
            class_count,
            condition_count,
            drops_whitespace,
            has_contextual,
        ] = column.record(0);
        LexerFacts {
            class_count,
            condition_count,
            drops_whitespace: drops_whitespace != 0,
            has_contextual: has_contextual != 0,
        }
    }
}

/// The record of the `lexer_first` column.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum FirstByte {
    /// It is not ASCII, or begins no pattern, or begins a pattern with a condition.
    Unusual,
    /// It is whitespace that begins no pattern, and is dropped.
    Blank,
    /// It leads from the start state of the mode to this state.
    State(u32),
}

impl FirstByte {
    pub(crate) const fn pack(self) -> u32 {
        match self {
            FirstByte::Unusual => DEAD,
            FirstByte::Blank => START,
            FirstByte::State(state) => state,
        }
    }

    #[inline(always)]
    pub(crate) const fn read(word: u32) -> Self {
        match word {
            DEAD => FirstByte::Unusual,
            START => FirstByte::Blank,
            state => FirstByte::State(state),
        }
    }
}

/// The pattern that wins in a state.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Winner {
    /// The number of its declaration, which is that of its terminal unless there are modes or
    /// lines.
    pub(crate) declaration: u32,
    pub(crate) is_skipped: bool,
    pub(crate) has_lookahead: bool,
}

/// The record of the `lexer_accepts` and `lexer_lookaheads` columns.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Accept {
    Nothing,
    Pattern(Winner),
    /// It depends on the next character, as this row of `lexer_lookaheads` says.
    ByNext(u32),
}

impl Accept {
    pub(crate) const fn pack(self) -> u32 {
        match self {
            Accept::Nothing => 0,
            Accept::Pattern(winner) => {
                winner.declaration << 3
                    | (winner.has_lookahead as u32) << 2
                    | (winner.is_skipped as u32) << 1
                    | 1
            }
            Accept::ByNext(row) => (row + 1) << 1,
        }
    }

    #[inline(always)]
    pub(crate) const fn read(word: u32) -> Self {
        match word {
            _ if word & 1 == 1 => Accept::Pattern(Winner {
                declaration: word >> 3,
                is_skipped: word & 2 != 0,
                has_lookahead: word & 4 != 0,
            }),
            0 => Accept::Nothing,
            _ => Accept::ByNext((word >> 1) - 1),
        }
    }
}

/// The record of the `lexer_conditions` column: when the patterns of one start state apply.
#[derive(Clone, Copy)]
pub(crate) struct Condition<'a> {
    pub(crate) start: u32,
    pub(crate) mode: u32,
    /// The terminal that the parser must accept.
    pub(crate) contextual: Option<u32>,
    /// A bit for each terminal that may come before, 16 to a number. It is empty if any may.
    after: Column<'a>,
}

impl<'a> Condition<'a> {
    #[cfg(feature = "__compiler")]
    pub(crate) fn pack(start: u32, mode: u32, contextual: Option<u32>, after: &[u32]) -> Vec<u32> {
        let mut bits: Vec<u32> =
            alloc::vec![0; after.iter().max().map_or(0, |last| last / 16 + 1) as usize];
        for terminal in after {
            bits[*terminal as usize / 16] |= 1 << (terminal % 16);
        }
        [
            &[start, mode, contextual.map_or(0, |terminal| terminal + 1)],
            bits.as_slice(),
        ]
        .concat()
    }

    #[inline(always)]
    pub(crate) const fn read(row: Column<'a>) -> Self {
        Condition {
            start: row.word(0),
            mode: row.word(1),
            contextual: row.word(2).checked_sub(1),
            after: row.skip(3),
        }
    }

    #[inline(always)]
    pub(crate) fn holds_after(self, previous: Option<u32>) -> bool {
        let is_listed = |terminal: u32| {
            let word = terminal as usize / 16;
            word < self.after.len() && self.after.word(word) >> (terminal % 16) & 1 != 0
        };
        self.after.is_empty() || previous.is_some_and(is_listed)
    }
}

/// All the columns of a lexer.
#[cfg(feature = "__compiler")]
#[derive(Default)]
pub(crate) struct LexerColumns {
    pub(crate) facts: LexerFacts,
    pub(crate) first: Vec<u32>,
    pub(crate) classes: Vec<u32>,
    pub(crate) ranges: Vec<u32>,
    pub(crate) transitions: Vec<u32>,
    pub(crate) accepts: Vec<u32>,
    pub(crate) lookaheads: Vec<u32>,
    pub(crate) conditions: Vec<u32>,
    pub(crate) hints: Vec<u32>,
    pub(crate) modes: Vec<u32>,
    pub(crate) declarations: Vec<u32>,
}

#[cfg(feature = "__compiler")]
impl LexerColumns {
    pub(crate) fn store(self, storage: &mut Storage<impl Vocabulary>) {
        storage.lexer_facts = self.facts.pack().to_vec();
        storage.lexer_first = self.first;
        storage.lexer_classes = self.classes;
        storage.lexer_ranges = self.ranges;
        storage.lexer_transitions = self.transitions;
        storage.lexer_accepts = self.accepts;
        storage.lexer_lookaheads = self.lookaheads;
        storage.lexer_conditions = self.conditions;
        storage.lexer_hints = self.hints;
        storage.lexer_modes = self.modes;
        storage.lexer_declarations = self.declarations;
    }
}

/// What a sign such as `"` begins, in the first `ASCII` words of `lexer_hints`. Zero is nothing.
#[derive(Clone, Copy)]
pub(crate) struct Opening {
    pub(crate) terminal: u32,
    /// Other terminals begin with the sign too.
    pub(crate) has_others: bool,
}

impl Opening {
    pub(crate) fn pack(self) -> u32 {
        (self.terminal + 1) << 1 | u32::from(self.has_others)
    }

    pub(crate) fn read(word: u32) -> Option<Self> {
        Some(Opening {
            terminal: (word >> 1).checked_sub(1)?,
            has_others: word & 1 == 1,
        })
    }
}
