grammar_macro::grammar! {
    list:: 'i' list | eps
}

fn main() {}
