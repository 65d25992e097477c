//! The stack of the nodes that have no parent yet. Every parser builds its tree on it.
//!
//! Each node is copied once, into the entries, when its parent is closed. A subtree without a token
//! is built once and shared, since it can be exponentially large.

use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

use super::ambiguities::PendingAmbiguities;
use super::entry::{Entries, Entry, NO_PARENT, UnattachedNode};
use super::input::Input;
use super::matcher::Matcher;
use super::shared::Shared;
use super::{Tree, names};
use crate::bnf::SymbolId;
use crate::tables::layout::pattern::{Instruction, Pattern};
use crate::tables::work::count_steps;
use crate::tables::{Tables, Vocabulary};

/// The end of a list of omitted nodes.
const NO_MORE: u32 = u32::MAX;

/// A list of this many entries spans many pages of memory.
const LARGE: usize = 4096;

/// A node in a list. Omitted nodes are linked before their next sibling, since inserting them would
/// move the others.
#[derive(Clone, Copy)]
pub(crate) struct Linked {
    node: UnattachedNode,
    /// An index into `NodeStack::omitted`: for an unattached node the first that goes before it,
    /// and for an omitted one the next.
    link: u32,
}

/// The lengths of the lists of a [`NodeStack`], to go back to.
#[derive(Clone, Copy)]
pub(crate) struct NodeStackSize {
    pub(crate) unattached: usize,
    entries: usize,
    omitted: usize,
    shared: usize,
    ambiguities: usize,
    leaves: u32,
}

#[derive(Clone)]
pub(crate) struct NodeStack<'a, V: Vocabulary> {
    pub(crate) tables: &'a Tables<V>,
    entries: Entries,
    unattached: Vec<Linked>,
    omitted: Vec<Linked>,
    pub(crate) shared: Shared,
    pub(crate) matcher: Matcher,
    pub(super) ambiguities: PendingAmbiguities,
    /// The number of leaves so far.
    pub(crate) leaves: u32,
}

impl<'a, V: Vocabulary> NodeStack<'a, V> {
    /// `tokens` is how many are expected, or zero.
    #[inline]
    pub(crate) fn new(tables: &'a Tables<V>, tokens: usize) -> Self {
        // A short input often has more than four nodes for each token, and growing the list is
        // slow. A very large block is not reused by the allocator, but grows without a copy.
        let mut list: Vec<Entry> =
            Vec::with_capacity((4 * tokens).min(2 * tokens + 16 * LARGE) + 64);
        // This keeps the first place for the root.
        list.push(Entry::new(0, 0..0, 0..0));
        let instances = (!tables.pattern_shifts().is_empty()).then(|| vec![0]);
        NodeStack {
            tables,
            entries: Entries { list, instances },
            unattached: Vec::with_capacity(32),
            omitted: Vec::new(),
            shared: Shared::default(),
            matcher: Matcher::default(),
            ambiguities: PendingAmbiguities::default(),
            leaves: 0,
        }
    }

    #[inline(always)]
    pub(crate) fn push(&mut self, node: UnattachedNode) {
        self.unattached.push(Linked {
            node,
            link: NO_MORE,
        });
    }

    /// Pushes the next leaf.
    #[inline(always)]
    pub(crate) fn push_token(&mut self, terminal: u32) {
        self.push(UnattachedNode::childless(
            terminal | Entry::IS_TOKEN,
            self.leaves..self.leaves + 1,
            0,
        ));
        self.leaves += 1;
    }

    /// Pushes the shared subtree of `symbol`. It lies before the leaf `at`.
    pub(crate) fn push_shared(&mut self, symbol: SymbolId, at: u32) {
        let unattached = &mut self.unattached;
        self.shared
            .add(self.tables, &mut self.entries, symbol, at, |node| {
                unattached.push(Linked {
                    node,
                    link: NO_MORE,
                })
            });
    }

    /// Puts the shared subtree of `symbol` before the unattached node at `index`. `previous` is the
    /// last node that this production has put there, and the new one follows it. If it is `None`,
    /// the new one comes before all that inner productions have put there.
    pub(super) fn insert_shared(
        &mut self,
        symbol: SymbolId,
        index: usize,
        previous: &mut Option<usize>,
    ) {
        let next = &mut self.unattached[index];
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

    /// The number of nodes without a parent.
    #[inline(always)]
    pub(crate) fn len(&self) -> usize {
        self.unattached.len()
    }

    /// The number of nodes that have been made.
    pub(crate) fn count(&self) -> usize {
        self.entries.list.len()
    }

    /// Notes that a parser by hand has reported an error inside the last node.
    pub(crate) fn mark_error(&mut self) {
        if let Some(last) = self.unattached.last_mut() {
            last.node.entry.set(Entry::HAS_ERROR);
        }
    }

    /// Gives the last node the ambiguities that were found after it was made.
    #[inline]
    pub(super) fn close_ambiguities(&mut self) {
        if self.can_be_ambiguous()
            && let Some(Linked { node, .. }) = self.unattached.last()
        {
            self.ambiguities.close(
                0,
                node.entry.rule().unwrap_or_default(),
                node.entry.first_child,
            );
        }
    }

    /// Whether there are unattached nodes from `first` on, and none of them has a leaf.
    pub(crate) fn are_empty_from(&self, first: usize) -> bool {
        self.unattached
            .get(first)
            .is_some_and(|child| child.node.entry.start == self.leaves)
    }

    /// Takes away the unattached nodes from `first` on.
    pub(crate) fn take_from(&mut self, first: usize) -> Vec<UnattachedNode> {
        self.unattached
            .drain(first..)
            .map(|unattached| unattached.node)
            .collect()
    }

    /// Whether the unattached nodes from `first` on fit `pattern`.
    #[inline]
    pub(crate) fn fits(&mut self, first: usize, pattern: Pattern<'_>) -> bool {
        let nodes = &self.unattached[first..];
        if pattern.choices() == 0 {
            let step = |position: u32, child: &Linked| match pattern.read(position) {
                Instruction::Child { symbol, next, .. }
                    if self.matcher.fits(child.node.symbol(self.tables), symbol) =>
                {
                    Some(next)
                }
                _ => None,
            };
            return nodes
                .iter()
                .try_fold(pattern.first(), step)
                .is_some_and(|last| matches!(pattern.read(last), Instruction::End));
        }
        self.matcher.run(pattern, nodes.len(), |position| {
            nodes[position].node.symbol(self.tables)
        })
    }

    /// Makes the unattached nodes from `first` on the children of a new one.
    #[inline(always)]
    pub(crate) fn close(&mut self, first: usize, rule: u32, instance: u32) {
        let first_child = self.entries.list.len() as u32;
        let children = &self.unattached[first..];
        count_steps(children.len());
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
        if self.can_be_ambiguous() && !self.ambiguities.open.is_empty() {
            self.ambiguities.close(first as u32, rule, first_child);
        }
        self.unattached.truncate(first);
        self.push(UnattachedNode {
            entry: Entry::new(rule, start..self.leaves, first_child..end),
            own_children: end - first_child,
            instance,
        });
    }

    /// With constant tables, this is known at compile time.
    #[inline(always)]
    fn can_be_ambiguous(&self) -> bool {
        !self.tables.conflicts().is_empty() || !self.tables.hidden_ambiguities().is_empty()
    }

    /// Does what [`close`](Self::close) would, if `first` is the last unattached node and needs no
    /// other care. Returns whether it did.
    #[inline(always)]
    pub(super) fn close_one(&mut self, first: usize, rule: u32, instance: u32) -> bool {
        let has_ambiguity = self.can_be_ambiguous() && !self.ambiguities.open.is_empty();
        let Some([child @ Linked { link: NO_MORE, .. }]) =
            self.unattached.get_mut(first..).filter(|_| !has_ambiguity)
        else {
            return false;
        };
        let first_child = self.entries.list.len() as u32;
        self.entries.place(self.tables, &child.node);
        child.node.become_parent(rule, first_child, instance);
        true
    }

    /// Pushes a made-up node for `symbol`. It counts as missing even if it can be empty.
    pub(crate) fn push_placeholder(&mut self, symbol: SymbolId) {
        self.push_shared(symbol, self.leaves);
        if let Some(last) = self.unattached.last_mut() {
            last.node.entry.set(Entry::HAS_MISSING);
        }
    }

    /// Copies of the unattached nodes from `first` on.
    pub(crate) fn copy_from(&self, first: usize) -> Vec<UnattachedNode> {
        self.unattached[first..]
            .iter()
            .map(|unattached| unattached.node)
            .collect()
    }

    pub(crate) fn unattached(&self, range: Range<usize>) -> &[Linked] {
        &self.unattached[range]
    }

    /// The alternative and the children of `node`, unless it is a token or was made up.
    pub(crate) fn open(&mut self, node: &UnattachedNode) -> Option<(u32, Vec<UnattachedNode>)> {
        let rule = node
            .entry
            .rule()
            .filter(|_| !node.entry.has(Entry::SHARES | Entry::HAS_MISSING))?;
        let first = node.entry.first_child as usize;
        let children = (first..first + node.own_children as usize)
            .map(|index| self.entries.unattached(index))
            .collect();
        self.entries.claim_children(node, NO_PARENT);
        Some((rule, children))
    }

    /// Closes the node that replaces `old`, and moves its ambiguity over.
    pub(crate) fn close_again(
        &mut self,
        old: &UnattachedNode,
        first: usize,
        rule: u32,
        instance: u32,
    ) {
        let earlier = self
            .ambiguities
            .closed
            .partition_point(|record| record.first_child < old.entry.first_child);
        for index in earlier..self.ambiguities.closed.len().min(earlier + 2) {
            let record = self.ambiguities.closed[index];
            if old.own_children > 0 && record.first_child == old.entry.first_child {
                self.ambiguities.add(
                    first as u32,
                    record.alternatives.map(Some),
                    record.is_cut_short,
                );
            }
        }
        self.close(first, rule, instance);
        if old.entry.has(Entry::HAS_ERROR) {
            self.mark_error();
        }
    }

    pub(crate) fn size(&self) -> NodeStackSize {
        NodeStackSize {
            unattached: self.unattached.len(),
            entries: self.entries.list.len(),
            omitted: self.omitted.len(),
            shared: self.shared.len(),
            ambiguities: self.ambiguities.closed.len(),
            leaves: self.leaves,
        }
    }

    /// Goes back to an earlier `size`. `closed` has the nodes that were unattached then, and have
    /// got a parent since.
    pub(crate) fn restore(
        &mut self,
        size: NodeStackSize,
        closed: impl ExactSizeIterator<Item = Linked>,
    ) {
        self.unattached.truncate(size.unattached - closed.len());
        for unattached in closed {
            self.entries.claim_children(&unattached.node, NO_PARENT);
            self.unattached.push(unattached);
        }
        self.entries.list.truncate(size.entries);
        if let Some(instances) = &mut self.entries.instances {
            instances.truncate(size.entries);
        }
        if self.shared.len() > size.shared {
            self.shared.forget_from(size.entries as u32);
        }
        self.omitted.truncate(size.omitted);
        self.ambiguities.closed.truncate(size.ambiguities);
        self.leaves = size.leaves;
    }

    /// The tree whose root is the one unattached node.
    #[inline]
    pub(crate) fn into_tree(mut self) -> Tree<'a, V> {
        let root = self.unattached[0].node;
        self.entries.claim_children(&root, 0);
        self.entries.list[0] = root.entry;
        if let Some(instances) = &mut self.entries.instances {
            instances[0] = root.instance;
        }
        let list = &mut self.entries.list;
        // The unused end of a large list takes no memory. Shrinking it would also keep the
        // allocator from reusing the block for the next tree.
        if list.capacity() < LARGE || list.capacity() > 8 * list.len() {
            list.shrink_to_fit();
        }
        let matched_names = names::by_matching(self.tables, &mut self.entries, &mut self.matcher);
        Tree {
            tables: self.tables,
            shared_subtrees: self.shared.len(),
            entries: self.entries.list,
            instances: self.entries.instances.unwrap_or_default(),
            matched_names,
            input: Input::default(),
            leaf_positions: Vec::new(),
            ambiguities: self.ambiguities.closed,
        }
    }
}
