grammar_macro::grammar! {
    #[grammar(epsilon = "expand")]
    mod g {
        flags:: 'a'? 'b'? 'c'? 'd'? 'e'? 'f'? 'g'? 'h'? 'i'? 'j'? 'k'?
            'l'? 'm'? 'n'? 'o'? 'p'? 'q'? 'r'? 's'? 't'? 'u'? 'v'?
    }
}

fn main() {}
