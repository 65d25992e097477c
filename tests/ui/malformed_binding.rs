grammar_macro::grammar! {
    mod g {
        terminals for char { a => 'a' b => 'b', c => }
        terminals for u8 {}
        s:: a c
    }
}

fn main() {}
