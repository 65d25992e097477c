#![deny(deprecated)]

grammar_macro::grammar! {
    mod g {
        doc:: blank* 'e'
        blank:: 's'*
    }
}

fn main() {}
