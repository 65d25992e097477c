//! Finds a node whose value would be nested too deeply, before any action runs.

use alloc::vec;
use alloc::vec::Vec;

use super::Node;
use super::entry::Entry;
use super::names::ChildNames;
use crate::tables::Vocabulary;
use crate::tables::layout::evaluation::{UsesRow, Work};
use crate::tables::work::count_steps;

/// A node that is still to be looked at.
struct Pending<'t, V: Vocabulary> {
    node: Node<'t, V>,
    /// The number of levels around it.
    outer: usize,
    /// No entry under it has a lower index, unless it is shared.
    lowest: usize,
}

impl<'t, V: Vocabulary> Node<'t, V> {
    /// The first node from here down whose action is inside `limit` levels. `work` and `uses` are
    /// those of the grammar's `Value`.
    ///
    /// The entries under a node lie together, and a subtree cannot be deeper than it has entries.
    /// So only the few large subtrees of a text are entered.
    #[inline]
    pub(crate) fn too_deep(self, work: &[Work], uses: &[u8], limit: usize) -> Option<Self> {
        if self.tree.entries.len() <= limit {
            return None;
        }
        let entries = &self.tree.entries;
        let mut pending: Vec<Pending<'t, V>> = vec![Pending {
            node: self,
            outer: 0,
            lowest: 0,
        }];
        while let Some(Pending {
            node,
            outer,
            mut lowest,
        }) = pending.pop()
        {
            let Some(row) = node.row().filter(|&row| work[row as usize] != Work::Skip) else {
                continue;
            };
            let counts = work[row as usize] == Work::Nest;
            if counts && outer == limit {
                return Some(node);
            }
            // A subtree with no more entries than this is within the limit, whatever it is.
            let harmless = limit.saturating_sub(outer + 2 + self.tree.shared_subtrees);
            let (first, shares) = (pending.len(), node.entry().has(Entry::SHARES));
            let children = node.entry().children(entries);
            count_steps(children.len());
            for (index, entry) in children.clone().zip(&entries[children]) {
                if entry.has(Entry::IS_TOKEN) {
                    continue;
                }
                let end = if shares || entry.has(Entry::SHARES) {
                    lowest
                } else {
                    lowest.max(entry.first_child as usize)
                };
                if end - lowest >= harmless {
                    let child = node.adopt(index);
                    let adds_level = counts
                        && !UsesRow::read(uses, row).extends(child.key(ChildNames::of(node)));
                    pending.push(Pending {
                        node: child,
                        outer: outer + usize::from(adds_level),
                        lowest,
                    });
                }
                lowest = end;
            }
            pending[first..].reverse();
        }
        None
    }
}
