grammar_macro::grammar! {
    #[grammar(shift_reduce)]
    mod g {
        item:: call | cast
        call:: 'n' '(' 'n' ')'
        cast:: 'n' '(' 'n' ')'
    }
}

fn main() {}
