grammar_macro::grammar! {
    mod g {
        terminals { #[trivia] comment }
        s:: 'a' comment
    }
}

fn main() {}
