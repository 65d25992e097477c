grammar_macro::grammar! {
    mod g {
        list:: 'i' list eps
    }
}

fn main() {}
