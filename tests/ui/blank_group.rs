grammar_macro::grammar! {
    mod g {
        call:: 'f' ()
    }
}

fn main() {}
