//! Asks for views with awkward names, under every lint that a careful crate turns on.

#![no_std]
#![forbid(unsafe_code, unused, nonstandard_style)]
#![deny(warnings, missing_docs, missing_debug_implementations, unreachable_pub, rust_2018_idioms, unused_qualifications)]
#![deny(clippy::all, clippy::pedantic, clippy::nursery)]

grammar_macro::grammar! {
    /// Public.
    #[grammar(shift_reduce, views)]
    pub mod public {
        precedence { left '+'; }
        /// An expression.
        expr::      Left@expr '+' self@expr => add | node@option cast@self* type@expr_kind => Self
        option::    'o' => OptionOne | 'p' => OptionTwo | 'q' => OptionThree
        self::      's'
        expr_kind:: _@'k' a@'1' b@'2' c@'3' d@'4' e@'5' f@'6' g@'7' h@'8' i@'9' j@'0' | '!' _1
        _1::        '_'
    }
}

grammar_macro::grammar!(#[grammar(predictive, views)] mod private { s:: first@'a' rest@s? });
