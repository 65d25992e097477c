grammar_macro::grammar! {
    #[grammar(shift_reduce)]
    mod wrong_type {
        terminals { #[regex("[a-z]+")] name }
        #[value(i64)] e:: name => { name } | '-' e => { -e }
    }
}

grammar_macro::grammar! {
    #[grammar(shift_reduce)]
    mod unit_rule {
        terminals { #[regex("[a-z]+")] name }
        e:: name => { name.len() }
    }
}

grammar_macro::grammar! {
    #[grammar(shift_reduce, lexer)]
    mod unknown_variable {
        #[value(i64)] e:: '1' => { 1 } | '-' operand@e => { -operant }
    }
}

grammar_macro::grammar! {
    #[grammar(shift_reduce, lexer)]
    mod unknown_type {
        #[value(Exp)] e:: '1' => { todo!() } | '-' e => { e } | '(' e ')'
    }
}

grammar_macro::grammar! {
    #[grammar(shift_reduce)]
    mod different_types {
        terminals { #[regex("[a-z]+")] name, #[regex("[0-9]+")] #[value(u8)] number }
        #[value(usize)] e:: items@(number | name)* => { items.len() }
    }
}

grammar_macro::grammar! {
    #[grammar(shift_reduce)]
    mod passes_another_type {
        terminals { #[regex("[0-9]+")] #[value(u8)] number }
        #[value(String)] e:: '(' number ')'
    }
}

struct Point;

grammar_macro::grammar! {
    #[grammar(shift_reduce)]
    mod without_from_str {
        terminals { #[regex("[0-9]+,[0-9]+")] #[value(Point)] point }
        #[value(Point)] e:: point
    }
}

fn main() {}
