//! The ready parser and the cursor, in a crate that lacks the `alloc` feature.

grammar_macro::grammar! {
    #[grammar(shift_reduce, descent)]
    mod g {
        s:: 'x'
    }
}

pub fn parse() {
    g::PARSER.parse(g::NonTerminal::s, [g::Terminal::X]);
}

pub fn by_hand() {
    g::GRAMMAR.descent([(g::Terminal::X, 0..1)]);
}
