grammar_macro::grammar! {
    #[grammar(predictive)]
    mod g {
        arr::   '[' items ','? ']'
        items:: 'v' (',' 'v')*
    }
}

fn main() {}
