grammar_macro::grammar! {
    #[grammar(shift_reduce)]
    mod g {
        e:: e '-' e | e '*' e | 'n'
    }
}

fn main() {}
