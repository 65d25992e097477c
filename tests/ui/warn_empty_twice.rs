#![deny(deprecated)]

grammar_macro::grammar! {
    mod g {
        call:: 'f' tail '!' note?
        tail:: args | note
        args:: 'a' | eps
        note:: 'n' | eps
    }
}

fn main() {}
