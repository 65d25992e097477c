//! Grammars whose parser would be wrong are refused, though no option asks for that.

use grammar_core::DiagnosticKind::{
    Ambiguity, DuplicateAlternative, EpsilonLookalike, MisleadingPattern, ShadowedTerminal, Syntax,
    UnquotedSign, UnusedMode,
};
use grammar_core::{Grammar, Options};
use grammar_macro::grammar;

use crate::support::{compile, declared, diagnostics, refusal, shift_reduce};

#[test]
fn what_leaves_a_wrong_parser_is_an_error_unless_it_is_allowed() {
    for (text, kind) in [
        (
            r#"terminals { NAME, #[trivia] #[regex(r"/\*.*\*/")] c } s:: name*"#,
            MisleadingPattern,
        ),
        (
            r#"terminals { #[regex(r"\w+")] word, NUMBER } s:: word n"#,
            ShadowedTerminal,
        ),
        (
            "terminals { NAME } terminals in other { 'x' } s:: name | 'x'",
            UnusedMode,
        ),
        ("E -> E + T | T ; T -> id", UnquotedSign),
        ("S -> a S | epsilon", EpsilonLookalike),
    ] {
        let error = refusal(text, Options::new());
        assert_eq!((error.kind(), error.is_warning()), (kind, false), "{text}");
        let grammar: Grammar = declared(text).parse().unwrap();
        assert!(grammar.remove_epsilon().is_err());
        assert!(
            grammar.compile(Options::new().allow(kind)).is_ok(),
            "{text}"
        );
    }
}

#[test]
fn what_may_be_meant_stays_a_warning() {
    for text in [
        r#"terminals { #[regex(r"\w+")] word, #[allow(unused_terminals)] NUMBER } s:: word"#,
        r##"terminals { NAME, #[skip] #[regex("#.*")] comment } s:: name"##,
        "s:: 'a' | 'a'",
    ] {
        let found = diagnostics(&declared(text), Options::new());
        assert!(found.len() == 1 && found[0].is_warning(), "{text}");
        compile(&declared(text), Options::new());
    }
}

#[test]
fn two_parses_are_an_error_only_where_actions_would_run_on_one() {
    let generalized = || Options::new().generalized(true);
    let rules = "precedence { left '-'; } e:: e '-' e | e '/' e | 'n'";
    compile(rules, generalized());
    assert_eq!(
        refusal(&format!("{rules} => {{ 1 }}"), generalized()).kind(),
        Ambiguity
    );
    assert_eq!(
        refusal("s:: 'a' => { 1 } | 'a' => { 2 }", Options::new()).kind(),
        DuplicateAlternative
    );
}

#[test]
fn a_block_after_a_rule_without_its_semicolon_opens_but_does_not_compile() {
    for rest in ["precedence { left '+' }", "include \"x.bnf\";"] {
        let error = refusal(&format!("e:: e '+' e | 'n'\n{rest}"), Options::new());
        assert_eq!(error.kind(), Syntax);
        assert!(error.help().contains("add `;`"));
    }
    compile(
        "e:: e '+' e | 'n';\nprecedence { left '+' }",
        shift_reduce(),
    );
}

grammar! {
    #[grammar(shift_reduce)]
    mod passing {
        terminals { #[regex("[0-9]+")] #[value(i64)] n, #[regex("[a-z]+")] name }
        #[start] #[value(i64)] statement:: filter ';'
        #[value(i64)] filter:: "where" e
        #[value(i64)] e:: '(' e ')' | "begin" e "end" | '|' n '|' => { n.abs() } | n name? => { n }
        #[start] #[value(Vec<i64>)] path:: n ++ '.'
        #[start] #[value(Vec<&'text str>)] names:: list<name>
        #[value(Vec<X>)] list<X>:: X ++ ','
    }
}

#[test]
fn punctuation_and_brackets_may_stand_beside_a_value_that_is_passed_on() {
    assert_eq!(
        passing::Values::parse_statement("where (begin 5 km end);").unwrap(),
        5
    );
    assert_eq!(passing::Values::parse_path("1.2").unwrap(), [1, 2]);
    assert_eq!(passing::Values::parse_names("a, b").unwrap(), ["a", "b"]);
}

#[test]
fn a_tree_without_spans_has_no_text() {
    let parse = passing::PARSER.parse(passing::NonTerminal::path, [passing::Terminal::n]);
    let root = parse.tree().root();
    for text in ["123", ""] {
        assert!(passing::Values::of_path(root, text).is_err());
    }
    let panic = std::panic::catch_unwind(|| root.text("123")).unwrap_err();
    let message = panic
        .downcast_ref::<String>()
        .map(String::as_str)
        .or(panic.downcast_ref::<&str>().copied());
    assert!(message.unwrap().contains("parse_spanned"));
}

grammar! {
    #[grammar(generalized, lexer)]
    mod far_apart {
        #[value(u8)] s:: a => { 1 } | b => { 2 }
        a:: w w w w w w w w '!'
        w:: x x x x x x x x
        x:: y y y y y y y y
        y:: 'y' 'y' 'y' 'y' 'y' 'y' 'y' 'y'
        b:: z+ '!'
        z:: 'y' 'y'
    }
}

#[test]
fn an_ambiguity_that_the_macro_did_not_find_is_an_error_of_values() {
    assert_eq!(far_apart::Values::parse_s("yy!").unwrap(), 2);
    let errors = far_apart::Values::parse_s(&("y".repeat(4096) + "!")).unwrap_err();
    assert!(errors[0].message().contains("ambiguous"), "{errors}");
}

mod with_globs {
    #[allow(unused_imports)]
    use self::m::{NonTerminal::*, Terminal::*};

    grammar_macro::grammar! {
        #[grammar(shift_reduce)]
        mod m {
            terminals { #[regex("[a-z]+")] word }
            #[value(usize)] node:: text state => { text + state }
            #[value(usize)] text:: word => { word.len() }
            #[value(usize)] state:: '!' => { 10 }
        }
    }

    #[test]
    fn rules_and_terminals_may_be_imported() {
        assert_eq!(m::Values::parse_node("abc!").unwrap(), 13);
    }
}

#[test]
fn a_field_in_a_fragment_does_not_hide_a_variable() {
    struct Constants {
        number: u32,
    }
    const K: Constants = Constants { number: 40 };
    macro_rules! adding {
        ($e:expr) => {
            grammar! {
                #[grammar(shift_reduce)]
                mod added {
                    terminals { #[regex("[0-9]+")] #[value(u32)] number }
                    #[value(u32)] s:: number => { $e + number }
                }
            }
        };
    }
    adding!(K.number);
    assert_eq!(added::Values::parse_s("2").unwrap(), 42);
}
