//! Trees over the written rules.

mod parse;
mod restore;

use alloc::vec::Vec;
use core::fmt;
use core::ops::Range;

pub use parse::RestoreError;

use crate::tables::layout::empty::EmptyRow;
use crate::tables::{Tables, Vocabulary};

/// A derivation in the written grammar, restored from a parse over the emitted productions.
///
/// The nodes lie in one array, so building, printing and dropping a tree never recurse. `Display` prints a node on
/// each line, indented by depth and followed by its token positions.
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
}

#[derive(Clone, Debug)]
struct Entry {
    label: Label,
    /// The entries under an empty node are shared with every like node, so their positions mean nothing.
    tokens: Range<usize>,
    children: Range<usize>,
}

#[derive(Clone, Copy, Debug)]
enum Label {
    Terminal(u32),
    Rule(u32),
    /// An omitted nonterminal, as its row of the `empties` column.
    Empty(u32),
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
        Node { tree: self, entry: &self.entries[0], start: 0 }
    }

    /// Every node after its children, from left to right: the order in which to evaluate a tree with a stack.
    pub fn bottom_up(&self) -> impl Iterator<Item = Node<'_, V>> {
        let mut path: Vec<(Node<'_, V>, usize)> = alloc::vec![(self.root(), 0)];
        core::iter::from_fn(move || {
            loop {
                let (node, visited) = path.last_mut()?;
                let Some(child) = node.child(*visited) else { return path.pop().map(|(node, _)| node) };
                *visited += 1;
                path.push((child, 0));
            }
        })
    }
}

impl<'t, V: Vocabulary> Node<'t, V> {
    /// The alternative that the node derives, or `None` for a token.
    pub fn rule(self) -> Option<V::Rule> {
        let tables = self.tree.tables;
        match self.entry.label {
            Label::Terminal(_) => None,
            Label::Rule(rule) => Some(tables.rules()[rule as usize]),
            Label::Empty(row) => Some(tables.rules()[EmptyRow(tables.empties().row(row as usize)).rule()?]),
        }
    }

    /// The nonterminal of the node, or `None` for a token.
    pub fn nonterminal(self) -> Option<V::NonTerminal> {
        self.rule().map(|rule| self.tree.tables.nonterminal_of(rule))
    }

    /// The terminal of a token, or `None` for any other node.
    pub fn terminal(self) -> Option<V::Terminal> {
        match self.entry.label {
            Label::Terminal(terminal) => Some(self.tree.tables.terminals()[terminal as usize]),
            Label::Rule(_) | Label::Empty(_) => None,
        }
    }

    /// The positions in the input of the tokens under the node. An empty node has an empty range, where it stands.
    pub fn tokens(self) -> Range<usize> {
        self.start..self.start + self.entry.tokens.len()
    }

    /// A node for each symbol of the alternative. Groups and lists give their symbols in line, and an absent `x?`
    /// gives nothing.
    pub fn children(self) -> impl DoubleEndedIterator<Item = Node<'t, V>> + ExactSizeIterator + Clone {
        self.tree.entries[self.entry.children.clone()].iter().map(move |entry| self.adopt(entry))
    }

    /// One of the [`children`](Self::children), in O(1).
    pub fn child(self, position: usize) -> Option<Node<'t, V>> {
        self.tree.entries[self.entry.children.clone()].get(position).map(|entry| self.adopt(entry))
    }

    fn adopt(self, entry: &'t Entry) -> Node<'t, V> {
        let start = if self.entry.tokens.is_empty() { self.start } else { entry.tokens.start };
        Node { tree: self.tree, entry, start }
    }

    fn name(self) -> &'t str {
        let tables = self.tree.tables;
        match (self.terminal(), self.nonterminal()) {
            (Some(terminal), _) => tables.spelling(terminal),
            (None, nonterminal) => nonterminal.map_or("", |written| tables.nonterminal(written).name()),
        }
    }
}

/// Below this depth a line shows its depth as a number, so that the text stays linear in the size of the tree.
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
            if !node.tokens().is_empty() {
                pending.extend(node.children().rev().map(|child| (child, depth + 1)));
            }
        }
        Ok(())
    }
}

impl<V: Vocabulary> fmt::Debug for Node<'_, V> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {:?}", self.name(), self.tokens())
    }
}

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
