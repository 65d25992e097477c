grammar_macro::grammar! {
    mod g {
        sum:: 'a' => Add 'b' | 'c' =>
    }
}

fn main() {}
