//! Ends a hand-written parse: with its errors alone, or with a tree that has one root.

use alloc::format;
use alloc::vec;
use alloc::vec::Vec;

use super::Descent;
use super::repair::{ChildRepair, Edits};
use crate::runtime::errors::expected::Expectation;
use crate::runtime::errors::mistake::{Advice, Cause, Mistake};
use crate::runtime::errors::{InputError, SyntaxError, brackets, input_errors};
use crate::runtime::parser::Parse;
use crate::runtime::tree::Tree;
use crate::runtime::tree::entry::UnattachedNode;
use crate::tables::work::tree_limit;
use crate::tables::{OneOf, Vocabulary};
use crate::util::search::sorted;

impl<'a, V: Vocabulary> Descent<'a, V> {
    /// Ends the parse. Input that is left over is skipped, with an error.
    ///
    /// Whatever the calls before it were, the root of the tree is a start, and every node fits its
    /// alternative.
    pub fn finish(mut self) -> Parse<'a, V> {
        let tables = self.tables;
        self.end_input();
        self.make_root();
        self.report_silent_skips();
        self.restore_empty_children();
        if self.builder.nodes.count().max(self.tokens.len()) > tree_limit() {
            return self.too_large();
        }
        if self.needs_locating {
            self.list_leaves();
        }
        let mistakes = self.take_mistakes(self.text);

        let mut tree = self.builder.nodes.into_tree();
        tree.input = self.input;
        if self.needs_locating {
            locate(&mut tree, &self.tokens, &self.leaves, &self.missing);
        } else if !tables.trivia().is_empty() {
            tree.input.push_trivia(tables, &self.tokens);
            tree.leaf_positions = self.significant;
        }
        if mistakes.is_empty() {
            return Parse {
                tree,
                errors: Vec::new(),
            };
        }
        tree.mark_error();
        Parse {
            errors: SyntaxError::all(tables, &tree.input, self.text, mistakes),
            tree,
        }
    }

    /// Ends a parser that builds its own values, and gives its errors in the order of `text`. It
    /// needs no `mark` or `close`, and makes no tree. Input that is left over is an error.
    ///
    /// ```
    /// # #[cfg(feature = "lexer")] {
    /// # use grammar_core::{Grammar, Options};
    /// let grammar: Grammar = "pair:: 'a' 'b'".parse()?;
    /// let tables = grammar.compile(Options::new().lexer(true).descent(true))?;
    /// let text = "a a";
    /// let mut p = tables.descent_text(text);
    /// p.bump();
    /// p.expect(tables.terminal_for_literal("b").unwrap());
    /// assert_eq!(p.into_errors(text)[0].message(), "expected `b`, but found `a`");
    /// # }
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[must_use]
    pub fn into_errors(mut self, text: &str) -> Vec<InputError> {
        self.end_input();
        self.report_silent_skips();
        if self.tokens.len() > tree_limit() {
            self.errors.reports = vec![Mistake::past_tree_limit()];
        }
        if self.errors.reports.is_empty() {
            return Vec::new();
        }
        self.list_leaves();
        let mut is_leaf: Vec<bool> = vec![false; self.tokens.len()];
        for (leaf, &position) in (0..).zip(&self.leaves) {
            if self.missing.binary_search(&leaf).is_err() {
                is_leaf[position as usize] = true;
            }
        }
        self.input.push_extras(self.tables, &self.tokens, &is_leaf);
        let mistakes = self.take_mistakes(Some(text));
        input_errors::collect(self.tables, &self.input, text, mistakes, Vec::new())
    }

    fn end_input(&mut self) {
        self.tables
            .end_of_input()
            .__add_to(&mut self.tried.terminals);
        self.skip_to(self.tables.end_of_input());
    }

    /// The parse of an input that is past the limit on a tree. All its tokens are made up.
    #[cold]
    fn too_large(self) -> Parse<'a, V> {
        let mut empty = Descent::new(self.tables, Vec::new(), self.input.blank(), None);
        empty.errors.count = 1;
        empty.make_root();
        let mut tree = empty.builder.nodes.into_tree();
        tree.input = empty.input;
        tree.locate(&[]);
        tree.mark_error();
        Parse {
            tree,
            errors: vec![SyntaxError::one(
                self.tables,
                None,
                Mistake::past_tree_limit(),
            )],
        }
    }

    /// Reports each run of tokens that [`skip`](Self::skip) has left out, if nothing else shows
    /// that the input is wrong.
    fn report_silent_skips(&mut self) {
        if self.errors.reports.is_empty() {
            for run in
                core::mem::take(&mut self.silent_skips).chunk_by(|left, right| left + 1 == *right)
            {
                let [first, last] = [run[0], run[run.len() - 1]]
                    .map(|index| self.position_of(index).unwrap_or_default());
                let mut mistake = Mistake::new(self.site(first), Expectation::default());
                mistake.edit.skipped.end = last + 1;
                self.errors.quiet_at = None;
                self.report_earlier(mistake);
            }
        }
    }

    /// The errors, with their places inside `text` and with the brackets that are never closed.
    fn take_mistakes(&mut self, text: Option<&str>) -> Vec<Mistake> {
        if self.errors.reports.is_empty() {
            return Vec::new();
        }
        let mut mistakes = sorted(core::mem::take(&mut self.errors.reports), |report| {
            report.site.position
        });
        for Mistake {
            site,
            edit,
            cause,
            advice,
            ..
        } in &mut mistakes
        {
            if let Some(text) = text {
                let inside = |offset: usize| {
                    (0..=offset.min(text.len()))
                        .rfind(|&at| text.is_char_boundary(at))
                        .unwrap_or(0)
                };
                site.span = inside(site.span.start)..inside(site.span.end.max(site.span.start));
            }
            // A node that is replaced by one of another rule may hold the same tokens, so no change
            // to the input would help.
            if matches!((&cause, &advice), (Cause::Said(_), Advice::Repair))
                && !edit.inserted.is_empty()
                && !edit.skipped.is_empty()
            {
                *advice = Advice::Nothing;
            }
        }
        let spans = (0..).map(|position| self.input.span(position));
        brackets::note_unclosed(
            self.tables,
            &mut mistakes,
            &mut self.tokens.iter().copied().zip(spans),
        );
        mistakes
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
            self.report(Cause::Said(complaint));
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
    tree.input.push_extras(tree.tables, tokens, &is_leaf);
    tree.locate(&positions);
}
