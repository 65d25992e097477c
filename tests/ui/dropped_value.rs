grammar_macro::grammar! {
    mod g {
        #[value(usize)] call:: 'f' '(' args ')' raw => { args.len() + raw.len() }
        args:: expr ** ','
        #[allow(dropped_values)] raw:: expr
        #[value(u8)] expr:: '1' => { 1 }
    }
}

fn main() {}
