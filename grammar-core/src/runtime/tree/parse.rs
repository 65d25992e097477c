//! Checks that a sequence of productions is a parse, and walks it from left to right.

use alloc::string::{String, ToString};
use alloc::vec::Vec;
use alloc::{format, vec};
use core::fmt;

use super::Tree;
use super::restore::TreeBuilder;
use crate::tables::{AnyNonTerminal, Indexed, Production, Symbol, Tables, Vocabulary};

/// Why a sequence of productions is no parse.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct RestoreError {
    position: usize,
    cause: String,
}

impl RestoreError {
    /// The position of the production that does not fit, or the length of a sequence that ends
    /// badly.
    pub fn position(&self) -> usize {
        self.position
    }

    fn new(position: usize, cause: impl ToString) -> Self {
        RestoreError {
            position,
            cause: cause.to_string(),
        }
    }
}

impl fmt::Display for RestoreError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "no valid parse at position {}: {}",
            self.position, self.cause
        )
    }
}

impl core::error::Error for RestoreError {}

impl<V: Vocabulary> Tables<V> {
    /// Restores the tree of `root` from a leftmost derivation: each production comes before those
    /// of its children, as a recursive-descent parser chooses them. No production at all stands for
    /// the empty sentence.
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
        let mut builder = TreeBuilder::new(self, 0);
        builder.top_down(root, parse.into_iter())?;
        Ok(builder.finish_parse(root))
    }

    /// Restores the tree of `root` from productions in the order in which they finish: each comes
    /// after those of its children, as from a shift-reduce parser or the decision table. Otherwise
    /// as [`restore_top_down`](Self::restore_top_down).
    ///
    /// # Errors
    ///
    /// If the sequence is not one whole parse of `root`.
    pub fn restore_bottom_up<'a>(
        &'a self,
        root: V::NonTerminal,
        parse: impl IntoIterator<Item = Production<'a, V>>,
    ) -> Result<Tree<'a, V>, RestoreError> {
        let mut builder = TreeBuilder::new(self, 0);
        builder.bottom_up(root, parse.into_iter().collect())?;
        Ok(builder.finish_parse(root))
    }

    /// Loaded grammars all have one type, so only the address tells whose a production is.
    fn own<'a>(
        &self,
        position: usize,
        production: Production<'a, V>,
    ) -> Result<Production<'a, V>, RestoreError> {
        if self.identity() == production.tables.identity() {
            Ok(production)
        } else {
            Err(RestoreError::new(
                position,
                format!("`{production}` belongs to other tables"),
            ))
        }
    }
}

impl<'a, V: Vocabulary> TreeBuilder<'a, V> {
    fn top_down(
        &mut self,
        root: V::NonTerminal,
        parse: impl Iterator<Item = Production<'a, V>>,
    ) -> Result<(), RestoreError> {
        let tables = self.tables;
        let root = tables.nonterminal(root);
        let mut parse = parse.peekable();
        if parse.peek().is_none() {
            if tables.empties().row(root.index()).is_empty() {
                return Err(RestoreError::new(
                    0,
                    format!("the parse is empty, but `{root}` cannot be"),
                ));
            }
            return Ok(());
        }
        let mut taken = 0;
        let mut take = |wanted: AnyNonTerminal<'a, V>| {
            let missing = || {
                RestoreError::new(
                    taken,
                    format!("the parse ends before a production of `{wanted}`"),
                )
            };
            let production = tables.own(taken, parse.next().ok_or_else(missing)?)?;
            if production.lhs() != wanted {
                return Err(RestoreError::new(
                    taken,
                    format!("expected a production of `{wanted}`, found `{production}`"),
                ));
            }
            taken += 1;
            Ok(production)
        };

        let mut path: Vec<(Production<'a, V>, usize)> = vec![(take(root)?, 0)];
        while let Some((production, dot)) = path.pop() {
            self.pass(production, dot);
            let Some(symbol) = production.rhs().get(dot) else {
                continue;
            };
            path.push((production, dot + 1));
            match symbol {
                Symbol::Terminal(terminal) => self.leaf(terminal.index()),
                Symbol::NonTerminal(child) => path.push((take(child)?, 0)),
            }
        }
        match parse.next() {
            Some(extra) => Err(RestoreError::new(
                taken,
                format!("`{extra}` comes after the parse is complete"),
            )),
            None => Ok(()),
        }
    }

    pub(super) fn bottom_up(
        &mut self,
        root: V::NonTerminal,
        parse: Vec<Production<'a, V>>,
    ) -> Result<(), RestoreError> {
        let tables = self.tables;
        // The subtree of production n is `parse[subtree_starts[n]..=n]`.
        let mut subtree_starts: Vec<usize> = Vec::with_capacity(parse.len());
        for (position, &production) in parse.iter().enumerate() {
            let mut start = position;
            for symbol in tables.own(position, production)?.rhs().rev() {
                let Symbol::NonTerminal(child) = symbol else {
                    continue;
                };
                if start == 0 || parse[start - 1].lhs() != child {
                    return Err(RestoreError::new(
                        position,
                        format!("`{production}` lacks a finished `{child}` before it"),
                    ));
                }
                start = subtree_starts[start - 1];
            }
            subtree_starts.push(start);
        }
        let wanted = tables.nonterminal(root);
        if parse
            .last()
            .is_some_and(|last| last.lhs() != wanted || subtree_starts[parse.len() - 1] != 0)
        {
            return Err(RestoreError::new(
                parse.len(),
                format!("the productions do not add up to one `{wanted}`"),
            ));
        }

        let mut pending: Vec<usize> = parse.len().checked_sub(1).into_iter().collect();
        let top_down = core::iter::from_fn(|| {
            let position = pending.pop()?;
            let mut end = position;
            while end > subtree_starts[position] {
                pending.push(end - 1);
                end = subtree_starts[end - 1];
            }
            Some(parse[position])
        });
        self.top_down(root, top_down)
    }
}
