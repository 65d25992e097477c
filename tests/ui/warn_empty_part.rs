#![deny(deprecated)]

grammar_macro::grammar! {
    mod g {
        call:: 'f' ('a'? | 'b'?)
    }
}

fn main() {}
