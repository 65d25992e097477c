grammar_macro::grammar! {
    mod g {
        digit::
            | '0'
            | '1'
    }
}

fn main() {}
