grammar_macro::grammar! {
    mod wrong_type {
        #[value(i64)] #[recover("zero")]
        s:: 'x' => { 1 } | 'y' => { 2 }
    }
}

grammar_macro::grammar! {
    mod without_value {
        #[recover(0)]
        s:: 'x' => { println!() }
    }
}

grammar_macro::grammar! {
    mod malformed_names {
        #[value(usize)]
        s:: (name, at, more)@'x' => { name.len() + at.start }
    }
}

grammar_macro::grammar! {
    #[grammar(shift_reduce, lexer, max_errors = 1)]
    mod without_recovery {
        #[value(i64)] #[recover(0)]
        s:: 'x' => { 1 }
    }
}

fn main() {}
