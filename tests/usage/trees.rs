//! Names, places and trivia in a tree.

use grammar_core::DiagnosticKind::UsedTrivia;
use grammar_core::{Event, Grammar, Node, Options, Parse, Parsing, Tree};

use crate::support::{all_tables, compile, findings, numbered, parse};

#[test]
fn a_name_goes_to_the_instance_that_it_was_written_on() {
    for options in all_tables() {
        let tables = compile(
            "d:: 'f' types@list<'t'>? values@list<'v'>? ; list<X>:: X ++ ','",
            options.clone(),
        );
        assert_eq!(
            parse(&tables, "f v , v")
                .tree()
                .root()
                .child(1)
                .unwrap()
                .field_name(),
            Some("values")
        );
        let tables = compile(
            "s:: (x@w<'a'> y@w<'b'> | y@w<'b'> x@w<'a'>) ; w<X>:: X",
            options,
        );
        assert!(
            parse(&tables, "b a")
                .tree()
                .root()
                .children()
                .map(Node::field_name)
                .eq([Some("y"), Some("x")])
        );
    }
}

#[test]
fn an_empty_child_lies_in_its_parent() {
    for options in all_tables() {
        let tables = compile(r#"s:: 'k' d ; d:: vis "fn" ; vis:: "pub" | eps"#, options);
        let parse = parse(&tables, "k    fn");
        let d = parse.tree().root().child(1).unwrap();
        assert_eq!((d.span(), d.child(0).unwrap().span()), (5..7, 5..5));
    }
}

#[test]
fn equal_empty_nodes_are_distinct() {
    let tables = compile(
        "s:: a a 'x' ; a:: b ; b:: eps",
        Options::new().shift_reduce(true),
    );
    let parse = parse(&tables, "x");
    assert_eq!(
        parse
            .tree()
            .top_down()
            .collect::<std::collections::HashSet<_>>()
            .len(),
        6
    );
}

#[test]
fn a_million_children_are_named_and_found() {
    let tables = compile(
        &format!("s:: x@('k0'{})*", numbered(499, |n| format!(" | 'k{n}'"))),
        Options::new().shift_reduce(true),
    );
    let last = tables.terminal_for_literal("k499").unwrap();
    let parse = tables
        .parser()
        .unwrap()
        .parse(tables.start(), std::iter::repeat_n(last, 1_000_000));
    assert_eq!(parse.tree().root().fields("x").count(), 1_000_000);
    for offset in (1..1_000_000).step_by(10) {
        let token = parse.tree().token_at(offset).unwrap();
        assert_eq!(
            (token.previous_sibling().unwrap().span(), token.parent()),
            (offset - 1..offset, Some(parse.tree().root()))
        );
    }
}

grammar_macro::grammar! {
    #[grammar(shift_reduce, views)]
    mod labels {
        terminals for char { 'n' => 'n', 'm' => 'm', '(' => '(', #[trivia] space => ' ' }
        e:: 'n' => Name | p | '(' text@outer<p>
        p:: 'm' => Name
        outer<X>:: inner<X>
        inner<Y>:: it@Y
    }
}

#[test]
fn two_rules_may_use_one_label() {
    use labels::views::{E, EKind, Inner, P, PKind};
    use labels::{NonTerminal, PARSER, Rule, Terminal};
    let parse =
        |text: &str| PARSER.parse(NonTerminal::e, text.chars().map(|sign| Terminal::of(&sign)));
    assert_eq!(parse("n").tree().root().rule(), Some(Rule::e_Name));
    assert!(matches!(
        E::cast(parse(" n").tree().root()).unwrap().kind(),
        EKind::Name
    ));
    let nested = parse("( m");
    // A child's name hides the method of the node, and a parameter that is passed on gives
    // `Fields`.
    let outer = E::cast(nested.tree().root()).unwrap().text().unwrap();
    let it = Inner::cast(outer.child(0).unwrap())
        .unwrap()
        .it()
        .next()
        .unwrap();
    assert_eq!((it.rule(), outer.span()), (Some(Rule::p_Name), 2..3));
    assert!(matches!(P::cast(it).unwrap().kind(), PKind::Name));
    assert_eq!(
        [Terminal::space, Terminal::N].map(Terminal::is_trivia),
        [true, false]
    );
}

const COMMENTED: &str =
    "terminals { #[trivia] note }\ns:: item*\n#[describe(\"an item\")] item:: '(' 'x' ')'\n";

#[test]
fn trivia_and_descriptions_print_as_they_are_read() {
    assert_eq!(COMMENTED.parse::<Grammar>().unwrap().to_string(), COMMENTED);
    assert!(
        compile(COMMENTED, Options::new())
            .to_string()
            .starts_with("terminals { #[trivia] note }")
    );
    assert_eq!(
        findings("terminals { #[trivia] note } s:: 'a' note", Options::new()),
        [(UsedTrivia, "note")]
    );
}

#[test]
fn trivia_lies_between_nodes() {
    for options in all_tables() {
        let tables = compile(COMMENTED, options);
        let text = "note ( x note ) note note ( ? x )";
        let parse = parse(&tables, text);
        let [first, second] = [0, 1].map(|position| parse.tree().root().child(position).unwrap());
        assert_eq!((first.text(text), first.tokens()), ("( x note )", 1..5));
        assert!(first.trivia_after().eq(second.trivia_before()));
        assert!(
            second
                .trivia_before()
                .map(|(_, span)| span)
                .eq([16..20, 21..25])
        );
        assert_eq!((first.has_error(), second.has_error()), (false, true));
        assert_eq!(
            (parse.errors()[0].position(), parse.errors()[0].found()),
            (8, None)
        );
        assert_eq!(
            (parse.tree().token_at(1), parse.tree().covering(7..15)),
            (None, first)
        );
        assert!(
            first
                .child(1)
                .unwrap()
                .ancestors()
                .map(Node::name)
                .eq(["item", "s"])
        );

        let mut events = parse.tree().root().events();
        assert_eq!(events.nth(2), Some(Event::Enter(first)));
        events.skip_subtree();
        assert_eq!(events.next(), Some(Event::Leave(first)));
        assert!(matches!(events.next(), Some(Event::Trivia(_, span)) if span == (16..20)));
    }
}

#[test]
fn parses_and_trees_can_go_to_other_threads() {
    let parsing: Parsing<'static, labels::Language> = labels::PARSER.begin(labels::NonTerminal::e);
    let parse: Parse<'static, labels::Language> =
        std::thread::scope(|scope| scope.spawn(|| parsing.clone().finish()).join().unwrap());
    let tree: &Tree<'static, labels::Language> = parse.tree();
    assert!(std::thread::scope(|scope| scope
        .spawn(|| tree.root().has_error())
        .join()
        .unwrap()));
}
