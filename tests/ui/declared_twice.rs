grammar_macro::grammar! {
    mod g {
        terminals { number, name, number }
        sum:: number name
    }
}

fn main() {}
