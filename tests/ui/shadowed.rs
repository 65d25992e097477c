grammar_macro::grammar! {
    mod g {
        terminals {
            #[regex(r"[a-z]+")] name,
            #[regex(r"if|in")] keyword,
        }
        s:: keyword name
    }
}

fn main() {}
