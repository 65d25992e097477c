grammar_macro::grammar! {
    #[grammar(shift_reduce)]
    mod g {
        s:: x 'c' 'd' | y 'c' 'e'
        x:: 'a'
        y:: 'a'
    }
}

fn main() {}
