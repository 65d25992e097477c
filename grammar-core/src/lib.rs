//! Checks context-free grammars, removes their ε-productions, and packs them as tables. It also
//! has the lexer and the ready parser that run on those tables.
//!
//! The `grammar!` macro of `grammar-macro` runs this crate at compile time and emits [`Tables`] as
//! a constant. At run time, `Grammar` reads the same notation and gives the same type, so a parser
//! written once works on both.
//!
//! ```
//! # #[cfg(feature = "std")] {
//! use grammar_core::Grammar;
//!
//! let grammar: Grammar = "B:: A 'z' A ; A:: 'a' | eps".parse()?;
//! let tables = grammar.remove_epsilon()?;
//! assert_eq!(tables.to_string(), "B:: A 'z' A | A 'z' | 'z' A | 'z'\nA:: 'a'\n");
//! # }
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//! The `manual` module has a tutorial and the whole manual. [`Tables::lexer`] gives the lexer,
//! [`Tables::parser`] the ready parser, `Tables::descent` the cursor for a parser of your own, and
//! [`Tables::actions`] and [`Tables::decisions`] the tables for a loop of your own.
//!
//! # Words
//!
//! - A *rule* is a written nonterminal with its *alternatives*. The `Rule` enum has a variant for
//!   each alternative.
//! - A *production* is what is emitted. None is empty, and each knows its [`Origin`].
//! - A *synthetic* nonterminal is one that the library added, for example for a list.
//! - To *restore* a parse is to turn it into a tree over the written rules.
//!
//! # Features
//!
//! | Feature | Gives | Needs |
//! |---|---|---|
//! | none | [`Tables`], and a [`Lexer`] that is already built | `core` only, and no other crate |
//! | `alloc` | also the methods of [`Parser`], `Descent`, `Tree` and `Sentences` | an allocator |
//! | `std` (default) | also `Grammar`, `Options` and diagnostics | `std` and `unicode-ident` |
//! | `lexer` | also patterns in a grammar that is compiled at run time | `regex-syntax` |

#![cfg_attr(not(feature = "__compiler"), no_std)]
// The writers of tables and their readers lie side by side, and only `std` uses all of both.
#![cfg_attr(not(feature = "std"), allow(dead_code))]

/// Puts a folder, and what it adds to the API, behind one feature.
macro_rules! with_feature {
    ($feature:literal: $($item:item)*) => { $(#[cfg(feature = $feature)] $item)* };
}

// Each folder uses only those before it in this order: `tables`, `util`, `bnf`, `runtime`,
// `compile`.
#[cfg(any(feature = "alloc", feature = "__compiler"))]
mod bnf;
#[cfg(feature = "__compiler")]
mod compile;
#[cfg(all(doc, not(doctest)))]
pub mod manual;
#[cfg(feature = "alloc")]
mod runtime;
mod tables;
#[cfg(any(feature = "alloc", feature = "__compiler"))]
mod util;

#[cfg(any(feature = "alloc", feature = "__compiler"))]
extern crate alloc;

pub use tables::{
    Action, Actions, AnyNonTerminal, Cnf, Decisions, Fixity, Indexed, Lexer, LrState, NonTerminals,
    OneOf, Operator, Origin, Parser, Production, Productions, Reduction, Rhs, Starts, State, Step,
    Symbol, Tables, Terminals, TerminalsIter, Tokens, Vocabulary,
};

with_feature! { "alloc":
    pub use runtime::descent::{Descent, Mark};
    pub use runtime::errors::{ErrorAt, Expected, InputError, InputErrors, SyntaxError};
    pub use runtime::parser::{LexerContext, Parse, Parsing, Suggestions};
    pub use runtime::sentences::{SentenceError, Sentences};
    pub use runtime::tree::{Ambiguity, Event, Events, Fields, Node, RestoreError, Tree};
}

with_feature! { "__compiler":
    pub use bnf::ids::{NonTerminalId, RuleId, TerminalId};
    pub use compile::diagnostic::{Diagnostic, DiagnosticKind, Location};
    pub use compile::loaded::Loaded;
}

with_feature! { "std":
    pub use compile::diagnostic::Error;
    pub use compile::grammar::Grammar;
    pub use compile::options::{Epsilon, Lists, Options};
}

/// For `grammar-macro`, its output and the benchmarks. It is no part of the API, and changes in any
/// release.
#[doc(hidden)]
pub mod __private {
    #[cfg(feature = "__compiler")]
    pub use crate::compile::bridge::*;
    #[cfg(feature = "std")]
    pub use crate::compile::timing::time_passes;
    /// Without `alloc`, rustc's error for the import shows this name.
    #[cfg(feature = "alloc")]
    pub use crate::runtime::values as values_need_the_cargo_feature_alloc;
    #[cfg(feature = "__count_steps")]
    pub use crate::tables::work::{STEPS, TREE_LIMIT};
    pub use crate::tables::{Bits, Members, write_word};
}
