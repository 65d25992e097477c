//! Trees over the written rules.

mod ambiguities;
pub(super) mod builder;
pub(super) mod call;
mod depth;
mod derivation;
pub(super) mod entry;
pub(super) mod evaluate;
mod events;
pub(super) mod input;
mod locate;
pub(super) mod matcher;
mod names;
mod navigate;
pub(super) mod nodes;
mod restore;
mod shared;

use alloc::vec::Vec;
use core::fmt;
use core::ops::{Index, Range};

pub use self::ambiguities::Ambiguity;
use self::ambiguities::AmbiguityRecord;
pub use self::derivation::RestoreError;
use self::entry::{Entry, NO_PARENT};
pub use self::events::{Event, Events};
use self::input::Input;
pub use self::names::Fields;
use crate::tables::handle::compared_by;
use crate::tables::{Tables, Vocabulary};

/// A derivation in the written grammar, restored from a parse over the emitted productions.
///
/// *Needs the Cargo feature `alloc`.*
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
    pub(super) tables: &'a Tables<V>,
    entries: Vec<Entry>,
    /// By entry: its instance. This is empty unless patterns depend on it.
    instances: Vec<u32>,
    /// By entry: its name in its parent, plus one, or zero. It is read only where the parent's
    /// pattern has `Naming::ByMatching`, and may be empty if no pattern has.
    matched_names: Vec<u32>,
    pub(super) input: Input,
    /// By leaf: its position among all the tokens, trivia included. With this list, the ranges in
    /// the entries count leaves. If it is empty, they hold the positions themselves.
    pub(super) leaf_positions: Vec<u32>,
    ambiguities: Vec<AmbiguityRecord>,
    /// The number of subtrees without a token that have been built once, to be shared.
    shared_subtrees: usize,
}

pub(crate) const NO_SPANS: &str =
    "this tree has no spans, so its nodes have no text: use `parse_spanned` or `parse_text`";

/// A node of a [`Tree`]: a written alternative with its children, or a token.
///
/// *Needs the Cargo feature `alloc`.*
///
/// Two nodes are equal if they are one node of one tree.
///
/// ```
/// # #[cfg(feature = "lexer")] {
/// # use grammar_core::{Grammar, Options};
/// let grammar: Grammar = "call:: 'f' '(' args@arg ** ',' ')' ; arg:: 'x' | 'y'".parse()?;
/// let tables = grammar.compile(Options::new().lexer(true).shift_reduce(true))?;
/// let text = "f(x, y)";
/// let parse = tables.parser().unwrap().parse_text(tables.start(), text);
/// let call = parse.tree().root();
/// assert_eq!((call.name(), call.children().len()), ("call", 6));
///
/// let last = call.fields("args").last().unwrap();
/// assert_eq!((last.text(text), last.span(), last.tokens()), ("y", 5..6, 4..5));
/// assert_eq!(last.parent(), Some(call));
/// # }
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy)]
pub struct Node<'t, V: Vocabulary> {
    pub(super) tree: &'t Tree<'t, V>,
    index: u32,
    /// The entry of this node, or if that is shared, of its nearest ancestor that is not.
    anchor: u32,
    /// Its position in a preorder walk from the anchor. This tells apart the nodes that share one
    /// entry.
    ordinal: u64,
}

impl<V: Vocabulary> Tree<'_, V> {
    /// The node of the nonterminal that was parsed.
    pub fn root(&self) -> Node<'_, V> {
        self.node(0)
    }

    /// The node of an entry that is not shared.
    #[inline]
    fn node(&self, index: u32) -> Node<'_, V> {
        Node {
            tree: self,
            index,
            anchor: index,
            ordinal: 0,
        }
    }

    /// Every node before its children, from left to right.
    pub fn top_down(&self) -> impl Iterator<Item = Node<'_, V>> {
        self.root().top_down()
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
        let rule = self.entry().rule()?;
        Some(self.tree.tables.rules()[rule as usize])
    }

    /// The nonterminal of the node, or `None` for a token.
    pub fn nonterminal(self) -> Option<V::NonTerminal> {
        self.rule()
            .map(|rule| self.tree.tables.nonterminal_of(rule))
    }

    /// The terminal of a token, or `None` for any other node.
    pub fn terminal(self) -> Option<V::Terminal> {
        let terminal = self.entry().terminal()?;
        Some(self.tree.tables.terminals()[terminal as usize])
    }

    /// The positions in the input of the tokens under the node. An empty node has an empty range,
    /// where it stands.
    ///
    /// The range also covers the trivia and the skipped tokens between them.
    pub fn tokens(self) -> Range<usize> {
        let anchor = &self.tree.entries[self.anchor as usize];
        let [start, end] = [anchor.start, anchor.end].map(|leaf| leaf as usize);
        let positions = &self.tree.leaf_positions;
        if positions.is_empty() {
            return start..end;
        }
        if !anchor.is_empty() {
            return positions[start] as usize..positions[end - 1] as usize + 1;
        }
        let at = if self.begins_parent() {
            positions[start]
        } else {
            positions[start - 1] + 1
        };
        at as usize..at as usize
    }

    /// Whether the anchor, which is not the root, lies before the first token of its parent.
    fn begins_parent(self) -> bool {
        let anchor = &self.tree.entries[self.anchor as usize];
        let parent = &self.tree.entries[anchor.parent as usize];
        !parent.is_empty() && parent.start == anchor.start
    }

    /// The positions of the node's tokens. For the root it is all positions, so that trivia and
    /// skipped tokens at either end of the input belong to it.
    fn reach(self) -> Range<usize> {
        if self.index == 0 {
            0..usize::MAX
        } else {
            self.tokens()
        }
    }

    /// From the start of the node's first token to the end of its last. It counts bytes after
    /// [`parse_text`](crate::Parser::parse_text), and otherwise is in the spans that the tokens
    /// came with. If they had none, it is the same as [`tokens`](Self::tokens).
    ///
    /// An empty node lies at the end of the token before it, or if that is outside its parent, at
    /// the start of its parent.
    pub fn span(self) -> Range<usize> {
        let Tree { entries, input, .. } = self.tree;
        let anchor = &entries[self.anchor as usize];

        if anchor.is_empty()
            && (anchor.has(Entry::AT_NEXT_TOKEN)
                || anchor.parent == NO_PARENT
                || self.begins_parent())
        {
            let start = input.span(self.tokens().start).start;
            return start..start;
        }
        input.covered(self.tokens())
    }

    /// The part of `source` that [`span`](Self::span) covers. `source` may be a `str` or bytes.
    ///
    /// # Panics
    ///
    /// If the span does not lie in `source`, or the tokens came without spans, as with
    /// [`parse`](crate::Parser::parse).
    #[track_caller]
    pub fn text<S: Index<Range<usize>> + ?Sized>(self, source: &S) -> &S::Output {
        assert!(self.tree.input.has_spans, "{NO_SPANS}");
        &source[self.span()]
    }

    /// Whether this is a token that error recovery made up. Its [`tokens`](Self::tokens) are then
    /// empty.
    pub fn is_missing(self) -> bool {
        self.entry().has(Entry::IS_TOKEN) && self.entry().has(Entry::HAS_MISSING)
    }

    /// Whether this is a missing token, or a rule whose tokens are all missing. Such a node stands
    /// for something that is not in the text.
    pub fn is_placeholder(self) -> bool {
        self.entry().has(Entry::HAS_MISSING) && self.tokens().is_empty()
    }

    /// Follows a chain of nodes that have one child each, and returns the last that is a rule. For
    /// a token it is the token.
    ///
    /// ```
    /// # #[cfg(feature = "lexer")] {
    /// # use grammar_core::{Grammar, Options};
    /// let grammar: Grammar = "sum:: term ++ '+' ; term:: atom ++ '*' ; atom:: 'n'".parse()?;
    /// let tables = grammar.compile(Options::new().lexer(true).predictive(true))?;
    /// let parse = |text| tables.parser().unwrap().parse_text(tables.start(), text);
    /// assert_eq!(parse("n").tree().root().innermost().name(), "atom");
    /// assert_eq!(parse("n * n").tree().root().innermost().name(), "term");
    /// # }
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn innermost(mut self) -> Self {
        while let (Some(only), None) = (self.child(0), self.child(1))
            && only.rule().is_some()
        {
            self = only;
        }
        self
    }

    /// Whether recovery inserted or skipped anything inside this node, or a parser by hand reported
    /// an error there. What was skipped outside every node counts for the root.
    pub fn has_error(self) -> bool {
        self.entry().has(Entry::HAS_MISSING | Entry::HAS_ERROR)
            || self.tree.input.has_skipped(self.reach())
    }

    /// A node for each symbol of the alternative. Groups and lists give their symbols in line, and
    /// an absent `x?` gives nothing.
    pub fn children(
        self,
    ) -> impl DoubleEndedIterator<Item = Node<'t, V>> + ExactSizeIterator + Clone {
        self.entry()
            .children(&self.tree.entries)
            .map(move |index| self.adopt(index))
    }

    /// One of the [`children`](Self::children), in O(1).
    pub fn child(self, position: usize) -> Option<Node<'t, V>> {
        self.entry()
            .child(&self.tree.entries, position)
            .map(|index| self.adopt(index))
    }

    /// Every node under this one and then itself, each after its children, from left to right. To
    /// evaluate a tree without recursion, let each node pop the values of its children and push its
    /// own.
    ///
    /// ```
    /// # #[cfg(feature = "lexer")] {
    /// # use grammar_core::{Grammar, Options};
    /// let grammar: Grammar = "e:: '-' e | '1'".parse()?;
    /// let tables = grammar.compile(Options::new().lexer(true).predictive(true))?;
    /// let text = "- - - 1";
    /// let parse = tables.parser().unwrap().parse_text(tables.start(), text);
    /// let mut values: Vec<i32> = Vec::new();
    /// for node in parse.tree().root().bottom_up().filter(|node| node.rule().is_some()) {
    ///     let value = if node.children().len() == 1 { 1 } else { -values.pop().unwrap() };
    ///     values.push(value);
    /// }
    /// assert_eq!(values, [-1]);
    /// # }
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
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

    /// Whether it is a missing token, or has one under it.
    pub(crate) fn has_missing(self) -> bool {
        self.entry().has(Entry::HAS_MISSING)
    }

    pub(crate) fn tables(self) -> &'t Tables<V> {
        self.tree.tables
    }

    #[inline]
    fn entry(self) -> &'t Entry {
        &self.tree.entries[self.index as usize]
    }

    /// The child whose entry is at `index`.
    #[inline]
    fn adopt(self, index: usize) -> Node<'t, V> {
        if !self.entry().has(Entry::SHARES) {
            return self.tree.node(index as u32);
        }
        let offset = self.tree.entries[index].offset();
        Node {
            index: index as u32,
            ordinal: self.ordinal.saturating_add(offset),
            ..self
        }
    }

    /// The name of the node's rule, or the spelling of its terminal.
    pub fn name(self) -> &'t str {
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
            if !node.tokens().is_empty() || node.entry().has(Entry::HAS_MISSING) {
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
    core::ptr::from_ref(node.tree).addr(),
    node.anchor,
    node.ordinal,
    node.index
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
