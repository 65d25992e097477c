//! How to compile a grammar.

use super::diagnostic::{Allowed, DiagnosticKind};

/// What to do with an alternative that has many nullable symbols: k of them would give 2^k
/// productions.
///
/// *Needs the Cargo feature `std`.*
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

/// The side on which the synthetic nonterminal of a list recurses.
///
/// *Needs the Cargo feature `std`.*
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Lists {
    /// Suits top-down parsers.
    #[default]
    Right,
    /// Suits Earley and shift-reduce parsers.
    Left,
}

/// The options of [`Grammar::compile`](crate::Grammar::compile): those of `#[grammar(…)]`, at run
/// time.
///
/// *Needs the Cargo feature `std`.*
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
    /// Where it is not given, the back end chooses.
    pub(crate) lists: Option<Lists>,
    pub(crate) remove_units: bool,
    pub(crate) cnf: bool,
    pub(crate) remove_left_recursion: bool,
    pub(crate) predictive: bool,
    pub(crate) shift_reduce: bool,
    pub(crate) generalized: bool,
    pub(crate) descent: bool,
    pub(crate) greedy: bool,
    pub(crate) prefer_first: bool,
    pub(crate) lexer: bool,
    pub(crate) ignore_case: bool,
    pub(crate) allowed: Allowed,
    pub(crate) max_errors: Option<usize>,
}

impl Options {
    pub(crate) fn is_bottom_up(&self) -> bool {
        self.shift_reduce || self.generalized
    }

    pub(crate) fn list_side(&self) -> Lists {
        self.lists.unwrap_or(if self.is_bottom_up() {
            Lists::Left
        } else {
            Lists::Right
        })
    }

    /// ε-removal alone, with the default strategy.
    pub fn new() -> Self {
        Self::default()
    }

    /// Chooses how to remove ε.
    pub fn epsilon(self, epsilon: Epsilon) -> Self {
        Options { epsilon, ..self }
    }

    /// Chooses how lists recurse. Without this, they recurse on the left with `shift_reduce`, and
    /// otherwise on the right.
    pub fn lists(mut self, lists: Lists) -> Self {
        self.lists = Some(lists);
        self
    }

    /// Leaves no production of the form `A:: B`.
    pub fn remove_units(mut self, remove_units: bool) -> Self {
        self.remove_units = remove_units;
        self
    }

    /// Gives Chomsky normal form, and [`Tables::cnf`](crate::Tables::cnf).
    pub fn cnf(self, cnf: bool) -> Self {
        Options { cnf, ..self }
    }

    /// Leaves no nonterminal that can begin with itself.
    pub fn remove_left_recursion(mut self, remove_left_recursion: bool) -> Self {
        self.remove_left_recursion = remove_left_recursion;
        self
    }

    /// Requires that one token of lookahead resolves every choice, and gives
    /// [`Tables::decisions`](crate::Tables::decisions).
    pub fn predictive(self, predictive: bool) -> Self {
        Options { predictive, ..self }
    }

    /// Requires that the grammar is LR(1) after precedence is applied, and gives
    /// [`Tables::actions`](crate::Tables::actions).
    pub fn shift_reduce(mut self, shift_reduce: bool) -> Self {
        self.shift_reduce = shift_reduce;
        self
    }

    /// Takes any grammar without a cycle. It gives [`Tables::actions`](crate::Tables::actions), and
    /// a ready parser that follows every action of a conflict.
    pub fn generalized(mut self, generalized: bool) -> Self {
        self.generalized = generalized;
        self
    }

    /// Gives [`Tables::descent`](crate::Tables::descent), the cursor for a parser that is written
    /// by hand.
    pub fn descent(mut self, descent: bool) -> Self {
        self.descent = descent;
        self
    }

    /// With `shift_reduce` or `generalized`, resolves every choice between two reductions for the
    /// alternative that is written first.
    pub fn prefer_first(mut self, prefer_first: bool) -> Self {
        self.prefer_first = prefer_first;
        self
    }

    /// With any table, resolves every shift/reduce conflict by shifting, as yacc does. A predictive
    /// parser then continues a rule rather than return from it.
    pub fn greedy(self, greedy: bool) -> Self {
        Options { greedy, ..self }
    }

    /// Gives [`Tables::lexer`](crate::Tables::lexer) even if no terminal has a `#[regex]`. It needs
    /// the Cargo feature `lexer`.
    pub fn lexer(self, lexer: bool) -> Self {
        Options { lexer, ..self }
    }

    /// Lets the lexer match the ASCII letters of a literal in either case.
    pub fn ignore_case(self, ignore_case: bool) -> Self {
        Options {
            ignore_case,
            ..self
        }
    }

    /// Sets how many errors a parser reports before it skips the rest of the input. The default is
    /// 100, and `usize::MAX` lifts the limit.
    pub fn max_errors(mut self, max_errors: usize) -> Self {
        self.max_errors = Some(max_errors);
        self
    }

    /// Lifts a warning or an error, as `#[grammar(allow(…))]` does. It has no effect on a kind that
    /// `allow` has no name for.
    pub fn allow(mut self, kind: DiagnosticKind) -> Self {
        self.allowed = self.allowed.with(kind);
        self
    }
}
