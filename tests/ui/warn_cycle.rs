#![deny(deprecated)]

grammar_macro::grammar! {
    mod g {
        seq:: group mark | 'w'
        group:: seq
        mark:: 'm' | eps
    }
}

fn main() {}
