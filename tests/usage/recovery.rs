//! The slips that people make, and the words for what was expected.

use grammar_core::{Loaded, Options, Tables};

use crate::support::{all_tables, compile, numbered, parse, scaled};

fn helps(tables: &Tables<Loaded>, text: &str) -> Vec<String> {
    parse(tables, text)
        .errors()
        .iter()
        .map(|error| error.help().unwrap().to_owned())
        .collect()
}

#[test]
fn each_forgotten_separator_is_inserted() {
    for options in all_tables() {
        let tables = compile(
            r#"file:: ("use" id ';')*"#,
            options.clone().max_errors(1000),
        );
        assert_eq!(helps(&tables, "use id use id use id ;"), ["insert `;`"; 2]);
        assert_eq!(helps(&tables, &"use id ".repeat(500)), ["insert `;`"; 500]);
        let tables = compile(
            "value:: '[' value ** ',' ']' | '{' (string ':' value) ** ',' '}' | string | n",
            options,
        );
        assert_eq!(helps(&tables, "[ n n n n ]"), ["insert `,`"; 3]);
        assert_eq!(helps(&tables, "[ n n n ]"), ["insert `,`"; 2]);
    }
}

/// A little of Go.
const BLOCKS: &str = r#"
    file::      (functions@function ';')*
    function::  "func" id '(' ')' block
    block::     '{' (statement ';')* '}'
    statement:: expr ('=' expr)? | "if" expr block | "switch" '{' ("case" expr ':')* '}'
    #[describe("an expression")]
    expr::      (id | n | '(' expr ')' | "func" '(' ')' block) ('.' id | '(' expr ** ',' ')' | '[' expr ']' | '+' n | '-' n | '*' n | '/' n)*
"#;

#[test]
fn a_forgotten_brace_loses_no_function() {
    for options in all_tables() {
        let tables = compile(BLOCKS, options);
        let function = format!("func id ( ) {{ {} }} ; ", "id = id ( n ) ; ".repeat(24));
        let parse = parse(
            &tables,
            &format!("func id ( ) {{ id ; ; {}", function.repeat(3)),
        );
        assert_eq!(
            (
                parse.errors().len(),
                parse.tree().root().fields("functions").count()
            ),
            (1, 4)
        );
    }
}

#[test]
fn a_separator_beats_an_operator_and_a_doubled_token_goes() {
    for options in all_tables() {
        let tables = compile(BLOCKS, options);
        assert_eq!(
            helps(&tables, "func id ( ) { id ( id id ) ; } ;"),
            ["insert `,`"]
        );
        assert_eq!(
            helps(&tables, "func id ( ) { id ( id ) ) ; } ;"),
            ["remove `)`"]
        );
    }
}

#[test]
fn a_message_is_short_and_begins_with_the_repair() {
    for options in all_tables() {
        let tables = compile(BLOCKS, options.clone());
        let message = |text: &str| {
            parse(&tables, &format!("func id ( ) {{ {text} ; }} ;")).errors()[0].to_string()
        };
        assert!(
            message("switch { case n }").starts_with("expected `:`, "),
            "{}",
            message("switch { case n }")
        );
        assert_eq!(message("id = ( )"), "expected an expression, but found `)`");
        assert_eq!(
            parse(&tables, "func id ( ) { id = ; } ;").errors()[0]
                .expected()
                .len(),
            4
        );

        let tables = compile(
            &format!("s:: '(' ('k0'{})", numbered(30, |n| format!(" | 'k{n}'"))),
            options,
        );
        assert_eq!(
            parse(&tables, "(").errors()[0].expected().to_string(),
            "`k0`, `k1`, `k2`, `k3`, `k4` or one of 26 more"
        );
    }
}

#[test]
fn a_run_of_text_that_is_no_token_is_named_once() {
    let tables = compile("s:: 'a' 'b'", Options::new().shift_reduce(true));
    assert_eq!(helps(&tables, "a ? ? ? b"), ["remove unknown text"]);
}

#[test]
fn a_dead_end_of_the_levels_has_words_that_make_sense() {
    let tables = compile(
        "precedence { nonassoc '<'; } s:: '(' e '<' 'x' ')' | 'y' ; e:: e '<' e | 'n'",
        Options::new()
            .shift_reduce(true)
            .allow(grammar_core::DiagnosticKind::UnusedAlternative),
    );
    let parse = parse(&tables, "( n < n < x )");
    assert_eq!(parse.errors()[0].to_string(), "`<` cannot come here");
    assert!(
        !parse.errors()[0]
            .help()
            .unwrap()
            .contains("with `<` `x` `)`"),
        "{:?}",
        parse.errors()[0].help()
    );
}

#[test]
fn a_separator_is_inserted_rather_than_an_operator() {
    let operators = [
        "e:: p | e '&' p",
        "e:: p ('&' p)*",
        "e:: p '&' e | p",
        "e:: p ++ '&'",
        "e:: p | p '&' p",
        "e:: t ++ '|' ; t:: p ++ '&'",
    ];
    let lists = [
        "e {',' e}",
        "e ++ ','",
        "e | args ',' e",
        "e | e ',' args",
        "e (',' args)?",
        "(e ',')* e",
    ];
    for options in all_tables() {
        let mut count = 0;
        for (operator, list) in operators
            .iter()
            .flat_map(|operator| lists.map(|list| (operator, list)))
        {
            let text =
                format!("call:: 'f' '(' args ')' ; {operator} ; p:: n | call ; args:: {list}");
            let Ok(tables) = text
                .parse::<grammar_core::Grammar>()
                .unwrap()
                .compile(options.clone())
            else {
                continue;
            };
            count += 1;
            for input in ["f ( n f ( n ) )", "f ( n , n n )", "f ( n & n n )"] {
                assert_eq!(
                    helps(&tables, input),
                    ["insert `,`"],
                    "{text} on {input}, {options:?}"
                );
            }
        }
        assert!(count >= 12);
    }
}

#[test]
fn good_tokens_between_close_errors_are_kept() {
    for options in all_tables() {
        let repairs = |text: &str, input: &str| helps(&compile(text, options.clone()), input);
        let pairs = "s:: '{' pairs '}' ; pairs:: pair (',' pair)* ; pair:: 'k' ':' 'v' | 'w'";
        assert_eq!(repairs(pairs, "{ w w w }"), ["insert `,`"; 2]);
        let list = "list:: '[' 'n' ** ',' ']' ';'";
        assert_eq!(
            repairs(list, "[ n ; n ; n ] ;"),
            ["replace `;` with `,`"; 2]
        );
        assert_eq!(
            repairs(list, &format!("[ {}n ] ;", "n ; ".repeat(100))).len(),
            100
        );
        assert_eq!(repairs(list, "[ n ; n ? n ] ;").len(), 2);
        assert_eq!(repairs("s:: 'n'*", "n ? n ? n"), ["remove unknown text"; 2]);
    }
}

#[test]
fn an_error_is_never_at_a_token_that_the_lexer_made_up_for_the_parser() {
    let tables = compile(
        "f:: (s ';')* ; s:: 'x' ('=' e)? | '{' f '}' ; e:: 'x' | '(' e ')'",
        Options::new().shift_reduce(true),
    );
    let semicolon = tables.terminal_for_literal(";").unwrap();
    let letters = ['x', '=', '(', ')', '}', '{', '\n'];
    for number in 0..scaled(4000) {
        let text: String = (0..6)
            .map(|place| letters[number * 2411 / 7usize.pow(place) % 7])
            .collect();
        // The lexer makes up a `;` before a line break or a `}`, where the parser accepts one.
        let parse =
            tables
                .parser()
                .unwrap()
                .parse_with(tables.start(), 0, |at: &mut usize, context| {
                    loop {
                        let letter = text.get(*at..=*at)?;
                        if matches!(letter, "\n" | "}") && context.accepts(semicolon) {
                            return Some((Some(semicolon), *at..*at));
                        }
                        *at += 1;
                        if letter != "\n" {
                            return Some((tables.terminal_for_literal(letter), *at - 1..*at));
                        }
                    }
                });
        for error in parse.errors() {
            let found = tables.terminal_for_literal(&text[error.span()]);
            assert_eq!(
                error.found(),
                found.or(Some(tables.end_of_input())),
                "{text:?}"
            );
            assert!(
                !error.expected().contains(error.found().unwrap()),
                "{text:?}"
            );
            let help = error.help().unwrap_or_default();
            let removed = help.split(" with ").next().unwrap();
            assert!(
                help.starts_with("insert") || !removed.contains(';'),
                "{text:?}: {help}"
            );
        }
    }
}
