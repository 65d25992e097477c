#![deny(deprecated)]

grammar_macro::grammar! {
    mod g {
        terminals { used, spare }
        top:: used
    }
}

fn main() {}
