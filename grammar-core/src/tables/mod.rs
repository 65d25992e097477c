//! The tables and the views into them. Nothing here allocates.

mod actions;
mod bits;
mod cnf;
mod decisions;
pub(crate) mod layout;

pub(crate) mod handle;
pub(crate) mod lexer;
mod lookup;
mod nonterminal;
mod one_of;
mod operator;
mod parser;
mod print;
mod production;
mod set;
pub(crate) mod step;
#[cfg(not(feature = "alloc"))]
mod without_alloc;
pub(crate) mod work;

use core::marker::PhantomData;

pub use actions::{Action, Actions, LrState, Reduction};
pub use bits::{Bits, Members};
pub use cnf::Cnf;
pub use decisions::{Decisions, State, Step};
pub(crate) use layout::column::Column;
#[cfg(feature = "__compiler")]
pub(crate) use layout::storage::Storage;
pub use layout::storage::{Indexed, Vocabulary};
pub use lexer::{Lexer, Tokens};
pub use nonterminal::{AnyNonTerminal, NonTerminals, Starts};
pub use one_of::OneOf;
pub use operator::{Fixity, Operator};
pub use parser::Parser;
pub use print::write_word;
pub use production::{Origin, Production, Productions, Rhs, Symbol};
pub use set::{Terminals, TerminalsIter};

/// Whether a column can have entries. As the condition of an `if`, it keeps the code for a feature
/// that a `grammar!` does not use out of the user's build, even out of a debug build.
macro_rules! may_have {
    ($V:ident::$COLUMN:ident) => {
        const { !$V::IS_CONSTANT || !$V::$COLUMN.is_empty() }
    };
}
pub(crate) use may_have;

/// An ε-free grammar as tables: the type behind `GRAMMAR`, and what `Grammar::remove_epsilon`
/// returns.
///
/// Terminals, nonterminals, alternatives and productions each have a dense index. The written
/// nonterminals come before the synthetic nonterminals, the end of input is the last terminal, and
/// the productions of a nonterminal are neighbours. The names and number of synthetic nonterminals,
/// and the indices of productions, may change between releases.
///
/// `Display` prints the grammar as text that reads back: a rule on each line, or with `{:#}` a
/// production on each.
///
/// ```
/// # #[cfg(feature = "std")] {
/// use grammar_core::{Grammar, Tables, Vocabulary};
///
/// /// Works on a `grammar!` constant and on a loaded grammar alike.
/// fn longest<V: Vocabulary>(tables: &Tables<V>) -> usize {
///     tables.productions().map(|production| production.rhs().len()).max().unwrap_or(0)
/// }
///
/// let tables = "nest:: '<' nest '>' | eps".parse::<Grammar>()?.remove_epsilon()?;
/// assert_eq!(longest(&tables), 3);
/// assert!(tables.accepts_empty());
/// assert_eq!(tables.to_string(), "nest:: '<' nest '>' | '<' '>' | eps\n");
/// assert_eq!(format!("{tables:#}"), "nest:: '<' nest '>'\n    | '<' '>'\n    | eps\n");
/// # }
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct Tables<V: Vocabulary> {
    #[cfg(feature = "__compiler")]
    pub(crate) storage: Storage<V>,
    pub(crate) vocabulary: PhantomData<V>,
}

impl<V: Vocabulary> Tables<V> {
    #[doc(hidden)]
    pub const fn __constant() -> Self {
        assert!(
            lookup::compare(V::VERSION.as_bytes(), layout::VERSION.as_bytes()).is_eq(),
            "grammar-core and grammar-macro have different versions; give both the same one in \
             Cargo.toml"
        );
        Tables {
            #[cfg(feature = "__compiler")]
            storage: Storage::new(),
            vocabulary: PhantomData,
        }
    }

    /// Tells the views of one loaded grammar from those of another. Constant tables differ by their
    /// type instead.
    pub(crate) fn identity(&self) -> usize {
        if V::IS_CONSTANT {
            0
        } else {
            core::ptr::from_ref(self).addr()
        }
    }

    /// Every production, grouped by nonterminal. None is empty.
    pub const fn productions(&self) -> Productions<'_, V> {
        Productions {
            tables: self,
            start: 0,
            end: self.lhs().len(),
        }
    }

    #[inline(always)]
    pub(crate) const fn production_at(&self, index: u32) -> Production<'_, V> {
        Production {
            tables: self,
            index,
        }
    }

    /// The position of `start` among the starts. A table has no way to accept any other rule at the
    /// end of input.
    #[track_caller]
    #[inline]
    pub(crate) fn position_of_start(&self, start: V::NonTerminal) -> usize {
        let Some(position) = self
            .start_list()
            .iter()
            .position(|index| index == start.index())
        else {
            panic!(
                "`{start:?}` is not a start of this grammar; to parse from a rule, put `#[start]` \
                 on it"
            )
        };
        position
    }

    /// The productions of a written nonterminal, in O(1).
    ///
    /// # Panics
    ///
    /// It may panic on a nonterminal of another loaded grammar.
    pub fn productions_of(&self, nonterminal: V::NonTerminal) -> Productions<'_, V> {
        self.nonterminal(nonterminal).productions()
    }

    /// Every nonterminal: the written ones in the order of their definitions, then the synthetic
    /// nonterminals.
    pub const fn nonterminals(&self) -> NonTerminals<'_, V> {
        NonTerminals {
            tables: self,
            start: 0,
            end: self.production_offsets().len() - 1,
        }
    }

    /// The tables' view of a written nonterminal.
    ///
    /// # Panics
    ///
    /// The view's methods may panic if the nonterminal is of another loaded grammar.
    pub fn nonterminal(&self, written: V::NonTerminal) -> AnyNonTerminal<'_, V> {
        self.__nonterminal_at(written.index())
    }

    #[doc(hidden)]
    #[inline]
    pub const fn __nonterminal_at(&self, index: usize) -> AnyNonTerminal<'_, V> {
        AnyNonTerminal {
            tables: self,
            index: index as u32,
        }
    }

    /// The first start nonterminal.
    pub const fn start(&self) -> V::NonTerminal {
        self.nonterminal_values()[self.start_list().get(0)]
    }

    /// The start nonterminals. There is at least one.
    pub const fn starts(&self) -> Starts<'_, V> {
        Starts {
            tables: self,
            start: 0,
            end: self.start_list().len(),
        }
    }

    /// Whether some start derives the empty sentence, which no production can show.
    pub const fn accepts_empty(&self) -> bool {
        let mut position = 0;
        while position < self.start_list().len() {
            if self
                .__nonterminal_at(self.start_list().get(position))
                .is_nullable()
            {
                return true;
            }
            position += 1;
        }
        false
    }

    /// Every terminal by index: the declared ones, the others in order of use, and last the end of
    /// input.
    pub const fn terminals(&self) -> &[V::Terminal] {
        self.terminal_values()
    }

    /// The terminal that stands for the end of input.
    pub const fn end_of_input(&self) -> V::Terminal {
        self.terminal_values()[self.terminal_values().len() - 1]
    }

    /// Every written alternative by index, grouped by nonterminal.
    pub const fn rules(&self) -> &[V::Rule] {
        self.rule_values()
    }

    /// The nonterminal that an alternative belongs to.
    ///
    /// # Panics
    ///
    /// It may panic on an alternative of another loaded grammar.
    pub fn nonterminal_of(&self, rule: V::Rule) -> V::NonTerminal {
        self.__owner_at(rule.index())
    }

    #[doc(hidden)]
    pub const fn __owner_at(&self, rule: usize) -> V::NonTerminal {
        self.nonterminal_values()[self.owners().get(rule)]
    }

    /// The decision table, if the grammar has the `predictive` option.
    pub const fn decisions(&self) -> Option<Decisions<'_, V>> {
        if self.entries().is_empty() {
            None
        } else {
            Some(Decisions { tables: self })
        }
    }

    /// The shift-reduce table, if the grammar has the `shift_reduce` or the `generalized` option.
    pub const fn actions(&self) -> Option<Actions<'_, V>> {
        if self.action_rows().is_empty() {
            None
        } else {
            Some(Actions { tables: self })
        }
    }

    /// The look-ups for CYK, if the grammar has the `cnf` option.
    pub const fn cnf(&self) -> Option<Cnf<'_, V>> {
        if self.by_rhs().is_empty() {
            None
        } else {
            Some(Cnf { tables: self })
        }
    }
}
