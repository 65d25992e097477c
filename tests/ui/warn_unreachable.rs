#![deny(deprecated)]

grammar_macro::grammar! {
    mod g {
        top:: 'a'
        old:: older 'z'
        older:: 'y'
    }
}

fn main() {}
