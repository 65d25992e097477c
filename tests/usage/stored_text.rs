//! Grammar text of each stored format opens, and prints with the meaning that it has always had.

use grammar_core::{DiagnosticKind, Grammar, Options};

use crate::support::read;

/// For each format: a text that uses what the format brought, and how it prints.
const TEXTS: [(&str, &str); 5] = [
    (
        "terminals { id, Arrow = \"->\" }\n#[start] #[greedy] s ::= [id] {Arrow} list<id> => All | ε ; list<X> -> X ** ','",
        "terminals { id, Arrow = \"->\" }\n#[start] #[greedy] s:: id? Arrow* list<id> => All | eps\nlist<X>:: X ** ','\n",
    ),
    (
        "precedence { left '+'; level neg; } #[preferred] e:: l@e '+' r@e | '-' e %prec neg | 'n'",
        "precedence {\n    left '+';\n    level neg;\n}\n#[preferred] e:: l@e '+' r@e | '-' e %prec neg | 'n'\n",
    ),
    (
        "terminals { #[trivia] space, #[describe(\"a name\")] id } #[allow(operand_levels)] s:: id+",
        "terminals { #[trivia] space, #[describe(\"a name\")] id }\ns:: id+\n",
    ),
    (
        r#"terminals { #[regex("[a-z]+")] id, #[skip] ' ', #[regex(r"\n", after(id))] ';' } s:: (id ';')* ; #[preferred] s;"#,
        "terminals { #[regex(r\"[a-z]+\")] id, #[skip] ' ', #[regex(r\"\\n\", after(id))] ';' }\n#[preferred] s:: (id ';')*\n",
    ),
    (
        r#"terminals in default, text { #[regex("[0-9]+")] #[value(u8)] n, #[push(text)] '<' } #[value(u8)] s:: '<' n => { n }"#,
        "terminals in default, text { #[regex(r\"[0-9]+\")] n, #[push(text)] '<' }\ns:: '<' n\n",
    ),
];

/// Texts that `compile` refuses, each with the kind of its error and how it prints.
const REFUSED: [(&str, DiagnosticKind, &str); 5] = [
    (
        "S -> a S | epsilon",
        DiagnosticKind::EpsilonLookalike,
        "S:: a S | epsilon\n",
    ),
    (
        "E -> E + T | T ; T -> id ( E )",
        DiagnosticKind::UnquotedSign,
        "E:: E+ T | T\nT:: id E\n",
    ),
    (
        "e:: e '+' e | 'n'\nprecedence { left '+' }",
        DiagnosticKind::Syntax,
        "e:: e '+' e | 'n' precedence (left '+')*\n",
    ),
    (
        r#"terminals { #[regex(r"\w+")] word, #[regex("[0-9]+")] n } s:: word n"#,
        DiagnosticKind::ShadowedTerminal,
        "terminals { #[regex(r\"\\w+\")] word, #[regex(r\"[0-9]+\")] n }\ns:: word n\n",
    ),
    (
        r#"terminals { #[regex("<.*>")] tag } terminals in other { 'x' } s:: tag"#,
        DiagnosticKind::MisleadingPattern,
        "terminals { #[regex(r\"<.*>\")] tag }\nterminals in other { 'x' }\ns:: tag\n",
    ),
];

#[track_caller]
fn assert_prints(text: &str, printed: &str) -> Grammar {
    let grammar: Grammar = text.parse().unwrap();
    assert_eq!(grammar.to_string(), printed);
    assert_eq!(printed.parse::<Grammar>().unwrap().to_string(), printed);
    grammar
}

#[test]
fn each_format_opens_and_prints() {
    for (text, printed) in TEXTS {
        assert!(
            assert_prints(text, printed).remove_epsilon().is_ok(),
            "{text}"
        );
    }
}

#[test]
fn text_that_does_not_compile_still_opens_and_prints() {
    for (text, kind, printed) in REFUSED {
        let error = assert_prints(text, printed)
            .compile(Options::new())
            .map(drop)
            .unwrap_err();
        assert!(
            error.diagnostics().iter().any(|found| found.kind() == kind),
            "{error}"
        );
    }
}

#[test]
fn a_file_opens_in_utf_16() {
    let units = || "\u{feff}s → 'é'".encode_utf16();
    for order in [u16::to_le_bytes, u16::to_be_bytes] {
        let bytes: Vec<u8> = units().flat_map(order).collect();
        assert_eq!(
            read("utf16", &[("a.bnf", &bytes)]).unwrap().to_string(),
            "s:: 'é'\n"
        );
    }
}
