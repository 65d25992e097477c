//! The cursor: attempts, nesting, placeholders, and what it makes of nodes that do not fit.

use grammar_core::DiagnosticKind::MissingPrecedence;
use grammar_core::{Descent, Loaded, Options, Parse, Tables, TerminalId};

use crate::support::{compile, findings, lexed, parse};

type Cursor<'a> = Descent<'a, Loaded>;

fn tables(text: &str) -> Tables<Loaded> {
    compile(text, Options::new().descent(true))
}

fn terminal(tables: &Tables<Loaded>, literal: &str) -> TerminalId {
    tables.terminal_for_literal(literal).unwrap()
}

/// Runs `calls`, and closes all that they read as the first alternative.
fn run<'a>(
    tables: &'a Tables<Loaded>,
    input: &str,
    calls: impl FnOnce(&mut Cursor<'a>),
) -> Parse<'a, Loaded> {
    let mut p = tables.descent(lexed(tables, input));
    let start = p.mark();
    calls(&mut p);
    p.close(start, tables.rules()[0]);
    p.finish()
}

fn names(parse: &Parse<'_, Loaded>) -> String {
    parse
        .tree()
        .top_down()
        .map(|node| node.name())
        .collect::<Vec<&str>>()
        .join(" ")
}

#[test]
fn a_failed_attempt_may_close_an_older_mark() {
    let tables = tables("s:: a 'y' | b ; a:: 'x' ; b:: a 'y' 'z'");
    let parse = run(&tables, "x y", |p| {
        let start = p.mark();
        p.bump();
        p.close(start, tables.rules()[2]);
        assert!(!p.attempt(|p| {
            assert!(p.attempt(|p| p.eat(terminal(&tables, "y"))));
            p.close(start, tables.rules()[3]);
            true
        }));
        p.bump();
    });
    assert_eq!(
        (names(&parse).as_str(), parse.errors()),
        ("s a 'x' 'y'", &[][..])
    );
}

#[test]
fn only_the_first_token_of_an_attempt_adds_to_what_is_expected() {
    let tables = tables("s:: 'a' | 'b' | 'c' 'd' | 'e'");
    let [a, b, c, d, e] = ["a", "b", "c", "d", "e"].map(|literal| terminal(&tables, literal));
    let parse = run(&tables, "c", |p| {
        p.at(b);
        p.attempt(|p| p.attempt(|p| p.eat(e) || p.eat(c)) && p.expect(d));
        p.expect(a);
    });
    assert!(parse.errors()[0].expected().iter().eq([a, b, c, e]));
}

#[test]
fn attempts_that_all_recurse_too_deeply_end_with_one_error() {
    fn brackets(p: &mut Cursor<'_>, open: TerminalId) -> bool {
        let inner = |p: &mut Cursor<'_>| !p.eat(open) || p.nested(|p| brackets(p, open));
        p.attempt(inner) || inner(p)
    }
    let tables = tables("s:: '('*");
    let parse = run(&tables, &"( ".repeat(200_000), |p| {
        _ = brackets(p, terminal(&tables, "("))
    });
    assert!(matches!(parse.errors(), [only] if only.to_string().contains("256 levels")));
}

#[test]
fn a_loop_of_failed_attempts_is_stuck() {
    let tables = tables("s:: 'x'*");
    let parse = run(&tables, "x", |p| {
        while !p.at(tables.end_of_input()) {
            p.attempt(|p| {
                p.bump();
                false
            });
        }
    });
    assert!(parse.errors()[0].to_string().contains("no progress"));
}

#[test]
fn a_long_scan_ahead_is_progress_and_an_endless_one_is_not() {
    let tables = tables("s:: 'x'* ')'?");
    let scan = |p: &mut Cursor<'_>| {
        (0..).find(|&distance| p.peek(distance) == Some(terminal(&tables, ")")));
        while p.eat(&tables.terminals()[..2]) {}
    };
    assert_eq!(run(&tables, &("x ".repeat(5000) + ")"), scan).errors(), []);
    assert!(
        run(&tables, "x x", scan).errors()[0]
            .to_string()
            .contains("no progress")
    );
}

#[test]
fn mending_inserts_before_it_drops() {
    let tables = tables(r#"s:: "if" 'n' yes@s ("else" no@s)? | 'n' ';'"#);
    let parse = run(&tables, "if n else n ;", |p| {
        (0..3).for_each(|_| p.bump());
        let inner = p.mark();
        (0..2).for_each(|_| p.bump());
        p.close(inner, tables.rules()[1]);
    });
    let [yes, no] = ["yes", "no"].map(|name| parse.tree().root().field(name).unwrap());
    assert!(yes.is_placeholder() && !yes.is_missing() && !no.is_placeholder());
    assert_eq!(no.tokens(), 3..5);
}

#[test]
fn the_parent_decides_which_empty_children_an_instance_gets() {
    let tables = tables("s:: 'x' p<'a' e> | 'y' p<'a'> ; p<X>:: X ; e:: eps | 'b'");
    let parse = run(&tables, "x a", |p| {
        p.bump();
        let inner = p.mark();
        p.bump();
        p.close(inner, tables.rules()[2]);
    });
    assert_eq!(
        (names(&parse).as_str(), parse.errors()),
        ("s 'x' p 'a' e", &[][..])
    );
}

#[test]
fn error_at_and_missing_name_their_places() {
    let tables = tables("s:: 'x' 'x' t ; t:: 'y'?");
    let parse = run(&tables, "x x", |p| {
        p.bump();
        p.bump();
        p.missing(tables.nonterminal_named("t").unwrap());
        p.error_at(2..3, "no");
    });
    let errors: Vec<_> = parse
        .errors()
        .iter()
        .map(|error| (error.position(), error.span(), error.to_string()))
        .collect();
    assert_eq!(
        errors,
        [
            (1, 2..3, "no".into()),
            (
                2,
                3..3,
                "expected `t`, but found the end of the input".into()
            )
        ]
    );
    assert!(parse.tree().root().child(2).unwrap().is_placeholder());
}

#[test]
fn the_ready_parser_makes_placeholders_too() {
    let tables = compile(
        "s:: 'x' t u ; t:: 'y' ; u:: 'z'?",
        Options::new().shift_reduce(true),
    );
    let parse = parse(&tables, "x");
    let placeholders = parse.tree().top_down().filter(|node| node.is_placeholder());
    assert!(placeholders.map(|node| node.name()).eq(["t", "'y'"]));
}

#[test]
fn a_prefix_operator_begins_nothing_else() {
    let tables = tables(
        "precedence { right '>' '=' '-'; } e:: ps '>' e | '(' e ')' | 'n' '=' e | 'n' | '-' e | call ; ps:: '(' 'n' ')' ; call:: e '!'",
    );
    let is_prefix = |literal: &str| {
        tables
            .prefix_operator(tables.start(), terminal(&tables, literal))
            .is_some()
    };
    assert_eq!(["(", "n", "-"].map(is_prefix), [false, false, true]);
}

#[test]
fn an_operator_without_precedence_gets_a_warning() {
    let warnings = |text: &'static str| findings(text, Options::new().descent(true));
    assert_eq!(
        warnings("precedence { left '+'; } e:: e '+' e | e '!' | 'n'"),
        [(MissingPrecedence, "e '!'")]
    );
    assert_eq!(
        warnings("e:: e '+' e | 'n'"),
        [(MissingPrecedence, "e '+' e")]
    );
    assert_eq!(warnings("sum:: sum '+' 'n' | 'n'"), []);
}
