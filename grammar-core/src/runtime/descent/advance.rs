//! Moves the cursor over the tokens, and either takes each one into the tree or skips it.

use super::{Descent, Previous};
use crate::tables::layout::modes::Bracket;
use crate::tables::{Indexed, Vocabulary};

impl<V: Vocabulary> Descent<'_, V> {
    /// The position of a token by its index among those that are no trivia.
    #[inline(always)]
    pub(super) fn position_of(&self, index: usize) -> Option<usize> {
        match self.tables.trivia().is_empty() {
            true => (index < self.tokens.len()).then_some(index),
            false => self
                .significant
                .get(index)
                .map(|&position| position as usize),
        }
    }

    #[inline(always)]
    pub(super) fn is_at_end(&self) -> bool {
        self.position_of(self.next).is_none()
    }

    /// The position of the next token, or the length of the input.
    pub(super) fn position(&self) -> usize {
        self.position_of(self.next).unwrap_or(self.tokens.len())
    }

    /// The end of input is no token, so among the tokens it counts as `None`.
    #[inline]
    pub(super) fn terminal_at(&mut self, index: usize) -> Option<V::Terminal> {
        self.lex_up_to(index);
        let Some(position) = self.position_of(index) else {
            return Some(self.tables.end_of_input());
        };
        let terminals = self.tables.terminals();
        terminals[..terminals.len() - 1]
            .get(self.tokens[position]? as usize)
            .copied()
    }

    /// Makes the next token a leaf, if there is one.
    #[inline(always)]
    pub(super) fn take(&mut self) {
        if let Some(terminal) = self.current.filter(|_| !self.is_at_end()) {
            self.builder.nodes.push_token(terminal.index() as u32);
            self.previous = Previous {
                taken: self.next + 1,
                is_made_up: false,
            };
            self.advance_to(self.next + 1);
        }
    }

    /// Brings `leaves` up to date.
    pub(super) fn list_leaves(&mut self) {
        let passed = self.listed..self.next;
        match self.significant.get(passed.clone()) {
            Some(positions) => self.leaves.extend(positions),
            None => self.leaves.extend(passed.map(|position| position as u32)),
        }
        self.listed = self.next;
    }

    /// Leaves the next token out of the tree, if there is one. It must have been reported.
    pub(super) fn skip_reported(&mut self) {
        if !self.is_at_end() {
            self.skip_until(self.next + 1);
        }
    }

    /// Lets the last error skip the tokens from the next one up to the index `end`.
    pub(super) fn skip_until(&mut self, end: usize) {
        self.note_skip(end - 1);
        self.pass_over(end);
    }

    /// Leaves the tokens from the next one up to the index `end` out of the tree.
    pub(super) fn pass_over(&mut self, end: usize) {
        let skipped = self.tokens[self.position()];
        self.list_leaves();
        self.advance_to(end);
        self.listed = end;
        self.follow_brackets(skipped.as_slice(), Bracket::Opens);
    }

    #[inline(always)]
    pub(super) fn advance_to(&mut self, next: usize) {
        if self.next == self.attempt.first_token {
            self.save_tried();
        }
        self.next = next;
        self.current = self.terminal_at(self.next);
        self.tried.clear();
        self.progress.note_token();
    }
}
