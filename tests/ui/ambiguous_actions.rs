grammar_macro::grammar! {
    #[grammar(generalized)]
    mod lang {
        terminals { #[regex("[0-9]+")] #[value(i64)] n }
        precedence { left '-'; }
        #[value(i64)]
        e:: a@e '-' b@e => { a - b } | a@e '/' b@e => { a / b } | n
    }
}

fn main() {}
