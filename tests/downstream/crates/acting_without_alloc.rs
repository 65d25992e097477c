//! Has actions, in a crate that lacks the `alloc` feature.

grammar_macro::grammar! {
    #[grammar(shift_reduce, lexer)]
    pub mod g {
        #[value(u8)] s:: 'x' => { 1 }
    }
}
