#![deny(deprecated)]

grammar_macro::grammar! {
    #[grammar(generalized)]
    mod forking {
        e:: e '-' e | 'n'
    }
}

grammar_macro::grammar! {
    #[grammar(shift_reduce)]
    mod borrowed {
        precedence { nonassoc "in"; left "id"; }
        s:: "for" name "in" name ')' | "for" e ';'
        e:: name | e "in" name
        name:: "id"
    }
}

grammar_macro::grammar! {
    #[grammar(shift_reduce)]
    mod unsure {
        precedence { left 'a'; }
        s:: t 'a' s | eps
        t:: 'a' s | eps %prec 'a'
    }
}

fn main() {}
