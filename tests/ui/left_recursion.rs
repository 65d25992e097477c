grammar_macro::grammar! {
    #[grammar(predictive)]
    mod g {
        path:: step '/' | 'r'
        step:: sign path 's' | 't'
        sign:: '-' | eps
    }
}

fn main() {}
