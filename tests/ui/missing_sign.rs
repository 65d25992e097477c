grammar_macro::grammar! {
    mod g {
        sum:: atom '+' atom
        atom 'x' | 'y'
    }
}

fn main() {}
