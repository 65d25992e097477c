grammar_macro::grammar! {
    mod g {
        terminals { number }
    }
}

fn main() {}
