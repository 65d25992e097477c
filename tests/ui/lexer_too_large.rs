grammar_macro::grammar! {
    mod g {
        terminals { #[regex(r"[ab]*a[ab]{30}")] word }
        s:: word
    }
}

fn main() {}
