grammar_macro::grammar! {
    #[grammar(shift_reduce, lexer, views)]
    pub mod gen {
        #[value(u8)] s:: 'x' => { 1 }
    }
}
