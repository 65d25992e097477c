//! Asks a view for a child that its rule does not have.

grammar_macro::grammar! {
    #[grammar(views)]
    pub mod g {
        call:: callee@'f' '(' ')'
    }
}

pub fn callee(call: g::views::Call<'_>) {
    call.calee();
}
