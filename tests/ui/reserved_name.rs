grammar_macro::grammar! {
    mod g {
        list:: 'i' list | eps
        eps:: 'e'
    }
}

fn main() {}
