grammar_macro::grammar! {
    mod g {
        top:: pair<'a', 'b'> apply<'c'> list<'d'
        pair<X, X>:: X
        apply<F>:: F<'x'>
        list<X>:: X
        list:: 'l'
    }
}

fn main() {}
