//! Actions: their variables, their errors, and the trees that they run on.

use std::cell::Cell;
use std::error::Error;
use std::num::ParseIntError;
use std::ops::Range;

use grammar_core::{Descent, Grammar, InputErrors};
use grammar_macro::grammar;

use crate::earley;
use crate::support::assert_linear;

/// The calculator, with the given options.
macro_rules! calculator {
    ($name:ident: $($option:tt)*) => {
        grammar! {
            #[grammar($($option)*)]
            mod $name {
                terminals { #[regex("[0-9]+")] #[value(i64)] number }
                precedence { left '+'; left '/'; }

                #[value(i64)]
                expr:: a@expr '+' b@expr          => Add { a + b }
                     | a@expr '/' b@expr          => Divide { a.checked_div(b).ok_or("division by zero")? }
                     | "max" '(' expr ++ ',' ')'  => { expr.into_iter().max().unwrap() }
                     | '(' expr ')'
                     | number                     => Number
            }
        }
    };
}

calculator!(calc: shift_reduce, descent);
calculator!(by_prediction: predictive);
calculator!(by_forks: generalized);
calculator!(limited: shift_reduce, max_depth = 3);

/// The message of each error, with the text of its span.
fn failures<T: std::fmt::Debug>(result: Result<T, InputErrors>, text: &str) -> Vec<(String, &str)> {
    let errors = result.unwrap_err();
    errors
        .iter()
        .map(|error| (error.message().to_owned(), &text[error.span()]))
        .collect()
}

#[test]
fn every_table_gives_the_value() {
    let text = "1 + max(4, (6)) / 2 / 1";
    let parsers = [
        calc::Values::parse_expr,
        by_prediction::Values::parse_expr,
        by_forks::Values::parse_expr,
    ];
    assert_eq!(parsers.map(|parse| parse(text).unwrap()), [4; 3]);
}

#[test]
fn one_call_reports_every_failure_and_skips_their_ancestors() {
    let text = "max(1 / 0,\n 99999999999999999999 / 0, 2 / 0) / 0";
    let errors = calc::Values::parse_expr(text).unwrap_err();
    let places: Vec<(usize, usize, &str)> = errors
        .iter()
        .map(|error| (error.line(), error.column(), &text[error.span()]))
        .collect();
    assert_eq!(
        places,
        [
            (1, 5, "1 / 0"),
            (2, 2, "99999999999999999999"),
            (2, 28, "2 / 0")
        ]
    );
    assert!(errors[1].source().unwrap().is::<ParseIntError>());
    assert_eq!(
        errors[0].to_string(),
        "1:5: division by zero\n1 | max(1 / 0,\n  |     ^^^^^"
    );
    assert_eq!(format!("{errors:?}"), errors.to_string());
    let _: Box<dyn Error + Send + Sync + 'static> = errors.into();
}

grammar! {
    #[grammar(shift_reduce, state = Vec<&'text str>)]
    mod logged {
        terminals { #[regex("[a-z]+")] word }
        #[start] file:: nothing item* nothing => { state.push("file") }
        #[start] item:: word => { if word == "bad" { return Err("refused".into()); } state.push(word) }
             | '(' item* ')' => { state.push(text) }
        nothing:: eps => { state.push("ε") }
    }
}

#[test]
fn actions_run_once_children_first_and_from_left_to_right() {
    let mut log: Vec<&str> = Vec::new();
    logged::Values::parse_item("(a (b) c)", &mut log).unwrap();
    assert_eq!(log, ["a", "b", "(b)", "c", "(a (b) c)"]);

    log.clear();
    let text = "a (bad b) (c)";
    assert_eq!(
        failures(logged::Values::parse_file(text, &mut log), text),
        [(String::from("refused"), "bad")]
    );
    assert_eq!(log, ["ε", "a", "b", "c", "(c)", "ε"]);
}

#[test]
fn no_action_runs_after_a_syntax_error() {
    let mut log: Vec<&str> = Vec::new();
    let errors = logged::Values::parse_file("a ) b c d e f g $", &mut log).unwrap_err();
    assert_eq!((errors.len(), log.len()), (2, 0));
}

#[derive(Debug, PartialEq)]
struct Switch(bool);

impl std::str::FromStr for Switch {
    type Err = ();

    fn from_str(text: &str) -> Result<Self, ()> {
        matches!(text, "ON" | "OFF")
            .then_some(Switch(text == "ON"))
            .ok_or(())
    }
}

type Number = u8;

grammar! {
    #[grammar(shift_reduce)]
    mod shapes {
        terminals {
            #[regex("[a-z]+")] word,
            #[regex("[0-9]+")] #[value(u8)] number,
            #[regex("[A-Z]+")] #[value(Switch)] Flag,
            plus = '+',
        }

        #[start] #[value(String)]
        counts:: number (':' word)? (plus | '-' signs@('<' | '>')+) '+' raw
            => { format!("{number} {word:?} {plus:?} {signs:?} {raw} {span:?}") }
        raw:: '[' word* ']'

        #[start] #[value((&'text str, u8, Range<usize>))]
        hiding:: text@word type@number => { (text, r#type, span) }

        #[start] #[value(Vec<&'text str>)]
        mixed:: parts@(word | quoted)*  => { parts }
        #[value(&'text str)]
        quoted:: '<' word '>' => { word }

        #[start] #[value(Vec<Number>)]
        numbers:: brackets<list<number>>
        #[start] #[value(Vec<(&'text str, Option<u8>)>)]
        pairs:: list<pair<word, optional<number>>>
        #[start] #[value((u8, u8))]
        twins:: pair<number, number>
        #[start] #[value(Switch)]
        flag:: Flag

        #[value(X)] brackets<X>:: '(' X ')'
        #[value(Vec<X>)] list<X>:: items@X ** ',' => { items }
        #[value(Option<X>)] optional<X>:: X?
        #[value((left, right))] pair<left, right>:: left '=' right => { (left, right) }
    }
}

#[test]
fn a_variable_is_a_value_or_a_text_in_an_option_or_a_vec() {
    let counts = |text: &str| shapes::Values::parse_counts(text).unwrap();
    assert_eq!(
        counts("1:a + + [b c]"),
        r#"1 Some("a") ["+", "+"] [] [b c] 0..13"#
    );
    assert_eq!(
        counts(" 2 - <> + []"),
        r#"2 None ["+"] ["<", ">"] [] 1..12"#
    );
    assert_eq!(shapes::Values::parse_hiding("a 7").unwrap(), ("a", 7, 0..3));
    assert_eq!(
        shapes::Values::parse_mixed("a <b> c").unwrap(),
        ["a", "b", "c"]
    );
}

#[test]
fn a_parameter_has_the_type_of_its_argument() {
    assert_eq!(shapes::Values::parse_numbers("(1, 2)").unwrap(), [1, 2]);
    assert_eq!(shapes::Values::parse_numbers("()").unwrap(), []);
    assert_eq!(
        shapes::Values::parse_pairs("a = 1, b =").unwrap(),
        [("a", Some(1)), ("b", None)]
    );
    assert_eq!(shapes::Values::parse_twins("1 = 2").unwrap(), (1, 2));
}

#[test]
fn the_name_of_a_parameter_is_no_field() {
    let parse = shapes::PARSER.parse_text(shapes::NonTerminal::twins, "1 = 2");
    assert!(
        parse
            .tree()
            .top_down()
            .all(|node| node.field_name().is_none())
    );
}

#[test]
fn a_conversion_whose_error_has_no_message_gets_one() {
    assert_eq!(shapes::Values::parse_flag("ON").unwrap(), Switch(true));
    assert_eq!(
        failures(shapes::Values::parse_flag("MAYBE"), "MAYBE"),
        [(String::from("this is not a valid value"), "MAYBE")]
    );
}

#[test]
fn max_depth_counts_actions_and_not_brackets() {
    assert_eq!(
        limited::Values::parse_expr("((((1 + (2 + ((3 + 4)))))))").unwrap(),
        10
    );
    let text = "1 / 0 + (2 + (3 + (4 + 5)))";
    assert_eq!(
        failures(limited::Values::parse_expr(text), text),
        [(
            String::from("this is nested too deeply: the limit is 3 levels"),
            "4 + 5"
        )]
    );
}

#[test]
fn half_a_million_brackets_need_no_stack() {
    const DEPTH: usize = 500_000;
    let text = format!("{}1{}", "(1+".repeat(DEPTH), ")".repeat(DEPTH));
    let thread = std::thread::Builder::new().stack_size(2 << 20);
    let both = move || {
        (
            calc::Values::parse_expr(&text).unwrap(),
            limited::Values::parse_expr(&text).is_err(),
        )
    };
    assert_eq!(
        thread.spawn(both).unwrap().join().unwrap(),
        (DEPTH as i64 + 1, true)
    );
}

#[test]
fn values_and_failures_take_linear_time() {
    for piece in ["1,", "1/0,"] {
        assert_linear(2000, |size| {
            drop(calc::Values::parse_expr(&format!(
                "max({}1)",
                piece.repeat(size)
            )))
        });
    }
}

/// Counts how many of it are alive. It is neither `Clone` nor `'static`.
struct Tracked<'a>(&'a Cell<i32>, Vec<Tracked<'a>>);

impl Drop for Tracked<'_> {
    fn drop(&mut self) {
        self.0.set(self.0.get() - 1);
    }
}

grammar! {
    #[grammar(predictive, lexer, state = &'text Cell<i32>)]
    mod tracked {
        #[value(Tracked<'text>)]
        item:: '(' item* ')'     => { state.set(state.get() + 1); Tracked(state, item) }
             | '[' item* ']'     => { let _first = item.pop(); return Err("failed".into()) }
             | '<' item* '>'     => { let _first = item.pop(); std::panic::resume_unwind(Box::new(())) }
             | '-' unused@item ';' item => { item }
    }
}

#[test]
fn every_value_is_dropped_once() {
    let alive = Cell::new(0);
    let value = tracked::Values::parse_item("(() -(());())", &mut &alive).unwrap();
    assert_eq!((alive.get(), value.1.len()), (3, 2));
    drop(value);
    assert!(tracked::Values::parse_item("(() ([() ()] ()) ())", &mut &alive).is_err());
    assert_eq!(alive.get(), 0);
    let run = || {
        drop(tracked::Values::parse_item(
            "(() (() <() ()> ()))",
            &mut &alive,
        ))
    };
    assert!(std::panic::catch_unwind(std::panic::AssertUnwindSafe(run)).is_err());
    assert_eq!(alive.get(), 0);
}

fn by_hand(cursor: &mut Descent<'_, calc::Language>, least: u32) {
    let start = cursor.mark();
    cursor.expect(calc::Terminal::number);
    cursor.close(start, calc::Rule::Number);
    while let Some(operator) = cursor.operator_after(calc::NonTerminal::expr, least) {
        cursor.bump();
        by_hand(cursor, operator.right_power().unwrap());
        cursor.close(start, operator.rule());
    }
}

#[test]
fn a_tree_from_the_cursor_has_values() {
    let text = "1 + 8 / 2";
    let mut cursor = calc::GRAMMAR.descent(calc::LEXER.tokens(text));
    by_hand(&mut cursor, 0);
    let tree = cursor.finish().into_tree(text).unwrap();
    assert_eq!(calc::Values::of_expr(tree.root(), text).unwrap(), 5);
    assert_eq!(
        calc::Values::of_expr(tree.root().child(2).unwrap(), text).unwrap(),
        4
    );
}

#[test]
fn a_node_that_has_no_value_gives_an_error() {
    let text = "max(1 +, 2)";
    let parse = calc::PARSER.parse_text(calc::NonTerminal::expr, text);
    let root = parse.tree().root();
    let intact = root.children().nth_back(1).unwrap();
    assert_eq!(calc::Values::of_expr(intact, text).unwrap(), 2);
    let message = |node, text: &str| {
        calc::Values::of_expr(node, text).unwrap_err()[0]
            .message()
            .to_owned()
    };
    assert_eq!(message(root, text), "this has a syntax error");
    assert_eq!(
        message(root.child(0).unwrap(), text),
        "expected a node of `expr`, but found `\"max\"`"
    );
    assert_eq!(
        message(intact, "short"),
        "the spans of the tree do not lie in this text"
    );
}

#[test]
fn the_tokens_may_come_from_a_lexer_of_the_users() {
    use calc::Terminal::{Plus, number};
    let tokens = [(number, 0..2), (Plus, 3..7), (number, 8..9)];
    let text = "40 plus 2";
    let tree = calc::PARSER
        .parse_spanned(calc::NonTerminal::expr, tokens)
        .into_tree(text)
        .unwrap();
    assert_eq!(calc::Values::of_expr(tree.root(), text).unwrap(), 42);
}

/// The value of `1 - 1 - 1 !` after a rewrite, from a tree that has no spans and so no text.
macro_rules! after_rewrite {
    ($($option:tt)*) => {{
        grammar! {
            #[grammar($($option)*)]
            mod rewritten {
                #[value(i32)] top:: sum bangs => { sum * 10 + bangs }
                #[value(i32)] sum:: sum '-' one => { sum - one } | one
                #[value(i32)] one:: '1' bangs => { 1 + bangs } | wrap<sum>
                #[value(i32)] bangs:: eps => { 0 } | '!' bangs => { bangs + 1 }
                #[value(X)] wrap<X>:: '(' X ')'
            }
        }
        let tables = rewritten::GRAMMAR;
        let tokens = crate::support::tokens(tables, "1 ! - 1 - ( 1 - 1 ! ! ) !");
        let parse = earley::parse(tables, tables.start(), &tokens).ok().unwrap();
        let tree = tables.restore_top_down(tables.start(), parse).unwrap();
        rewritten::Values::of_top(tree.root(), "").unwrap()
    }};
}

#[test]
fn actions_follow_the_written_rules_after_a_rewrite() {
    let values = [
        after_rewrite!(allow(ambiguity)),
        after_rewrite!(allow(ambiguity), cnf),
        after_rewrite!(allow(ambiguity), remove_units, lists = "left"),
        after_rewrite!(allow(ambiguity), remove_left_recursion, epsilon = "split"),
    ];
    assert_eq!(values, [31; 4]);
}

#[test]
fn an_action_sees_the_items_of_its_function_and_of_a_macro() {
    struct Local(usize);
    macro_rules! lengths {
        ($value:ty, $action:block) => {
            grammar! {
                #[grammar(predictive)]
                mod local {
                    terminals { #[regex("[a-z]+")] word }
                    #[value($value)] s:: word* => $action
                }
            }
        };
    }
    lengths!(Local, { Local(word.len() + text.len()) });
    assert_eq!(local::Values::parse_s("ab c").unwrap().0, 6);
}

#[test]
fn text_passes_over_actions_and_values() {
    let text = r####"
        terminals { #[value(&'text str), regex("[a-z]+")] value }
        #[value(Expr<'text, [u8; 2]>)]
        e:: value (e | ';') => Call { 'outer: loop { f('}', '\'', "}
            \"", r##"}"#"##, b'{') /* } */ } // }
        } | eps => {} %prec p
        precedence { left p; }"####;
    let plain = r#"terminals { #[regex("[a-z]+")] value }
        e:: value (e | ';') => Call | eps %prec p
        precedence { left p; }"#;
    let printed = |text: &str| text.parse::<Grammar>().unwrap().to_string();
    assert_eq!(printed(text), printed(plain));
    let error = "e:: 'x' => { f(".parse::<Grammar>().unwrap_err();
    assert_eq!(
        error.diagnostics()[0].message(),
        "this Rust code is never closed"
    );
}
