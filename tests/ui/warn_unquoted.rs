#![deny(deprecated)]

grammar_macro::grammar! {
    mod g {
        E -> E + T | T
        T -> id ( E )
    }
}

fn main() {}
