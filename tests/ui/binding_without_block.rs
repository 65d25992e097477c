grammar_macro::grammar! {
    mod g {
        s:: 'a'
        terminals for char
    }
}

fn main() {}
