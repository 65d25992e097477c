use grammar_core::Options;
use grammar_macro::grammar;

use crate::support::{compile, numbered};

#[test]
fn a_nullable_left_recursive_rule() {
    grammar! { mod case { top:: run "end" ; run:: run cell | eps ; cell:: 'c' } }
    assert_eq!(case::NonTerminal::run.first().to_string(), "'c'");
    assert_eq!(case::NonTerminal::run.follow().to_string(), "\"end\", 'c'");
}

#[test]
fn nullable_through_a_chain() {
    grammar! { mod case { decl:: vis "fn" ; vis:: inner ; inner:: "pub" | eps } }
    assert!(
        case::NonTerminal::ALL
            .iter()
            .map(|rule| rule.is_nullable())
            .eq([false, true, true])
    );
    assert_eq!(
        case::NonTerminal::decl.first().to_string(),
        r#""fn", "pub""#
    );
}

#[test]
fn an_unreachable_rule_adds_nothing_to_follow() {
    grammar! { mod case { top:: atom 'a' ; atom:: 't' ; #[allow(unreachable)] old:: atom 'z' } }
    assert_eq!(case::NonTerminal::atom.follow().to_string(), "'a'");
    assert_eq!(case::NonTerminal::old.first().to_string(), "'t'");
}

#[test]
fn the_end_of_input_follows_every_start() {
    grammar! { mod case { #[start] stmt:: val '!' ; #[start] val:: 'v' } }
    assert_eq!(case::NonTerminal::val.follow().to_string(), "'!', $");
    assert!(
        case::GRAMMAR
            .starts()
            .eq([case::NonTerminal::stmt, case::NonTerminal::val])
    );
}

#[test]
fn sets_hold_any_number_of_terminals() {
    let tables = compile(
        &format!(
            "any:: \"t0\" {} | last ; last:: \"t299\" \"t40\"",
            numbered(298, |n| format!("| \"t{n}\""))
        ),
        Options::new(),
    );
    let [any, last] = [0, 1].map(|index| tables.nonterminals().get(index).unwrap());
    assert_eq!((any.first().len(), any.first().iter().count()), (300, 300));
    assert_eq!(
        (
            last.first().to_string().as_str(),
            last.follow().to_string().as_str()
        ),
        ("\"t299\"", "$")
    );
    assert!(
        !last.first().contains(tables.terminals()[0])
            && !last.first().contains(tables.end_of_input())
    );
}

#[test]
fn sets_compose_across_words() {
    grammar! {
        mod case {
            any:: lower | digit
            lower:: 'a'|'b'|'c'|'d'|'e'|'f'|'g'|'h'|'i'|'j'|'k'|'l'|'m'|'n'|'o'|'p'|'q'|'r'|'s'|'t'|'u'|'v'|'w'|'x'|'y'|'z'
            digit:: '0'|'1'|'2'|'3'|'4'|'5'|'6'|'7'|'8'|'9'
        }
    }
    use case::{NonTerminal, Terminal, TerminalSet};
    const LOWER: TerminalSet = NonTerminal::lower.first();
    const DIGIT: TerminalSet = NonTerminal::digit.first();
    const SOME: TerminalSet = TerminalSet::of(&[Terminal::Digit9, Terminal::A, Terminal::EOI]);
    assert_eq!(LOWER.union(DIGIT), NonTerminal::any.first());
    assert_eq!(
        (
            DIGIT.len(),
            SOME.to_string().as_str(),
            format!("{SOME:?}").as_str()
        ),
        (10, "'a', '9', $", "{A, Digit9, EOI}")
    );
    assert!(SOME.intersection(DIGIT).iter().eq([Terminal::Digit9]));
    assert_eq!(
        SOME.difference(LOWER).without(Terminal::EOI),
        [Terminal::Digit9].into_iter().collect()
    );
    assert!(
        LOWER.is_disjoint(DIGIT)
            && !SOME.is_disjoint(DIGIT)
            && DIGIT.is_subset(NonTerminal::any.first())
            && !SOME.is_subset(DIGIT)
    );
}
