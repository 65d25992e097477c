grammar_macro::grammar! {
    mod g {
        list:: 'i' list | Eps
    }
}

fn main() {}
