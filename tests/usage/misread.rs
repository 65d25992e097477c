//! Grammars that mean something else here than where they come from.

use grammar_core::DiagnosticKind::UnquotedSign;
use grammar_core::Options;

use crate::support::{diagnostics, findings, read};

#[test]
fn a_sign_without_quotes_gets_a_warning() {
    for (text, culprit) in [
        ("E -> E + T | T ; T -> id", "+"),
        ("E -> E * id | id", "*"),
        ("call:: id ( args )", "( args )"),
    ] {
        let found = findings(text, Options::new());
        assert!(found.contains(&(UnquotedSign, culprit)), "{found:?}");
    }
    for text in [
        "a:: b+ c",
        "a:: b +",
        "a:: b * | c",
        "a:: ( b )* c",
        "a:: (b) c",
        "a:: ( b c ) d",
        "a:: b ++ c",
        "a:: b + \n c:: d",
    ] {
        let found = findings(text, Options::new());
        assert!(found.iter().all(|found| found.0 != UnquotedSign), "{text}");
    }
}

#[test]
fn ungrammar_may_have_an_empty_token_and_two_labels() {
    for (text, terminals) in [("A = 'a' ''?", 3), ("A = x:y:'a'", 2)] {
        let grammar = read("misread", &[("a.ungram", text.as_bytes())]).unwrap();
        assert_eq!(
            grammar.compile(Options::new()).unwrap().terminals().len(),
            terminals
        );
    }
}

#[test]
fn the_help_for_an_antlr_grammar_names_eof() {
    let found = diagnostics(
        "grammar Json; json : value EOF ; value : 'x' ;",
        Options::new(),
    );
    assert!(found[0].help().contains("`EOF`"), "{found:?}");
}
