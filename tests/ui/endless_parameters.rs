grammar_macro::grammar! {
    mod g {
        top:: nest<'a'>
        nest<X>:: X | nest<'(' X ')'>
    }
}

fn main() {}
