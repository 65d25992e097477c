grammar_macro::grammar! {
    mod g {
        s:: 'x'
    }
}

use g::views::*;

fn main() {
    let _ = g::PARSER;
    
}
