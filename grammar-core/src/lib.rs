//! Turns a text into your own types, or into errors that you can print. You write the grammar with
//! the `grammar!` macro of `grammar-macro`, and this crate has the lexer and the parser that run
//! it.
//!
//! ```ignore
//! grammar_macro::grammar! {
//!     #[grammar(shift_reduce)]
//!     mod calc {
//!         terminals { #[regex("[0-9]+")] #[value(u32)] number }
//!         #[value(u32)] sum:: number ++ '+' => { number.iter().sum() }
//!     }
//! }
//!
//! assert_eq!(calc::Values::parse_sum("1 + 2").unwrap(), 3);
//! ```
//!
//! The `manual` module has a tutorial and the whole manual.
//!
//! | To | See |
//! |---|---|
//! | Get your own AST, and show its errors | The generated `Values`, `InputErrors` and `ErrorAt` |
//! | Get a syntax tree, with comments | [`Parser`], `Parse`, `Node` and `SyntaxError` |
//! | Complete a text in an editor | `Parser::suggest` and `Suggestions` |
//! | Write a parser by hand | `Descent`, and [`Tables`] for the sets and the operators |
//! | Write a loop over a table | [`Actions`] or [`Decisions`], and [`Production`] |
//! | Read a grammar at run time | `Grammar` and `Options`, with the feature `std` |
//!
//! [`Actions`] is the LR table, whose actions are shift and reduce. It is not about the actions
//! that you write in Rust.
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
//! | `alloc` (default) | also parsers, trees and `Sentences` | an allocator, `unicode-width` |
//! | `std` | also `Grammar`, `Options` and diagnostics | `std` and `unicode-ident` |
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
