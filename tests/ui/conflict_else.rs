grammar_macro::grammar! {
    #[grammar(predictive)]
    mod g {
        stmt:: "if" 'c' stmt ("else" stmt)? | 'x'
    }
}

fn main() {}
