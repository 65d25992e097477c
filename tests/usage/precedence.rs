use grammar_core::DiagnosticKind::{
    DuplicateName, InvalidOption, InvalidPrecedence, Syntax, UnusedLevel,
};
use grammar_core::{Fixity, Grammar, Operator, Options};

use crate::by_table;
use crate::support::{bracketed, compile, emitted, findings, tokens};

const LEVELS: &str = r#"precedence { right "not"; right '?' ':'; left "or"; nonassoc '<'; left '+' '-'; left '*'; level neg; right '^'; left '!' '['; }"#;
const OTHERS: &str = r#"'-' e %prec neg | "not" e | e '!' | e '[' e ']' | e '?' e ':' e | 'n'"#;

#[test]
fn both_tables_group_by_the_levels_wherever_the_operators_stand() {
    let infixes = [
        r#"e "or" e | e '<' e | e '+' e | e '-' e | e '*' e | e '^' e"#,
        r#"e ("or" | '<' | '+' | '-' | '*' | '^') e"#,
        r#"e ("or" e | '<' e | '+' e | '-' e | '*' e | '^' e)"#,
    ];
    let cases = [
        ("n - n - n", "((n - n) - n)"),
        ("n ^ n ^ n", "(n ^ (n ^ n))"),
        ("- n ^ n", "(- (n ^ n))"),
        ("n ^ - n * n", "((n ^ (- n)) * n)"),
        ("n * not n + n", "(n * (not (n + n)))"),
        ("- n ! [ n + n ]", "(- ((n !) [ (n + n) ]))"),
        ("n or n ? n : n ? n : n", "((n or n) ? n : (n ? n : n))"),
    ];
    for (infix, options) in infixes.iter().flat_map(|infix| {
        [
            (infix, Options::new().shift_reduce(true)),
            (infix, Options::new().predictive(true)),
        ]
    }) {
        let tables = compile(&format!("{LEVELS} e:: {infix} | {OTHERS}"), options);
        for (input, grouped) in cases {
            assert_eq!(
                bracketed(&tables, input).unwrap().replace("(n)", "n"),
                grouped,
                "{infix}"
            );
        }
        let error_at = |input| {
            by_table::outcome(&tables, &tokens(&tables, input))
                .unwrap_err()
                .0
        };
        assert_eq!(["n < n < n", "n or n < n < n"].map(error_at), [3, 5]);
    }
}

#[test]
fn a_rule_of_operators_keeps_its_node() {
    let text = "precedence { left '+'; left '*'; } e:: e op e | 'n' ; op:: '+' | '*'";
    for options in [
        Options::new().shift_reduce(true),
        Options::new().predictive(true),
    ] {
        let tables = compile(text, options);
        assert_eq!(
            bracketed(&tables, "n * n + n").unwrap(),
            "(((n) (*) (n)) (+) (n))"
        );
        assert_eq!(tables.to_string(), "e:: e op e | 'n'\nop:: '+' | '*'\n");
    }
}

#[test]
fn the_pieces_of_a_long_alternative_keep_its_level() {
    let tables = compile(
        "precedence { left '+'; left '*'; } e:: e '*' 'a'? 'b'? 'c'? 'd'? e | e '+' 'a'? 'b'? 'c'? 'd'? e | 'n'",
        Options::new().shift_reduce(true),
    );
    assert_eq!(
        bracketed(&tables, "n * d n + a n * n").unwrap(),
        "(((n) * d (n)) + a ((n) * (n)))"
    );
}

#[test]
fn levels_print_and_read_back() {
    let printed =
        "precedence { left '+' } precedence { level neg; } e:: e '+' e => Add | '+' e => Plus %prec neg | 'n' %prec _"
            .parse::<Grammar>()
            .unwrap()
            .to_string();
    assert_eq!(
        printed,
        "precedence {\n    left '+';\n    level neg;\n}\ne:: e '+' e => Add | '+' e %prec neg => Plus | 'n' %prec _\n"
    );
    assert_eq!(printed.parse::<Grammar>().unwrap().to_string(), printed);
    assert_eq!(compile(&printed, Options::new()).terminals().len(), 3);
}

#[test]
fn the_words_of_the_notation_may_be_names() {
    assert_eq!(
        emitted("s:: precedence { left } include \"x\" ; precedence:: level ; include:: 'i'")
            .matches("::")
            .count(),
        4
    );
    assert!(
        emitted("terminals { precedence, left } s:: 'x' precedence { left }")
            .contains("'x' precedence s__1")
    );
    assert!(
        emitted("terminals { include } s:: 'x' include \"a.h\" ;").contains("'x' include \"a.h\"")
    );
}

#[test]
fn mistakes_in_levels_are_reported() {
    let cases = [
        (
            "precedence { left '+'; right '+'; } e:: e '+' e | 'n'",
            DuplicateName,
            "'+'",
        ),
        (
            "terminals { Plus = '+' } precedence { left '+'; left Plus; } e:: '+'",
            DuplicateName,
            "Plus",
        ),
        (
            "precedence { left '+'; } e:: '+' e %prec neg | 'n'",
            InvalidPrecedence,
            "neg",
        ),
        (
            "precedence { left op; } e:: e op e | 'n' ; op:: '+'",
            InvalidPrecedence,
            "op",
        ),
        ("precedence { lfet '+'; } e:: '+'", InvalidOption, "lfet"),
        (
            "precedence { left '+' left '*'; } e:: '+' '*'",
            Syntax,
            "left",
        ),
        (
            "precedence { left '+'; } e:: ('+' %prec '+')",
            Syntax,
            "%prec",
        ),
        (
            "precedence { left '+'; } e:: '+' %prec '+' 'n'",
            Syntax,
            "'n'",
        ),
        (
            "precedence { left '+'; left '*'; } e:: '+'",
            UnusedLevel,
            "left '*'",
        ),
    ];
    for (text, kind, place) in cases {
        assert_eq!(findings(text, Options::new()), [(kind, place)], "{text}");
    }
    assert_eq!(
        findings(
            "precedence { #[allow(unused_levels)] left '*'; } e:: '+'",
            Options::new()
        ),
        []
    );
}

grammar_macro::grammar! {
    mod pratt {
        precedence { nonassoc '<'; left '-'; level neg; left '!' '['; }
        e:: e ('<' | '-') e => Binary | '-' e %prec neg => Negate | e '!' => Bang | e '[' e ']' => Index | atom => Atom
        atom:: 'a'? 'n' => Number | eps => Nothing
    }
}

#[test]
fn a_pratt_loop_gets_its_operators_as_constants() {
    use pratt::{NonTerminal::e, Rule, Terminal};
    const NEGATE: Operator<pratt::Language> = e.prefix_operator(Terminal::Minus).unwrap();
    assert_eq!(
        (NEGATE.rule(), NEGATE.fixity(), NEGATE.right_power()),
        (Rule::Negate, Fixity::Prefix, Some(6))
    );
    let after = |terminal| {
        e.operator_after(terminal).map(|found| {
            (
                found.rule(),
                found.fixity(),
                found.left_power(),
                found.right_power(),
                found.chains(),
            )
        })
    };
    assert_eq!(
        after(Terminal::Lt),
        Some((Rule::Binary, Fixity::Infix, 2, Some(2), false))
    );
    assert_eq!(
        after(Terminal::Minus),
        Some((Rule::Binary, Fixity::Infix, 4, Some(5), true))
    );
    assert_eq!(
        after(Terminal::Bang),
        Some((Rule::Bang, Fixity::Postfix, 8, None, true))
    );
    assert_eq!(
        after(Terminal::LBracket),
        Some((Rule::Index, Fixity::Mixfix, 8, None, true))
    );
    assert_eq!(
        (after(Terminal::N), e.prefix_operator(Terminal::Bang)),
        (None, None)
    );

    assert_eq!(
        [Rule::Negate, Rule::Number, Rule::Nothing].map(|rule| rule.first().to_string()),
        ["'-'", "'a', 'n'", ""]
    );
    assert_eq!(
        [Rule::Atom, Rule::Number, Rule::Nothing].map(Rule::is_nullable),
        [true, false, true]
    );
}
