//! A pattern, in a crate that lacks the `lexer` feature.

grammar_macro::grammar! {
    mod g {
        terminals { #[regex("[0-9]+")] number }
        s:: number
    }
}

pub fn count(text: &str) -> usize {
    g::LEXER.tokens(text).count()
}
