//! The records of a lexer that has modes or lines.
//!
//! A terminal may be declared once in each mode, so the DFA accepts *declarations*. They are
//! numbered in the order in which they are written, and the terminals without one come last. In a
//! lexer that has neither modes nor lines, the number of a declaration is that of its terminal.

#![cfg_attr(not(feature = "__lexer"), allow(dead_code))]

use super::column::Column;

/// The modes that fit on the stack below the current one. Repeats of a mode take no room.
pub(crate) const MOST_MODES: usize = 64;

/// The levels of indentation that can be open.
pub(crate) const MOST_LEVELS: usize = 100;

/// An error that the lexer finds by itself. Each has a terminal, as if it had `#[error]`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum LexerError {
    TooManyModes,
    /// A skipped token or trivia has pushed a mode that lasts to the end of the text.
    NeverClosed,
    BadIndentation,
    TooManyLevels,
}

impl LexerError {
    pub(crate) const ALL: [Self; 4] = [
        Self::TooManyModes,
        Self::NeverClosed,
        Self::BadIndentation,
        Self::TooManyLevels,
    ];

    /// The name of its terminal.
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::TooManyModes => "TooManyModes",
            Self::NeverClosed => "NeverClosed",
            Self::BadIndentation => "BadIndentation",
            Self::TooManyLevels => "TooManyLevels",
        }
    }

    pub(crate) fn message(self) -> &'static str {
        match self {
            Self::TooManyModes => "this is nested too deeply: the limit is 64 modes of the lexer",
            Self::NeverClosed => "this is never closed",
            Self::BadIndentation => {
                "the indentation of this line matches that of no enclosing block"
            }
            Self::TooManyLevels => "this is indented too deeply: the limit is 100 levels",
        }
    }
}

/// The record of the `lexer_modes` column. The fields other than `first_mode` are terminals.
#[derive(Clone, Copy)]
pub(crate) struct ModeFacts {
    pub(crate) first_mode: u32,
    pub(crate) newline: Option<u32>,
    pub(crate) indent: Option<u32>,
    pub(crate) dedent: Option<u32>,
    /// In the order of [`LexerError::ALL`].
    pub(crate) errors: [Option<u32>; 4],
}

impl ModeFacts {
    pub(crate) fn pack(self) -> impl Iterator<Item = u32> {
        let terminals = [self.newline, self.indent, self.dedent]
            .into_iter()
            .chain(self.errors);
        let words = terminals.map(|terminal| terminal.map_or(0, |index| index + 1));
        [self.first_mode].into_iter().chain(words)
    }

    #[inline(always)]
    pub(crate) fn read(column: Column<'_>) -> Self {
        let terminal = |at: usize| column.word(at).checked_sub(1);
        ModeFacts {
            first_mode: column.word(0),
            newline: terminal(1),
            indent: terminal(2),
            dedent: terminal(3),
            errors: [terminal(4), terminal(5), terminal(6), terminal(7)],
        }
    }

    #[inline(always)]
    pub(crate) fn error(self, error: LexerError) -> Option<u32> {
        self.errors[error as usize]
    }
}

/// What a token does to the stack of modes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum StackChange {
    Keep,
    Pop,
    Push(u32),
    Switch(u32),
}

/// What a terminal is to `#[newline(brackets(…))]`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Bracket {
    Neither,
    Opens,
    Closes,
}

/// The record of the `lexer_declarations` column.
#[derive(Clone, Copy)]
pub(crate) struct DeclarationRecord {
    pub(crate) terminal: u32,
    pub(crate) bracket: Bracket,
    pub(crate) change: StackChange,
}

impl DeclarationRecord {
    pub(crate) const WORDS: usize = 3;

    pub(crate) const fn pack(self) -> [u32; Self::WORDS] {
        let change = match self.change {
            StackChange::Keep => 0,
            StackChange::Pop => 1,
            StackChange::Push(mode) => 2 * mode + 2,
            StackChange::Switch(mode) => 2 * mode + 3,
        };
        [self.terminal, self.bracket as u32, change]
    }

    #[inline(always)]
    pub(crate) const fn read(column: Column<'_>, declaration: usize) -> Self {
        let [terminal, bracket, change] = column.record(declaration);
        DeclarationRecord {
            terminal,
            bracket: match bracket {
                0 => Bracket::Neither,
                1 => Bracket::Opens,
                _ => Bracket::Closes,
            },
            change: match change {
                0 => StackChange::Keep,
                1 => StackChange::Pop,
                _ if change % 2 == 0 => StackChange::Push(change / 2 - 1),
                _ => StackChange::Switch(change / 2 - 1),
            },
        }
    }
}
