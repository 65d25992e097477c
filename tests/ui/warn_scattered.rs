#![deny(deprecated)]

grammar_macro::grammar! {
    mod g {
        top:: item
        item:: 'i'
        top:: 't'
    }
}

fn main() {}
