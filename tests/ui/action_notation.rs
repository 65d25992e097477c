grammar_macro::grammar! {
    #[grammar(shift_reduce, lexer)]
    mod missing_action {
        #[value(i64)] e:: '1' | '(' left@e '+' right@e ')' | '-' e => { -e }
    }
}

grammar_macro::grammar! {
    #[grammar(shift_reduce, lexer)]
    mod without_braces {
        #[value(i64)]
        e:: '(' a@e '+' b@e ')' => a + b
          | '0' => 0
          | '-' e => i64::wrapping_neg(e)
          | '+' e => Plus(e)
        #[value(i64)]
        f:: e
    }
}

grammar_macro::grammar! {
    #[grammar(shift_reduce, lexer)]
    mod in_a_group {
        #[value(i64)] e:: ('1' => { 1 } | '2' => { 2 })
    }
}

grammar_macro::grammar! {
    #[grammar(shift_reduce, lexer)]
    mod compound_argument {
        e:: list<('a' | 'b')> => {}
        #[value(Vec<X>)] list<X>:: items@X* => { items }
    }
}

grammar_macro::grammar! {
    mod malformed_values {
        #[value] a:: b
        #[value(1 + 2)] b:: c
        #[value(u8)] c:: '1' => { 1 }
        #[value(u16)] c:: '2' => { 2 }
    }
}

grammar_macro::grammar! {
    #[grammar(state, max_depth = "deep")]
    mod malformed_options {
        a:: 'a' => {}
    }
}

grammar_macro::grammar! {
    #[grammar(max_depth = 100)]
    mod without_actions {
        a:: 'a'
    }
}

// The functions are there after a mistake, so their callers get no errors of their own.
fn main() {
    let _: i64 = missing_action::Values::parse_e("").unwrap();
    let _: i64 = without_braces::Values::parse_e("").unwrap();
}
