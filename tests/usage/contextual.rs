//! Errors and recovery with `contextual` patterns, and the lexer's long scans.

use grammar_core::{Loaded, Options, Parse, SyntaxError, Tables};

use crate::support::{all_tables, assert_linear, compile};

const NAME: &str = r#"#[regex("[a-z]+")] name"#;

const INTERPOLATION: &str = r##"terminals {
    #[regex(r"\w+")] name,
    #[regex(r#""([^"{\\]|\\.)*""#)] string,
    #[regex(r#""([^"{\\]|\\.)*\{"#)] head,
    #[regex(r#"\}([^"{\\]|\\.)*\{"#, contextual)] middle,
    #[regex(r#"\}([^"{\\]|\\.)*""#, contextual)] tail,
}"##;

fn parse<'a>(tables: &'a Tables<Loaded>, text: &str) -> Parse<'a, Loaded> {
    tables.parser().unwrap().parse_text(tables.start(), text)
}

fn check(tables: &Tables<Loaded>, text: &str) -> Result<(), SyntaxError<Loaded>> {
    tables.parser().unwrap().check_text(tables.start(), text)
}

fn shift_reduce(grammar: &str) -> Tables<Loaded> {
    compile(grammar, Options::new().shift_reduce(true))
}

/// The number of nodes of the rule `name` that recovery has not touched.
fn intact(parse: &Parse<'_, Loaded>, name: &str) -> usize {
    let nodes = parse.tree().bottom_up();
    nodes
        .filter(|node| node.name() == name && !node.has_error())
        .count()
}

#[test]
fn the_first_error_is_the_one_that_check_text_gives() {
    let template = format!(
        r#"terminals {{ {NAME}, #[regex("[^{{]+", contextual)] text }}
           file:: (text | "{{{{" name ('.' name)? "}}}}")*"#
    );
    let strings = format!(
        "{INTERPOLATION} expr:: name | string | head expr ++ middle tail | '{{' expr* '}}'"
    );
    for (grammar, text, span) in [
        (template, "{{ a.. }} hi", 5..6),
        (strings, r#""{{}""#, 4..5),
    ] {
        for options in all_tables() {
            let tables = compile(&grammar, options);
            let parse = parse(&tables, text);
            let first = &parse.errors()[0];
            let checked = check(&tables, text).unwrap_err();
            assert_eq!((first.span(), checked.span()), (span.clone(), span.clone()));
            assert!(first.to_string().starts_with(&checked.to_string()));
            assert!(
                first
                    .found()
                    .is_none_or(|found| !first.expected().contains(found))
            );
        }
    }
}

#[test]
fn bad_text_costs_only_itself() {
    let tables = shift_reduce(r#"terminals { #[regex("[a-z]+", contextual)] w } s:: (w ';')*"#);
    for (text, span) in [("?ab;cd;", 0..1), ("ab;??cd;", 3..5)] {
        let parse = parse(&tables, text);
        let [error] = parse.errors() else {
            panic!("{:?}", parse.errors())
        };
        assert_eq!((error.span(), error.help_span()), (span.clone(), span));
        assert_eq!(parse.tree().root().children().len(), 4);
    }
}

#[test]
fn an_error_inside_an_interpolation_leaves_the_later_strings_alone() {
    let grammar = format!(
        "{INTERPOLATION} file:: stmt* ; stmt:: expr ';' ; \
         expr:: name | string | head expr ++ middle tail"
    );
    let text = format!("\"a {{x?}} b\";\n{}", "\"s\";\n".repeat(1000));
    for options in all_tables() {
        let tables = compile(&grammar, options);
        let parse = parse(&tables, &text);
        assert_eq!((parse.errors().len(), intact(&parse, "stmt")), (1, 1000));
    }
}

#[test]
fn a_token_that_is_made_up_does_not_swallow_the_file() {
    // Inserting `'` would make one token of all that follows, with an end or without one.
    for string in [r#"'\'' text '\''"#, r#"'\'' text"#] {
        let grammar = format!(
            r#"terminals {{ {NAME}, #[regex("[^']+", contextual)] text }}
               file:: stmt* ; stmt:: name '=' (name ';' | {string})"#
        );
        let text = format!("x = ?;\n{}x = ?;", "a = b;\n".repeat(50));
        for options in all_tables() {
            let tables = compile(&grammar, options);
            let parse = parse(&tables, &text);
            assert_eq!((parse.errors().len(), intact(&parse, "stmt")), (2, 50));
        }
    }
}

#[test]
fn trials_of_repairs_do_not_repeat_a_long_scan() {
    let grammar = format!(
        r#"terminals {{
               {NAME},
               #[regex(r"`[^`$]*\$\{{")] head,
               #[regex(r"\}}[^`$]*`", contextual)] tail,
           }}
           file:: stmt* ; stmt:: expr ';' | '{{' stmt* '}}' ; expr:: name | head expr tail"#
    );
    for options in all_tables() {
        let tables = compile(&grammar, options.max_errors(usize::MAX));
        assert_linear(400, |lines| {
            assert_eq!(
                parse(&tables, &"{ a }\n".repeat(lines)).errors().len(),
                lines
            );
        });
        assert_linear(400, |lines| {
            let text = "{ a }\n".repeat(lines);
            let tokens = tables.lexer().unwrap().tokens(&text);
            let parser = tables.parser().unwrap();
            let parse = parser.parse_with(tables.start(), tokens, |tokens, parser| {
                tokens.next_where(|terminal| parser.accepts(terminal))
            });
            assert_eq!(parse.errors().len(), lines);
        });
    }
}

#[test]
fn a_pattern_that_keeps_failing_at_the_end_of_the_text_refuses_nothing() {
    let cases: [(String, &str); 3] = [
        (
            r#"terminals { #[regex("a*b", contextual)] t } s:: (t | 'a')*"#.into(),
            "a",
        ),
        (
            format!(r#"terminals {{ {NAME}, #[regex("<[^>]*>")] tag }} s:: (tag | name | '<')*"#),
            "x < y\n",
        ),
        (
            format!(
                r#"terminals {{ {NAME}, #[regex(r"<[^>]*>|\([^)]*\)|/\*(?s:.*?)\*/")] tag }}
                   s:: (tag | name | '<' | '(' | '/' | '*')*"#
            ),
            "x < (y /* z\n",
        ),
    ];
    for (grammar, piece) in cases {
        let tables = shift_reduce(&grammar);
        assert_linear(5000, |count| {
            assert_eq!(parse(&tables, &piece.repeat(count)).errors(), []);
        });
    }
}

#[test]
fn the_error_for_the_budget_names_the_limit() {
    // The scans from 47 neighbouring places are all in different states.
    for condition in ["", ", contextual"] {
        let tables = shift_reduce(&format!(
            r#"terminals {{ #[regex("(a{{47}})+b"{condition})] t }} s:: (t | 'a')*"#
        ));
        assert_linear(2000, |count| {
            let text = "a".repeat(count);
            let checked = check(&tables, &text).unwrap_err();
            for error in [&checked, &parse(&tables, &text).errors()[0]] {
                assert!(error.to_string().contains("the lexer's limit"), "{error}");
            }
        });
    }
}
