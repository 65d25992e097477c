//! Trees over the written rules.

mod names;
mod parse;
pub(super) mod restore;

use alloc::vec::Vec;
use core::fmt;
use core::ops::{Index, Range};

pub use names::Fields;
pub use parse::RestoreError;

use crate::tables::handle::compared_by;
use crate::tables::layout::empty::EmptyRow;
use crate::tables::{Tables, Vocabulary};

/// A derivation in the written grammar, restored from a parse over the emitted productions.
///
/// The nodes lie in one array, so building, printing and dropping a tree never recurse. `Display`
/// prints a node on each line, indented by depth and followed by its token positions.
///
/// ```
/// # #[cfg(feature = "std")] {
/// let grammar: grammar_core::Grammar = "call:: 'f' '(' args ')' ; args:: 'a' | eps".parse()?;
/// let tables = grammar.remove_epsilon()?;
/// let without_args = tables.productions().find(|production| production.rhs().len() == 3).unwrap();
///
/// let tree = tables.restore_top_down(tables.start(), [without_args])?;
/// assert_eq!(tree.to_string(), "call 0..3\n  'f' 0..1\n  '(' 1..2\n  args 2..2\n  ')' 2..3\n");
/// let args = tree.root().child(2).unwrap();
/// assert_eq!(tables.display_rule(args.rule().unwrap()).to_string(), "args:: eps");
/// # }
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct Tree<'a, V: Vocabulary> {
    tables: &'a Tables<V>,
    /// The root is first, and the children of a node are neighbours.
    entries: Vec<Entry>,
    /// By entry: its name in its parent. This is empty unless the grammar has named children.
    names: Vec<Option<u32>>,
    /// By leaf: its position in the input, which is an empty range if it is missing. This is empty
    /// unless the input was repaired.
    pub(super) positions: Vec<Range<usize>>,
    /// By token of the input: the span that came with it. This is empty unless spans were given.
    pub(super) spans: Vec<Range<usize>>,
}

#[derive(Clone, Copy, Debug)]
struct Entry {
    label: Label,
    /// The leaves under it. The entries under an empty node are shared with every like node, so
    /// theirs mean nothing.
    tokens: Extent,
    children: Extent,
}

impl Entry {
    /// A node without children, which has this many `tokens` from the leaf `at` on.
    #[inline]
    fn leaf(label: Label, at: u32, tokens: u32) -> Self {
        Entry {
            label,
            tokens: Extent {
                start: at,
                end: at + tokens,
            },
            children: Extent { start: 0, end: 0 },
        }
    }
}

/// A range that is small, and `Copy`.
#[derive(Clone, Copy, Debug)]
struct Extent {
    start: u32,
    end: u32,
}

impl Extent {
    #[inline]
    fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

/// The range from the start of the first `chosen` piece to the end of the last. If none is chosen,
/// it is empty and lies after the piece before. If `pieces` is empty, `chosen` is returned as it is.
pub(super) fn covered(pieces: &[Range<usize>], chosen: Range<usize>) -> Range<usize> {
    match (pieces.first(), chosen.end.checked_sub(1)) {
        (None, _) => chosen,
        (Some(first), None) => first.start..first.start,
        (_, Some(last)) if chosen.is_empty() => pieces[last].end..pieces[last].end,
        (_, Some(last)) => pieces[chosen.start].start..pieces[last].end,
    }
}

#[derive(Clone, Copy, Debug)]
enum Label {
    Terminal(u32),
    Rule(u32),
    /// An omitted nonterminal, as its row of the `empties` column.
    Empty(u32),
}

impl Label {
    /// The index of the alternative, or `None` for a token.
    #[inline]
    fn rule<V: Vocabulary>(self, tables: &Tables<V>) -> Option<usize> {
        match self {
            Label::Terminal(_) => None,
            Label::Rule(rule) => Some(rule as usize),
            Label::Empty(row) => EmptyRow(tables.empties().row(row as usize)).rule(),
        }
    }
}

/// A node of a [`Tree`]: a written alternative with its children, or a token.
#[derive(Clone, Copy)]
pub struct Node<'t, V: Vocabulary> {
    tree: &'t Tree<'t, V>,
    entry: &'t Entry,
    start: usize,
}

impl<V: Vocabulary> Tree<'_, V> {
    /// The node of the nonterminal that was parsed.
    pub fn root(&self) -> Node<'_, V> {
        Node {
            tree: self,
            entry: &self.entries[0],
            start: 0,
        }
    }

    /// Every node after its children, from left to right: the order in which to evaluate a tree
    /// with a stack.
    pub fn bottom_up(&self) -> impl Iterator<Item = Node<'_, V>> {
        self.root().bottom_up()
    }
}

impl<'t, V: Vocabulary> Node<'t, V> {
    /// The alternative that the node derives, or `None` for a token.
    pub fn rule(self) -> Option<V::Rule> {
        self.entry
            .label
            .rule(self.tree.tables)
            .map(|rule| self.tree.tables.rules()[rule])
    }

    /// The nonterminal of the node, or `None` for a token.
    pub fn nonterminal(self) -> Option<V::NonTerminal> {
        self.rule()
            .map(|rule| self.tree.tables.nonterminal_of(rule))
    }

    /// The terminal of a token, or `None` for any other node.
    pub fn terminal(self) -> Option<V::Terminal> {
        match self.entry.label {
            Label::Terminal(terminal) => Some(self.tree.tables.terminals()[terminal as usize]),
            Label::Rule(_) | Label::Empty(_) => None,
        }
    }

    /// The positions in the input of the tokens under the node. An empty node has an empty range,
    /// where it stands.
    ///
    /// After a syntax error, the range may also cover tokens that were skipped.
    pub fn tokens(self) -> Range<usize> {
        covered(
            &self.tree.positions,
            self.start..self.start + self.entry.tokens.range().len(),
        )
    }

    /// From the start of the node's first token to the end of its last, in the spans that
    /// [`parse_spanned`](crate::Parser::parse_spanned) was given. In any other tree it is the same
    /// as [`tokens`](Self::tokens).
    pub fn span(self) -> Range<usize> {
        covered(&self.tree.spans, self.tokens())
    }

    /// The part of `source` that [`span`](Self::span) covers. `source` may be a `str` or bytes.
    ///
    /// # Panics
    ///
    /// If the span does not lie in `source`.
    pub fn text<S: Index<Range<usize>> + ?Sized>(self, source: &S) -> &S::Output {
        &source[self.span()]
    }

    /// Whether this is a token that error recovery made up. Its [`tokens`](Self::tokens) are then
    /// empty.
    pub fn is_missing(self) -> bool {
        matches!(self.entry.label, Label::Terminal(_)) && self.tokens().is_empty()
    }

    /// A node for each symbol of the alternative. Groups and lists give their symbols in line, and
    /// an absent `x?` gives nothing.
    pub fn children(
        self,
    ) -> impl DoubleEndedIterator<Item = Node<'t, V>> + ExactSizeIterator + Clone {
        self.tree.entries[self.entry.children.range()]
            .iter()
            .map(move |entry| self.adopt(entry))
    }

    /// One of the [`children`](Self::children), in O(1).
    pub fn child(self, position: usize) -> Option<Node<'t, V>> {
        self.tree.entries[self.entry.children.range()]
            .get(position)
            .map(|entry| self.adopt(entry))
    }

    /// Every node under this one and then itself, each after its children, from left to right.
    pub fn bottom_up(self) -> impl Iterator<Item = Node<'t, V>> {
        let mut path: Vec<(Node<'t, V>, usize)> = alloc::vec![(self, 0)];
        core::iter::from_fn(move || {
            loop {
                let (node, visited) = path.last_mut()?;
                let Some(child) = node.child(*visited) else {
                    return path.pop().map(|(node, _)| node);
                };
                *visited += 1;
                path.push((child, 0));
            }
        })
    }

    /// This node and then every node under it, each before its children, from left to right.
    pub fn top_down(self) -> impl Iterator<Item = Node<'t, V>> {
        let mut pending: Vec<Node<'t, V>> = alloc::vec![self];
        core::iter::from_fn(move || {
            pending
                .pop()
                .inspect(|node| pending.extend(node.children().rev()))
        })
    }

    fn adopt(self, entry: &'t Entry) -> Node<'t, V> {
        let start = if self.entry.tokens.range().is_empty() {
            self.start
        } else {
            entry.tokens.start as usize
        };
        Node {
            tree: self.tree,
            entry,
            start,
        }
    }

    fn name(self) -> &'t str {
        let tables = self.tree.tables;
        match (self.terminal(), self.nonterminal()) {
            (Some(terminal), _) => tables.spelling(terminal),
            (None, nonterminal) => {
                nonterminal.map_or("", |written| tables.nonterminal(written).name())
            }
        }
    }
}

/// Below this depth a line shows its depth as a number, so that the text stays linear in the size
/// of the tree.
const DEEPEST_INDENT: usize = 64;

/// Prints the subtree. An empty node is one line, whatever is under it.
impl<V: Vocabulary> fmt::Display for Node<'_, V> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut pending: Vec<(Node<'_, V>, usize)> = alloc::vec![(*self, 0)];
        while let Some((node, depth)) = pending.pop() {
            write!(f, "{:1$}", "", 2 * depth.min(DEEPEST_INDENT))?;
            if depth > DEEPEST_INDENT {
                write!(f, "[{depth}] ")?;
            }
            writeln!(f, "{node:?}")?;
            if !node.entry.tokens.range().is_empty() {
                pending.extend(node.children().rev().map(|child| (child, depth + 1)));
            }
        }
        Ok(())
    }
}

impl<V: Vocabulary> fmt::Debug for Node<'_, V> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "{} {:?}{}",
            self.name(),
            self.tokens(),
            if self.is_missing() { " missing" } else { "" }
        )
    }
}

compared_by!(Node<'_, V>, |node| (
    core::ptr::from_ref(node.entry),
    node.start
));

impl<V: Vocabulary> fmt::Display for Tree<'_, V> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&self.root(), f)
    }
}

impl<V: Vocabulary> fmt::Debug for Tree<'_, V> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
