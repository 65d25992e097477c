grammar_macro::grammar! {
    mod g {
        terminals { a b, c = d, e => E }
        s:: a b c e
    }
}

fn main() {}
