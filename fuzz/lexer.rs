//! Feeds patterns to the lexer's builder, and text to the lexer. The lines of an input are
//! patterns, up to a blank line. The rest is the text. The line of a pattern decides its condition,
//! its mode and its attribute.

#![no_main]

use grammar_core::{Grammar, Options};

const ATTRIBUTES: [&str; 9] = [
    "",
    "#[push(inner)]",
    "#[pop]",
    "#[fragment]",
    "#[skip] #[push(inner)]",
    "#[switch(default)]",
    "#[trivia]",
    "#[error(\"bad\")]",
    "#[push(default)]",
];
const MODES: [&str; 5] = ["default", "default", "inner", "default, inner", "inner"];
const LINES: &str = "terminals { #[newline(brackets('(', ')'))] newline, #[indent] indent, \
                     #[dedent] dedent } s:: '(' s ')' s | newline (indent s dedent)? s ;";

libfuzzer_sys::fuzz_target!(|data: &str| {
    let (patterns, text) = data.split_once("\n\n").unwrap_or((data, data));
    let conditions = ["", "", ", after(t0)", ", contextual"].into_iter().cycle();
    // Half of the inputs get a lexer with neither modes nor lines.
    let is_plain = patterns.len() % 2 == 0;
    let mut blocks = String::from(if is_plain { "" } else { LINES });
    let mut rule = String::from("'x'");
    for (index, (pattern, condition)) in patterns.lines().zip(conditions).enumerate() {
        let (modes, attribute) = match is_plain {
            true => ("default", ""),
            false => (
                MODES[index % MODES.len()],
                ATTRIBUTES[index % ATTRIBUTES.len()],
            ),
        };
        let condition = if attribute == "#[fragment]" {
            ""
        } else {
            condition
        };
        blocks += &format!(
            "terminals in {modes} {{ {attribute} #[regex({pattern:?}{condition})] t{index} }}"
        );
        if !["fragment", "skip", "trivia", "error"]
            .iter()
            .any(|word| attribute.contains(word))
        {
            rule += &format!(" | t{index}");
        }
    }
    let grammar = format!("{blocks} s:: ({rule}) s | eps").parse::<Grammar>();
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
