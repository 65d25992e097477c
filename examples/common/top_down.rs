//! A table-driven top-down parser for any predictive grammar. Its stack is a `Vec`, so nesting costs only memory.

use grammar_core::{Decisions, Production, State, Step, Tables, Vocabulary};

/// Parses one sentence of the first start. `next` gives each terminal, then the end of input, or `None` for text that
/// is no token. `finish` gets the productions in bottom-up order.
///
/// On failure it gives the terminals that could have come instead of the last one read.
#[inline]
pub fn parse<'a, V: Vocabulary>(
    tables: &'a Tables<V>,
    mut next: impl FnMut() -> Option<V::Terminal>,
    mut finish: impl FnMut(Production<'a, V>),
) -> Result<(), Vec<V::Terminal>> {
    let decisions = tables.decisions().expect("the grammar has the `predictive` option");
    let start = decisions.start(tables.start());
    let mut state = start;
    // The top of the stack is kept in `waiting`, where it is quicker to reach. The bottom is never resumed.
    let (mut stack, mut waiting): (Vec<State>, State) = (Vec::new(), state);
    'tokens: while let Some(terminal) = next() {
        loop {
            match decisions.step(state, terminal) {
                Step::Match(after) => {
                    state = after;
                    continue 'tokens;
                }
                Step::Enter { first, resume } => {
                    stack.push(waiting);
                    (state, waiting) = (first, resume);
                }
                Step::Finish(production) => {
                    finish(production);
                    match stack.pop() {
                        Some(below) => (state, waiting) = (waiting, below),
                        None if terminal == tables.end_of_input() => return Ok(()),
                        None => return Err(vec![tables.end_of_input()]),
                    }
                }
                Step::Reject => {
                    // The empty sentence has no production, so the table rejects it.
                    let is_empty = stack.is_empty() && state == start && terminal == tables.end_of_input();
                    if is_empty && tables.nonterminal(tables.start()).is_nullable() {
                        return Ok(());
                    }
                    break 'tokens;
                }
            }
        }
    }
    stack.extend([waiting, state]);
    Err(expected(decisions, &stack[1..], tables.end_of_input()))
}

/// A state that can finish expects all that may ever follow its rule. The stack knows what may follow it here.
#[cold]
fn expected<V: Vocabulary>(decisions: Decisions<'_, V>, stack: &[State], end: V::Terminal) -> Vec<V::Terminal> {
    let fits = |&terminal: &V::Terminal| {
        let mut steps = stack.iter().rev().map(|&state| decisions.step(state, terminal));
        steps
            .find(|step| !matches!(step, Step::Finish(_)))
            .map_or(terminal == end, |step| !matches!(step, Step::Reject))
    };
    decisions.expected(stack[stack.len() - 1]).iter().filter(fits).collect()
}
