//! How precedence and `#[preferred]` choose between parses with `generalized`.

use grammar_core::DiagnosticKind::{UndefinedName, UnusedPreference};
use grammar_core::Options;

use crate::support::{bracketed, compile, findings, parse, read, shape};

fn generalized() -> Options {
    Options::new().generalized(true)
}

#[test]
fn precedence_removes_no_sentence() {
    for (text, input) in [
        (
            "precedence { left '+'; left 'i'; } e:: 'n' | 'i' e 'e' e | 'i' e | e '+' e",
            "i n + n e n",
        ),
        (
            "precedence { left '+'; } e:: 'n' | e '+' e | e '+' e '!'",
            "n + n + n ! !",
        ),
    ] {
        assert_eq!(
            parse(&compile(text, generalized()), input).errors(),
            [],
            "{text}"
        );
    }
}

#[test]
fn an_operand_in_a_group_is_treated_as_if_written_out() {
    for (grouped, written_out, input) in [
        ("(e | 's') '.' 'n'", "e '.' 'n' | 's' '.' 'n'", "n + n . n"),
        ("'.' (e | 's')", "'.' e | '.' 's'", ". n + n"),
    ] {
        for precedence in ["left '+'; left '.';", "left '.'; left '+';"] {
            for is_greedy in [false, true] {
                let tree = |alternatives: &str| {
                    let text =
                        format!("precedence {{ {precedence} }} e:: e '+' e | {alternatives} | 'n'");
                    bracketed(&compile(&text, generalized().greedy(is_greedy)), input).unwrap()
                };
                assert_eq!(tree(grouped), tree(written_out), "{precedence} {is_greedy}");
            }
        }
    }
}

const STATEMENT: &str = "stmt:: decl | expr ';' ; decl:: type '*' 'n' ';' ; expr:: atom '*' atom ; atom:: 'n' ; type:: 'n' ;";

#[test]
fn the_parse_with_more_preferred_nodes_wins() {
    let generic = "precedence { left '<' '>'; } e:: e '<' e | e '>' e | '(' e ')' | 'n' | call ; call:: id '<' id '>' '(' e ')' ; id:: 'n' ;";
    for (text, rule, input) in [
        (STATEMENT, "decl", "n * n ;"),
        (STATEMENT, "expr", "n * n ;"),
        (generic, "call", "n < n > ( n )"),
    ] {
        let text = format!("{text} #[preferred] {rule};");
        let tables = compile(&text, generalized());
        let parse = parse(&tables, input);
        assert_eq!(parse.tree().root().child(0).unwrap().name(), rule);
        assert!(parse.ambiguities().is_empty());
        assert!(
            findings(&text, generalized())
                .iter()
                .all(|found| found.0 != UnusedPreference)
        );
        assert!(text.starts_with("precedence") || findings(&text, generalized()).is_empty());
    }
}

#[test]
fn a_rule_of_an_included_file_can_be_preferred() {
    let bison = b"%% s: a | b ; a: 'x' ; b: 'x' ;";
    let grammar = read(
        "preferred",
        &[
            ("main.bnf", b"include \"rules.y\"; #[preferred] b;"),
            ("rules.y", bison),
        ],
    )
    .unwrap();
    assert_eq!(
        shape(&grammar.compile(generalized()).unwrap(), "x").unwrap(),
        "s(b(x))"
    );
    assert!(
        grammar
            .to_string()
            .parse::<grammar_core::Grammar>()
            .is_ok_and(|printed| {
                shape(&printed.compile(generalized()).unwrap(), "x").unwrap() == "s(b(x))"
            })
    );
    assert_eq!(
        findings("s:: 'x' ; #[preferred] t;", generalized()),
        [(UndefinedName, "t")]
    );
}

#[test]
fn a_preference_without_effect_gets_a_warning() {
    let found = findings("s:: a 'y' ; #[preferred] a:: 'x'", generalized());
    assert!(matches!(found[..], [(UnusedPreference, _)]), "{found:?}");
}

#[test]
fn an_ambiguity_within_one_alternative_says_how_the_parses_differ() {
    let tables = compile("s:: 'a' sp sp 'b' ; sp:: 'x'*", generalized());
    let words = parse(&tables, "a x b").ambiguities()[0].to_string();
    assert!(
        words.ends_with("divide the tokens differently among the symbols of `s:: 'a' sp sp 'b'`"),
        "{words}"
    );
}

#[test]
fn precedence_does_not_resolve_a_conflict_that_is_not_between_operators() {
    let bison = b"%glr-parser %left 'b' %left 'a' %% s: t 'b' 'c' | 'a' 'b' 'd'; t: 'a';";
    let tables = read("glr", &[("glr.y", bison)])
        .unwrap()
        .compile(generalized())
        .unwrap();
    assert_eq!(parse(&tables, "a b d").errors(), []);
}
