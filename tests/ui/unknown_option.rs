grammar_macro::grammar! {
    #[grammar(remove_unit, epsilon = "splitt", allow(unreachible), fast)]
    mod g {
        #[strat]
        s:: 'a'
    }
}

fn main() {}
