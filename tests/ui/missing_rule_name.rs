grammar_macro::grammar! {
    mod g {
        pair:: 'a' 'b';
        'c' 'd'
    }
}

fn main() {}
