use std::collections::HashSet;

use grammar_core::{Production, Symbol};

grammar_macro::grammar! {
    #[grammar(predictive)]
    mod calls {
        terminals { name }
        call:: name '(' arguments ')' => Call
        arguments:: name ++ ',' | eps
    }
}

use calls::{GRAMMAR, Language, NonTerminal, Rule, Terminal, TerminalSet};

const SHORT_CALL: Production<'static, Language> = NonTerminal::call.productions().get(1).unwrap();
static RECOVER: TerminalSet = NonTerminal::arguments
    .first()
    .union(NonTerminal::arguments.follow());

/// The compiler evaluates each of these.
#[test]
fn the_tables_are_usable_in_const_context() {
    const {
        assert!(
            matches!(
                SHORT_CALL.rhs().get(2),
                Some(Symbol::Terminal(Terminal::RParen))
            ) && SHORT_CALL.rhs().len() == 3
        )
    };
    const {
        assert!(matches!(
            (SHORT_CALL.lhs().written(), SHORT_CALL.origin().rule()),
            (Some(NonTerminal::call), Rule::Call)
        ))
    };
    const { assert!(SHORT_CALL.origin().omits(2) && !SHORT_CALL.origin().omits(3)) };
    const {
        assert!(
            NonTerminal::arguments.is_nullable()
                && !GRAMMAR.accepts_empty()
                && GRAMMAR.decisions().is_some()
        )
    };
    const {
        assert!(
            NonTerminal::call.follow().contains(Terminal::EOI)
                && matches!(GRAMMAR.start(), NonTerminal::call)
        )
    };
    const {
        assert!(matches!(
            (Terminal::from_literal(","), Terminal::from_literal("name")),
            (Some(Terminal::Comma), None)
        ))
    };
    assert_eq!(RECOVER.to_string(), "name, ')'");
}

#[test]
fn everything_has_a_dense_index() {
    assert!(
        GRAMMAR
            .terminals()
            .iter()
            .map(|terminal| terminal.index())
            .eq(0..5)
    );
    assert!(GRAMMAR.rules().iter().map(|rule| rule.index()).eq(0..3));
    assert!(
        GRAMMAR
            .nonterminals()
            .map(|nonterminal| nonterminal.index())
            .eq(0..3)
    );
    assert!(
        GRAMMAR
            .productions()
            .map(Production::index)
            .eq(0..GRAMMAR.productions().len())
    );
    assert!(
        GRAMMAR
            .nonterminals()
            .flat_map(|nonterminal| nonterminal.productions())
            .eq(GRAMMAR.productions())
    );
    assert!(
        GRAMMAR
            .productions_of(NonTerminal::call)
            .rev()
            .eq([SHORT_CALL, GRAMMAR.productions().get(0).unwrap()])
    );
    let decisions = GRAMMAR.decisions().unwrap();
    let first = decisions.start(NonTerminal::arguments);
    assert!(
        decisions.index_of(first) < decisions.state_count()
            && decisions.nonterminal(first) == NonTerminal::arguments
    );
}

#[test]
fn a_match_names_no_helper() {
    let describe = |nonterminal| match nonterminal {
        Some(NonTerminal::call) => "call",
        Some(NonTerminal::arguments) => "arguments",
        None => "helper",
    };
    assert!(
        GRAMMAR
            .nonterminals()
            .map(|nonterminal| describe(nonterminal.written()))
            .eq(["call", "arguments", "helper"])
    );
    assert_eq!(
        GRAMMAR.nonterminal_named("arguments"),
        Some(NonTerminal::arguments)
    );
}

#[test]
fn the_generated_types_are_keys_and_their_constants_are_patterns() {
    const OPEN: TerminalSet = TerminalSet::of(&[Terminal::LParen]);
    const CALL: Rule = Rule::Call;
    let key = (Terminal::EOI, NonTerminal::call, CALL, OPEN, None);
    let keys: HashSet<(Terminal, NonTerminal, Rule, TerminalSet, Option<Language>)> =
        HashSet::from([key, key]);
    assert_eq!(keys.len(), 1);
    assert!(matches!(TerminalSet::EMPTY.with(Terminal::LParen), OPEN));
    assert!(!matches!(RECOVER, OPEN));
    assert!(matches!(SHORT_CALL.origin().rule(), CALL));
}
