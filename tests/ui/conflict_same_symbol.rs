grammar_macro::grammar! {
    #[grammar(predictive)]
    mod g {
        row:: sign 'a'* '!' | 'a' '?' | sign '-'
        sign:: '+' | eps
    }
}

fn main() {}
