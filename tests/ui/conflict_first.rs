grammar_macro::grammar! {
    #[grammar(predictive)]
    mod g {
        block:: '{' stmt '}'
        stmt:: call | 'n' '=' 'n' | place '!'
        call:: 'n' '(' ')' | 'f'
        place:: 'f' '.'
    }
}

fn main() {}
