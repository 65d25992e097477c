grammar_macro::grammar! {
    mod g {
        sum:: number '+' number
    }
}

fn main() {}
