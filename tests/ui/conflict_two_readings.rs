grammar_macro::grammar! {
    #[grammar(predictive)]
    mod g {
        row:: '[' ('a' | 'a' 'b') 'b'* ']'
    }
}

fn main() {}
