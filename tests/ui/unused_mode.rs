grammar_macro::grammar! {
    mod g {
        terminals in string { #[regex("[a-z]+")] text }
        s:: '"' text '"'
    }
}

fn main() {}
