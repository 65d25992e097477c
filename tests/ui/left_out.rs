grammar_macro::grammar! {
    #[grammar(state = impl Clone)]
    mod with_impl {
        #[value(u8)] s:: 'x' => { 1 }
    }
}

grammar_macro::grammar! {
    mod with_parameter<B> {
        s:: 'x'
    }
}

grammar_macro::grammar! {
    mod with_bytes {
        s:: b"x"
    }
}

grammar_macro::grammar! {
    mod with_characters {
        digit:: '0'..'9'
    }
}

grammar_macro::grammar! {
    mod with_a_namespace {
        include "../../../../docs/sum.y" as base;
    }
}

grammar_macro::grammar! {
    mod with_inheritance {
        terminals in inner: default { 'x' }
        s:: 'x'
    }
}

grammar_macro::grammar! {
    mod with_a_tuple {
        #[value(usize)] s:: pairs@('x' 'y')* => { pairs.len() }
    }
}

grammar_macro::grammar! {
    mod with_antlr {
        grammar Sums;
        sum: sum '+' INT # Add;
        INT: [0-9]+ -> skip;
    }
}

fn main() {}
