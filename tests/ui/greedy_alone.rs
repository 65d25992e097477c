grammar_macro::grammar! {
    #[grammar(greedy)]
    mod g {
        s:: 'a'
    }
}

fn main() {}
