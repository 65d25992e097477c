grammar_macro::grammar! {
    #[grammar(predictive)]
    mod g {
        call:: 'f' tail
        tail:: args | note
        args:: 'a' | eps
        note:: 'n' | eps
    }
}

fn main() {}
