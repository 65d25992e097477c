grammar_macro::grammar! {
    mod g {
        pair:: 'a'
            /// The second half.
            'b'
    }
}

fn main() {}
