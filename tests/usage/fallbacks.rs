//! Values from a text with errors, and errors with places of their own.

use std::cell::RefCell;
use std::error::Error;
use std::ops::Range;
use std::panic::AssertUnwindSafe;
use std::rc::Rc;

use grammar_core::{ErrorAt, InputError};
use grammar_macro::grammar;

#[derive(Debug, PartialEq)]
enum Stmt<'t> {
    Let(&'t str, u8),
    Show(&'t str),
    Error(Range<usize>),
}

macro_rules! language {
    ($name:ident, $table:ident) => {
        grammar! {
            #[grammar($table, descent)]
            mod $name {
                terminals { #[regex("[a-z]+")] name, #[regex("[0-9]+")] #[value(u8)] n }
                #[value(Vec<Stmt<'text>>)] file:: stmt*
                #[value(Stmt<'text>)] #[recover(Stmt::Error(span))]
                stmt:: "let" (name, at)@name '=' expr ';' => {
                        if name == "self" {
                            return Err(ErrorAt::new(at, "cannot assign to this").help("rename it").note(span, "in here").into());
                        }
                        Stmt::Let(name, expr)
                    }
                    | "show" name ';' => { Stmt::Show(text) }
                #[value(u8)] expr:: n | '(' expr ')'
            }
        }
    };
}

language!(top_down, predictive);
language!(bottom_up, shift_reduce);
language!(forking, generalized);

#[test]
fn a_made_up_sign_costs_nothing_and_a_made_up_name_or_number_costs_its_statement() {
    for recover in [
        top_down::Values::recover_file,
        bottom_up::Values::recover_file,
        forking::Values::recover_file,
    ] {
        for (text, values, errors) in [
            (
                "let a = 1 let b = ; let c = (3;",
                vec![Stmt::Let("a", 1), Stmt::Error(10..19), Stmt::Let("c", 3)],
                3,
            ),
            (
                "let = 1; let b = 2 $;",
                vec![Stmt::Error(0..8), Stmt::Let("b", 2)],
                2,
            ),
            (
                "let a = 300; show a; show b",
                vec![
                    Stmt::Error(0..12),
                    Stmt::Show("show a;"),
                    Stmt::Error(21..27),
                ],
                2,
            ),
            (
                "let self = 1; let self = 2",
                vec![Stmt::Error(0..13), Stmt::Error(14..26)],
                2,
            ),
        ] {
            let (ast, found) = recover(text);
            assert_eq!((ast, found.len()), (Some(values), errors), "{found:?}");
            assert!(found.is_sorted_by_key(|error| error.span().start));
            assert!(bottom_up::Values::parse_file(text).is_err());
        }
    }
}

#[test]
fn a_placeholder_of_the_cursor_gets_the_fallback() {
    let text = "show a;";
    let mut p = bottom_up::GRAMMAR.descent_text(text);
    let start = p.mark();
    (0..3).for_each(|_| p.bump());
    p.close(start, bottom_up::Rule::stmt_2);
    p.missing(bottom_up::NonTerminal::stmt);
    p.close(start, bottom_up::Rule::file_1);
    let (ast, errors) = bottom_up::Values::recover_parsed_file(&p.finish(), text);
    assert_eq!(
        (ast, errors.len()),
        (Some(vec![Stmt::Show(text), Stmt::Error(7..7)]), 1)
    );
}

#[test]
fn an_error_has_its_own_place_help_and_notes() {
    let errors = bottom_up::Values::parse_file("let self = 1;").unwrap_err();
    assert_eq!(
        (errors[0].span(), errors[0].help(), errors[0].help_span()),
        (4..8, Some("rename it"), 4..8)
    );
    assert!(errors[0].notes().eq([(0..13, "in here")]));
    assert_eq!(
        errors[0].source().unwrap().to_string(),
        "cannot assign to this"
    );
}

#[test]
fn any_place_and_any_words_can_be_shown() {
    let (text, hostile) = ("aé\nb", format!("\u{1b}[2J\u{202e}{}", "x".repeat(100_000)));
    let places = [
        2..3,
        1..2,
        9..99,
        usize::MAX..usize::MAX,
        Range { start: 4, end: 0 },
        4..5,
    ];
    let by_range = places.map(|place| {
        ErrorAt::new(place.clone(), hostile.clone())
            .help(&hostile)
            .note(place, &hostile)
    });
    let by_slice = [&text[1..3], "elsewhere"].map(|place| ErrorAt::new(place, "short"));
    let errors = InputError::locate(text, by_range.into_iter().chain(by_slice));
    assert_eq!(
        Vec::from_iter(errors[6..].iter().map(InputError::span)),
        [1..3, 4..5]
    );
    for shown in errors.iter().map(InputError::to_string) {
        assert!(shown.len() < 4000 && !shown.contains(['\u{1b}', '\u{202e}']));
    }
}

struct Context<'a> {
    seen: &'a RefCell<Vec<String>>,
    names: &'a [String],
}

grammar! {
    #[grammar(shift_reduce, state = Context<'arena>)]
    mod borrowing {
        terminals { #[regex("[0-9]")] #[value(usize)] n }
        #[value((&'arena str, Vec<Range<usize>>, Option<Range<usize>>))]
        s:: n (_, dots)@'.'* (_, bang)@'!'? => { state.seen.borrow_mut().push(text.into()); (&state.names[n], dots, bang) }
    }
}

grammar! {
    #[grammar(shift_reduce, lexer, state = Context<'_>)]
    mod elided {
        #[value(usize)] s:: 'x' => { state.names.len() }
    }
}

#[test]
fn a_value_may_outlive_the_text() {
    let (seen, names) = (RefCell::default(), [String::from("zero")]);
    let mut context = Context {
        seen: &seen,
        names: &names,
    };
    let value = borrowing::Values::parse_s(&String::from("0.."), &mut context).unwrap();
    assert_eq!(value, ("zero", vec![1..2, 2..3], None));
    assert_eq!(elided::Values::parse_s("x", &mut context).unwrap(), 1);
}

grammar! {
    #[grammar(shift_reduce, lexer, state = Rc<()>, max_errors = 5)]
    mod counted {
        #[value(Held)] #[recover(Held(vec![], state.clone()))]
        item:: '(' item* ')' => { Held(item, state.clone()) }
            | '?' => { Err("refused")? }
            | '!' => { panic!("an action has a bug") }
    }
}

/// Holds a count of the state for as long as it lives.
#[allow(dead_code)]
struct Held(Vec<Held>, Rc<()>);

#[test]
fn every_value_is_dropped_and_the_limits_hold() {
    let mut count = Rc::new(());
    let (value, errors) = counted::Values::recover_item("(() ? (() ())", &mut count);
    assert_eq!((Rc::strong_count(&count), errors.len()), (7, 2));
    drop(value);
    let panics = AssertUnwindSafe(|| counted::Values::recover_item("(() ? (() !))", &mut count));
    assert!(std::panic::catch_unwind(panics).is_err());
    assert_eq!(Rc::strong_count(&count), 1);

    assert_eq!(
        counted::Values::recover_item("(? ? ? ? $ ? ? ? ?)", &mut count)
            .1
            .len(),
        5
    );
    let (value, errors) = counted::Values::recover_item(&"(".repeat(100_000), &mut count);
    assert!(
        value.is_none()
            && errors
                .iter()
                .any(|error| error.message().contains("too deeply"))
    );
}
