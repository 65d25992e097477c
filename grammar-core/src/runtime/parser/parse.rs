//! The result of every parser: a tree with its errors.

use alloc::vec::Vec;
use core::fmt;

use super::error::{Site, SyntaxError};
use super::run::Found;
use crate::runtime::tree::input::Input;
use crate::runtime::tree::restore::Builder;
use crate::runtime::tree::{Ambiguity, Event, Tree};
use crate::tables::step::Overrun;
use crate::tables::{Indexed, Vocabulary};

/// A tree, and the syntax errors that were met on the way to it.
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

    /// The errors, in the order of their positions. From a table, the first is at the token that [`Parser::check`](crate::Parser::check) refuses.
    pub fn errors(&self) -> &[SyntaxError<V>] {
        &self.errors
    }

    /// The nodes that had another reading which no level, attribute or option ruled out, each after those inside it. There can be some only with `generalized`.
    pub fn ambiguities(&self) -> Vec<Ambiguity<'_, V>> {
        self.tree.ambiguities()
    }

    /// The tree and the errors.
    pub fn into_parts(self) -> (Tree<'a, V>, Vec<SyntaxError<V>>) {
        (self.tree, self.errors)
    }

    /// The tree, for a caller that has no use for that of a repaired input.
    ///
    /// # Errors
    ///
    /// The first error, if there is any.
    pub fn into_result(self) -> Result<Tree<'a, V>, SyntaxError<V>> {
        self.errors.into_iter().next().map_or(Ok(self.tree), Err)
    }

    /// The result of a parse of `start`. `missing` lists the leaves that were made up, in ascending order.
    pub(super) fn new(
        mut builder: Builder<'a, V>,
        start: V::NonTerminal,
        input: Input,
        missing: &[u32],
        errors: Vec<SyntaxError<V>>,
    ) -> Self {
        let overrun = builder.overrun;
        builder.end_parse(start);
        let leaves = builder.leaves;
        let mut tree = builder.into_tree();
        if !missing.is_empty() || !input.extras.is_empty() {
            let mut missing = missing.iter().peekable();
            let mut kept = input.kept();
            let position = |leaf: u32| match missing.next_if_eq(&&leaf) {
                Some(_) => None,
                None => kept.next(),
            };
            tree.locate(&(0..leaves).map(position).collect::<Vec<Option<u32>>>());
        }
        tree.input = input;
        let mut parse = Parse { tree, errors };
        parse.report(overrun);
        parse
    }

    /// Adds the error for the limit of the forking parser, if that was passed after so many leaves.
    pub(crate) fn report(&mut self, overrun: Option<(u32, Overrun)>) {
        let Some((leaves, overrun)) = overrun else {
            return;
        };
        let mut events = self.tree.root().events();
        let mut last = None;
        let mut count = 0;
        while count < leaves
            && let Some(event) = events.next()
        {
            match event {
                Event::Enter(node) if node.tokens().is_empty() => events.skip_subtree(),
                Event::Token(leaf) if !leaf.is_missing() => {
                    last = Some(leaf);
                    count += 1;
                }
                _ => {}
            }
        }
        let terminal = last
            .and_then(|leaf| leaf.terminal())
            .map(|terminal| terminal.index() as u32);
        let site = Site::new(
            &self.tree.input,
            last.map_or(0, |leaf| leaf.tokens().start),
            Found::Token(terminal),
        );
        let index = self
            .errors
            .partition_point(|error| error.position() <= site.position);
        self.errors.insert(
            index,
            SyntaxError::too_ambiguous(self.tree.tables, site, overrun),
        );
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
