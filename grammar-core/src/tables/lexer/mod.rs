//! The lexer that is built from the patterns of a grammar's terminals.
//!
//! `dfa` finds the longest match from one start state, and `memo` keeps it from repeating long
//! scans. `matcher` chooses between the start states, and deals with whitespace and with text that
//! is no token. `stacks` follows the modes and the lines, with `modes` and `lines`. A `reader` may
//! overrule some of their decisions. `tokens` is the iterator.

mod dfa;
pub(crate) mod lines;
pub(crate) mod matcher;
pub(crate) mod memo;
mod modes;
pub(crate) mod reader;
pub(crate) mod stacks;
mod tokens;

use core::fmt;

pub use self::tokens::Tokens;
use super::layout::lexer::LexerFacts;
use super::layout::modes::ModeFacts;
use super::{Tables, Vocabulary};

/// Splits text into the terminals of a grammar. It is the type of `LEXER`, and needs no allocator.
///
/// ```
/// # #[cfg(feature = "lexer")] {
/// use grammar_core::{Grammar, Options};
///
/// let grammar: Grammar = r#"terminals { #[regex("[0-9]+")] n } sum:: n ++ '+'"#.parse()?;
/// let tables = grammar.compile(Options::new())?;
/// let lexer = tables.lexer().unwrap();
///
/// let tokens: Vec<_> = lexer.tokens("12 + ?").collect();
/// let [n, plus] = [tables.terminal_named("n"), tables.terminal_for_literal("+")];
/// assert_eq!(tokens, [(n, 0..2), (plus, 3..4), (None, 5..6)]);
/// # }
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy)]
pub struct Lexer<'a, V: Vocabulary> {
    pub(crate) tables: &'a Tables<V>,
}

impl<V: Vocabulary> Tables<V> {
    /// The lexer, if some terminal has a `#[regex]`, or the grammar has the `lexer` option.
    pub const fn lexer(&self) -> Option<Lexer<'_, V>> {
        if self.lexer_facts().is_empty() {
            None
        } else {
            Some(Lexer { tables: self })
        }
    }

    /// The lexer, for a call that cannot do without one.
    #[cfg(feature = "alloc")]
    #[track_caller]
    #[inline]
    pub(crate) fn required_lexer(&self) -> Lexer<'_, V> {
        const MISSING: &str =
            "this grammar has no lexer: give a terminal a `#[regex]`, or add the option `lexer`";
        const { assert!(!V::IS_CONSTANT || !V::LEXER_FACTS.is_empty(), "{}", MISSING) };
        self.lexer().expect(MISSING)
    }
}

impl<'a, V: Vocabulary> Lexer<'a, V> {
    /// The tokens of `text`, each with its span in bytes. A run of characters at which no token
    /// begins is one `None`.
    #[inline]
    pub fn tokens<'t>(self, text: &'t str) -> Tokens<'a, 't, V> {
        Tokens::new(self, text)
    }

    #[inline(always)]
    pub(crate) const fn facts(self) -> LexerFacts {
        LexerFacts::read(self.tables.lexer_facts())
    }

    /// Whether it has modes or lines.
    #[inline(always)]
    pub(crate) const fn has_stacks(self) -> bool {
        !self.tables.lexer_modes().is_empty()
    }

    #[inline(always)]
    pub(crate) fn mode_facts(self) -> ModeFacts {
        ModeFacts::read(self.tables.lexer_modes())
    }
}

impl<V: Vocabulary> fmt::Debug for Lexer<'_, V> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Lexer")
            .field("states", &self.tables.lexer_accepts().len())
            .finish_non_exhaustive()
    }
}
