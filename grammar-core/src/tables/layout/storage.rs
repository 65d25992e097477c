//! Where the tables live: in the constants of a `Vocabulary`, or in the `Storage` of a loaded
//! grammar.
//!
//! Each column is a constant of its own, so a program links only the columns that it reads.

use core::fmt::Debug;
use core::hash::Hash;

use super::column::Column;
use crate::tables::Tables;

/// A value with a dense index, for a parser's own arrays.
pub trait Indexed: Copy + Ord + Hash + Debug + Send + Sync + 'static {
    /// The position of the value among those of its type, from zero.
    fn index(self) -> usize;
}

macro_rules! layout {
    (
        columns { $($(#[$column_doc:meta])* $column:ident $COLUMN:ident,)* }
        texts { $($(#[$text_doc:meta])* $text:ident $TEXT:ident,)* }
        values { $($values:ident $VALUES:ident $Value:ident,)* }
    ) => {
        /// The types that stand for a grammar's terminals, nonterminals and written alternatives.
        ///
        /// Name it as a bound, to write a parser for any [`Tables`]. `grammar!` implements it for
        /// the `Language` type of each module, and a grammar read at run time uses `Loaded`. Other
        /// implementations are not supported.
        pub trait Vocabulary: Copy + Send + Sync + 'static {
            /// A terminal, or the end of input.
            type Terminal: Indexed;
            /// A nonterminal that the user wrote.
            type NonTerminal: Indexed;
            /// An alternative that the user wrote.
            type Rule: Indexed;

            #[doc(hidden)]
            const IS_CONSTANT: bool;
            #[doc(hidden)]
            const VERSION: &'static str;
            $(#[doc(hidden)] const $COLUMN: &'static [u8] = &[];)*
            $(#[doc(hidden)] const $TEXT: &'static str = "";)*
            $(#[doc(hidden)] const $VALUES: &'static [Self::$Value] = &[];)*
        }

        #[cfg(feature = "__compiler")]
        #[derive(Clone, PartialEq, Eq)]
        pub(crate) struct Storage<V: Vocabulary> {
            $($(#[$column_doc])* pub(crate) $column: Vec<u32>,)*
            $($(#[$text_doc])* pub(crate) $text: String,)*
            $(pub(crate) $values: Vec<V::$Value>,)*
        }

        #[cfg(feature = "__compiler")]
        impl<V: Vocabulary> Storage<V> {
            pub(crate) const fn new() -> Self {
                Storage { $($column: Vec::new(),)* $($text: String::new(),)* $($values: Vec::new(),)* }
            }

            /// Each column, with the name of its constant.
            pub(crate) fn columns(&self) -> Vec<(&'static str, &[u32])> {
                vec![$((stringify!($COLUMN), &self.$column),)*]
            }

            /// Each text, with the name of its constant.
            pub(crate) fn texts(&self) -> Vec<(&'static str, &str)> {
                vec![$((stringify!($TEXT), &self.$text),)*]
            }
        }

        impl<V: Vocabulary> Tables<V> {
            $(layout!(
                @read $column: Column<'_> = const { Column::from_bytes(V::$COLUMN) },
                |stored| Column::Loaded(stored.as_slice())
            );)*
            $(layout!(@read $text: &str = V::$TEXT, |stored| stored.as_str());)*
            $(layout!(@read $values: &[V::$Value] = V::$VALUES, |stored| stored.as_slice());)*
        }
    };
    (@read $field:ident: $View:ty = $constant:expr, |$stored:ident| $view:expr) => {
        #[inline(always)]
        pub(crate) const fn $field(&self) -> $View {
            #[cfg(feature = "__compiler")]
            if !V::IS_CONSTANT {
                let $stored = &self.storage.$field;
                return $view;
            }
            $constant
        }
    };
}

// The *ε-free productions* are those that ε-removal gives, and the *productions* are those that are
// emitted. The two lists are the same unless an optional rewrite has run.
layout! {
    columns {
        /// The start nonterminals.
        start_list START_LIST,
        /// By nonterminal: 1 if it is written and nullable.
        nullable NULLABLE,
        /// By nonterminal, and one more: its first production.
        production_offsets PRODUCTION_OFFSETS,
        /// By production: its nonterminal.
        lhs LHS,
        /// Rows by production: its `SymbolId`s.
        rhs RHS,

        /// By nonterminal: a row of `sets`.
        first FIRST,
        /// By nonterminal: a row of `sets`.
        follow FOLLOW,
        /// Rows, each a `SetRow`.
        sets SETS,

        /// By production: the ε-free production that it came from. Empty without further rewrites.
        sources SOURCES,
        /// By ε-free production: its `OriginRecord`.
        origins ORIGINS,
        /// Rows by ε-free production: its `OmittedRuns`.
        omitted OMITTED,
        /// Rows by ε-free production: the `WrittenPosition` of each of its symbols.
        positions POSITIONS,
        /// By ε-free production: its `Shape`.
        shapes SHAPES,
        /// Rows by ε-free production: its `OmittedSymbol`s.
        omitted_symbols OMITTED_SYMBOLS,
        /// Rows by nonterminal of the plain grammar: its `EmptyRow`.
        empties EMPTIES,
        /// Rows by production: the `Marker` before its first symbol, and the one after each symbol.
        /// The column is empty without further rewrites.
        markers MARKERS,
        /// The two halves of each `Marker` that is a pair.
        marker_pairs MARKER_PAIRS,
        /// By alternative: its nonterminal.
        owners OWNERS,
        /// By alternative: its `RuleFacts`.
        rule_facts RULE_FACTS,
        /// Rows by written nonterminal: its `OperatorRecord`s. Empty unless the grammar has levels.
        operators OPERATORS,
        /// Rows by alternative, and then by alternative of each instance: its `Instruction`s. Empty
        /// unless the grammar has named children, actions or `descent`.
        patterns PATTERNS,
        /// By nonterminal of the plain grammar: what to add to an alternative for its row of
        /// `patterns`. Empty unless there are both patterns and instances.
        pattern_shifts PATTERN_SHIFTS,
        /// By ε-free production: its nonterminal in the plain grammar. Empty if `pattern_shifts`
        /// is.
        expanded_lhs EXPANDED_LHS,
        /// One word if some pattern has `Naming::ByMatching`, and otherwise empty.
        matches_names MATCHES_NAMES,
        /// Offsets into `name_text`.
        name_offsets NAME_OFFSETS,

        /// The written grammar with its groups, lists and parameters lowered. By nonterminal, and
        /// one more: its first production.
        plain_offsets PLAIN_OFFSETS,
        /// Rows by lowered production: its `SymbolId`s.
        plain_rhs PLAIN_RHS,
        /// By lowered production: its alternative, as the head of an `EmptyRow`. Empty without
        /// `descent`.
        plain_rules PLAIN_RULES,

        /// One number: the option of that name.
        max_errors MAX_ERRORS,
        /// The `Cell`s of the decision table.
        cells CELLS,
        /// A `Stride` for each of `cells`. Empty if the table is very large.
        strides STRIDES,
        /// By nonterminal: its `KnownReturn`. Empty if `strides` is.
        returns RETURNS,
        /// By nonterminal: its first state. Empty unless the grammar is predictive.
        entries ENTRIES,
        /// The states, in order.
        states STATES,
        /// For each of `states`: the nonterminal that it is inside.
        state_owners STATE_OWNERS,
        /// By state of the shift-reduce table: its `ActionRow`. The first state of each start comes
        /// first.
        action_rows ACTION_ROWS,
        /// `Slot`s from terminals to `RawAction`s.
        action_cells ACTION_CELLS,
        /// The rows of `Masks`.
        shift_masks SHIFT_MASKS,
        /// By terminal: the `RawAction` of a state that has it in its mask.
        usual_shifts USUAL_SHIFTS,
        /// The `ReduceRecord`s.
        reduces REDUCES,
        /// `Slot`s from nonterminals to states.
        goto_cells GOTO_CELLS,
        /// Rows by the index of a state, in either table: its `Exit`s.
        exits EXITS,
        /// By nonterminal: its `ShortestRecord`. Empty without a table.
        shortest SHORTEST,
        /// Rows by state of the shift-reduce table: the described nonterminals that can begin
        /// there. Empty if no rule is described.
        beginnings BEGINNINGS,
        /// Rows by state of the shift-reduce table: the nonterminals after the dots of its kernel
        /// items.
        awaited AWAITED,
        /// Rows by conflict: its `Branch`es. Empty unless the table is generalized and has a
        /// conflict.
        conflicts CONFLICTS,
        /// By ε-free production, and then by written nonterminal for its empty sentence: its
        /// `HiddenAmbiguity`. Empty unless the table is generalized and ε-removal hides an
        /// ambiguity.
        hidden_ambiguities HIDDEN_AMBIGUITIES,
        /// By production: how many nodes of `#[preferred]` rules it makes. Empty unless the table
        /// has conflicts and some rule is preferred.
        preferred_nodes PREFERRED_NODES,
        /// Rows by first symbol, terminals first: its productions, ordered by second symbol. Empty
        /// unless in CNF.
        by_rhs BY_RHS,

        /// Offsets into `symbol_text`.
        symbol_offsets SYMBOL_OFFSETS,
        /// Rows by alternative: its head and then its items, as pieces of `symbol_text`.
        rule_pieces RULE_PIECES,
        /// Offsets into `key_text`.
        key_offsets KEY_OFFSETS,
        /// For each piece of `key_text`: its `Key`.
        keys KEYS,
        /// By terminal: 1 if it is trivia. Empty if none is.
        trivia TRIVIA,
        /// By terminal: 1 if it has `#[error]`. Its description is then the message. Empty if none
        /// has.
        error_terminals ERROR_TERMINALS,
        /// Offsets into `description_text`. Empty if that is.
        description_offsets DESCRIPTION_OFFSETS,
        /// The `LexerFacts`. Empty without a lexer.
        lexer_facts LEXER_FACTS,
        /// By mode and byte: what to do if a token begins with it, as a `FirstByte`.
        lexer_first LEXER_FIRST,
        /// By byte, and then for each of `lexer_ranges`: its class of characters.
        lexer_classes LEXER_CLASSES,
        /// The first code point of each range of characters past ASCII that share a class.
        lexer_ranges LEXER_RANGES,
        /// By state of the lexer's DFA and class: the next state.
        lexer_transitions LEXER_TRANSITIONS,
        /// By state of that DFA: its `Accept`.
        lexer_accepts LEXER_ACCEPTS,
        /// By row of an `Accept::ByNext` and class of the next character: an `Accept`.
        lexer_lookaheads LEXER_LOOKAHEADS,
        /// Rows, each a `Condition`.
        lexer_conditions LEXER_CONDITIONS,
        /// For messages. By ASCII sign: the first terminal that can begin with it, unless a literal
        /// can. Then by terminal that is a word: the other terminal that matches that word. Each is
        /// one more than the terminal's index, or 0.
        lexer_hints LEXER_HINTS,
        /// The `ModeFacts`. Empty unless the lexer has modes or lines.
        lexer_modes LEXER_MODES,
        /// By declaration: its `DeclarationRecord`. Empty if `lexer_modes` is.
        lexer_declarations LEXER_DECLARATIONS,
    }
    texts {
        /// The spelling of each terminal, then of each nonterminal, then of each head or item that
        /// is neither.
        symbol_text SYMBOL_TEXT,
        /// The literals of the terminals in byte order, then their names likewise.
        key_text KEY_TEXT,
        /// The names of children.
        name_text NAME_TEXT,
        /// The description of each terminal, and then of each nonterminal. Most are blank.
        description_text DESCRIPTION_TEXT,
        /// The `terminals` blocks, as they print.
        declarations DECLARATIONS,
    }
    values {
        terminal_values TERMINAL_VALUES Terminal,
        nonterminal_values NONTERMINAL_VALUES NonTerminal,
        rule_values RULE_VALUES Rule,
    }
}
