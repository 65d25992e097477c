//! The built-in lexer: what it makes of a text.

use grammar_core::{Grammar, Loaded, Options, Tables, Vocabulary};
use grammar_macro::grammar;

use crate::support::{all_tables, compile, read, scaled};

/// Tables for these entries of `terminals`, with one rule that uses none of them.
fn lexer(terminals: &str) -> Tables<Loaded> {
    compile(
        &format!("terminals {{ {terminals} }} s:: '§'"),
        Options::new().lexer(true),
    )
}

/// Each token as its terminal and its text.
fn shown<V: Vocabulary>(tables: &Tables<V>, text: &str) -> String {
    let tokens = tables.lexer().unwrap().tokens(text);
    let words: Vec<String> = tokens
        .map(|(terminal, span)| {
            format!(
                "{}:{}",
                terminal.map_or("None", |terminal| tables.spelling(terminal)),
                &text[span]
            )
        })
        .collect();
    words.join(" ")
}

const NAME: &str = r#"#[regex("[a-zA-Z]+")] name"#;
const COMMENT: &str = r#"#[regex(r"/\*(?s:.*?)\*/")] comment"#;

#[test]
fn the_longest_match_wins_and_then_a_literal() {
    let tables = lexer(&format!(r#"{NAME}, "conflict", '+', '=', "+=""#));
    assert_eq!(
        shown(&tables, "conflicting conflict +="),
        r#"name:conflicting "conflict":conflict "+=":+="#
    );
    assert_eq!(
        shown(
            &lexer(r#"#[regex("a(a*a)?")] a, #[regex("=|==")] b"#),
            "aa=="
        ),
        "a:aa b:=="
    );

    let tables = compile(
        &format!(r#"terminals {{ {NAME} }} import:: '*' "as" name"#),
        Options::new().shift_reduce(true),
    );
    let check = |text: &str| tables.parser().unwrap().check_text(tables.start(), text);
    assert_eq!(check("* as y"), Ok(()));
    assert_eq!(check("* asy").unwrap_err().span(), 2..5);
}

#[test]
fn ignore_case_is_for_the_letters_of_literals() {
    let text = format!(r#"terminals {{ {NAME} }} s:: "select" name 'é'"#);
    let tables = compile(&text, Options::new().ignore_case(true));
    assert_eq!(
        shown(&tables, "SELECT Selects É"),
        r#""select":SELECT name:Selects 'é':É"#
    );
}

#[test]
fn a_lazy_repetition_ends_as_soon_as_it_can() {
    let tables = lexer(&format!("{COMMENT}, 'x', '*', '/'"));
    assert_eq!(
        shown(&tables, "/* a */ x /* b */"),
        "comment:/* a */ 'x':x comment:/* b */"
    );
    assert_eq!(
        shown(&tables, "/* **/ x */"),
        "comment:/* **/ 'x':x '*':* '/':/"
    );
    assert_eq!(
        shown(&lexer(r#"#[regex("a.*?(?=;)")] a, ';'"#), "abc;a;"),
        "a:abc ';':; a:a ';':;"
    );
}

#[test]
fn lookahead_is_not_consumed() {
    let tables = lexer(&format!(
        r#"{NAME}, #[regex("[0-9]+")] int, #[regex(r"[0-9]+\.(?![.\w])")] float, "..""#
    ));
    assert_eq!(
        shown(&tables, "0..MAX 1. 2."),
        r#"int:0 "..":.. name:MAX float:1. float:2."#
    );
    assert_eq!(
        shown(&lexer(r#"'>', #[regex(">(?=>)")] joined"#), ">> >"),
        "joined:> '>':> '>':>"
    );
}

#[test]
fn a_condition_beats_a_longer_match_and_the_end_matches_once() {
    let tables = lexer(&format!(
        r#"{NAME}, #[regex(r"\n|\z", after(name, ';'))] ';', #[trivia] #[regex("%[a-z]*")] note, "\n\n""#
    ));
    assert_eq!(
        shown(&tables, "a %b\nc"),
        "name:a note:%b ';':\n name:c ';':"
    );
    assert_eq!(
        shown(&tables, "\n\na\n\n"),
        "\"\\n\\n\":\n\n name:a ';':\n ';':\n ';':"
    );
}

#[test]
fn whitespace_is_dropped_unless_a_terminal_is_skipped() {
    assert_eq!(
        shown(&lexer(NAME), "\u{feff}a\r\n\u{2003}b"),
        "name:a name:b"
    );
    let tables = lexer(&format!(r#"{NAME}, #[skip] ' '"#));
    assert_eq!(shown(&tables, "a  b\tc"), "name:a name:b None:\t name:c");
}

#[test]
fn a_run_of_other_characters_is_one_none() {
    assert_eq!(
        shown(&lexer(NAME), "aé🦀b ? ?"),
        "name:a None:é🦀 name:b None:? None:?"
    );
}

#[test]
fn long_and_hostile_texts_take_linear_time() {
    let tables = lexer(&format!(
        r##"{COMMENT}, '/', '*', #[regex(r#""([^"\\]|\\.)*""#)] string"##
    ));
    let string = format!("\"{}\"", "aé\\\"".repeat(scaled(5_000_000)));
    assert!(
        tables
            .lexer()
            .unwrap()
            .tokens(&string)
            .eq([(tables.terminal_named("string"), 0..string.len())])
    );
    for tables in [tables, lexer(COMMENT)] {
        crate::support::assert_linear(10_000, |count| {
            let unclosed = "/* ".repeat(count);
            let last = tables.lexer().unwrap().tokens(&unclosed).last();
            assert!(last.unwrap().1.end >= unclosed.len() - 1);
        });
    }
}

#[test]
fn bump_stays_on_a_boundary_and_in_the_text() {
    let tables = lexer(NAME);
    let mut tokens = tables.lexer().unwrap().tokens("aé b");
    tokens.next();
    assert_eq!(tokens.bump(1), 0..3);
    assert_eq!(tokens.remainder(), " b");
    assert_eq!(tokens.bump(usize::MAX), 0..5);
    assert_eq!(tokens.next(), None);
}

#[test]
fn contextual_patterns_work_with_every_table() {
    let text = format!(
        r#"terminals {{ {NAME}, #[regex("/[a-z]*/", contextual)] path }} e:: a ++ '/' ; a:: name | path"#
    );
    for options in all_tables() {
        let tables = compile(&text, options);
        let parser = tables.parser().unwrap();
        let tree = parser
            .parse_text(tables.start(), "/a/ /b/ /c/")
            .into_result()
            .unwrap();
        let leaves: Vec<&str> = tree
            .bottom_up()
            .filter(|node| node.terminal().is_some())
            .map(|node| node.name())
            .collect();
        assert_eq!(leaves, ["path", "'/'", "name", "'/'", "path"]);
        assert_eq!(parser.check_text(tables.start(), "/a/ /b/ /c/"), Ok(()));
        for wrong in ["a b / /c/", "a / ", "", "a ?"] {
            let checked = parser.check_text(tables.start(), wrong).unwrap_err();
            let parse = parser.parse_text(tables.start(), wrong);
            assert_eq!(parse.errors().len(), 1);
            assert_eq!(parse.errors()[0].span(), checked.span(), "{wrong}");
        }
    }
}

#[test]
fn a_grammar_with_patterns_reads_back() {
    let text = r###"terminals { #[regex(r##"a"#\d"##, after(b, '+'), contextual)] #[regex("\t\\\\")] a, #[external] b, #[skip] ' ', "unused" } s:: a b '+'"###;
    let grammar: Grammar = text.parse().unwrap();
    let tables = grammar.remove_epsilon().unwrap();
    for printed in [grammar.to_string(), tables.to_string()] {
        let again = printed
            .parse::<Grammar>()
            .unwrap()
            .remove_epsilon()
            .unwrap();
        assert_eq!(again.to_string(), tables.to_string());
        assert_eq!(shown(&again, "\t\\ unused"), "a:\t\\ \"unused\":unused");
    }
}

#[test]
fn a_bison_file_gets_its_patterns_from_outside() {
    let bison = br#"%token NUM "number" ID LE "<=" %% s: NUM LE ID | error ;"#;
    for main in [
        r#"include "rules.y"; terminals { #[regex("[0-9]+")] NUM, #[regex("[a-z]+")] ID }"#,
        r#"terminals { #[regex("[0-9]+")] NUM, #[regex("[a-z]+")] ID } include "rules.y";"#,
    ] {
        let grammar = read(
            "patterns",
            &[("main.bnf", main.as_bytes()), ("rules.y", bison)],
        )
        .unwrap();
        for grammar in [grammar.to_string().parse().unwrap(), grammar] {
            let tables = grammar.compile(Options::new().shift_reduce(true)).unwrap();
            assert_eq!(
                tables
                    .parser()
                    .unwrap()
                    .check_text(tables.start(), "1 <= number"),
                Ok(())
            );
        }
    }
}

#[test]
fn the_words_of_the_lexer_attributes_may_be_names() {
    let tables = compile(
        "regex:: skip after lexer contextual external",
        Options::new(),
    );
    assert!(tables.lexer().is_none());
}

#[test]
fn the_macro_emits_the_same_lexer() {
    grammar! {
        #[grammar(predictive, descent, ignore_case)]
        mod config {
            terminals {
                #[regex(r"\p{XID_Start}\p{XID_Continue}*")] name,
                #[regex(r"[0-9]+")] number,
                #[regex(r"#[^\n]*")] #[trivia] comment,
            }
            file:: ("set" name '=' number ';')*
        }
    }
    let text = "SET größe = 1; # one";
    assert_eq!(
        shown(config::GRAMMAR, text),
        r#""set":SET name:größe '=':= number:1 ';':; comment:# one"#
    );
    assert_eq!(
        config::PARSER
            .parse_text(config::NonTerminal::file, text)
            .errors(),
        []
    );
    let mut cursor = config::GRAMMAR.descent(config::LEXER.tokens(text));
    assert!(cursor.at(config::Terminal::Set));
}
