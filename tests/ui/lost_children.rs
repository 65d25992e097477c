grammar_macro::grammar! {
    #[grammar(shift_reduce)]
    mod lang {
        terminals { #[regex("[0-9]+")] #[value(i64)] n, #[regex("[a-z]+")] name }
        #[start] #[value(i64)] e:: '-' e | n name?
        #[start] #[value(i64)] signed:: '-'? n
        #[start] #[value(Vec<i64>)] args:: (n | name) ++ ','
        #[start] #[value(i64)] Sum:: Sum '+' n | n
        #[start] #[value(i64)] negated:: "not" '(' negated ')' | n
    }
}

fn main() {}
