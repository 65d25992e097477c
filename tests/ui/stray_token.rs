grammar_macro::grammar! {
    mod g {
        pair:: 'a', 'b' | 'a' - 'b' | 'c
    }
}

fn main() {}
