//! Resolved conflicts, modes and line brackets must not lose an alternative in silence.

use grammar_core::DiagnosticKind::{Conflict, UnusedAlternative};

use crate::support::{
    BLOCKS, compile, declared, diagnostics, parse_text, read, refusal, shift_reduce, texts_of,
};

const METHODS: &str =
    "terminals { NAME } e:: name | e '(' ')' | e '.' id | e '.' id '(' ')' => Method ; id:: name ;";

#[test]
fn precedence_may_not_rule_out_an_alternative() {
    let error = refusal(
        &format!("{METHODS} precedence {{ left '(' '.'; }}"),
        shift_reduce(),
    );
    assert_eq!(error.kind(), UnusedAlternative);
    assert!(
        error.help().starts_with("put `'('` on a later line"),
        "{}",
        error.help()
    );

    let tables = compile(
        &declared(&format!("{METHODS} precedence {{ left '.'; left '('; }}")),
        shift_reduce(),
    );
    assert_eq!(
        parse_text(&tables, "a.b()").tree().root().children().len(),
        5
    );
}

#[test]
fn in_an_included_file_it_is_a_warning() {
    let rules = b"%% s: a | b; a: 'x'; b: 'x';";
    let grammar = read(
        "unused",
        &[("main.bnf", b"include \"a.y\";"), ("a.y", rules)],
    )
    .unwrap();
    let found = grammar.check(shift_reduce().prefer_first(true));
    assert!(found.len() == 1 && found[0].kind() == UnusedAlternative && found[0].is_warning());
    assert_eq!(
        refusal(
            "s:: a | b ; a:: 'x' ; b:: 'x'",
            shift_reduce().prefer_first(true)
        )
        .kind(),
        UnusedAlternative
    );
}

#[test]
fn a_terminal_must_be_in_the_mode_that_comes_before_it() {
    let grammar = "terminals in default, dict { NAME, #[push(dict)] '{' } terminals in dict { #[pop] '}' } e:: name | '{' name ':' e '}'";
    let error = refusal(grammar, shift_reduce());
    assert!(
        error.kind() == UnusedAlternative && error.help().contains("`':'` in `terminals in dict"),
        "{}",
        error.help()
    );
    let followed = compile(
        &declared(&grammar.replace("#[pop]", "':', #[pop]")),
        shift_reduce(),
    );
    assert_eq!(parse_text(&followed, "{a:b}").errors(), []);

    let allowed = compile(&declared(grammar), shift_reduce().allow(UnusedAlternative));
    assert!(
        parse_text(&allowed, "{a:b}").errors()[0]
            .to_string()
            .contains("in its present mode")
    );
}

#[test]
fn a_block_cannot_stand_between_brackets_that_drop_line_breaks() {
    let grammar = format!("{BLOCKS} | '!' '(' newline indent block dedent ')'");
    let error = refusal(&grammar, shift_reduce());
    assert!(error.kind() == UnusedAlternative && error.help().contains("out of `#[newline"));
    assert_eq!(
        diagnostics(&grammar.replace("(brackets('(', ')'))", ""), shift_reduce()),
        []
    );
}

#[test]
fn a_preferred_rule_wins_with_a_group_that_it_shares() {
    let grammar = "s:: a | b | id 'r' | id ; a:: ('x'|'y') 'p' ; #[preferred] b:: ('x'|'y') 'r' ; id:: 'x' | 'z'";
    assert_eq!(diagnostics(grammar, shift_reduce()), []);
    let tables = compile(grammar, shift_reduce().lexer(true));
    for (text, rule) in [("x r", "b"), ("x p", "a"), ("z r", "id")] {
        assert_eq!(texts_of(&parse_text(&tables, text), rule, text).len(), 1);
    }
}

#[test]
fn the_help_lets_the_longer_of_two_reductions_win() {
    let grammar = |alternatives: &str| {
        format!(
            r#"terminals {{ NAME }} precedence {{ left "or"; left "and"; left "between"; }} e:: name | e "or" e | {alternatives}"#
        )
    };
    let (and, between) = (r#"e "and" e"#, r#"e "between" e "and" e %prec "between""#);
    let error = refusal(&grammar(&format!("{and} | {between}")), shift_reduce());
    assert!(
        error.kind() == Conflict && error.help().contains(r#"write `e:: e "between""#),
        "{}",
        error.help()
    );
    let tables = compile(
        &declared(&grammar(&format!("{between} | {and}"))),
        shift_reduce().prefer_first(true),
    );
    let text = "a between b and c or d";
    assert_eq!(
        texts_of(&parse_text(&tables, text), "e", text)[1],
        "a between b and c"
    );
}
