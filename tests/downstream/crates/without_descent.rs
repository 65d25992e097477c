grammar_macro::grammar! {
    mod lang {
        s:: 'x'
    }
}

pub fn parse() {
    lang::GRAMMAR.descent([(lang::Terminal::X, 0..1)]).finish();
}
