//! How a tree is stored: one array of entries, in which the children of a node are neighbours.
//!
//! The root is first, and any other node comes after its children. A subtree without a token of the
//! input can be exponentially large, so it is stored once and *shared* by all the nodes that stand
//! for it.

use crate::tables::{Tables, Vocabulary};
use alloc::vec::Vec;
use core::ops::Range;

/// The parent of the root, and of an entry that has not got one yet.
pub(super) const NO_PARENT: u32 = u32::MAX;

/// A shared entry has many parents. In their place it has this bit, and the index of its first
/// sibling.
pub(super) const SHARED: u32 = 1 << 31;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Entry {
    /// The terminal or the alternative, with the flags and a short count of the children.
    label: u32,
    pub(super) parent: u32,
    /// Its tokens. A shared entry has none, and keeps its [`offset`](Self::offset) here.
    pub(super) start: u32,
    pub(super) end: u32,
    pub(super) first_child: u32,
}

impl Entry {
    const VALUE: u32 = (1 << 23) - 1;
    /// A parser by hand has reported an error inside the node, though it repaired nothing.
    pub(super) const HAS_ERROR: u32 = 1 << 23;
    pub(super) const IS_TOKEN: u32 = 1 << 24;
    /// It is a missing token, or has one under it.
    pub(super) const HAS_MISSING: u32 = 1 << 25;
    /// The node is empty, and its span is at the start of the next token. Other empty nodes lie at
    /// the end of the previous token.
    pub(super) const AT_NEXT_TOKEN: u32 = 1 << 26;
    /// Its children are shared.
    pub(super) const SHARES: u32 = 1 << 27;
    const COUNT_SHIFT: u32 = 28;
    /// The count in a label saturates here. The children are then found by their common parent.
    const MANY: u32 = 15;

    #[inline(always)]
    pub(super) fn new(label: u32, tokens: Range<u32>, children: Range<u32>) -> Self {
        let count = (children.end - children.start).min(Self::MANY);
        Entry {
            label: label | count << Self::COUNT_SHIFT,
            parent: NO_PARENT,
            start: tokens.start,
            end: tokens.end,
            first_child: children.start,
        }
    }

    #[inline(always)]
    pub(super) fn has(&self, flag: u32) -> bool {
        self.label & flag != 0
    }

    pub(super) fn set(&mut self, flag: u32) {
        self.label |= flag;
    }

    #[inline]
    pub(super) fn terminal(&self) -> Option<u32> {
        self.has(Self::IS_TOKEN).then_some(self.label & Self::VALUE)
    }

    #[inline]
    pub(super) fn rule(&self) -> Option<u32> {
        (!self.has(Self::IS_TOKEN)).then_some(self.label & Self::VALUE)
    }

    pub(super) fn is_empty(&self) -> bool {
        self.start == self.end
    }

    /// The position of a shared entry in a preorder walk from its parent. The first child has 1.
    pub(super) fn offset(&self) -> u64 {
        u64::from(self.end) << 32 | u64::from(self.start)
    }

    pub(super) fn set_offset(&mut self, offset: u64) {
        self.start = offset as u32;
        self.end = (offset >> 32) as u32;
    }

    /// The index of one child, in O(1).
    #[inline]
    pub(super) fn child(&self, entries: &[Entry], position: usize) -> Option<usize> {
        let count = self.label >> Self::COUNT_SHIFT;
        let first = self.first_child as usize;
        let index = first.checked_add(position)?;
        let is_child = position < count as usize
            || count == Self::MANY && entries.get(index)?.parent == entries[first].parent;
        is_child.then_some(index)
    }

    /// The index of its child, if it has exactly one.
    #[inline(always)]
    pub(super) fn only_child(&self) -> Option<usize> {
        (self.label >> Self::COUNT_SHIFT == 1).then_some(self.first_child as usize)
    }

    /// The indices of the children. Many children are counted by a binary search.
    #[inline]
    pub(super) fn children(&self, entries: &[Entry]) -> Range<usize> {
        let first = self.first_child as usize;
        let mut count = (self.label >> Self::COUNT_SHIFT) as usize;
        if count == Self::MANY as usize {
            while self.child(entries, count).is_some() {
                count *= 2;
            }
            let candidates = &entries[first..entries.len().min(first + count)];
            count = candidates.partition_point(|entry| entry.parent == entries[first].parent);
        }
        first..first + count
    }
}

/// A node that has no parent yet.
#[derive(Clone, Copy)]
pub(crate) struct UnattachedNode {
    pub(super) entry: Entry,
    /// The number of its children, unless they are shared.
    pub(super) own_children: u32,
    /// Its nonterminal in the plain grammar, which tells the instances of a rule apart.
    pub(super) instance: u32,
}

impl UnattachedNode {
    #[inline(always)]
    pub(super) fn childless(label: u32, tokens: Range<u32>, instance: u32) -> Self {
        UnattachedNode {
            entry: Entry::new(label, tokens, 0..0),
            own_children: 0,
            instance,
        }
    }

    /// Turns it into a node of `rule` with the same leaves, whose only child is the entry `child`.
    #[inline(always)]
    pub(super) fn become_parent(&mut self, rule: u32, child: u32, instance: u32) {
        self.entry.label = rule | 1 << Entry::COUNT_SHIFT;
        self.entry.first_child = child;
        self.own_children = 1;
        self.instance = instance;
    }

    /// The positions of its leaves.
    pub(crate) fn tokens(&self) -> Range<u32> {
        self.entry.start..self.entry.end
    }
}

/// The entries of a tree that is being built.
#[derive(Clone)]
pub(super) struct Entries {
    pub(super) list: Vec<Entry>,
    /// By entry: its instance. It is kept only if patterns depend on it.
    pub(super) instances: Option<Vec<u32>>,
}

impl Entries {
    /// The entry at `index`, as a node that can be placed again.
    pub(super) fn unattached(&self, index: usize) -> UnattachedNode {
        let entry = Entry {
            parent: NO_PARENT,
            ..self.list[index]
        };
        let own_children = if entry.has(Entry::SHARES) {
            0
        } else {
            entry.children(&self.list).len() as u32
        };
        UnattachedNode {
            entry,
            own_children,
            instance: self
                .instances
                .as_ref()
                .map_or(0, |instances| instances[index]),
        }
    }

    /// Appends `node`, and tells its children where it is.
    #[inline(always)]
    pub(super) fn place<V: Vocabulary>(&mut self, tables: &Tables<V>, node: &UnattachedNode) {
        self.claim_children(node, self.list.len() as u32);
        self.list.push(node.entry);
        // With constant tables, the first test is made at compile time.
        if !tables.pattern_shifts().is_empty()
            && let Some(instances) = &mut self.instances
        {
            instances.push(node.instance);
        }
    }

    #[inline(always)]
    pub(super) fn claim_children(&mut self, node: &UnattachedNode, index: u32) {
        let first = node.entry.first_child as usize;
        match node.own_children as usize {
            0 => {}
            1 => self.list[first].parent = index,
            count => self.list[first..first + count]
                .iter_mut()
                .for_each(|child| child.parent = index),
        }
    }
}
