grammar_macro::grammar! {
    mod unknown_mode {
        terminals { #[push(strng)] '"' }
        terminals in string { #[pop] '"' }
        s:: '"' '"'
    }
}

grammar_macro::grammar! {
    mod no_newline {
        terminals { #[indent] indent, #[dedent] dedent }
        s:: indent 'x' dedent
    }
}

grammar_macro::grammar! {
    mod odd_brackets {
        terminals { #[newline(brackets('(', ')', '['))] newline }
        s:: '(' ')' '[' newline
    }
}

grammar_macro::grammar! {
    mod unknown_fragment {
        terminals { #[fragment] #[regex("[0-9]")] digit, #[regex("(?&digits)+")] number }
        s:: number
    }
}

grammar_macro::grammar! {
    mod circular_fragment {
        terminals {
            #[fragment] #[regex(r"\((?&list)\)")] item,
            #[fragment] #[regex("(?&item)*")] list,
            #[regex("(?&item)")] nested,
        }
        s:: nested
    }
}

fn main() {}
