grammar_macro::grammar! {
    #[grammar(shift_reduce)]
    mod g {
        precedence { left '+'; right '+'; level negation; }
        e:: e '+' e | '-' e %prec negatoin | 'n'
    }
}

fn main() {}
