grammar_macro::grammar! {
    #[grammar]
    mod g { a:: 'a' }
    b:: 'b'
}

fn main() {}
