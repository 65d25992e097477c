//! The graph-structured stack of Tomita's parser, on top of the plain stack.
//!
//! An *edge* is a top state over a stack, with the symbol between them. When a
//! token is shifted, the edges with one state become the *links* of a node. No production is empty,
//! so a node never gains a link later. The graph therefore only grows at its end, and an older
//! stack in it stays valid. Snapshots rely on that.

use alloc::vec::Vec;
use core::ops::Range;

use crate::util::stack::PlainStack;

/// A stack. A number `n` below [`IN_GRAPH`] stands for the lowest `n` states of the plain stack.
/// `IN_GRAPH + n` stands for node `n` of the graph, with all that lies under it.
pub(crate) type StackId = u32;

pub(crate) const IN_GRAPH: StackId = 1 << 31;

/// The stack without a state.
pub(crate) const EMPTY: StackId = 0;

/// The end of a linked list.
pub(crate) const NO_MORE: u32 = u32::MAX;

/// A top state, and the stack under it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Top {
    pub(crate) state: u32,
    pub(crate) below: StackId,
}

impl Top {
    #[inline(always)]
    pub(crate) fn of(stack: &PlainStack) -> Self {
        Top {
            state: stack.top,
            below: stack.height as u32,
        }
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Edge {
    pub(crate) top: Top,
    /// The state under the top one.
    pub(crate) under: u32,
    /// Its symbol in the parse forest.
    pub(crate) symbol: u32,
}

#[derive(Clone, Copy)]
pub(crate) struct Link {
    pub(crate) symbol: u32,
    pub(crate) below: StackId,
}

#[derive(Clone)]
pub(crate) struct StackNode {
    /// Its state, and the stack under its first link.
    pub(crate) top: Top,
    pub(crate) links: Range<u32>,
    /// The number of states on the way down through the first links.
    depth: u32,
    /// Every node from here down has one link, so this is one stack.
    pub(crate) is_linear: bool,
}

/// A terminal that was shifted on the graph, and the index of the one before it.
#[derive(Clone, Copy)]
pub(crate) struct Shifted {
    pub(crate) terminal: u32,
    pub(crate) previous: u32,
}

#[derive(Clone, Default)]
pub(crate) struct StackGraph {
    pub(crate) nodes: Vec<StackNode>,
    pub(crate) links: Vec<Link>,
    /// The edges that shifts have made.
    pub(crate) heads: Vec<Edge>,
    pub(crate) shifted: Vec<Shifted>,
}

/// The graph of a parser that has met no conflict.
pub(crate) static NO_GRAPH: StackGraph = StackGraph {
    nodes: Vec::new(),
    links: Vec::new(),
    heads: Vec::new(),
    shifted: Vec::new(),
};

/// The lengths of the lists of a graph.
#[derive(Clone, Copy, Default)]
pub(crate) struct GraphSize([usize; 4]);

impl StackGraph {
    pub(crate) fn size(&self) -> GraphSize {
        GraphSize([
            self.nodes.len(),
            self.links.len(),
            self.heads.len(),
            self.shifted.len(),
        ])
    }

    /// Drops all that was added since the graph had this size.
    #[inline]
    pub(crate) fn truncate(&mut self, size: GraphSize) {
        let GraphSize([nodes, links, heads, shifted]) = size;
        self.nodes.truncate(nodes);

        self.links.truncate(links);
        self.heads.truncate(heads);
        self.shifted.truncate(shifted);
    }

    #[inline(always)]
    pub(crate) fn node(&self, stack: StackId) -> Option<&StackNode> {
        stack
            .checked_sub(IN_GRAPH)
            .map(|index| &self.nodes[index as usize])
    }

    /// The number of states of `stack`.
    #[inline]
    pub(crate) fn depth(&self, stack: StackId) -> u32 {
        self.node(stack).map_or(stack, |node| node.depth)
    }

    /// Adds a node for `state`. Its links are those from `first_link` on.
    #[inline]
    pub(crate) fn add_node(&mut self, state: u32, first_link: usize) -> StackId {
        let below = self.links[first_link].below;
        self.nodes.push(StackNode {
            top: Top { state, below },
            links: first_link as u32..self.links.len() as u32,
            depth: self.depth(below) + 1,
            is_linear: first_link + 1 == self.links.len()
                && self.node(below).is_none_or(|node| node.is_linear),
        });
        IN_GRAPH + self.nodes.len() as u32 - 1
    }

    /// The stack that has `states` on top of `below`.
    pub(crate) fn push_all(
        &mut self,
        mut below: StackId,
        states: impl Iterator<Item = u32>,
    ) -> StackId {
        for state in states {
            self.links.push(Link {
                symbol: NO_MORE,
                below,
            });
            below = self.add_node(state, self.links.len() - 1);
        }
        below
    }

    /// The stacks of a graph that stands on no plain stack.
    #[inline]
    pub(crate) fn stacks(&self) -> Stacks<'_> {
        Stacks {
            plain: &[],
            graph: self,
        }
    }

    /// Fills `path` with the states and symbols of the first stack under `head`, from the
    /// bottom up. Returns the height of the plain stack that they stand on.
    #[inline]
    pub(crate) fn path(&self, head: Edge, path: &mut Vec<(u32, u32)>) -> StackId {
        let mut below = head.top.below;
        path.clear();
        path.push((head.top.state, head.symbol));
        while let Some(node) = self.node(below) {
            path.push((node.top.state, self.links[node.links.start as usize].symbol));
            below = node.top.below;
        }
        path.reverse();
        below
    }
}

/// Reads the stacks in the plain stack and in the graph alike.
#[derive(Clone, Copy)]
pub(crate) struct Stacks<'s> {
    pub(crate) plain: &'s [u32],
    pub(crate) graph: &'s StackGraph,
}

impl Stacks<'_> {
    /// The top state of a stack that is not empty, and the first stack under it.
    #[inline(always)]
    pub(crate) fn top_of(self, stack: StackId) -> Top {
        match self.graph.node(stack) {
            Some(node) => node.top,
            None => Top {
                state: self.plain[stack as usize - 1],
                below: stack - 1,
            },
        }
    }

    /// The stack under the top state, unless that is empty.
    #[inline(always)]
    pub(crate) fn pop(self, top: Top) -> Option<Top> {
        (top.below != EMPTY).then(|| self.top_of(top.below))
    }

    /// `stack` without its top `count` states.
    #[inline(always)]
    pub(crate) fn drop(self, mut stack: StackId, mut count: u32) -> StackId {
        while count > 0
            && let Some(node) = self.graph.node(stack)
        {
            stack = node.top.below;
            count -= 1;
        }
        stack - count
    }
}
