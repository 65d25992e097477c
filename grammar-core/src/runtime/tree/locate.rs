//! Gives the nodes their positions in an input in which tokens were skipped or made up.
//!
//! A node reaches from its first real token to its last. One without any lies just after the token
//! before it, or else at the start of its parent, so a child is always inside its parent.

use super::Tree;
use super::entry::{Entry, SHARED};
use crate::tables::Vocabulary;
use alloc::vec;
use alloc::vec::Vec;

impl<V: Vocabulary> Tree<'_, V> {
    /// Forgets what belongs to nodes that were thrown away. Returns, for each of the `leaves`,
    /// whether it is still in the tree.
    pub(crate) fn keep_attached(&mut self, leaves: usize) -> Vec<bool> {
        let mut is_attached: Vec<bool> = vec![false; self.entries.len()];
        let mut is_kept: Vec<bool> = vec![false; leaves];
        is_attached[0] = true;
        for (index, entry) in self.entries.iter().enumerate().skip(1).rev() {
            is_attached[index] = is_attached.get(entry.parent as usize) == Some(&true);
            if is_attached[index] && entry.has(Entry::IS_TOKEN) && !entry.is_empty() {
                is_kept[entry.start as usize] = true;
            }
        }
        self.ambiguities
            .retain(|record| is_attached[record.first_child as usize]);
        is_kept
    }

    /// `positions` has the position of each leaf, or `None` for a missing one.
    pub(crate) fn locate(&mut self, positions: &[Option<u32>]) {
        locate(&mut self.entries, positions);
    }

    /// Notes that the input had an error, wherever that was.
    pub(crate) fn mark_error(&mut self) {
        self.entries[0].set(Entry::HAS_ERROR);
    }
}

fn locate(entries: &mut [Entry], positions: &[Option<u32>]) {
    let bottom_up = (1..entries.len()).chain([0]);
    let is_own =
        |entries: &[Entry], index: usize| index == 0 || entries[index].parent & SHARED == 0;
    for index in bottom_up.clone() {
        let mut entry = entries[index];
        if !is_own(entries, index) || entry.has(Entry::SHARES) {
            continue;
        }
        let mut tokens: Option<(u32, u32)> = None;
        if entry.has(Entry::IS_TOKEN) && !entry.is_empty() {
            tokens = positions[entry.start as usize].map(|at| (at, at + 1));
        }
        if entry.has(Entry::IS_TOKEN) && tokens.is_none() {
            entry.set(Entry::HAS_MISSING);
        }
        for child in &entries[entry.children(entries)] {
            if !child.is_empty() {
                tokens = Some((tokens.map_or(child.start, |known| known.0), child.end));
            }
            for flag in [Entry::HAS_MISSING, Entry::HAS_ERROR] {
                entry.set(if child.has(flag) { flag } else { 0 });
            }
        }
        (entry.start, entry.end) = tokens.unwrap_or_default();
        entries[index] = entry;
    }
    // Every other empty node gets its position from its parent.
    if entries[0].has(Entry::SHARES) {
        (entries[0].start, entries[0].end) = (0, 0);
    }
    for index in bottom_up.rev() {
        let parent = entries[index];
        if !is_own(entries, index) || parent.has(Entry::SHARES) {
            continue;
        }
        let mut at = parent.start;
        let mut is_at_next_token = !parent.is_empty() || parent.has(Entry::AT_NEXT_TOKEN);
        let children = parent.children(entries);
        for child in &mut entries[children] {
            if child.is_empty() {
                child.start = at;
                child.end = at;
                child.set(if is_at_next_token {
                    Entry::AT_NEXT_TOKEN
                } else {
                    0
                });
            } else {
                at = child.end;
                is_at_next_token = false;
            }
        }
    }
}
