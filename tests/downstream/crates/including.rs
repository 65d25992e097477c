//! Prints a grammar that is in files beside the manifest.

grammar_macro::grammar! {
    mod g {
        include "outer.bnf";
    }
}

fn main() {
    print!("{}", g::GRAMMAR);
}
