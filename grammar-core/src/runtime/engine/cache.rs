//! Remembers where long runs of reductions end.
//!
//! One terminal can reduce a stack of any depth, and a lexer or error recovery may try it before
//! every token. Without this cache that would take quadratic time. A run is stored at its 16th,
//! 32nd, 64th reduction and so on, so a later run soon meets one of those points and jumps.

use alloc::vec::Vec;
use core::sync::atomic::{AtomicU32, Ordering};

use super::graph::{IN_GRAPH, StackGraph, Top};
use crate::util::hash::scramble;

/// A run with fewer reductions is not worth remembering.
pub(crate) const SHORT_RUN: u32 = 16;

/// The number of states, or of nodes, that share a stamp.
const BLOCK: usize = 16;

/// A stack with fewer states gets no cache.
const DEEP: usize = 3 * BLOCK;

/// How a run treats the conflicts of a generalized table.
#[derive(Clone, Copy)]
pub(crate) enum RunKind {
    UntilConflict,
    FirstActions,
    DecidedActions,
    AllActions,
}

/// The end of a run in which no stack can shift the terminal.
pub(crate) const DEAD_END: Top = Top {
    state: u32::MAX,
    below: u32::MAX,
};

/// The two words of a run's end, and a 64-bit checksum of them and of the run's beginning.
///
/// The words are atomic so that `accepts` needs no `&mut`. If two threads write one slot at once,
/// its checksum fits neither run, and both are forgotten.
#[derive(Default)]
struct CacheSlot([AtomicU32; 4]);

impl CacheSlot {
    fn load(&self) -> [u32; 4] {
        self.0.each_ref().map(|word| word.load(Ordering::Relaxed))
    }
}

impl Clone for CacheSlot {
    fn clone(&self) -> Self {
        CacheSlot(self.load().map(AtomicU32::new))
    }
}

/// A hash table in which a new entry replaces the one in its slot.
#[derive(Clone, Default)]
pub(crate) struct RunCache {
    /// The slots are allocated only once the stack is deep.
    slots: Vec<CacheSlot>,
    /// A serial number for each whole block of the plain stack, and of the nodes. It is part of the
    /// key, so a block that is overwritten takes its entries with it.
    plain_stamps: Vec<u64>,
    node_stamps: Vec<u64>,
    last_stamp: u64,
}

impl RunCache {
    /// Whether the stack has ever been deep.
    #[inline]
    pub(crate) fn is_in_use(&self) -> bool {
        !self.slots.is_empty()
    }

    /// Whether a plain stack of this height is deep, or has been.
    #[inline(always)]
    pub(crate) fn is_needed(&self, plain_states: usize) -> bool {
        self.is_in_use() || plain_states >= DEEP
    }

    /// Forgets the runs that depend on states or nodes past these counts.
    #[inline(always)]
    pub(crate) fn keep(&mut self, plain_states: usize, nodes: usize) {
        self.plain_stamps.truncate(plain_states / BLOCK);
        self.node_stamps.truncate(nodes / BLOCK);
    }

    /// Prepares for runs over so many states of the plain stack, and over the nodes of `graph`.
    #[inline(always)]
    pub(crate) fn cover(&mut self, plain_states: usize, graph: &StackGraph, terminals: usize) {
        let nodes = graph.nodes.len();
        let depth = graph
            .nodes
            .last()
            .map_or(plain_states, |node| graph.depth(node.top.below) as usize);
        let has_new_block = self.plain_stamps.len() < plain_states / BLOCK
            || self.node_stamps.len() < nodes / BLOCK;
        if depth >= DEEP && has_new_block {
            self.grow(plain_states, nodes, depth, terminals);
        }
    }

    #[cold]
    fn grow(&mut self, plain_states: usize, nodes: usize, depth: usize, terminals: usize) {
        const MOST_FOR_TERMINALS: usize = 1 << 15;
        for (stamps, count) in [
            (&mut self.plain_stamps, plain_states),
            (&mut self.node_stamps, nodes),
        ] {
            while stamps.len() < count / BLOCK {
                self.last_stamp += 1;
                stamps.push(self.last_stamp);
            }
        }
        let wanted = (16 * terminals)
            .clamp(256, MOST_FOR_TERMINALS)
            .max(depth / 4);
        if self.slots.len() < wanted {
            self.slots.clear();
            self.slots
                .resize_with(wanted.next_power_of_two(), CacheSlot::default);
        }
    }

    /// The hash of a run's beginning and its slot, unless that stack is too new to have a stamp.
    fn slot(&self, kind: RunKind, from: Top, terminal: u32) -> Option<(u64, &CacheSlot)> {
        let stamp = match from.below.checked_sub(IN_GRAPH) {
            Some(node) => self.node_stamps.get(node as usize / BLOCK)?,
            None => self.plain_stamps.get(from.below as usize / BLOCK)?,
        };
        let key = checksum(
            scramble(stamp << 18 | u64::from(terminal) << 2 | kind as u64),
            from,
        );
        Some((key, &self.slots[key as usize & (self.slots.len() - 1)]))
    }

    #[inline]
    pub(crate) fn get(&self, kind: RunKind, from: Top, terminal: u32) -> Option<Top> {
        let (key, slot) = self.slot(kind, from, terminal)?;
        let [state, below, low, high] = slot.load();
        let end = Top { state, below };
        (checksum(key, end) == u64::from(high) << 32 | u64::from(low)).then_some(end)
    }

    pub(crate) fn insert(&self, kind: RunKind, from: Top, terminal: u32, end: Top) {
        if let Some((key, slot)) = self.slot(kind, from, terminal) {
            let sum = checksum(key, end);
            let words = [end.state, end.below, sum as u32, (sum >> 32) as u32];
            for (stored, word) in slot.0.iter().zip(words) {
                stored.store(word, Ordering::Relaxed);
            }
        }
    }
}

fn checksum(key: u64, top: Top) -> u64 {
    scramble(key ^ (u64::from(top.state) << 32 | u64::from(top.below)))
}
