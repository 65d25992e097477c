//! Recovery with `contextual` patterns, modes or lines keeps the promises that it keeps for a list
//! of tokens.

use grammar_core::{Event, Grammar, Loaded, Options, Parse, SyntaxError, Tables, TerminalId};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

use crate::earley;
use crate::generate::run;

/// Each grammar, with the pieces that its texts are made of.
const CASES: [(&str, &[&str]); 6] = [
    (
        r##"terminals {
               #[regex("[a-z]+")] name, #[trivia] #[regex("~[a-z]*")] comment,
               #[newline(brackets('(', ')', '{', '}'))] newline, #[indent] indent, #[dedent] dedent,
               #[push(string)] '"', #[pop] '}',
           }
           terminals in string { #[regex(r#"[^"{]+"#)] text, #[push(default)] '{', #[pop] '"' }
           file:: line* ; line:: e (newline | ':' newline indent line+ dedent)
           e:: name | '(' e* ')' | '"' (text | '{' e '}')* '"'"##,
        &[
            "a", "a:\n ", ":", "\n", "\n ", "\n  ", "\n\t", "(", ")", "\"", "{", "}", "~", "?",
        ],
    ),
    (
        r#"terminals { #[regex("[a-z]+")] name, #[regex("[^{]+", contextual)] text }
           file:: (text | "{{" name ('.' name)? "}}")*"#,
        &[
            "{{",
            "}}",
            "a",
            ".",
            " ",
            "?",
            "{",
            "some longer stretch of text",
        ],
    ),
    (
        r##"terminals {
               #[regex(r"\w+")] name,
               #[regex(r#""[^"{]*""#)] string,
               #[regex(r#""[^"{]*\{"#)] head,
               #[regex(r#"\}[^"{]*\{"#, contextual)] middle,
               #[regex(r#"\}[^"{]*""#, contextual)] tail,
           }
           file:: (expr ';')*
           expr:: name | string | head expr ++ middle tail | '{' expr* '}'"##,
        &["\"", "{", "}", "a", ";", " ", "?"],
    ),
    (
        r#"terminals { #[regex("[a-z]+", contextual)] word } s:: (word ';')*"#,
        &["ab", ";", "?", " "],
    ),
    (
        r#"terminals {
               #[trivia] #[regex("~[a-z]*")] comment,
               #[regex("[a-z]+")] name,
               #[regex("/[^/]+/", contextual)] path,
               #[regex(r"\n|\z", contextual)] ';',
           }
           s:: (e ';')* ; e:: atom ++ '/' ; atom:: name | path | '(' e ')'"#,
        &["/", "a", "(", ")", ";", "\n", "~", "?"],
    ),
    (
        r#"terminals { #[regex("[a-z]+")] name, #[regex("[^']+", contextual)] text }
           s:: (name '=' (name | '\'' text? '\'') ';')*"#,
        &["a", "=", "'", ";", " ", "?", "b = c; d = e; f = g;"],
    ),
];

fn check_promises(tables: &Tables<Loaded>, text: &str, parse: &Parse<'_, Loaded>) {
    let summary = |error: &SyntaxError<Loaded>| {
        let expected = error.expected().clone();
        (error.position(), error.span(), error.found(), expected)
    };
    let checked = tables.parser().unwrap().check_text(tables.start(), text);
    assert_eq!(
        parse.errors().first().map(summary),
        checked.err().as_ref().map(summary),
        "{text:?}"
    );
    assert!(parse.errors().is_sorted_by_key(SyntaxError::position));
    for error in parse.errors() {
        let is_expected = |found: TerminalId| error.expected().contains(found);
        assert!(!error.found().is_some_and(is_expected), "{text:?}");
        assert!(text.get(error.span()).is_some(), "{text:?}");
        assert!(text.get(error.help_span()).is_some(), "{text:?}");
    }

    let leaves = parse.tree().bottom_up().filter_map(|node| node.terminal());
    let sentence: Vec<TerminalId> = leaves.collect();
    assert!(
        earley::parse(tables, tables.start(), &sentence).is_ok(),
        "{text:?}"
    );

    // Every character but whitespace is in one token, and the tokens are in order.
    let mut end = 0;
    for event in parse.tree().root().events() {
        let span = match event {
            Event::Token(node) if !node.is_missing() => node.span(),
            Event::Skipped(_, span) | Event::Trivia(_, span) => span,
            _ => continue,
        };
        assert_eq!(text[end..span.start].trim(), "", "{text:?}");
        end = span.end;
    }
    assert_eq!(text[end..].trim(), "", "{text:?}");
}

#[test]
fn parse_text_and_parse_with_agree_with_check_text_and_lose_no_text() {
    let options = [
        Options::new().predictive(true),
        Options::new().shift_reduce(true),
        Options::new().generalized(true),
    ];
    for (grammar, pieces) in CASES {
        for options in options.clone() {
            let tables = grammar
                .parse::<Grammar>()
                .unwrap()
                .compile(options)
                .unwrap();
            let parser = tables.parser().unwrap();
            let texts = vec(select(pieces), 0..12).prop_map(|pieces| pieces.concat());
            run(300, 100, texts, |text| {
                let parse = parser.parse_text(tables.start(), &text);
                check_promises(&tables, &text, &parse);
                let tokens = tables.lexer().unwrap().tokens(&text);
                let asking = parser.parse_with(tables.start(), tokens, |tokens, parser| {
                    tokens.next_where(|terminal| parser.accepts(terminal))
                });
                check_promises(&tables, &text, &asking);
                !parse.errors().is_empty()
            });
        }
    }
}
