grammar_macro::grammar! {
    mod g {
        <sum> ::= <atom> '+' <sum> | <atom>
        <atom> ::= 'x'
    }
}

fn main() {}
