#![deny(deprecated)]

grammar_macro::grammar! {
    #[grammar(generalized)]
    mod forking {
        e:: e '-' e | 'n'
    }
}


fn main() {}
