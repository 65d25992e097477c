grammar_macro::grammar! {
    mod g {
        sum:: 'a' '+' 'a' => Add
            | 'a' '-' 'a' => Add
    }
}

fn main() {}
