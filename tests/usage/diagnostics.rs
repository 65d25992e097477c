use grammar_core::DiagnosticKind::*;
use grammar_core::{DiagnosticKind, Grammar, Options};

use crate::support::{diagnostics, findings};

/// Each text gives one diagnostic of this kind, at this place, with these words in it.
fn assert_one(cases: &[(&str, DiagnosticKind, &str, &str)]) {
    for &(text, kind, place, words) in cases {
        assert_eq!(findings(text, Options::new()), [(kind, place)], "{text}");
        let shown = diagnostics(text, Options::new())[0].to_string();
        assert!(shown.contains(words), "{shown}");
    }
}

#[test]
fn mistakes_in_names() {
    assert_one(&[
        (
            "terminals {} list:: 'i' list | Eps",
            UndefinedName,
            "Eps",
            "write `eps`",
        ),
        (
            "terminals {} a:: 'x' | epsilon",
            UndefinedName,
            "epsilon",
            "write `eps`",
        ),
        (
            "terminals {} expr:: 'x' | exrp exrp exrp",
            UndefinedName,
            "exrp",
            "did you mean `expr`?",
        ),
        (
            "terminals {} a:: \"while\" while",
            UndefinedName,
            "while",
            "did you mean `\"while\"`?",
        ),
        (
            "terminals {} a:: number",
            UndefinedName,
            "number",
            "`terminals { number }`",
        ),
        (
            "terminals { b } a:: b ; b:: 'x'",
            DuplicateName,
            "b",
            "declared as a terminal here",
        ),
        (
            "terminals { A = 'x', 'x' } a:: A",
            DuplicateName,
            "'x'",
            "first declared here",
        ),
        (
            "a:: 'x' eps 'y' ; b:: 'z'",
            MisplacedEpsilon,
            "eps",
            "whole alternative",
        ),
        (
            "a:: 'x' terminals ; terminals:: 'y'",
            InvalidName,
            "terminals",
            "reserved",
        ),
        (
            "a:: 'x' => L | 'y' => L",
            DuplicateName,
            "L",
            "first used here",
        ),
        (
            "a:: f<'x', 'y'> ; f<X>:: X",
            WrongArity,
            "f<'x', 'y'>",
            "takes 1 argument, but is given 2",
        ),
        (
            "a:: f<'x'> ; f<X>:: X | g<X X> ; g<Y>:: f<Y>",
            EndlessParameters,
            "X X",
            "comes back as `(X X)`",
        ),
        ("// nothing", NoRules, "", "no rules"),
    ]);
}

#[test]
fn mistakes_in_syntax() {
    assert_one(&[
        ("a:: | 'x'", BlankAlternative, "|", "write `eps`"),
        ("a:: 'x' |\nb:: 'y'", BlankAlternative, "|", "write `eps`"),
        ("a:: ('x' | ) 'y'", BlankAlternative, "|", "write `eps`"),
        ("a:: ('x' 'y'\nb:: 'z'", Syntax, "(", "never closed"),
        ("a:: 'x' )", Syntax, ")", "write `')'`"),
        ("a:: 'x\nb:: 'y'", InvalidLiteral, "'x", "never closed"),
        ("a:: '\\q'", InvalidLiteral, "'\\q'", "unknown escape"),
        ("a:: 'x' /* b:: 'y'", Syntax, "/* b:: 'y'", "never closed"),
        ("a:: 'x' # remark", Syntax, "#", "begins with `//`"),
        (
            "<a> ::= <b-c> 'x'\n<b-c> ::= 'y' <a> | 'z'",
            Syntax,
            "<a>",
            "write `a`",
        ),
        (
            "terminals {}\na:: b\nb 'x'",
            MissingDefinitionSign,
            "b",
            "write `b::`",
        ),
        (
            "a:: b ; b => 'x'",
            MissingDefinitionSign,
            "b",
            "write `b::`",
        ),
        ("terminals { x y } a:: x y", Syntax, "y", "comma"),
    ]);
}

#[test]
fn a_rule_without_a_sentence_is_reported_at_the_cause() {
    assert_one(&[
        (
            "top:: \"ok\" | spin ; spin:: spin 'x'",
            Unproductive,
            "spin",
            "spin → spin",
        ),
        (
            "top:: mid ; mid:: a+ ; a:: (b | b 'y') 'x' ; b:: a",
            Unproductive,
            "a",
            "a → b → a",
        ),
        (
            "expr:: term ; term:: term '*' '(' expr ')'",
            Unproductive,
            "term",
            "term → term",
        ),
    ]);
    assert_eq!(
        findings("top:: a ; a:: a b ; b:: b 'x'", Options::new()),
        [(Unproductive, "a"), (Unproductive, "b")]
    );
}

const WARNINGS: [(&str, DiagnosticKind, &str, &str); 9] = [
    (
        "top:: atom 'a' ; atom:: 't' ; @ old:: atom older ; older:: 'z'",
        Unreachable,
        "old",
        "unreachable",
    ),
    (
        "terminals { used, @ spare } a:: used",
        UnusedTerminal,
        "spare",
        "unused_terminals",
    ),
    (
        "@ a:: 'x' \"y\" | 'x' 'y'",
        DuplicateAlternative,
        "'x' 'y'",
        "duplicate_alternatives",
    ),
    (
        "a:: b ; b:: 'x' ; @ a:: 'y'",
        ScatteredRule,
        "a",
        "scattered_rules",
    ),
    ("@ a:: b | 'x' ; b:: 'y'? a", Cycle, "b", "cycles"),
    ("@ a:: 'x' 'y'? | 'x'", Ambiguity, "'x'", "ambiguity"),
    ("@ a:: 'x' b? ; b:: 'y' | eps", Ambiguity, "b?", "ambiguity"),
    (
        "@ doc:: blank* 'e' ; blank:: 's'*",
        NullableRepetition,
        "blank*",
        "nullable_repetition",
    ),
    (
        "@ row:: 'f'? ** ','",
        NullableRepetition,
        "'f'? ** ','",
        "nullable_repetition",
    ),
];

#[test]
fn each_warning_names_the_allow_that_silences_it() {
    for (text, kind, place, lint) in WARNINGS {
        assert_one(&[(
            &text.replace('@', ""),
            kind,
            place,
            &format!("#[allow({lint})]"),
        )]);
        assert_eq!(
            findings(
                &text.replace('@', &format!("#[allow({lint})]")),
                Options::new()
            ),
            []
        );
    }
}

#[test]
fn fields_between_separators_may_be_empty() {
    assert_eq!(findings("row:: 'f'? ++ ','", Options::new()), []);
}

#[test]
fn independent_mistakes_are_all_reported() {
    let text = "terminals {} a:: b 1 | c | ; b:: '' ; c:: d c ; e:: 'x' @ f";
    let expected = [
        (InvalidLiteral, "1"),
        (BlankAlternative, "|"),
        (InvalidLiteral, "''"),
        (UndefinedName, "d"),
        (Syntax, "@"),
    ];
    assert_eq!(
        findings(&text.replace("d c", "d"), Options::new()),
        expected
    );
    assert!(
        findings(&text.replace("b 1 | c | ;", "c ;"), Options::new())
            .contains(&(Unproductive, "c"))
    );
}

#[test]
fn an_error_shows_its_lines() {
    let error = "terminals { é, item }\r\n\r\n\titem:: é"
        .parse::<Grammar>()
        .unwrap_err();
    let expected = "\
error: `item` is both a terminal and a rule
 --> line 3, column 2
3 |  item:: é
  |  ^^^^
note: `item` is declared as a terminal here
 --> line 1, column 16
1 | terminals { é, item }
  |                ^^^^
help: remove it from `terminals`, or rename the rule";
    assert_eq!(error.to_string(), expected);
}
