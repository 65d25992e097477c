grammar_macro::grammar! {
    mod g {
        list:: 'a' ** | 'b'
    }
}

fn main() {}
