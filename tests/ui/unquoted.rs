grammar_macro::grammar! {
    mod g {
        terminals { id }
        E -> E + T | T
        T -> id | id ( E )
    }
}

fn main() {}
