//! The result of every parser: a tree with its errors.

use alloc::vec::Vec;
use core::fmt;

use super::made_up;
use crate::runtime::engine::ParserState;
use crate::runtime::errors::input_errors::{self, Failure};
use crate::runtime::errors::mistake::Mistake;
use crate::runtime::errors::{InputError, InputErrors, SyntaxError};
use crate::runtime::tree::builder::TreeBuilder;
use crate::runtime::tree::input::Input;
use crate::runtime::tree::{Ambiguity, Tree};
use crate::tables::work::tree_limit;
use crate::tables::{Tables, Vocabulary};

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

    /// The errors, in the order of the text. From a table, the first is at the token that
    /// [`Parser::check`](crate::Parser::check) refuses, or else at an earlier string that lacks its
    /// closing quote.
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
        self.tree.ambiguities(false).collect()
    }

    /// Whether some part of the input had more parses than `generalized` may follow or compare.
    ///
    /// That is no syntax error, and the tree is a derivation of the input. But it may not be the
    /// one that the grammar prefers, and [`ambiguities`](Self::ambiguities) may lack some places.
    pub fn reached_ambiguity_limit(&self) -> bool {
        self.tree.ambiguities(true).next().is_some()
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
            false => Err(InputErrors(self.input_errors(text, Vec::new()))),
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

    /// The syntax errors together with the `failures` of actions.
    #[cold]
    pub(crate) fn input_errors(&self, text: &str, failures: Vec<Failure>) -> Vec<InputError> {
        let mut mistakes: Vec<Mistake> = Vec::new();
        for error in &self.errors {
            mistakes.push(error.mistake().clone());
        }
        input_errors::collect(self.tree.tables, &self.tree.input, text, mistakes, failures)
    }

    /// The result of a parse of `start` that had no error.
    #[inline]
    pub(super) fn valid(builder: TreeBuilder<'a, V>, start: V::NonTerminal, input: Input) -> Self {
        let tables = builder.nodes.tables;
        match builder.into_valid_tree(start, input) {
            Some(tree) => Parse {
                tree,
                errors: Vec::new(),
            },
            None => Self::too_large(tables, start),
        }
    }

    /// The result of a parse that has been ended, after repairs. `missing` lists the leaves that
    /// were made up, in ascending order.
    pub(super) fn repaired(
        builder: TreeBuilder<'a, V>,
        start: V::NonTerminal,
        input: Input,
        missing: &[u32],
        mut mistakes: Vec<Mistake>,
        text: Option<&str>,
    ) -> Self {
        let tables = builder.nodes.tables;
        if builder.nodes.count().max(input.len()) > tree_limit() {
            return Self::too_large(tables, start);
        }
        let tree = builder.into_repaired_tree(input, missing);
        made_up::explain(&tree, &mut mistakes);
        Parse {
            errors: SyntaxError::all(tables, &tree.input, text, mistakes),
            tree,
        }
    }

    /// The result for an input that is past the limit on a tree. All its tokens are made up.
    #[cold]
    pub(super) fn too_large(tables: &'a Tables<V>, start: V::NonTerminal) -> Self {
        let (mut builder, mut missing) = (TreeBuilder::new(tables, 0), Vec::new());
        builder.finish(ParserState::new(tables, start), &mut missing);
        let mut tree = builder.into_repaired_tree(Input::with_capacity(0), &missing);
        tree.mark_error();
        Parse {
            tree,
            errors: alloc::vec![SyntaxError::one(tables, None, Mistake::past_tree_limit())],
        }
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
