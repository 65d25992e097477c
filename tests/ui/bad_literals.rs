grammar_macro::grammar! {
    mod g {
        digit:: 0 | b"1" | "2"three
    }
}

fn main() {}
