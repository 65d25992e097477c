grammar_macro::grammar! {
    mod g {
        terminals { ID }
        call : ID '(' arg=ID ')' ;
    }
}

fn main() {}
