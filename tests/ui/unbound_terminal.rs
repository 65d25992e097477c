grammar_macro::grammar! {
    mod g {
        terminals for char { digit => '0'..='9', space }
        sum:: digit space '+' digit
    }
}

fn main() {}
