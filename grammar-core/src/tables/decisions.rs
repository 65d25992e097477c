//! The decision table of a predictive grammar.

use core::fmt;

use super::layout::cell::Cell;
use super::{AnyNonTerminal, Indexed, Production, Tables, Vocabulary};
use crate::tables::handle::compared_by;

/// Tells a top-down parser what to do for one token of lookahead, in O(1) a step.
///
/// The productions finish in bottom-up order.
///
/// ```
/// # #[cfg(feature = "std")] {
/// use grammar_core::{Grammar, Options, Step};
///
/// let grammar: Grammar = "args:: 'a' (',' 'a')* ','?".parse()?;
/// let tables = grammar.compile(Options::new().predictive(true))?;
/// let decisions = tables.decisions().unwrap();
///
/// let terminal = |text| tables.terminal_for_literal(text).unwrap();
/// let mut input = ["a", ",", "a", ","].map(terminal).into_iter().peekable();
/// let mut stack = vec![decisions.start(tables.start())];
/// while let Some(state) = stack.pop() {
///     match decisions.step(state, input.peek().copied().unwrap_or(tables.end_of_input())) {
///         Step::Match(next) => {
///             input.next();
///             stack.push(next);
///         }
///         Step::Enter { first, resume } => stack.extend([resume, first]),
///         Step::Finish(_production) => {}
///         Step::Accept => break,
///         Step::Reject => panic!("a syntax error"),
///     }
/// }
/// assert_eq!(input.next(), None);
/// # }
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Decisions<'a, V: Vocabulary> {
    pub(crate) tables: &'a Tables<V>,
}

/// A point inside a nonterminal: a prefix that some of its productions share.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct State(pub(crate) u32);

/// What to do in a [`State`], for one terminal.
#[derive(Clone, Copy)]
pub enum Step<'a, V: Vocabulary> {
    /// Consume the token, and continue in this state.
    Match(State),
    /// Parse a nonterminal, without consuming the token.
    Enter {
        /// Where the nonterminal begins.
        first: State,
        /// Where to continue once it finishes.
        resume: State,
    },
    /// The production is complete: go back to the state that waits for it, without consuming the
    /// token.
    Finish(Production<'a, V>),
    /// The input is empty, and the start can be. No production stands for that.
    Accept,
    /// The token cannot come here.
    Reject,
}

impl<'a, V: Vocabulary> Decisions<'a, V> {
    /// The state in which a nonterminal begins. Only a start is sure to finish at the end of input.
    ///
    /// # Panics
    ///
    /// It may panic on a nonterminal of another loaded grammar.
    pub fn start(self, nonterminal: V::NonTerminal) -> State {
        State(self.tables.entries().word(nonterminal.index()))
    }

    /// What to do in `state` when `lookahead` comes next.
    ///
    /// # Panics
    ///
    /// A [`State`] does not know its grammar. Given one of another grammar, this panics or gives a
    /// meaningless step.
    #[inline(always)]
    pub fn step(self, state: State, lookahead: V::Terminal) -> Step<'a, V> {
        match Cell::read(self.tables.cells(), state.0, lookahead.index()) {
            Cell::Match { next } => Step::Match(State(next)),
            Cell::Enter { first, resume } => Step::Enter {
                first: State(first),
                resume: State(resume),
            },
            Cell::Finish { production } => Step::Finish(Production {
                tables: self.tables,
                index: production,
            }),
            Cell::Accept => Step::Accept,
            Cell::Reject => Step::Reject,
        }
    }

    /// Exactly the terminals that can come next, the end of input included. `stack` must be as the
    /// last match left it, with its top last: the productions finished since then may have been
    /// finished for a terminal that cannot come.
    pub fn expected_on(self, stack: &[State]) -> impl Iterator<Item = V::Terminal> + Clone {
        self.tables.expected_after(stack, |state| state.0)
    }

    /// The nonterminal that `state` is inside.
    ///
    /// # Panics
    ///
    /// Given a state of another grammar, this panics or gives a meaningless nonterminal.
    pub fn nonterminal(self, state: State) -> AnyNonTerminal<'a, V> {
        self.tables
            .__nonterminal_at(self.tables.state_owners().get(self.index_of(state)))
    }

    /// The number of states.
    pub const fn state_count(self) -> usize {
        self.tables.states().len()
    }

    /// A dense index for `state`, found by binary search.
    pub fn index_of(self, state: State) -> usize {
        self.tables
            .states()
            .partition_point(|other| other < state.0 as usize)
    }
}

compared_by!(Step<'_, V>, |step| match *step {
    Step::Match(next) => (0u8, Some(next), None, None),
    Step::Enter { first, resume } => (1, Some(first), Some(resume), None),
    Step::Finish(production) => (2, None, None, Some(production)),
    Step::Accept => (3, None, None, None),
    Step::Reject => (4, None, None, None),
});

impl<V: Vocabulary> fmt::Debug for Step<'_, V> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Step::Match(next) => write!(f, "Match({next:?})"),
            Step::Enter { first, resume } => {
                write!(f, "Enter {{ first: {first:?}, resume: {resume:?} }}")
            }
            Step::Finish(production) => write!(f, "Finish({production})"),
            Step::Accept => f.write_str("Accept"),
            Step::Reject => f.write_str("Reject"),
        }
    }
}
