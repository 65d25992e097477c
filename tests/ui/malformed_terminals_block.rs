grammar_macro::grammar! {
    mod round {
        terminals (a, +)
        top:: a
    }
}

grammar_macro::grammar! {
    mod untyped {
        terminals for { a => 'a' }
        top:: a
    }
}

fn main() {}
