grammar_macro::grammar! {
    mod g {
        terminals { atom }
        sum:: atom '+' atom
        atom:: 'x'
    }
}

fn main() {}
