grammar_macro::grammar! {
    mod g {
        terminals {
            #[regex(r"[0-9")] number,
            #[regex(r"[a-z]*")] name,
            #[regex(r"\bif")] keyword,
            string,
        }
        s:: number name keyword string
    }
}

fn main() {
    let _ = g::LEXER.tokens("");
}
