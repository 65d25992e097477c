grammar_macro::grammar! {
    mod g {
        top:: "ok" | user
        user:: spin '!'
        spin:: spin 'x'
    }
}

fn main() {}
