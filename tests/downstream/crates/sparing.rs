//! Reads the productions, and nothing else.

grammar_macro::grammar! {
    mod words { never_printed_rule:: "never printed literal" 'x'? }
}

fn main() {
    let symbols: usize = std::hint::black_box(words::GRAMMAR).productions().map(|production| production.rhs().len()).sum();
    println!("{symbols} symbols in all");
}
