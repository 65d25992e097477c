//! Feeds patterns to the lexer's builder, and text to the lexer. The lines of an input are
//! patterns, up to a blank line. The rest is the text.

#![no_main]

use grammar_core::{Grammar, Options};

libfuzzer_sys::fuzz_target!(|data: &str| {
    let (patterns, text) = data.split_once("\n\n").unwrap_or((data, data));
    let conditions = ["", "", ", after(t0)", ", contextual"].into_iter().cycle();
    let mut terminals = String::new();
    let mut rule = String::from("'x'");
    for (index, (pattern, condition)) in patterns.lines().zip(conditions).enumerate() {
        terminals += &format!("#[regex({pattern:?}{condition})] t{index}, ");
        rule += &format!(" | t{index}");
    }
    let grammar = format!("terminals {{ {terminals} }} s:: ({rule})*").parse::<Grammar>();
    let options = Options::new().shift_reduce(true).lexer(true);
    let Ok(tables) = grammar.and_then(|grammar| grammar.compile(options)) else {
        return;
    };
    let mut end = 0;
    for (_, span) in tables.lexer().unwrap().tokens(text) {
        assert!(end <= span.start && text.get(span.clone()).is_some());
        end = span.end;
    }
    let parser = tables.parser().unwrap();
    let parse = parser.parse_text(tables.start(), text);
    assert_eq!(
        parse.errors().is_empty(),
        parser.check_text(tables.start(), text).is_ok()
    );
    for error in parse.errors() {
        assert!(error.display(text).to_string().contains('^'));
    }
});
