grammar_macro::grammar! {
    mod g {
        terminals for char { "while" => 'w' }
        top:: "while" | while digit
    }
}

fn main() {}
