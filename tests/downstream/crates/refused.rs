//! Two literals that are not valid Rust.

grammar_macro::grammar! {
    pub mod g {
        stmt:: 'while' "\q"
    }
}

pub const WHILE: g::Terminal = g::Terminal::While;
