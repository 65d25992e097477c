grammar_macro::grammar! {
    #[grammar(lists = left, cnf = true, crate = "core", predictive, predictive)]
    mod g {
        s:: 'a'
    }
}

fn main() {}
