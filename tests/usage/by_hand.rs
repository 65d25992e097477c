//! The cursor, for a parser that builds its own values and no tree.

use grammar_core::{Descent, InputError};
use grammar_macro::grammar;

grammar! {
    #[grammar(descent)]
    mod lang {
        terminals {
            #[regex(r"\w+")] name, #[trivia] #[regex("#.*")] comment,
            #[newline(brackets('(', ')'))] newline, #[indent] indent, #[dedent] dedent,
        }
        precedence { nonassoc '<'; }
        #[start] #[value(usize)] block:: statement+ => { statement.len() }
        statement:: call newline => Simple | call ':' newline indent block dedent => Compound { _ = block }
        call:: name ('(' call ** ',' ')')?
        #[start] #[value(u8)] e:: e '<' e => Less { e.len() as u8 } | 'n' => One { 1 } | '-' '-'? => Dashes { 0 }
    }
}

use lang::{GRAMMAR, Language, NonTerminal, Rule, Terminal};

type Cursor<'t> = Descent<'t, Language>;

fn call(p: &mut Cursor<'_>) {
    p.expect(Terminal::name);
    if p.eat(Terminal::LParen) && p.enter() {
        while p.at(Terminal::name) {
            call(p);
            if !p.eat(Terminal::Comma) {
                break;
            }
        }
        p.leave();
        p.expect(Terminal::RParen);
    }
}

/// Adds the offset and the depth of each statement to `found`.
fn block(p: &mut Cursor<'_>, depth: usize, found: &mut Vec<(usize, usize)>) {
    while p.at(Terminal::name) {
        found.push((p.span().start, depth));
        call(p);
        let has_block = p.eat(Terminal::Colon);
        p.expect(Terminal::newline);
        if has_block {
            p.expect(Terminal::indent);
            block(p, depth + 1, found);
            p.expect(Terminal::dedent);
        }
    }
}

fn parse(text: &str) -> (Vec<(usize, usize)>, Vec<InputError>) {
    let (mut p, mut found) = (GRAMMAR.descent_text(text), Vec::new());
    block(&mut p, 0, &mut found);
    (found, p.into_errors(text))
}

#[test]
fn an_unclosed_bracket_is_one_error_and_keeps_the_later_lines() {
    let (found, errors) = parse("a:\n  f(x\n  b:\n    c\nd\n");
    assert_eq!(found, [(0, 0), (5, 1), (11, 1), (18, 2), (20, 0)]);
    assert_eq!(errors.len(), 1, "{errors:?}");
    assert_eq!(
        (errors[0].help(), errors[0].opened_at()),
        (Some("insert `)`"), Some(6..7))
    );
}

#[test]
fn input_that_is_left_over_or_too_deep_is_one_error() {
    assert!(parse("f(x)\n").1.is_empty());
    assert_eq!(parse("a\n) b\n").1.len(), 1);
    let errors = parse(&"f(".repeat(100_000)).1;
    assert!(
        errors.len() == 1 && errors[0].message().contains("256"),
        "{errors:?}"
    );
}

#[test]
fn the_cursor_tells_the_last_span_and_the_comments() {
    let text = "# one\n# two\nab ";
    let mut p = GRAMMAR.descent_text(text);
    assert!(
        p.trivia_before()
            .map(|(_, span)| &text[span])
            .eq(["# one", "# two"])
    );
    p.expect([Terminal::LParen, Terminal::name]);
    assert_eq!(p.previous_span(), 12..14);
    p.expect([Terminal::RParen, Terminal::Colon]);
    assert_eq!(p.previous_span(), 14..14);
    p.expect(Terminal::newline);
    assert_eq!(p.into_errors(text)[0].help(), Some("insert `)`"));
}

#[test]
fn a_help_replaces_only_that_of_an_error_that_was_just_reported() {
    let mut p = GRAMMAR.descent_text("a");
    p.expect(Terminal::Colon);
    p.help(Some("begin with a colon"));
    p.expect(Terminal::Comma);
    p.help(None);
    assert_eq!(p.into_errors("a")[0].help(), Some("begin with a colon"));
}

#[test]
fn skipped_tokens_are_reported_only_if_nothing_else_is() {
    for own_error in [None, Some("mine")] {
        let mut p = GRAMMAR.descent_text(": a");
        own_error.into_iter().for_each(|message| p.error(message));
        p.skip();
        block(&mut p, 0, &mut Vec::new());
        let errors = p.into_errors(": a");
        assert_eq!((errors.len(), errors[0].span()), (1, 0..1));
        assert_eq!(errors[0].message() == "mine", own_error.is_some());
    }
}

#[test]
fn predict_gives_the_one_alternative_that_can_begin() {
    assert_eq!(
        GRAMMAR.predict(NonTerminal::call, Terminal::name),
        Some(Rule::call_1)
    );
    assert_eq!(
        GRAMMAR.predict(NonTerminal::statement, Terminal::name),
        None
    );
    assert_eq!(GRAMMAR.predict(NonTerminal::call, Terminal::Colon), None);
}

#[test]
fn a_node_with_an_error_that_has_no_repair_has_no_value() {
    use Terminal::{Lt, N};
    fn comparison(p: &mut Cursor<'_>, least: u32) {
        let start = p.mark();
        p.expect(N);
        p.close(start, Rule::One);
        while let Some(operator) = p.operator_after(NonTerminal::e, least) {
            p.bump();
            comparison(p, operator.right_power().unwrap());
            p.close(start, Rule::Less);
        }
    }
    for terminals in [&[N, Lt, N, Lt, N][..], &[N]] {
        let mut p = GRAMMAR.descent(
            (0..)
                .zip(terminals)
                .map(|(at, &terminal)| (terminal, at..at + 1)),
        );
        if terminals.len() == 1 {
            let start = p.mark();
            p.error("no numbers here");
            p.expect(N);
            p.close(start, Rule::One);
        } else {
            comparison(&mut p, 0);
        }
        let parse = p.finish();
        assert_eq!(
            (parse.errors().len(), parse.tree().root().has_error()),
            (1, true),
            "{:?}",
            parse.errors()
        );
        assert!(lang::Values::of_e(parse.tree().root(), "n<n<n").is_err());
    }
}
