//! A parse in progress, and a lexer that asks.

use grammar_core::{LexerContext, Loaded};

use crate::support::{all_tables, compile, scaled, tokens};

#[test]
fn asking_does_not_cost_the_depth_of_the_stack() {
    for options in all_tables() {
        let tables = compile(
            "s:: list ';' | '(' list ')' ; list:: 'x' list | 'x'",
            options,
        );
        let [x, semicolon, closer] = tokens(&tables, "x ; )")[..] else {
            unreachable!()
        };
        let mut parsing = tables.parser().unwrap().begin(tables.start());
        for at in 0..scaled(300_000) {
            parsing.push(x, at..at + 1).unwrap();
            assert!(parsing.accepts(semicolon) && !parsing.accepts(closer));
        }
        let error = parsing.push(closer, 7..8).unwrap_err();
        assert_eq!(
            (error.position(), error.span(), error.found()),
            (scaled(300_000), 7..8, Some(closer))
        );
        assert_eq!(parsing.finish().errors()[0].inserted(), [semicolon]);
    }
}

#[test]
fn with_a_lexer_that_asks_one_mistake_gives_one_error() {
    for options in all_tables() {
        let tables = compile(
            r#"s:: (':' type '=' 'n' (">>" 'n')* ';')* ; type:: 't' ('<' type '>')?"#,
            options,
        );
        let errors = |text: &str| {
            let next = |at: &mut usize, parser: &LexerContext<'_, Loaded>| {
                let is_shift = text[*at..].starts_with(">>")
                    && parser.accepts(tables.terminal_for_literal(">>")?);
                let span = *at..*at + 1 + usize::from(is_shift);
                *at = span.end;
                Some((tables.terminal_for_literal(text.get(span.clone())?), span))
            };
            let next = |at: &mut usize, parser: &LexerContext<'_, Loaded>| {
                if *at < text.len() {
                    next(at, parser)
                } else {
                    None
                }
            };
            tables
                .parser()
                .unwrap()
                .parse_with(tables.start(), 0, next)
                .errors()
                .len()
        };
        let valid = ":t<t<t>>=n>>n;:t<t<t>>=n>>n>>n;";
        assert_eq!(errors(valid), 0);
        for at in 0..valid.len() {
            assert_eq!(
                errors(&format!("{}{}", &valid[..at], &valid[at + 1..])),
                1,
                "{at}"
            );
        }
    }
}
