//! Builds the tree of a parse that the user's own parser has made.

use alloc::vec::Vec;

use super::Tree;
use super::builder::TreeBuilder;
use super::derivation::{self, RestoreError};
use crate::tables::{Production, Tables, Vocabulary};

impl<V: Vocabulary> Tables<V> {
    /// Restores the tree of `root` from a leftmost derivation: each production comes before those
    /// of its children, as a recursive-descent parser chooses them. No production at all stands for
    /// the empty sentence.
    ///
    /// *Needs the Cargo feature `alloc`.*
    ///
    /// It takes time linear in the parse and the tree.
    ///
    /// # Errors
    ///
    /// If the sequence is not one whole parse of `root`.
    pub fn restore_top_down<'a>(
        &'a self,
        root: V::NonTerminal,
        parse: impl IntoIterator<Item = Production<'a, V>>,
    ) -> Result<Tree<'a, V>, RestoreError> {
        Ok(self.restore(
            root,
            derivation::from_top_down(self, root, parse.into_iter())?,
        ))
    }

    /// Restores the tree of `root` from productions in the order in which they are reduced: each
    /// comes after those of its children, as from a shift-reduce parser or the decision table.
    /// Otherwise as [`restore_top_down`](Self::restore_top_down).
    ///
    /// *Needs the Cargo feature `alloc`.*
    ///
    /// # Errors
    ///
    /// If the sequence is not one whole parse of `root`.
    pub fn restore_bottom_up<'a>(
        &'a self,
        root: V::NonTerminal,
        parse: impl IntoIterator<Item = Production<'a, V>>,
    ) -> Result<Tree<'a, V>, RestoreError> {
        let parse: Vec<Production<'a, V>> = parse.into_iter().collect();
        Ok(self.restore(root, derivation::from_bottom_up(self, root, &parse)?))
    }

    fn restore<'a>(
        &'a self,
        root: V::NonTerminal,
        leftmost: Vec<Production<'a, V>>,
    ) -> Tree<'a, V> {
        let mut builder = TreeBuilder::new(self, 0);
        builder.build_top_down(leftmost);
        builder.end_parse(root);
        builder.nodes.into_tree()
    }
}
