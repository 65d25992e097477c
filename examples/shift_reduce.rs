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

        formula:: formula '>' formula => Implies
                | formula '|' formula => Or
                | formula '&' formula => And
                | '!' formula         => Not
                | bar '(' formula ')' => Brackets
                | '0'                 => False
                | '1'                 => True
        /// A bar over brackets negates them.
        bar::     '~'                 => Bar
                | eps                 => NoBar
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

/// The value of `production`, where `kept` has those of its symbols.
fn value(production: Production<'_, Language>, kept: &[bool]) -> bool {
    let origin = production.origin();
    // No production is empty: `bar '(' formula ')'` has a copy without `bar`. So a written position
    // lies lower on the stack by the number of those before it that were left out, and one that was
    // left out has no value.
    let written = |position: usize| {
        let left_out = origin
            .omitted()
            .filter(|&omitted| omitted < position)
            .count();
        !origin.omits(position) && kept[position - left_out]
    };
    match origin.rule() {
        Rule::Implies => !written(0) || written(2),
        Rule::Or => written(0) || written(2),
        Rule::And => written(0) && written(2),
        Rule::Not => !written(1),
        Rule::Brackets => written(0) != written(2),
        Rule::False | Rule::NoBar => false,
        Rule::True | Rule::Bar => true,
    }
}

fn evaluate(text: &str) -> Result<bool, (usize, Refusal)> {
    let actions = GRAMMAR
        .actions()
        .expect("the grammar has the `shift_reduce` option");
    let mut states = [actions.start(GRAMMAR.start()); DEEPEST];
    let mut values = [false; DEEPEST];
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
                    break;
                }
                Action::Reduce(reduction) => {
                    top -= reduction.production().rhs().len() - 1;
                    state = actions.goto(states[top - 1], reduction);
                    values[top] = value(reduction.production(), &values[top..]);
                }
                Action::Accept => return Ok(values[top]),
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
