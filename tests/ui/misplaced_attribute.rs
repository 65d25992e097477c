grammar_macro::grammar! {
    mod g {
        terminals { #[start] a }
        s:: a
            #[allow(cycles)]
            | 'b'
    }
}

fn main() {}
