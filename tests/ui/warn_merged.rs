#![deny(deprecated)]

grammar_macro::grammar! {
    mod g {
        pad:: u u '!'
        u:: '_' | eps
    }
}

fn main() {}
