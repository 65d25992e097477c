//! The cursor of a parser that is written by hand.

use grammar_core::{Descent, Loaded, Options, Parse, Tables};

use crate::support::{all_tables, compile, lexed};

grammar_macro::grammar! {
    #[grammar(descent, views, shift_reduce)]
    mod language {
        terminals { name, #[trivia] note }
        precedence { nonassoc '<'; left '+'; }
        #[start]
        block:: body@stmt* | '!' pair<name> pair<'+'> => Pairs
        stmt:: vis "let" target@name ('=' value@expr)? ';' => Let
        vis:: "pub" | eps
        #[start]
        expr:: expr ('<' | '+') expr => Binary | name => Name
        pair<X>:: '(' inside@X? ')' => Pair
    }
}

use language::{GRAMMAR, Language, NonTerminal, Rule, Terminal, TerminalSet};

type Cursor = Descent<'static, Language>;

fn run(text: &str, rule: Rule, parser: impl FnOnce(&mut Cursor)) -> Parse<'static, Language> {
    let mut p = GRAMMAR.descent(lexed(GRAMMAR, text));
    let start = p.mark();
    parser(&mut p);
    p.close(start, rule);
    p.finish()
}

fn messages(parse: &Parse<'_, Language>) -> Vec<String> {
    parse
        .errors()
        .iter()
        .map(|error| format!("{error:?}"))
        .collect()
}

fn stmt(p: &mut Cursor) {
    let start = p.mark();
    p.expect(Terminal::Let);
    p.expect(Terminal::name);
    if p.eat(Terminal::Eq) {
        p.parse(NonTerminal::expr);
    }
    p.expect(Terminal::Semicolon);
    p.close(start, Rule::Let);
}

#[test]
fn the_table_parses_a_part_and_an_empty_child_is_put_back() {
    let text = "note let name = name + note name ; note";
    let parse = run(text, Rule::block_1, stmt);
    assert_eq!(messages(&parse), [""; 0]);
    assert_eq!(
        parse.tree().to_string(),
        crate::support::parse(GRAMMAR, text).tree().to_string()
    );
}

#[test]
fn one_place_gives_one_error_with_all_that_was_tried() {
    assert_eq!(
        messages(&run("let name", Rule::block_1, stmt)),
        ["at 8..8: expected `;` or `=`, but found the end of the input"]
    );
    assert_eq!(
        messages(&run("let name = name", Rule::block_1, stmt)),
        ["at 15..15: expected `;`, `+` or `<`, but found the end of the input"]
    );
    assert_eq!(
        messages(&run("let name = name + ;", Rule::block_1, stmt)),
        ["at 18..19: expected name, but found `;`"]
    );
    assert_eq!(
        messages(&run("let name ; ;", Rule::block_1, stmt)),
        ["at 11..12: expected the end of the input, but found `;`"]
    );
    let parse = run("", Rule::block_1, stmt);
    let target = language::views::Block::cast(parse.tree().root())
        .unwrap()
        .body()
        .next()
        .unwrap()
        .target();
    assert!(parse.errors().len() == 1 && target.is_missing());
}

#[test]
fn a_parser_that_has_drifted_is_told_the_alternative() {
    let parse = run("let name = name ;", Rule::block_1, |p| {
        let start = p.mark();
        (0..5).for_each(|_| p.bump());
        p.close(start, Rule::Let);
    });
    assert!(
        matches!(&messages(&parse)[..], [only] if only.contains("does not fit `stmt:: vis \"let\"")),
        "{parse:?}"
    );
    let parse = run("let", Rule::block_1, |p| p.parse(NonTerminal::stmt));
    assert!(messages(&parse)[0].contains("needs `#[start]` on `stmt`"));
}

#[test]
fn the_parent_decides_which_instance_a_node_is() {
    let parse = run("! ( ) ( + )", Rule::Pairs, |p| {
        p.bump();
        for _ in 0..2 {
            let start = p.mark();
            p.bump();
            p.eat([Terminal::name, Terminal::Plus]);
            p.bump();
            p.close(start, Rule::Pair);
        }
    });
    assert_eq!(messages(&parse), [""; 0]);
    assert!(
        parse
            .tree()
            .root()
            .children()
            .map(|child| child.field("inside").is_some())
            .eq([false, false, true])
    );
}

fn pratt(p: &mut Cursor, least: u32) {
    let start = p.mark();
    p.expect(Terminal::name);
    p.close(start, Rule::Name);
    while let Some(operator) = p.operator_after(NonTerminal::expr, least) {
        p.bump();
        pratt(p, operator.right_power().unwrap());
        p.close(start, operator.rule());
    }
}

#[test]
fn a_pratt_loop_needs_no_bookkeeping() {
    let parse = |text: &str| {
        let mut p = GRAMMAR.descent(lexed(GRAMMAR, text));
        pratt(&mut p, 0);
        p.finish()
    };
    assert_eq!(
        messages(&parse("name < name < name")),
        [
            "at 12..13: `<` cannot be chained: it needs brackets after an operator of the same precedence"
        ]
    );
    assert_eq!(
        messages(&parse("name < name name")),
        ["at 12..16: expected `+` or the end of the input, but found name"]
    );
    assert_eq!(
        GRAMMAR
            .operators_after(NonTerminal::expr)
            .collect::<TerminalSet>(),
        TerminalSet::of(&[Terminal::Lt, Terminal::Plus])
    );
    assert_eq!(
        parse(&format!("name{}", " + name".repeat(1_000_000)))
            .tree()
            .root()
            .tokens(),
        0..2_000_001
    );
}

#[test]
fn closing_one_mark_wrongly_again_and_again_stays_linear() {
    crate::support::assert_linear(1000, |count| {
        let parse = run("name", Rule::block_1, |p| {
            let start = p.mark();
            p.bump();
            (0..count).for_each(|_| p.close(start, Rule::Binary));
        });
        assert_eq!(parse.errors().len(), 1);
    });
}

#[test]
fn a_loop_without_progress_is_named_and_ends() {
    let loops: [fn(&mut Cursor); 3] = [
        |p| while !p.at(Terminal::EOI) {},
        |p| {
            while !p.eat(Terminal::Semicolon) {
                p.at(Terminal::Let);
            }
        },
        |p| while p.peek(0) != Some(Terminal::Semicolon) {},
    ];
    for stuck in loops {
        let message = messages(&run("name name", Rule::block_1, stuck)).remove(0);
        assert!(
            message.contains("makes no progress") && message.contains("descent.rs:"),
            "{message}"
        );
    }
}

#[test]
fn a_loop_on_an_attempt_ends_if_it_also_tests_for_the_end() {
    let tables = compile("list:: '[' 'x'* ']'", Options::new().descent(true));
    let closer = tables.terminal_for_literal("]").unwrap();
    let mut p = tables.descent(lexed(&tables, "[ x"));
    while !p.at(tables.end_of_input()) && !p.attempt(|p| p.eat(closer)) {
        p.bump();
    }
    assert_eq!(p.finish().errors().len(), 1);
}

#[test]
fn an_empty_input_has_only_empty_spans_at_its_start() {
    let options = Options::new().descent(true).shift_reduce(true);
    let tables = compile("s:: 'a' x | 'b' ; x:: 'c'?", options);
    let mut p = tables.descent(lexed(&tables, ""));
    let start = p.mark();
    p.parse(tables.start());
    p.close(start, tables.rules()[2]);
    p.missing(tables.start());
    let parse = p.finish();
    assert!(parse.tree().top_down().all(|node| node.span() == (0..0)));
    assert!(parse.errors().iter().all(|error| error.span() == (0..0)));
}

/// The manual's test of a Pratt parser compares trees, because errors do not show a wrong grouping.
#[test]
fn comparing_with_the_ready_parser_catches_wrong_binding_powers() {
    fn expr(p: &mut Descent<'_, Loaded>, tables: &Tables<Loaded>, least: u32, is_right: bool) {
        let start = p.mark();
        p.bump();
        p.close(start, tables.rules()[1]);
        while let Some(operator) = p.operator_after(tables.start(), least) {
            p.bump();
            let power = operator.right_power().filter(|_| is_right);
            expr(p, tables, power.unwrap_or(0), is_right);
            p.close(start, operator.rule());
        }
    }
    let options = Options::new().descent(true).shift_reduce(true);
    let tables = compile("precedence { left '-'; } e:: e '-' e | 'n'", options);
    let wanted = crate::support::parse(&tables, "n - n - n")
        .tree()
        .to_string();
    for is_right in [true, false] {
        let mut p = tables.descent(lexed(&tables, "n - n - n"));
        expr(&mut p, &tables, 0, is_right);
        let parse = p.finish();
        assert_eq!(parse.errors(), []);
        assert_eq!(parse.tree().to_string() == wanted, is_right);
    }
}

#[test]
fn returning_from_deep_recursion_is_progress() {
    let tables = compile("s:: 'a' s? 'b'?", Options::new().descent(true));
    let mut p = tables.descent(lexed(&tables, &"a ".repeat(5000)));
    let marks: Vec<_> = (0..5000).map(|_| (p.mark(), p.bump()).0).collect();
    for start in marks.into_iter().rev() {
        p.eat(tables.terminal_for_literal("b").unwrap());
        p.close(start, tables.rules()[0]);
    }
    assert_eq!(p.finish().errors(), []);
}

#[test]
fn every_table_can_parse_a_part() {
    for options in all_tables() {
        let tables = compile(
            "#[start] s:: list ';' list ; #[start] list:: 'x' ** ','",
            options.descent(true),
        );
        let mut p = tables.descent(lexed(&tables, "x , x ;"));
        let start = p.mark();
        let list = tables.nonterminal_named("list").unwrap();
        p.parse(list);
        p.bump();
        p.parse(list);
        p.close(start, tables.rules()[0]);
        assert!(
            p.finish()
                .into_result()
                .unwrap()
                .root()
                .children()
                .map(|child| child.tokens())
                .eq([0..3, 3..4, 4..4])
        );
    }
}
