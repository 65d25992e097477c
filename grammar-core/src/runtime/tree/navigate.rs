//! Moves up and sideways in a tree, and finds nodes by their place in the text.

use core::ops::Range;

use super::entry::NO_PARENT;
use super::input::Extra;
use super::{Node, Tree};
use crate::tables::Vocabulary;

impl<V: Vocabulary> Tree<'_, V> {
    /// The token whose span holds `offset`. There is none between tokens, in trivia, or in what
    /// recovery skipped.
    pub fn token_at(&self, offset: usize) -> Option<Node<'_, V>> {
        let node = self.covering(offset..offset.checked_add(1)?);
        (node.terminal().is_some() && node.span().contains(&offset)).then_some(node)
    }

    /// The smallest node around `span`, or the root if no other is. Empty nodes do not count, and
    /// an empty span between two tokens that touch belongs to the second.
    ///
    /// It takes one binary search for each level of the tree.
    ///
    /// ```
    /// # #[cfg(feature = "lexer")] {
    /// # use grammar_core::{Grammar, Options};
    /// let grammar: Grammar = "list:: '[' item* ']' ; item:: 'x' '!'".parse()?;
    /// let tables = grammar.compile(Options::new().lexer(true).predictive(true))?;
    /// let text = "[x! x!]";
    /// let parse = tables.parser().unwrap().parse_text(tables.start(), text);
    /// assert_eq!(parse.tree().covering(4..5).name(), "'x'");
    /// assert_eq!(parse.tree().covering(4..6).name(), "item");
    /// assert_eq!(parse.tree().covering(1..5).name(), "list");
    /// # }
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn covering(&self, span: Range<usize>) -> Node<'_, V> {
        let mut node = self.root();
        while let Some(child) = node.child_around(&span) {
            node = child;
        }
        node
    }
}

impl<'t, V: Vocabulary> Node<'t, V> {
    /// The first child for which `is_before` fails. It must hold for a prefix of the children.
    fn first_child_past(self, is_before: impl Fn(Self) -> bool) -> usize {
        let mut undecided = self.entry().children(&self.tree.entries);
        while !undecided.is_empty() {
            let middle = undecided.start.midpoint(undecided.end);
            if is_before(self.adopt(middle)) {
                undecided.start = middle + 1;
            } else {
                undecided.end = middle;
            }
        }
        undecided.start - self.entry().first_child as usize
    }

    fn child_around(self, span: &Range<usize>) -> Option<Self> {
        let is_around = |child: &Self| {
            let own = child.span();
            !own.is_empty() && own.start <= span.start && span.end <= own.end
        };
        let holding = self.child(self.first_child_past(|child| child.span().end <= span.start));
        let touching = || self.child(self.first_child_past(|child| child.span().end < span.start));
        holding
            .filter(is_around)
            .or_else(|| touching().filter(is_around))
    }

    /// The node that has this one as a child. It takes O(1), except under an empty node, where the
    /// time depends on the grammar.
    pub fn parent(self) -> Option<Self> {
        if self.ordinal == 0 {
            let parent = self.entry().parent;
            return (parent != NO_PARENT).then(|| self.tree.node(parent));
        }
        let mut node = self.tree.node(self.anchor);
        loop {
            let position = node.first_child_past(|child| child.ordinal <= self.ordinal);
            match node.child(position.wrapping_sub(1)) {
                Some(child) if child.ordinal < self.ordinal => node = child,
                _ => return Some(node),
            }
        }
    }

    /// The parent, its parent, and so on up to the root.
    pub fn ancestors(self) -> impl Iterator<Item = Node<'t, V>> + Clone {
        core::iter::successors(self.parent(), |node| node.parent())
    }

    /// The next child of the parent.
    pub fn next_sibling(self) -> Option<Self> {
        self.sibling(1)
    }

    /// The child of the parent that comes before this one.
    pub fn previous_sibling(self) -> Option<Self> {
        self.sibling(-1)
    }

    fn sibling(self, distance: i32) -> Option<Self> {
        let parent = self.parent()?;
        let position = self.index.checked_sub(parent.entry().first_child)?;
        parent.child(position.checked_add_signed(distance)? as usize)
    }

    /// The terminals and spans of the trivia between this node and the token before it, in the
    /// order of the text.
    pub fn trivia_before(
        self,
    ) -> impl DoubleEndedIterator<Item = (V::Terminal, Range<usize>)> + ExactSizeIterator + Clone
    {
        self.pairs(self.tree.input.trivia_before(self.tokens().start))
    }

    /// The terminals and spans of the trivia between this node and the token after it.
    pub fn trivia_after(
        self,
    ) -> impl DoubleEndedIterator<Item = (V::Terminal, Range<usize>)> + ExactSizeIterator + Clone
    {
        self.pairs(self.tree.input.trivia_from(self.tokens().end))
    }

    fn pairs(
        self,
        trivia: &'t [Extra],
    ) -> impl DoubleEndedIterator<Item = (V::Terminal, Range<usize>)> + ExactSizeIterator + Clone
    {
        trivia.iter().map(move |extra| {
            let terminal = self.tree.tables.terminals()[extra.token.unwrap_or_default() as usize];
            (terminal, self.tree.input.span(extra.position as usize))
        })
    }
}
