//! Calls the macro in awkward places, under every lint that a careful crate turns on. Most of the
//! output is unused.

#![no_std]
#![forbid(unsafe_code)]
#![deny(warnings, missing_docs, missing_debug_implementations, unreachable_pub, rust_2018_idioms, unused_qualifications)]
#![deny(clippy::all, clippy::pedantic)]

use grammar_macro::grammar;

grammar! {
    /// Public, with every option that goes together.
    #[grammar(predictive, remove_left_recursion, greedy, crate = renamed)]
    pub mod public {
        terminals { NUMBER, try, /** An arrow. */ Arrow = "->" }
        /// A sum.
        sum_expr:: sum_expr '+' async => Add
            /// No operator.
            | async
        async:: NUMBER | try gen | Arrow dyn
        gen:: "SELECT" ** ',' '\u{202e}'
        dyn:: 'd' | ε
    }
}

grammar!(#[grammar(cnf, crate = ::renamed)] mod unused { a:: 'a' a | eps });
grammar!(#[grammar(crate = self::facade::tables)] pub(crate) mod by_self { a:: 'a' });
grammar!(#[grammar(crate = facade::tables)] mod by_name { a:: 'a' });
grammar!(#[cfg(any())] #[grammar(crate = renamed)] mod absent { terminals for Missing { a => Missing::A } s:: a });

grammar! {
    #[grammar(crate = renamed)]
    pub mod documented_inside {
        //! Inner attributes work too.
        #![grammar(allow(unreachable))]
        a:: 'a'
        b:: 'b'
    }
}

/// Re-exports the core, as a crate that wraps the macro would.
pub mod facade {
    pub use renamed as tables;
}

macro_rules! wrapped {
    ($(#[$meta:meta])* $visibility:vis $name:ident, $path:path, $token:ty, $pattern:pat, $literal:literal, $sign:expr, $($body:tt)*) => {
        grammar! {
            $(#[$meta])*
            #[grammar(crate = $path)]
            $visibility mod $name {
                terminals for $token { $literal => $pattern, '+' => '+' }
                #[start] top:: $literal $sign rest
                $($body)*
            }
        }
    };
}

wrapped!(#[grammar(predictive)] #[doc = "Made by a macro."] pub made, crate::facade::tables, char, 'a'..='z', "letter", '+', rest:: top | eps);
wrapped!(private, renamed, char, '0', '0', '+', rest:: '0');

/// A scope in which the usual names mean something else.
#[no_implicit_prelude]
#[allow(dead_code, non_camel_case_types, non_upper_case_globals)]
pub mod shadowed {
    struct Option;
    struct Result;
    struct Some;
    struct None;
    struct usize;
    const token: u8 = 0;
    const f: u8 = 0;
    trait Iterator {}
    mod core {}

    ::grammar_macro::grammar! {
        #[grammar(crate = super::facade::tables)]
        pub mod inner {
            terminals for u8 { zero => 0 }
            s:: zero
        }
    }
}

/// Two calls in one function, with a token type of its own.
#[must_use]
pub fn in_a_function() -> bool {
    enum Token {
        Open,
    }
    grammar!(#[grammar(crate = renamed)] mod first { terminals for Token { '(' => Token::Open } s:: '(' });
    grammar!(#[grammar(crate = crate::facade::tables)] mod second { s:: ')' });
    first::Terminal::of(&Token::Open).is_some() && second::GRAMMAR.accepts_empty()
}
