//! Has actions, under every lint that a careful crate turns on.

#![no_std]
#![forbid(unsafe_code, unused, nonstandard_style)]
#![deny(warnings, missing_docs, missing_debug_implementations, unreachable_pub, rust_2018_idioms, unused_qualifications)]
#![deny(unused_lifetimes, single_use_lifetimes, unused_results, trivial_casts, let_underscore_drop)]
#![deny(clippy::all, clippy::pedantic, clippy::nursery)]

extern crate alloc;

use alloc::boxed::Box;
use alloc::vec::Vec;

/// An expression.
#[derive(Debug)]
pub enum Expr<'text> {
    /// A number.
    Number(u32),
    /// A call.
    Call(&'text str, Vec<Self>),
    /// A sum.
    Add(Box<Self>, Box<Self>),
}

type Count = u32;

grammar_macro::grammar! {
    /// Public.
    #[grammar(shift_reduce, state = u32, max_depth = 100)]
    pub mod public {
        terminals { #[regex("[a-z]+")] name, #[regex("[0-9]+")] #[value(u32)] number }
        precedence { left '+'; }

        #[value(Expr<'text>)]
        expr:: left@expr '+' right@expr => { Expr::Add(Box::new(left), Box::new(right)) }
             | name '(' list<expr> ')' => { *state += 1; Expr::Call(name, list) }
             | unused@'#' value@(number | count) _ignored@name? => { Expr::Number(value) }
             | '!' a@name b@name c@name d@name e@name f@name => { return Err("reserved".into()) }
             | '(' expr ')' Effect => { expr }

        #[value(Count)] count:: '[' list<name> ']' => { list.pop().map_or(0, |_| 1) }
        #[value(Vec<X>)] list<X>:: items@X ** ',' => { items }
        Effect:: '.' => {}
    }
}

struct Hidden;

grammar_macro::grammar!(#[grammar(predictive, lexer)] mod private { #[value(Hidden)] s:: 'a' => { Hidden } });

/// Uses the private grammar.
#[must_use]
pub fn accepts(text: &str) -> bool {
    private::Values::parse_s(text).is_ok()
}
