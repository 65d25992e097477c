use grammar_core::{Grammar, Lists, Options};
use grammar_macro::grammar;

use crate::support::{bracketed, compile, emitted};

grammar! {
    #[grammar(allow(ambiguity))]
    mod every_sign {
        terminals { Arrow = "->", }
        a ::= b "a" | Arrow => Last;
        b -> c | ε
        c : d | %empty ;
        d = 'a' "->"
        d:: r#"\"#
    }
}

#[test]
fn every_spelling_reads_the_same_in_the_macro_and_in_text() {
    let expected = r#"terminals { Arrow = "->" } ; a:: b 'a' | 'a' | "->" ; b:: c ; c:: d ; d:: 'a' "->" | '\\'"#;
    let text = r##"terminals { Arrow = "->", } a ::= b "a" | Arrow => Last; b -> c | ε c : d | %empty ; d = 'a' "->" d:: r#"\"#"##;
    assert_eq!(emitted(text), expected);
    assert_eq!(
        every_sign::GRAMMAR.to_string(),
        compile(text, Options::new()).to_string()
    );
}

#[test]
fn any_brackets_call_the_macro() {
    grammar!(mod round { a:: 'a' });
    grammar![mod square { a:: 'a' }];
    assert_eq!(round::GRAMMAR.to_string(), square::GRAMMAR.to_string());
}

#[test]
fn brackets_mean_what_the_operators_do() {
    assert_eq!(
        emitted("s:: ['a' 'b'] {'c' | 'd'} 'e'"),
        emitted("s:: ('a' 'b')? ('c' | 'd')* 'e'")
    );
}

#[test]
fn equal_sugar_shares_one_helper() {
    assert_eq!(
        emitted("s:: 'a'* '!' | '?' 'a'+"),
        "s:: s__1 '!' | '!' | '?' s__1 ; s__1:: 'a' s__1 | 'a'"
    );
}

#[test]
fn lists_recurse_to_the_chosen_side() {
    assert_eq!(
        emitted("s:: 'a' ++ ','"),
        "s:: s__1 ; s__1:: 'a' | 'a' ',' s__1"
    );
    assert_eq!(
        compile("s:: 'a' ++ ','", Options::new().lists(Lists::Left)).to_string(),
        "s:: s__1\ns__1:: 'a' | s__1 ',' 'a'\n"
    );
}

grammar! {
    mod generic {
        top:: list<'a', ','> ';' list<pair<'b' | 'c' 'c'>, eps>
        list<X, Separator>:: X => One | X Separator list<X, Separator> => More
        pair<X>:: '<' X X? '>'
    }
}

#[test]
fn instances_restore_as_their_rule() {
    use generic::{GRAMMAR, NonTerminal, Rule};
    let input = "a , a ; < b > < c c b >";
    assert_eq!(
        bracketed(GRAMMAR, input).unwrap(),
        "((a , (a)) ; ((< b >) ((< c c b >))))"
    );
    let tree = crate::support::tree(GRAMMAR, input).unwrap();
    assert_eq!(tree.root().child(0).unwrap().rule(), Some(Rule::More));
    assert_eq!(
        (
            Rule::More.nonterminal(),
            NonTerminal::list.first().to_string().as_str()
        ),
        (NonTerminal::list, "'a', '<'")
    );
    assert_eq!(
        Rule::More.to_string(),
        "list<X, Separator>:: X Separator list<X, Separator>"
    );
}

#[test]
fn parameters_may_swap_and_be_replaced() {
    assert!(
        "s:: f<'a', 'b'> ; f<X, Y>:: X | Y f<Y, X> | '!' f<'c'?, (X)>"
            .parse::<Grammar>()
            .unwrap()
            .remove_epsilon()
            .is_ok()
    );
}
