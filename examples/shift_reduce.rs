//! A hand-written shift-reduce parser that needs no allocator. It evaluates a formula of logic as
//! it reduces.
//!
//! ```sh
//! cargo run --example shift_reduce -- '!(1 & 0) > 0 | 1'
//! ```

mod common;

use common::input::{self, Mistake};
use grammar_core::Action;

grammar_macro::grammar! {
    #[grammar(shift_reduce)]
    mod logic {
        terminals for char {
            '0' => '0', '1' => '1', '!' => '!', '&' => '&', '|' => '|', '>' => '>', '(' => '(', ')' => ')',
        }
        precedence { right '>'; left '|'; left '&'; level '!'; }

        formula:: formula '>' formula => Implies
                | formula '|' formula => Or
                | formula '&' formula => And
                | '!' formula         => Not
                | '(' formula ')'     => Brackets
                | '0'                 => False
                | '1'                 => True
    }
}

use logic::{GRAMMAR, Rule, Terminal, TerminalSet};

const DEEPEST: usize = 64;

/// Why a formula was refused at some byte.
#[derive(Debug, PartialEq)]
enum Refusal {
    Expected(TerminalSet),
    TooDeep,
}

fn evaluate(text: &str) -> Result<bool, (usize, Refusal)> {
    let actions = GRAMMAR
        .actions()
        .expect("the grammar has the `shift_reduce` option");
    let mut states = [actions.start(GRAMMAR.start()); DEEPEST];
    let mut values = [false; DEEPEST];
    let mut top = 0;
    let mut tokens = text
        .char_indices()
        .filter(|(_, sign)| !sign.is_whitespace())
        .map(|(offset, sign)| (offset, Terminal::of(&sign)));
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
                    let children = &values[top..];
                    values[top] = match reduction.production().origin().rule() {
                        Rule::Implies => !children[0] || children[2],
                        Rule::Or => children[0] || children[2],
                        Rule::And => children[0] && children[2],
                        Rule::Not => !children[1],
                        Rule::Brackets => children[1],
                        Rule::False => false,
                        Rule::True => true,
                    };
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
                vec![Mistake { offset, message }]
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
