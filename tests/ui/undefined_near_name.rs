grammar_macro::grammar! {
    mod g {
        terminals { number }
        expr:: number | '(' exrp ')' | exrp '+' exrp
    }
}

fn main() {}
