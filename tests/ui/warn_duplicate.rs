#![deny(deprecated)]

grammar_macro::grammar! {
    mod g {
        top:: 'a' 'b'
            | 'c' ('d' | 'd')
            | 'a' 'b'
    }
}

fn main() {}
