grammar_macro::grammar! {
    mod g {
        top:: list list<'a', 'b'> word<'c'>
        list<X>:: X+
        word:: 'w'
    }
}

fn main() {}
