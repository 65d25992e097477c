grammar_macro::grammar! {
    #[grammar("cnf", remove_units cnf)]
    mod g {
        #["start"]
        #[allow]
        #[allow("cycles")]
        top:: 'a'
    }
}

fn main() {}
