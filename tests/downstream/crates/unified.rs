//! A crate that asks for no feature of the core, and relies on those that the macro turns on.

pub fn is_sentence(text: &str) -> Result<bool, grammar_core::Error> {
    let options = grammar_core::Options::new().predictive(true);
    let tables = text.parse::<grammar_core::Grammar>()?.compile(options)?;
    let terminals = tables.terminal_named("x");
    Ok(tables
        .parser()
        .is_some_and(|parser| parser.check(tables.start(), terminals).is_ok()))
}
