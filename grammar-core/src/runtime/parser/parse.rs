//! The result of every parser: a tree with its errors.

use alloc::vec::Vec;
use core::fmt;

use super::error::SyntaxError;
use super::input_errors::InputErrors;
use crate::runtime::tree::builder::TreeBuilder;
use crate::runtime::tree::input::Input;
use crate::runtime::tree::{Ambiguity, Tree};
use crate::tables::Vocabulary;

/// A tree, and the syntax errors that were met on the way to it.
///
/// *Needs the Cargo feature `alloc`.*
///
/// ```
/// # #[cfg(feature = "lexer")] {
/// use grammar_core::{Grammar, Options};
///
/// let grammar: Grammar = "list:: '[' 'x'* ']'".parse()?;
/// let tables = grammar.compile(Options::new().lexer(true).shift_reduce(true))?;
/// let parse = tables.parser().unwrap().parse_text(tables.start(), "[x x");
///
/// // There is a tree even after an error. `into_result` gives one only for valid input.
/// assert_eq!(parse.errors().len(), 1);
/// assert_eq!(parse.tree().root().children().len(), 4);
/// assert!(parse.into_result().is_err());
/// # }
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
#[must_use]
pub struct Parse<'a, V: Vocabulary> {
    pub(crate) tree: Tree<'a, V>,
    pub(crate) errors: Vec<SyntaxError<V>>,
}

impl<'a, V: Vocabulary> Parse<'a, V> {
    /// The tree over the written rules. After errors, it is the tree of the repaired input.
    pub fn tree(&self) -> &Tree<'a, V> {
        &self.tree
    }

    /// The errors, in the order of their positions. From a table, the first is at the token that
    /// [`Parser::check`](crate::Parser::check) refuses.
    pub fn errors(&self) -> &[SyntaxError<V>] {
        &self.errors
    }

    /// The nodes that have a second parse, where neither precedence nor an attribute nor an option
    /// decides between the two. Inner nodes come first. There can be some only with `generalized`.
    ///
    /// ```
    /// # #[cfg(feature = "lexer")] {
    /// # use grammar_core::{Grammar, Options};
    /// let grammar: Grammar = "e:: e '+' e | 'n'".parse()?;
    /// let tables = grammar.compile(Options::new().lexer(true).generalized(true))?;
    /// let text = "n + n + n";
    /// let parse = tables.parser().unwrap().parse_text(tables.start(), text);
    /// assert_eq!(parse.ambiguities()[0].node().tokens(), 0..5);
    /// # }
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn ambiguities(&self) -> Vec<Ambiguity<'_, V>> {
        self.tree.ambiguities()
    }

    /// Whether some part of the input had more parses than `generalized` may follow or compare.
    ///
    /// That is no syntax error, and the tree is a derivation of the input. But it may not be the
    /// one that the grammar prefers, and [`ambiguities`](Self::ambiguities) may lack some places.
    pub fn reached_ambiguity_limit(&self) -> bool {
        self.tree.reached_ambiguity_limit
    }

    /// The tree and the errors.
    pub fn into_parts(self) -> (Tree<'a, V>, Vec<SyntaxError<V>>) {
        (self.tree, self.errors)
    }

    /// The tree, for a caller that has no use for that of a repaired input. `text` is the source
    /// that the spans count bytes of.
    ///
    /// # Errors
    ///
    /// All the syntax errors, each with its line and column.
    #[inline]
    pub fn into_tree(self, text: &str) -> Result<Tree<'a, V>, InputErrors> {
        match self.errors.is_empty() {
            true => Ok(self.tree),
            false => Err(InputErrors::of_syntax(self.errors, text)),
        }
    }

    /// Like [`into_tree`](Self::into_tree), for input that has no text.
    ///
    /// # Errors
    ///
    /// The first error, if there is any.
    pub fn into_result(self) -> Result<Tree<'a, V>, SyntaxError<V>> {
        self.errors.into_iter().next().map_or(Ok(self.tree), Err)
    }

    /// The result of a parse of `start` that had no error.
    #[inline]
    pub(super) fn valid(
        mut builder: TreeBuilder<'a, V>,
        start: V::NonTerminal,
        input: Input,
    ) -> Self {
        builder.end_parse(start);
        Parse::new(builder, input, &[], Vec::new())
    }

    /// The result of a parse that has been ended. `missing` lists the leaves that were made up, in
    /// ascending order.
    #[inline]
    pub(super) fn new(
        builder: TreeBuilder<'a, V>,
        input: Input,
        missing: &[u32],
        errors: Vec<SyntaxError<V>>,
    ) -> Self {
        let leaves = builder.nodes.leaves;
        let mut tree = builder.nodes.into_tree();
        if !errors.is_empty() {
            let mut missing = missing.iter().peekable();
            let mut kept = input.kept(leaves).into_iter();
            let position = |leaf: u32| match missing.next_if_eq(&&leaf) {
                Some(_) => None,
                None => kept.next(),
            };
            tree.locate(&(0..leaves).map(position).collect::<Vec<Option<u32>>>());
        } else if !input.extras.is_empty() {
            tree.leaf_positions = input.kept(leaves);
        }
        tree.input = input;
        Parse { tree, errors }
    }
}

impl<V: Vocabulary> fmt::Debug for Parse<'_, V> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Parse")
            .field("tree", &self.tree)
            .field("errors", &self.errors)
            .finish()
    }
}
