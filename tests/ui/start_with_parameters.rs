grammar_macro::grammar! {
    mod g {
        list<X>:: X+
        top:: list<'a'>
    }
}

fn main() {}
