//! The nodes that had another parse.

use alloc::vec::Vec;
use core::fmt;

use super::{Node, Tree};
use crate::tables::Vocabulary;

/// A node that has a second parse, where neither precedence nor an attribute nor an option decides
/// between the two.
///
/// *Needs the Cargo feature `alloc`.*
#[derive(Clone, Copy)]
pub struct Ambiguity<'t, V: Vocabulary> {
    node: Node<'t, V>,
    alternatives: [u32; 2],
}

impl<'t, V: Vocabulary> Ambiguity<'t, V> {
    /// The node, as it was read in the tree.
    pub fn node(self) -> Node<'t, V> {
        self.node
    }

    /// The alternatives that the two parses are in at their first different move. That of the tree
    /// comes first. They may lie deep inside the node, and they may be the same.
    pub fn alternatives(self) -> [V::Rule; 2] {
        self.alternatives
            .map(|rule| self.node.tree.tables.rules()[rule as usize])
    }
}

impl<V: Vocabulary> fmt::Display for Ambiguity<'_, V> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [taken, other] = self
            .alternatives()
            .map(|rule| self.node.tree.tables.display_rule(rule));
        write!(f, "{:?} has two parses, which ", self.node)?;
        match self.alternatives[0] == self.alternatives[1] {
            true => write!(
                f,
                "divide the tokens differently among the symbols of `{taken}`"
            ),
            false => write!(f, "diverge at `{taken}` and `{other}`"),
        }
    }
}

impl<V: Vocabulary> fmt::Debug for Ambiguity<'_, V> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// An ambiguity as it is stored.
#[derive(Clone, Copy)]
pub(super) struct AmbiguityRecord {
    /// The entry of the node's first child, since a node has no entry until its parent is made. It
    /// is zero for a root without tokens.
    pub(super) first_child: u32,
    pub(super) alternatives: [u32; 2],
    /// The node may have no second parse, but the limit has kept the parser from knowing.
    pub(super) is_cut_short: bool,
}

/// An ambiguity whose node is not made yet.
#[derive(Clone, Copy)]
pub(super) struct OpenAmbiguity {
    /// The index of its first unattached node.
    pub(super) first: u32,
    /// `None` stands for the alternative of the future node.
    pub(super) alternatives: [Option<u32>; 2],
    pub(super) is_cut_short: bool,
}

/// The ambiguities of a tree that is being built.
#[derive(Clone, Default)]
pub(super) struct PendingAmbiguities {
    pub(super) open: Vec<OpenAmbiguity>,
    pub(super) closed: Vec<AmbiguityRecord>,
}

impl PendingAmbiguities {
    pub(super) fn add(&mut self, first: u32, alternatives: [Option<u32>; 2], is_cut_short: bool) {
        self.open.push(OpenAmbiguity {
            first,
            alternatives,
            is_cut_short,
        });
    }
    /// Notes that the unattached nodes from `first` on have become the children of a node of
    /// `rule`.
    #[inline(always)]
    pub(super) fn close(&mut self, first: u32, rule: u32, first_child: u32) {
        // The earliest of each sort.
        let mut earliest: [Option<OpenAmbiguity>; 2] = [None; 2];
        while let Some(open) = self.open.pop_if(|open| open.first >= first) {
            earliest[usize::from(open.is_cut_short)] = Some(open);
        }
        for OpenAmbiguity {
            alternatives,
            is_cut_short,
            ..
        } in earliest.into_iter().flatten()
        {
            let alternatives = alternatives.map(|known| known.unwrap_or(rule));
            self.closed.push(AmbiguityRecord {
                first_child,
                alternatives,
                is_cut_short,
            });
        }
    }
}

impl<V: Vocabulary> Tree<'_, V> {
    /// The nodes that have a second parse, or else those whose parses the limit has cut short.
    pub(crate) fn ambiguities(&self, is_cut_short: bool) -> impl Iterator<Item = Ambiguity<'_, V>> {
        let records = self
            .ambiguities
            .iter()
            .filter(move |record| record.is_cut_short == is_cut_short);
        records.map(
            |&AmbiguityRecord {
                 first_child,
                 alternatives,
                 ..
             }| {
                let index = if first_child == 0 {
                    0
                } else {
                    self.entries[first_child as usize].parent
                };
                Ambiguity {
                    node: self.node(index),
                    alternatives,
                }
            },
        )
    }
}
