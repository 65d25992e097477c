//! Ends a hand-written parse with one root, and gives the tree its positions and the errors their
//! words.

use alloc::format;
use alloc::vec;
use alloc::vec::Vec;

use super::Descent;
use super::errors::PendingError;
use super::repair::{ChildRepair, Edits};
use crate::runtime::engine::Found;
use crate::runtime::parser::edit::Site;
use crate::runtime::parser::{Parse, SyntaxError, brackets};
use crate::runtime::tree::Tree;
use crate::runtime::tree::entry::UnattachedNode;
use crate::tables::{OneOf, Vocabulary};

impl<'a, V: Vocabulary> Descent<'a, V> {
    /// Ends the parse. Input that is left over is skipped, with an error.
    ///
    /// Whatever the calls before it were, the root of the tree is a start, and every node fits its
    /// alternative.
    pub fn finish(mut self) -> Parse<'a, V> {
        let tables = self.tables;
        tables.end_of_input().__add_to(&mut self.tried.terminals);
        self.skip_to(tables.end_of_input());
        self.make_root();
        self.restore_empty_children();

        if self.needs_locating {
            self.list_leaves();
        }
        let mut tree = self.builder.nodes.into_tree();
        tree.input = self.input;
        if self.needs_locating {
            locate(&mut tree, &self.tokens, &self.leaves, &self.missing);
        } else if !tables.trivia().is_empty() {
            tree.input.push_trivia(tables, &self.tokens);
            tree.leaf_positions = self.significant;
        }
        self.errors.reports.sort_by_key(|report| report.position);
        let error = |PendingError {
                         position,
                         expectation,
                         edit,
                         message,
                         span,
                         placeholder,
                     }: PendingError| {
            let found = Found::at(&self.tokens, position);
            let mut site = Site::new(&tree.input, position, found);
            site.span = span.unwrap_or(site.span);
            let mut error = SyntaxError::repaired(tables, &tree.input, site, &expectation, &edit);
            // The tokens of a placeholder are only one of the ways to write its rule.
            if let Some((words, length)) = placeholder {
                error.set_help((edit.inserted.len() == length).then(|| format!("insert {words}")));
            }
            if let Some(message) = message {
                error.set_message(message);
                // A node that is replaced by one of another rule may hold the same tokens, so no
                // change to the input would help.
                if !edit.inserted.is_empty() && !edit.skipped.is_empty() {
                    error.set_help(None);
                }
            }
            error
        };
        let mut errors: Vec<SyntaxError<V>> = self.errors.reports.into_iter().map(error).collect();
        let spans = (0..).map(|position| tree.input.span(position));
        brackets::note_unclosed(tables, &mut errors, self.tokens.iter().copied().zip(spans));
        Parse { tree, errors }
    }

    /// Leaves one unattached node, which is of a start. It keeps the largest that there is, or
    /// wraps all the nodes in a new one, whichever changes less.
    fn make_root(&mut self) {
        let tables = self.tables;
        let is_start =
            |nonterminal: usize| tables.start_list().iter().any(|start| start == nonterminal);
        let is_root = |node: &UnattachedNode| {
            node.written_symbol(tables)
                .nonterminal()
                .is_some_and(|rule| is_start(rule.index()))
        };
        let nodes = self.builder.nodes.take_from(0);
        if let [only] = nodes[..]
            && is_root(&only)
        {
            return self.builder.nodes.push(only);
        }
        let largest = (0..nodes.len())
            .rev()
            .filter(|&index| is_root(&nodes[index]))
            .max_by_key(|&index| nodes[index].tokens().len());
        let kept = largest.map(|index| (ChildRepair::keeping(tables, &nodes, index), None));
        let alternatives = (0..)
            .zip(tables.owners().iter())
            .filter(|&(_, owner)| is_start(owner));
        let wrapped = alternatives.filter_map(|(rule, owner)| {
            Some((
                self.repair_children(rule, owner as u32, &nodes, Edits::Any)?,
                Some((rule, owner as u32)),
            ))
        });
        let (repair, wrapper) = kept
            .into_iter()
            .chain(wrapped)
            .min_by_key(|(repair, _)| repair.cost)
            .expect("a start derives a sentence");
        let start = tables.nonterminal(tables.start());
        let complaint =
            format!("the parser did not end with one node of a start, such as `{start}`");
        self.apply(
            &nodes,
            &repair,
            (self.errors.count == 0).then(|| complaint.clone()),
        );
        if self.errors.count == 0 && !nodes.is_empty() {
            self.report(Some(complaint));
        }
        if let Some((rule, owner)) = wrapper {
            self.wrap(0, rule, owner);
        }
    }
}

/// Gives `tree` its positions. Any token that is no leaf of it is trivia, or was skipped.
fn locate<V: Vocabulary>(
    tree: &mut Tree<'_, V>,
    tokens: &[Option<u32>],
    leaves: &[u32],
    missing: &[u32],
) {
    let is_attached = tree.keep_attached(leaves.len());
    let mut positions: Vec<Option<u32>> = leaves
        .iter()
        .zip(is_attached)
        .map(|(&position, is_attached)| is_attached.then_some(position))
        .collect();
    missing
        .iter()
        .for_each(|&leaf| positions[leaf as usize] = None);
    let mut is_leaf: Vec<bool> = vec![false; tokens.len()];
    positions
        .iter()
        .flatten()
        .for_each(|&position| is_leaf[position as usize] = true);
    for (position, &token) in tokens
        .iter()
        .enumerate()
        .filter(|&(position, _)| !is_leaf[position])
    {
        tree.input
            .push_extra(position, token, tree.tables.skips(token));
    }
    tree.locate(&positions);
}
