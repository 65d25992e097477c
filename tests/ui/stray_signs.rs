grammar_macro::grammar! {
    mod g {
        top:: 'a' @ 'b' | 'c' / 'd' | 'e' # remark | 'f' terminals
    }
}

fn main() {}
