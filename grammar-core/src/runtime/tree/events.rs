//! A tree as a flat stream, with the tokens that are not in it.

use alloc::vec::Vec;
use core::fmt;
use core::ops::Range;

use super::Node;
use crate::tables::Vocabulary;
use crate::tables::handle::compared_by;

/// One step of [`Node::events`].
///
/// *Needs the Cargo feature `alloc`.*
#[derive(Clone)]
#[non_exhaustive]
pub enum Event<'t, V: Vocabulary> {
    /// The node of an alternative begins.
    Enter(Node<'t, V>),
    /// A token of the tree. It may be one that recovery made up.
    Token(Node<'t, V>),
    /// A trivia token, with its span.
    Trivia(V::Terminal, Range<usize>),
    /// A token that recovery left out, with its span. Text that is no token has no terminal.
    Skipped(Option<V::Terminal>, Range<usize>),
    /// The node of an alternative ends.
    Leave(Node<'t, V>),
}

/// The iterator of [`Node::events`].
///
/// *Needs the Cargo feature `alloc`.*
#[derive(Clone)]
pub struct Events<'t, V: Vocabulary> {
    /// The node to enter next, unless that is a child of the last on `path`.
    first: Option<Node<'t, V>>,
    /// The nodes that have been entered, each with the position of its next child.
    path: Vec<(Node<'t, V>, usize)>,
    /// The index of the next trivia or skipped token.
    extra: usize,
}

impl<'t, V: Vocabulary> Node<'t, V> {
    /// Walks this node in the order of the text, without recursion.
    ///
    /// Trivia and skipped tokens come inside the smallest node around them. From the root, every
    /// token of the input comes exactly once.
    ///
    /// ```
    /// # #[cfg(feature = "lexer")] {
    /// # use grammar_core::{Grammar, Options};
    /// let grammar: Grammar = "s:: 'a' 'b'".parse()?;
    /// let tables = grammar.compile(Options::new().lexer(true).predictive(true))?;
    /// let text = "a ? b";
    /// let parse = tables.parser().unwrap().parse_text(tables.start(), text);
    /// let events: Vec<String> = parse.tree().root().events().map(|e| format!("{e:?}")).collect();
    /// assert_eq!(events[..3], ["Enter(s 0..3)", "Token('a' 0..1)", "Skipped(None, 2..3)"]);
    /// # }
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn events(self) -> Events<'t, V> {
        Events {
            first: Some(self),
            path: Vec::new(),
            extra: self.tree.input.extra_from(self.reach().start),
        }
    }
}

impl<V: Vocabulary> Events<'_, V> {
    /// Skips what is left of the innermost node that has been entered. Its `Leave` comes next.
    pub fn skip_subtree(&mut self) {
        if let Some((node, position)) = self.path.last_mut() {
            *position = usize::MAX;
            self.extra = self.extra.max(node.tree.input.extra_from(node.reach().end));
        }
    }
}

impl<'t, V: Vocabulary> Iterator for Events<'t, V> {
    type Item = Event<'t, V>;

    fn next(&mut self) -> Option<Event<'t, V>> {
        let node = if let Some(first) = self.first.take() {
            first
        } else {
            let (parent, position) = self.path.last_mut()?;
            let child = parent.child(*position);
            let until = child.map_or(parent.reach().end, |child| child.tokens().start);
            let tree = parent.tree;
            if let Some(extra) = tree.input.extras.get(self.extra)
                && (extra.position as usize) < until
            {
                self.extra += 1;
                let span = tree.input.span(extra.position as usize);
                return Some(
                    match extra
                        .token
                        .map(|index| tree.tables.terminals()[index as usize])
                    {
                        Some(terminal) if extra.is_trivia => Event::Trivia(terminal, span),
                        terminal => Event::Skipped(terminal, span),
                    },
                );
            }
            let Some(child) = child else {
                return self.path.pop().map(|(node, _)| Event::Leave(node));
            };
            *position += 1;
            child
        };
        if node.terminal().is_some() {
            return Some(Event::Token(node));
        }
        self.path.push((node, 0));
        Some(Event::Enter(node))
    }
}

impl<V: Vocabulary> core::iter::FusedIterator for Events<'_, V> {}

compared_by!(Event<'_, V>, |event| match event {
    Event::Enter(node) | Event::Token(node) => (0u8, Some(*node), None, None),
    Event::Leave(node) => (1, Some(*node), None, None),
    Event::Trivia(terminal, span) => (2, None, Some(*terminal), Some(span.clone())),
    Event::Skipped(terminal, span) => (3, None, *terminal, Some(span.clone())),
});

impl<V: Vocabulary> fmt::Debug for Event<'_, V> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Event::Enter(node) => write!(f, "Enter({node:?})"),
            Event::Token(node) => write!(f, "Token({node:?})"),
            Event::Trivia(terminal, span) => write!(f, "Trivia({terminal:?}, {span:?})"),
            Event::Skipped(terminal, span) => write!(f, "Skipped({terminal:?}, {span:?})"),
            Event::Leave(node) => write!(f, "Leave({node:?})"),
        }
    }
}

impl<V: Vocabulary> fmt::Debug for Events<'_, V> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Events")
            .field("path", &self.path)
            .finish_non_exhaustive()
    }
}
