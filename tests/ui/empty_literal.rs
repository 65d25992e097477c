grammar_macro::grammar! {
    mod g {
        sign:: '-' | ""
    }
}

fn main() {}
