//! `grammar!` behaves as any other item does, however its tokens reach it.

use std::collections::HashSet;

use grammar_core::{Options, Tables, Vocabulary};
use grammar_macro::grammar;

use crate::support::compile;

fn contents<V: Vocabulary>(tables: &Tables<V>) -> String {
    let rules = tables
        .rules()
        .iter()
        .map(|&rule| format!("{}\n", tables.display_rule(rule)));
    rules.collect::<String>() + &tables.to_string()
}

grammar! {
    mod direct {
        terminals { id, Arrow = "->" }
        #[start] list ::= 'a' ++ ',' star more
        star: 'b' ** Arrow 'c'*=> Star | 'h' ('i' | %empty)
        more -> 'd'+ + ',' pair<id>
        pair<X>= [X] {X 'e'} (X | 'f') 'g'
    }
}

macro_rules! in_a_body {
    () => {
        grammar! {
            mod in_body {
                terminals { id, Arrow = "->" }
                #[start] list ::= 'a' ++ ',' star more
                star: 'b' ** Arrow 'c'*=> Star | 'h' ('i' | %empty)
                more -> 'd'+ + ',' pair<id>
                pair<X>= [X] {X 'e'} (X | 'f') 'g'
            }
        }
    };
}
in_a_body!();

macro_rules! by_fragments {
    ($vis:vis $name:ident, $meta:meta, $literal:literal, $path:path, $ty:ty, $expr:expr, $pat:pat, $stmt:stmt, $($tt:tt)*) => {
        grammar! {
            $vis mod $name {
                terminals { id, Arrow = "->" }
                #[$meta] list ::= $literal $($tt)* $path more
                star: 'b' ** Arrow 'c'*=> Star | 'h' ('i' | %empty)
                more -> 'd'+ + ',' $ty
                pair<X>= $expr {X 'e'} ($pat) $stmt
            }
        }
    };
}
by_fragments!(pub fragments, start, 'a', star, pair<id>, [X], X | 'f', 'g', ++ ',');

macro_rules! by_other_fragments {
    ($name:ident, $lifetime:lifetime, $block:block, $choice:pat_param) => {
        grammar!(#[grammar(allow(duplicate_alternatives))] mod $name { terminals for Word<$lifetime> { x => "x" } s:: $block $choice });
    };
}
by_other_fragments!(others, 'a, { x }, (x | x));

#[test]
fn macro_rules_changes_nothing() {
    assert_eq!(others::Rule::s_1.to_string(), "s:: x* (x | x)");
    assert!(
        contents(direct::GRAMMAR)
            .starts_with("list:: 'a' ++ ',' star more\nstar:: 'b' ** Arrow 'c'*\n")
    );
    assert!(contents(direct::GRAMMAR).contains("more:: ('d'+)+ ',' pair<id>"));
    assert_eq!(contents(in_body::GRAMMAR), contents(direct::GRAMMAR));
    assert_eq!(contents(fragments::GRAMMAR), contents(direct::GRAMMAR));
}

grammar!(#[cfg(any())] mod faulty { s:: undefined });
grammar!(#[cfg_attr(all(), cfg(any()))] mod absent { terminals for Missing { a => Missing::A } s:: a b });
grammar!(#[cfg_attr(all(), grammar(predictive), doc = "On.")] #[cfg_attr(any(), grammar(cnf))] mod switched { s:: 'a' });

#[test]
fn options_can_depend_on_a_condition() {
    assert!(switched::GRAMMAR.decisions().is_some() && switched::GRAMMAR.cnf().is_none());
}

#[allow(non_upper_case_globals)]
mod kw {
    pub const If: &str = "if";
}
type Word<'a> = &'a str;
struct Sized<const N: usize>(u8);
struct Generic<S>(Option<S>);

grammar!(mod words { terminals for Word<'_> { "if" => kw::If, "do" => "do" | "DO", word => _ } s:: "if" "do" word });
grammar!(mod texts { terminals for &str { "if" => kw::If } s:: "if" });
grammar!(mod sized { terminals for Sized<{ 1 + 1 }> { zero => Sized(0) } s:: zero });
grammar!(mod generic { terminals for Generic<impl Copy> { some => Generic(Some(_)) } s:: some });

const PAIR: &[u8] = b"ab";
grammar!(mod slices { terminals for [u8] { pair => PAIR } s:: pair });

macro_rules! bound {
    ($pattern:pat, $sum:expr) => {
        grammar!(#[allow(unused_variables)] mod small { terminals for u8 { low => n @ $pattern, high => n if *n == $sum * 2 } s:: low high });
    };
}
bound!(1 | 2, 2 + 2);

#[test]
fn any_type_and_pattern_binds() {
    use words::Terminal::{Do, If, word};
    assert_eq!(
        ["if", "DO", "x"].map(|text| words::Terminal::of(&text)),
        [If, Do, word].map(Some)
    );
    assert!(texts::Terminal::of(&"if").is_some() && sized::Terminal::of(&Sized(0)).is_some());
    assert!(slices::Terminal::of(b"ab").is_some());
    assert!(generic::Terminal::of(&Generic(Some(1))).is_some());
    assert_eq!(
        [2, 6, 8].map(|token| small::Terminal::of(&token)),
        [
            Some(small::Terminal::low),
            None,
            Some(small::Terminal::high)
        ]
    );
}

#[test]
fn views_of_different_grammars_are_unequal() {
    let [first, second] = ["a:: 'x'", "b:: 'y' 'z'"].map(|text| compile(text, Options::new()));
    assert_ne!(first.productions().next(), second.productions().next());
    assert_ne!(first.nonterminals().next(), second.nonterminals().next());
    assert_ne!(
        first.nonterminal(first.start()).first(),
        second.nonterminal(second.start()).first()
    );
    assert_eq!(first.productions().next(), first.productions().next_back());
}

#[test]
fn types_have_the_common_traits() {
    use direct::{Terminal, TerminalSet};
    let [ab, bc] =
        [[Terminal::A, Terminal::B], [Terminal::B, Terminal::C]].map(TerminalSet::from_iter);
    assert_eq!(
        [ab | bc, ab & bc, ab - bc].map(|set| set.to_string()),
        ["'a', 'b', 'c'", "'b'", "'a'"]
    );
    let mut set = TerminalSet::default();
    set |= ab;
    set.extend(&bc);
    assert_eq!(set.iter().len(), 3);

    let tables = switched::GRAMMAR;
    assert!(
        tables
            .nonterminal(tables.start())
            .first()
            .into_iter()
            .eq([switched::Terminal::A])
    );
    let decisions = tables.decisions().unwrap();
    assert_eq!(
        decisions.step(decisions.start(tables.start()), switched::Terminal::EOI),
        grammar_core::Step::Reject
    );
    assert_eq!(
        HashSet::from([Options::new(), Options::new(), Options::new().cnf(true)]).len(),
        2
    );
    assert_eq!(
        format!(
            "{:12}|{:>9}|",
            switched::Rule::s_1,
            tables.productions().next().unwrap()
        ),
        "s:: 'a'     |  s:: 'a'|"
    );
}
