grammar_macro::grammar! {
    mod g {
        sum:: list<'x'>
    }
}

fn main() {}
