//! How to compile a grammar.

use super::diagnostic::Allowed;

/// What to do with an alternative that has many nullable symbols: k of them would give 2^k productions.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Epsilon {
    /// Expand up to three in full, and cut a longer alternative into pieces with at most two each.
    #[default]
    Balanced,
    /// Never cut: the textbook result, which can be exponential.
    Expand,
    /// Cut from three on: the fewest productions.
    Split,
}

/// The side on which the helper of a list recurses.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Lists {
    /// Suits top-down parsers.
    #[default]
    Right,
    /// Suits Earley and shift-reduce parsers.
    Left,
}

/// The options of [`Grammar::compile`](crate::Grammar::compile): those of `#[grammar(…)]`, at run time.
///
/// ```
/// use grammar_core::{Grammar, Options};
///
/// let grammar: Grammar = "sum:: sum '+' 'n' | 'n'".parse()?;
/// assert!(grammar.compile(Options::new().predictive(true)).is_err());
/// assert!(grammar.compile(Options::new().predictive(true).remove_left_recursion(true)).is_ok());
/// # Ok::<(), grammar_core::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
#[must_use]
pub struct Options {
    pub(crate) epsilon: Epsilon,
    pub(crate) lists: Lists,
    pub(crate) remove_units: bool,
    pub(crate) cnf: bool,
    pub(crate) remove_left_recursion: bool,
    pub(crate) predictive: bool,
    pub(crate) greedy: bool,
    pub(crate) allowed: Allowed,
}

impl Options {
    /// ε-removal alone, with the default strategy.
    pub fn new() -> Self {
        Self::default()
    }

    /// Chooses how to remove ε.
    pub fn epsilon(self, epsilon: Epsilon) -> Self {
        Options { epsilon, ..self }
    }

    /// Chooses how lists recurse.
    pub fn lists(self, lists: Lists) -> Self {
        Options { lists, ..self }
    }

    /// Leaves no production of the form `A:: B`.
    pub fn remove_units(self, remove_units: bool) -> Self {
        Options { remove_units, ..self }
    }

    /// Gives Chomsky normal form, and [`Tables::cnf`](crate::Tables::cnf).
    pub fn cnf(self, cnf: bool) -> Self {
        Options { cnf, ..self }
    }

    /// Leaves no nonterminal that can begin with itself.
    pub fn remove_left_recursion(self, remove_left_recursion: bool) -> Self {
        Options { remove_left_recursion, ..self }
    }

    /// Requires that one token of lookahead settles every choice, and gives
    /// [`Tables::decisions`](crate::Tables::decisions).
    pub fn predictive(self, predictive: bool) -> Self {
        Options { predictive, ..self }
    }

    /// With `predictive`, settles every "go on or finish" by going on.
    pub fn greedy(self, greedy: bool) -> Self {
        Options { greedy, ..self }
    }
}
