//! A crate in which no `allow` can silence a lint.

#![forbid(unused, nonstandard_style, unreachable_pub, private_interfaces, clippy::all)]

enum Token {
    Word,
}

grammar_macro::grammar! {
    mod private {
        terminals for Token { WORD => Token::Word }
        unused_rule:: WORD | eps
    }
}

pub fn is_known() -> bool {
    private::Terminal::of(&Token::Word).is_some()
}
