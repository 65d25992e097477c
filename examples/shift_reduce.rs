//! A hand-written shift-reduce parser that needs no allocator. It evaluates a formula of logic as
//! it reduces.
//!
//! ```sh
//! cargo run --example shift_reduce -- '!(1 & 0) > 0 | 1'
//! ```

mod common;

use common::input::{self, Mistake};
use grammar_core::{Action, Production};

grammar_macro::grammar! {
    #[grammar(shift_reduce, lexer)]
    mod logic {
        precedence { right '>'; left '|'; left '&'; level '!'; }

        formula:: formula '>' formula           => Implies
                | formula '|' formula           => Or
                | formula '&' formula           => And
                | '!' formula                   => Not
                | bar '(' formula ')'           => Brackets
                | bar 'f' '(' formula? ')' '!'? => Call
                | '0'                           => False
                | '1'                           => True
        /// A bar negates brackets or a call, and so does a `!` after a call. The function `f`
        /// returns its argument, or false if it has none.
        bar::     '~'                           => Bar
                | eps                           => NoBar
    }
}

use logic::{GRAMMAR, Language, Rule, Terminal, TerminalSet};

const DEEPEST: usize = 64;

/// Why a formula was refused at some byte.
#[derive(Debug, PartialEq)]
enum Refusal {
    Expected(TerminalSet),
    TooDeep,
}

/// The values of the written items of an alternative, by their positions. An item that is absent
/// has none, and a token is true.
type Items = [Option<bool>; LONGEST];

/// How many items the longest alternative has.
const LONGEST: usize = 6;

/// The items that the symbols of `production` stand for, where `values` has what each symbol holds.
fn items(production: Production<'_, Language>, values: &[Items]) -> Items {
    let positions = production
        .rhs_positions()
        .expect("the grammar has no further rewrite");
    let mut items = Items::default();
    for (written, value) in positions.zip(values) {
        // No production is empty, so it may lack items. And a long alternative is cut in two, where
        // the last symbol is a tail that stands for all the remaining items.
        match written.len() {
            1 => items[written.start] = value.iter().copied().flatten().next(),
            _ => items[written.clone()].copy_from_slice(&value[written]),
        }
    }
    items
}

/// What the symbol holds that `production` is reduced to: the value of a rule, or else the items of
/// a group or a tail.
fn reduce(production: Production<'_, Language>, values: &[Items]) -> Items {
    let items = items(production, values);
    if production.lhs().written().is_none() {
        return items;
    }
    let written = |position: usize| items[position] == Some(true);
    let value = match production.origin().rule() {
        Rule::Call => written(0) ^ written(3) ^ written(5),
        Rule::Implies => !written(0) || written(2),
        Rule::Or => written(0) || written(2),
        Rule::And => written(0) && written(2),
        Rule::Not => !written(1),
        Rule::Brackets => written(0) != written(2),
        Rule::False | Rule::NoBar => false,
        Rule::True | Rule::Bar => true,
    };
    [Some(value); LONGEST]
}

fn evaluate(text: &str) -> Result<bool, (usize, Refusal)> {
    let actions = GRAMMAR
        .actions()
        .expect("the grammar has the `shift_reduce` option");
    let mut states = [actions.start(GRAMMAR.start()); DEEPEST];
    let mut values = [Items::default(); DEEPEST];
    let mut top = 0;
    let mut tokens = logic::LEXER
        .tokens(text)
        .map(|(terminal, span)| (span.start, terminal));
    loop {
        let (offset, terminal) = tokens.next().unwrap_or((text.len(), Some(Terminal::EOI)));
        // Reductions leave `states` alone, so that it can still say what was expected if the token
        // turns out to be wrong.
        let shifted = top;
        let mut state = states[top];
        loop {
            match terminal.map_or(Action::Reject, |terminal| actions.action(state, terminal)) {
                Action::Shift(_) if top + 1 == DEEPEST => return Err((offset, Refusal::TooDeep)),
                Action::Shift(next) => {
                    (states[top], states[top + 1]) = (state, next);
                    top += 1;
                    values[top] = [Some(true); LONGEST];
                    break;
                }
                Action::Reduce(reduction) => {
                    top -= reduction.production().rhs().len() - 1;
                    state = actions.goto(states[top - 1], reduction);
                    values[top] = reduce(reduction.production(), &values[top..]);
                }
                Action::Accept => return Ok(values[top][0] == Some(true)),
                Action::Reject => {
                    return Err((
                        offset,
                        Refusal::Expected(actions.expected_on(&states[..=shifted]).collect()),
                    ));
                }
            }
        }
    }
}

fn main() -> std::process::ExitCode {
    input::run(std::env::args().nth(1), |text| {
        evaluate(text)
            .map(|value| u8::from(value).to_string())
            .map_err(|(offset, refusal)| {
                let message = match refusal {
                    Refusal::Expected(set) => format!("expected one of {set}"),
                    Refusal::TooDeep => {
                        format!("the formula needs a stack of more than {DEEPEST} states")
                    }
                };
                vec![Mistake { offset, message }.locate(text)]
            })
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn operators_bind_by_their_levels() {
        assert_eq!(
            [
                "1 | 0 & 0",
                "!0 & 0",
                "!(0 & 0)",
                "0 > 0 > 0",
                "(0 > 0) > 0"
            ]
            .map(evaluate),
            [true, false, true, true, false].map(Ok)
        );
    }

    #[test]
    fn values_are_found_whether_or_not_a_symbol_was_left_out() {
        assert_eq!(
            ["(1)", "~(1)", "(0)", "~((0) & ~(0))"].map(evaluate),
            [true, false, false, true].map(Ok)
        );
    }

    #[test]
    fn values_are_found_after_options_that_are_absent() {
        assert_eq!(
            ["f()", "f()!", "f(1)!", "~f()!", "~f(0)", "~f(1)!", "f(1)"].map(evaluate),
            [false, true, false, false, true, true, true].map(Ok)
        );
    }

    #[test]
    fn expects_exactly_what_can_come() {
        use Terminal::{Amp, EOI, Gt, Pipe, RParen};
        assert_eq!(
            evaluate("(!1 1"),
            Err((
                4,
                Refusal::Expected(TerminalSet::of(&[Amp, Pipe, Gt, RParen]))
            ))
        );
        assert_eq!(
            evaluate("1 & 0 )"),
            Err((6, Refusal::Expected(TerminalSet::of(&[Amp, Pipe, Gt, EOI]))))
        );
        assert_eq!(evaluate(&"(".repeat(100)), Err((63, Refusal::TooDeep)));
    }
}
