//! The stack of the nodes that have no parent yet. Every parser builds its tree on it.
//!
//! Each node is copied once, into the entries, when its parent is closed. A subtree without a token
//! is built once and shared, since it can be exponentially large.

use alloc::vec;
use alloc::vec::Vec;

use super::ambiguities::PendingAmbiguities;
use super::entry::{Entries, Entry, Orphan};
use super::input::Input;
use super::matcher::Matcher;
use super::shared::Shared;
use super::{Tree, names};
use crate::runtime::bnf::SymbolId;
use crate::tables::layout::pattern::Pattern;
use crate::tables::{Tables, Vocabulary};

/// The end of a list of omitted nodes.
const NO_MORE: u32 = u32::MAX;

/// A node in a list. Omitted nodes are linked before their next sibling, since inserting them would
/// move the others.
#[derive(Clone, Copy)]
struct Linked {
    node: Orphan,
    /// An index into `NodeStack::omitted`: for a waiting node the first that goes before it, and
    /// for an omitted one the next.
    link: u32,
}

#[derive(Clone)]
pub(crate) struct NodeStack<'a, V: Vocabulary> {
    pub(super) tables: &'a Tables<V>,
    entries: Entries,
    waiting: Vec<Linked>,
    omitted: Vec<Linked>,
    pub(crate) shared: Shared,
    pub(crate) matcher: Matcher,
    pub(super) ambiguities: PendingAmbiguities,
    pub(super) reached_ambiguity_limit: bool,
    /// The number of leaves so far.
    pub(crate) leaves: u32,
}

impl<'a, V: Vocabulary> NodeStack<'a, V> {
    /// `tokens` is how many are expected, or zero.
    pub(crate) fn new(tables: &'a Tables<V>, tokens: usize) -> Self {
        let mut list: Vec<Entry> = Vec::with_capacity(4 * tokens + 8);
        // This keeps the first place for the root.
        list.push(Entry::new(0, 0..0, 0..0));
        let instances = (!tables.pattern_shifts().is_empty()).then(|| vec![0]);
        NodeStack {
            tables,
            entries: Entries { list, instances },
            waiting: Vec::with_capacity(32),
            omitted: Vec::new(),
            shared: Shared::default(),
            matcher: Matcher::default(),
            ambiguities: PendingAmbiguities::default(),
            reached_ambiguity_limit: false,
            leaves: 0,
        }
    }

    #[inline(always)]
    pub(crate) fn push(&mut self, node: Orphan) {
        self.waiting.push(Linked {
            node,
            link: NO_MORE,
        });
    }

    /// Pushes the next leaf.
    #[inline(always)]
    pub(crate) fn push_token(&mut self, terminal: u32) {
        self.push(Orphan::childless(
            terminal | Entry::IS_TOKEN,
            self.leaves..self.leaves + 1,
            0,
        ));
        self.leaves += 1;
    }

    /// Pushes the shared subtree of `symbol`. It lies before the leaf `at`.
    pub(crate) fn push_shared(&mut self, symbol: SymbolId, at: u32) {
        let waiting = &mut self.waiting;
        self.shared
            .add(self.tables, &mut self.entries, symbol, at, |node| {
                waiting.push(Linked {
                    node,
                    link: NO_MORE,
                })
            });
    }

    /// Puts the shared subtree of `symbol` before the waiting node at `index`. It follows the node
    /// `previous` from an earlier call, or else precedes all that has been put there.
    pub(super) fn insert_shared(
        &mut self,
        symbol: SymbolId,
        index: usize,
        previous: &mut Option<usize>,
    ) {
        let next = &mut self.waiting[index];
        let omitted = &mut self.omitted;
        self.shared.add(
            self.tables,
            &mut self.entries,
            symbol,
            next.node.entry.start,
            |node| {
                let new = omitted.len();
                let link = match previous.replace(new) {
                    Some(before) => &mut omitted[before].link,
                    None => &mut next.link,
                };
                let link = core::mem::replace(link, new as u32);
                omitted.push(Linked { node, link });
            },
        );
    }

    /// The number of nodes that wait for a parent.
    #[inline(always)]
    pub(crate) fn len(&self) -> usize {
        self.waiting.len()
    }

    /// Whether there are waiting nodes from `first` on, and none of them has a leaf.
    pub(crate) fn are_empty_from(&self, first: usize) -> bool {
        self.waiting
            .get(first)
            .is_some_and(|child| child.node.entry.start == self.leaves)
    }

    /// Takes away the waiting nodes from `first` on.
    pub(crate) fn take_from(&mut self, first: usize) -> Vec<Orphan> {
        self.waiting
            .drain(first..)
            .map(|waiting| waiting.node)
            .collect()
    }

    /// Whether the waiting nodes from `first` on fit `pattern`.
    #[inline]
    pub(crate) fn fits(&mut self, first: usize, pattern: Pattern<'_>) -> bool {
        let nodes = &self.waiting[first..];
        self.matcher.run(pattern, nodes.len(), |position| {
            nodes[position].node.symbol(self.tables)
        })
    }

    /// Makes the waiting nodes from `first` on the children of a new one.
    #[inline(always)]
    pub(crate) fn close(&mut self, first: usize, rule: u32, instance: u32) {
        let first_child = self.entries.list.len() as u32;
        let children = &self.waiting[first..];
        let start = children
            .first()
            .map_or(self.leaves, |child| child.node.entry.start);
        for child in children {
            let mut link = child.link;
            while link != NO_MORE {
                self.entries
                    .place(self.tables, &self.omitted[link as usize].node);
                link = self.omitted[link as usize].link;
            }
            self.entries.place(self.tables, &child.node);
        }
        let end = self.entries.list.len() as u32;
        if !self.tables.forks().is_empty() || !self.tables.hidden_ambiguities().is_empty() {
            self.ambiguities.close(first as u32, rule, first_child);
        }
        self.waiting.truncate(first);
        self.push(Orphan {
            entry: Entry::new(rule, start..self.leaves, first_child..end),
            own_children: end - first_child,
            instance,
        });
    }

    /// Does what [`close`](Self::close) would, if `first` is the last waiting node and needs no
    /// other care. Most nodes have one child, and this is quicker. Returns whether it did.
    #[inline(always)]
    pub(super) fn close_one(&mut self, first: usize, rule: u32) -> bool {
        let has_ambiguity = !self.tables.forks().is_empty() && !self.ambiguities.open.is_empty();
        let Some([child @ Linked { link: NO_MORE, .. }]) =
            self.waiting.get_mut(first..).filter(|_| !has_ambiguity)
        else {
            return false;
        };
        let first_child = self.entries.list.len() as u32;
        self.entries.place(self.tables, &child.node);
        child.node.entry = Entry::new(
            rule,
            child.node.entry.start..self.leaves,
            first_child..first_child + 1,
        );
        child.node.own_children = 1;
        true
    }

    /// The tree whose root is the one node that waits.
    pub(crate) fn into_tree(mut self) -> Tree<'a, V> {
        let root = self.waiting[0].node;
        self.entries.claim_children(&root, 0);
        self.entries.list[0] = root.entry;
        if let Some(instances) = &mut self.entries.instances {
            instances[0] = root.instance;
        }
        self.entries.list.shrink_to_fit();
        let names = match self.tables.name_text() {
            "" => Vec::new(),
            _ => names::find(self.tables, &mut self.entries, &mut self.matcher),
        };
        Tree {
            tables: self.tables,
            entries: self.entries.list,
            names,
            input: Input::default(),
            ambiguities: self.ambiguities.closed,
            reached_ambiguity_limit: self.reached_ambiguity_limit,
        }
    }
}
