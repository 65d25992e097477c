grammar_macro::grammar! {
    #[grammar(predictive, cnf, remove_units, lists = "left")]
    mod g {
        s:: 'a'
    }
}

fn main() {}
