//! No input aborts or hangs a program that has set no option.

use grammar_core::__private::TREE_LIMIT;
use grammar_core::{Descent, Options};
use grammar_macro::grammar;

use crate::support::{
    all_tables, assert_linear, compile, declared, is_thorough, parse_text, shift_reduce,
};

#[derive(Debug)]
enum Expr {
    Number,
    Sum(#[allow(dead_code)] Box<Expr>),
}

grammar! {
    #[grammar(shift_reduce)]
    mod sums {
        terminals { #[regex("[0-9]+")] #[value(u8)] n }
        #[start] #[value(Expr)] tree:: tree '+' n => { Expr::Sum(Box::new(tree)) } | n => { Expr::Number }
        #[start] #[value(u64)] total:: total '+' n => { total + u64::from(n) } | n => { n.into() }
        #[start] #[value(Vec<u8>)] list:: list '+' n => { list.push(n); list } | n => { vec![n] }
    }
}

#[test]
fn a_deep_value_is_refused_but_a_long_list_or_sum_is_not() {
    let text = "1+".repeat(50_000);
    for last in ["1", "999"] {
        let errors = sums::Values::parse_tree(&format!("{text}{last}")).unwrap_err();
        assert_eq!(
            errors[0].message(),
            "this is nested too deeply: the limit is 1000 levels"
        );
        assert!(errors[0].help().unwrap().contains("max_depth"));
    }
    assert_eq!(
        sums::Values::parse_total(&format!("{text}1")).unwrap(),
        50_001
    );
    assert_eq!(
        sums::Values::parse_list(&format!("{text}1")).unwrap().len(),
        50_001
    );
    let terms = |count: usize| sums::Values::parse_tree(&vec!["1"; count].join("+")).is_ok();
    assert!(terms(1000) && !terms(1001));
}

const LISTS: &str = "terminals { NUMBER } v:: n | '[' v ** ',' ']'";

#[test]
fn the_hundredth_error_is_the_last() {
    let text = format!("[{}]", "1 ".repeat(5000));
    for options in all_tables() {
        let tables = compile(&declared(LISTS), options);
        let parse = parse_text(&tables, &text);
        assert_eq!(parse.errors().len(), 100);
        assert!(
            parse.errors()[99]
                .help()
                .unwrap()
                .contains("the rest of the input was not checked")
        );
        assert_eq!(
            parse.tree().root().children().next_back().unwrap().name(),
            "']'"
        );
    }
    let errors = sums::Values::parse_list(&"999+".repeat(500)[..1999]).unwrap_err();
    assert_eq!(errors.len(), 100);
    assert!(errors[99].help().unwrap().contains("not checked"));
}

#[test]
fn without_the_limit_showing_every_error_takes_linear_time() {
    let tables = compile(&declared(LISTS), shift_reduce().max_errors(usize::MAX));
    assert_linear(2000, |count| {
        let text = format!("[{}]", "1 ".repeat(count));
        let parse = parse_text(&tables, &text);
        let shown: usize = parse
            .errors()
            .iter()
            .map(|error| error.display(&text).to_string().len())
            .sum();
        assert!(parse.errors().len() == count - 1 && shown < 500 * count);
    });
}

grammar! {
    #[grammar(shift_reduce, lexer, max_errors = 1)]
    mod strict {
        #[value(usize)] s:: x@('x' | 'y') ++ ',' => { x.len() }
    }
}

#[test]
fn with_one_error_allowed_values_give_that_of_check_text() {
    let text = "x x, y y";
    let errors = strict::Values::parse_s(text).unwrap_err();
    let checked = strict::PARSER
        .check_text(strict::NonTerminal::s, text)
        .unwrap_err();
    assert_eq!(errors.to_string(), checked.display(text).to_string());
}

#[test]
fn an_input_that_is_too_large_for_a_tree_gets_an_error() {
    let tables = compile(&declared(LISTS), shift_reduce().descent(true));
    let usual = TREE_LIMIT.replace(100);
    for text in [format!("[{}1]", "1,".repeat(60)), "1 ".repeat(200)] {
        let by_hand = tables.descent_text(&text).finish();
        for parse in [parse_text(&tables, &text), by_hand] {
            assert!(
                parse.errors()[0]
                    .to_string()
                    .contains("the limit is 100 tokens"),
                "{:?}",
                parse.errors()
            );
        }
    }
    assert_eq!(parse_text(&tables, "[1, 2]").errors(), []);
    TREE_LIMIT.set(usual);
}

#[test]
fn generalized_takes_linear_time_where_the_grammar_decides() {
    const SUMS: &str = "terminals { NUMBER } #[greedy] e:: e '+' e | '(' e ')' | n";
    for (grammar, piece, end, is_valid) in [
        (
            r#"terminals { NAME } #[greedy] s:: "if" name s ("else" s)? | name ';'"#,
            "if a b; else ",
            "z;",
            true,
        ),
        (
            r#"terminals { NAME } #[greedy] s:: "if" name s ("else" s)? | name ';'"#,
            "if a b; else ",
            "z z",
            false,
        ),
        (
            r#"terminals { NAME } precedence { nonassoc "if"; nonassoc "else"; } s:: "if" name s %prec "if" | "if" name s "else" s | name ';'"#,
            "if a b; else ",
            "z;",
            true,
        ),
        (SUMS, "(1+1+1)+", "1", true),
        (SUMS, "(1+1+1)+", ")", false),
        (SUMS, "1 ", "1", false),
        (
            "terminals { NAME } doc:: para* ; #[greedy] para:: name+",
            "a ",
            "a",
            true,
        ),
    ] {
        let tables = compile(
            &declared(grammar),
            Options::new().generalized(true).max_errors(usize::MAX),
        );
        // A short text may use up the fixed part of the budget, which is slow without optimisation.
        if !is_valid && !is_thorough() {
            continue;
        }
        assert_linear(1200, |count| {
            let parse = parse_text(&tables, &(piece.repeat(count) + end));
            assert_eq!(parse.errors().is_empty(), is_valid, "{grammar}");
            assert!(!is_valid || !parse.reached_ambiguity_limit());
        });
    }
}

grammar! {
    #[grammar(descent, lexer)]
    mod brackets {
        e:: '(' e ')' '!'? | 'x' | "end" '.'
    }
}

use brackets::Terminal;

#[test]
fn a_loop_on_an_attempt_ends() {
    let mut p = brackets::GRAMMAR.descent_text("x x");
    while !p.attempt(|p| p.eat(Terminal::End) && p.eat(Terminal::Dot)) {
        p.bump();
    }
    let errors = p.into_errors("x x");
    let is_told = |error: &grammar_core::InputError| error.message().contains("makes no progress");
    assert!(errors.iter().any(is_told), "{errors:?}");
}

#[test]
#[should_panic(expected = "default_limits.rs")]
fn a_loop_that_no_answer_ends_panics_with_its_line() {
    let mut p = brackets::GRAMMAR.descent_text("x x");
    loop {
        p.eat(Terminal::Dot);
    }
}

#[test]
fn attempts_that_would_take_exponential_time_end_in_one_error() {
    fn e(p: &mut Descent<'_, brackets::Language>) {
        let brackets = |p: &mut Descent<'_, brackets::Language>| {
            p.expect(Terminal::LParen);
            p.nested(e);
            p.expect(Terminal::RParen);
        };
        if !p.eat(Terminal::X)
            && !p.attempt(|p| {
                brackets(p);
                p.eat(Terminal::Bang)
            })
        {
            brackets(p);
        }
    }
    for (depth, errors) in [(8, 0), (60, 1)] {
        let text = format!("{}x{}", "(".repeat(depth), ")".repeat(depth));
        let mut p = brackets::GRAMMAR.descent_text(&text);
        e(&mut p);
        assert_eq!(p.into_errors(&text).len(), errors);
    }
}
