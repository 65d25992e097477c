//! Checks context-free grammars, removes their ε-productions, and packs them as tables for hand-written parsers.
//!
//! The `grammar!` macro of `grammar-macro` runs this crate at compile time and emits [`Tables`] as a constant. At run
//! time, `Grammar` reads the same notation and gives the same type, so a parser written once works on both.
//!
//! ```
//! use grammar_core::Grammar;
//!
//! let grammar: Grammar = "B:: A 'z' A ; A:: 'a' | eps".parse()?;
//! assert_eq!(grammar.remove_epsilon()?.to_string(), "B:: A 'z' A | A 'z' | 'z' A | 'z'\nA:: 'a'\n");
//! # Ok::<(), grammar_core::Error>(())
//! ```
//!
//! # Words
//!
//! - A *rule* is a written nonterminal with its *alternatives*. The `Rule` enum has a variant for each alternative.
//! - A *production* is what is emitted. None is empty, and each knows its [`Origin`].
//! - A *helper* is a nonterminal that a pass added.
//! - To *restore* a parse is to turn it into a tree over the written rules.
//!
//! # Features
//!
//! | Feature | Gives | Needs |
//! |---|---|---|
//! | none | [`Tables`] and its views | `core` only, and no other crate |
//! | `alloc` | also `Tree` and `Sentences` | an allocator |
//! | `std` (default) | also `Grammar`, `Options` and diagnostics | `std` and `unicode-ident` |

#![cfg_attr(not(feature = "std"), no_std)]

#[cfg(feature = "alloc")]
extern crate alloc;

macro_rules! with_feature {
    ($feature:literal: $($item:item)*) => { $(#[cfg(feature = $feature)] $item)* };
}

// A module uses only those above it.
mod tables;

#[cfg(feature = "alloc")]
mod base;
#[cfg(feature = "alloc")]
mod sentences;
#[cfg(feature = "alloc")]
mod tree;

#[cfg(feature = "std")]
mod diagnostic;
#[cfg(feature = "std")]
mod limits;
#[cfg(feature = "std")]
mod loaded;
#[cfg(feature = "std")]
mod options;

#[cfg(feature = "std")]
mod notation;

#[cfg(feature = "std")]
mod resolve;

#[cfg(feature = "std")]
mod analysis;

#[cfg(feature = "std")]
mod rewrite;

#[cfg(feature = "std")]
mod check;

#[cfg(feature = "std")]
mod predict;

#[cfg(feature = "std")]
mod pack;

#[cfg(feature = "std")]
mod pipeline;

#[cfg(feature = "std")]
mod bridge;
#[cfg(feature = "std")]
mod grammar;
#[cfg(feature = "std")]
mod probe;

pub use tables::{
    AnyNonTerminal, Cnf, Decisions, Indexed, NonTerminals, Origin, Production, Productions, Rhs, Starts, State, Step,
    Symbol, Tables, Terminals, Vocabulary,
};

with_feature! { "alloc":
    pub use sentences::{SentenceError, Sentences};
    pub use tree::{Node, RestoreError, Tree};
}

with_feature! { "std":
    pub use base::ids::{NonTerminalId, RuleId, TerminalId};
    pub use diagnostic::{Diagnostic, DiagnosticKind, Error, Location};
    pub use grammar::Grammar;
    pub use loaded::Loaded;
    pub use options::{Epsilon, Lists, Options};
}

/// For `grammar-macro`, its output and the benchmarks. It is no part of the API, and changes in any release.
#[doc(hidden)]
pub mod __private {
    pub use crate::tables::{Bits, Column, Members, write_word};
    #[cfg(feature = "std")]
    pub use crate::{bridge::*, probe::time_passes};
}
