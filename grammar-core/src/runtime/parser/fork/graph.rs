//! The graph-structured stack.
//!
//! An *edge* is a top state over a stack, with the ways to read the symbol between them. When a
//! token is shifted, the edges with one state become the *links* of a node. No production is
//! empty, so a node never gains a link later. The graph therefore only grows at its end, and an
//! older range of heads stays a valid parser.

use alloc::vec::Vec;
use core::ops::Range;

use super::round::Round;
use crate::tables::layout::fork::Rank;

/// The plain stack under the graph. Its states have *places*, of which zero lies under them all.
pub(crate) trait Trunk {
    fn state(&self, place: u32) -> u32;
    fn below(&self, place: u32) -> u32;
    /// The number of states up to and including `place`.
    fn depth(&self, place: u32) -> u32;
}

impl Trunk for [u32] {
    #[inline]
    fn state(&self, place: u32) -> u32 {
        self[place as usize - 1]
    }

    #[inline]
    fn below(&self, place: u32) -> u32 {
        place - 1
    }

    #[inline]
    fn depth(&self, place: u32) -> u32 {
        place
    }
}

/// A place with this bit is a node of the graph, and any other is in the trunk.
const IN_GRAPH: u32 = 1 << 31;
/// The end of a list of readings.
pub(super) const NO_MORE: u32 = u32::MAX;

#[derive(Clone, Copy)]
pub(super) struct Edge {
    pub(super) state: u32,
    pub(super) below: u32,
    pub(super) symbol: Symbol,
}

/// How the symbol of an edge was read.
#[derive(Clone, Copy)]
pub(super) enum Symbol {
    /// It was on top of the plain stack, so the listener has heard it.
    Heard,
    Token {
        terminal: u32,
        rank: Rank,
    },
    /// `first` begins a list of `count` readings.
    Rule {
        first: u32,
        count: u32,
    },
}

/// One way to read a nonterminal.
#[derive(Clone)]
pub(super) struct Reading {
    pub(super) production: u32,
    pub(super) rank: Rank,
    /// Where `Graph::children` has the edges of its symbols, from the last to the first. Those in the trunk are left out.
    pub(super) children: Range<u32>,
    pub(super) next: u32,
}

#[derive(Clone, Copy)]
pub(super) struct Link {
    pub(super) edge: u32,
    pub(super) below: u32,
}

#[derive(Clone)]
pub(super) struct Node {
    state: u32,
    pub(super) links: Range<u32>,
    /// The number of states on the way down through the first links.
    depth: u32,
    /// There is no other way down.
    is_linear: bool,
}

/// The edges that the last token made. There are none while a parser has one plain stack.
#[derive(Clone, Copy, Default)]
pub(crate) struct Heads {
    pub(super) start: u32,
    pub(super) end: u32,
}

impl Heads {
    #[inline(always)]
    pub(crate) fn is_empty(self) -> bool {
        self.start == self.end
    }
}

#[derive(Clone, Default)]
pub(crate) struct Graph {
    nodes: Vec<Node>,
    pub(super) links: Vec<Link>,
    pub(super) edges: Vec<Edge>,
    pub(super) readings: Vec<Reading>,
    pub(super) children: Vec<u32>,
}

/// The lengths of the lists of a graph.
#[derive(Clone, Copy, Default)]
pub(crate) struct Size([usize; 5]);

impl Graph {
    pub(crate) fn size(&self) -> Size {
        Size([
            self.nodes.len(),
            self.links.len(),
            self.edges.len(),
            self.readings.len(),
            self.children.len(),
        ])
    }

    /// Forgets all that was added since the graph had this size.
    #[inline]
    pub(crate) fn truncate(&mut self, Size([nodes, links, edges, readings, children]): Size) {
        self.nodes.truncate(nodes);
        self.links.truncate(links);
        self.edges.truncate(edges);
        self.readings.truncate(readings);
        self.children.truncate(children);
    }

    #[inline]
    pub(crate) fn clear(&mut self) {
        self.truncate(Size::default());
    }

    #[inline(always)]
    pub(super) fn node(&self, place: u32) -> Option<&Node> {
        place
            .checked_sub(IN_GRAPH)
            .map(|index| &self.nodes[index as usize])
    }

    #[inline(always)]
    pub(super) fn state(&self, trunk: &(impl Trunk + ?Sized), place: u32) -> u32 {
        self.node(place)
            .map_or_else(|| trunk.state(place), |node| node.state)
    }

    /// The number of states under the edge `head`.
    pub(crate) fn depth(&self, trunk: &(impl Trunk + ?Sized), head: u32) -> u32 {
        self.depth_at(trunk, self.edges[head as usize].below)
    }

    #[inline]
    fn depth_at(&self, trunk: &(impl Trunk + ?Sized), place: u32) -> u32 {
        self.node(place)
            .map_or_else(|| trunk.depth(place), |node| node.depth)
    }

    /// The states that shifted the last token.
    pub(crate) fn shifters(&self, heads: Heads) -> impl Iterator<Item = u32> {
        let edges = &self.edges[heads.start as usize..heads.end as usize];
        edges
            .iter()
            .filter_map(|edge| Some(self.node(edge.below)?.state))
    }

    /// Makes the shifts that `round` has found for `terminal`.
    #[inline]
    pub(crate) fn shift(
        &mut self,
        trunk: &(impl Trunk + ?Sized),
        round: &mut Round,
        terminal: u32,
    ) -> Heads {
        let base = self.edges.len() as u32;
        if round.keeps_readings {
            self.edges.extend_from_slice(&round.edges);
            self.readings.append(&mut round.readings);
            self.children.append(&mut round.children);
        }
        let start = self.edges.len() as u32;
        round.shifts.sort_by_key(|shift| shift.from);
        for shifts in round.shifts.chunk_by(|left, right| left.from == right.from) {
            let first = self.links.len() as u32;
            self.links.extend(shifts.iter().map(|shift| Link {
                edge: base + shift.edge,
                below: round.edges[shift.edge as usize].below,
            }));
            let below = self.links[first as usize].below;
            self.edges.push(Edge {
                state: shifts[0].to,
                below: IN_GRAPH + self.nodes.len() as u32,
                symbol: Symbol::Token {
                    terminal,
                    rank: shifts[0].rank,
                },
            });
            self.nodes.push(Node {
                state: shifts[0].from,
                links: first..self.links.len() as u32,
                depth: self.depth_at(trunk, below) + 1,
                is_linear: shifts.len() == 1 && self.node(below).is_none_or(|node| node.is_linear),
            });
        }
        Heads {
            start,
            end: self.edges.len() as u32,
        }
    }

    /// Whether `heads` stand for a single stack.
    #[inline]
    pub(crate) fn is_linear(&self, heads: Heads) -> bool {
        heads.end - heads.start == 1
            && self
                .node(self.edges[heads.start as usize].below)
                .is_some_and(|node| node.is_linear)
    }

    /// The head with the fewest states under it.
    pub(crate) fn lowest(&self, trunk: &(impl Trunk + ?Sized), heads: Heads) -> u32 {
        (heads.start..heads.end)
            .min_by_key(|&head| self.depth(trunk, head))
            .unwrap_or(heads.start)
    }

    /// Fills `path` with the states and edges of one stack under `head`, from the bottom up. Returns the place in the trunk that they stand on.
    #[inline]
    pub(crate) fn path(&self, head: u32, path: &mut Vec<(u32, u32)>) -> u32 {
        let Edge {
            state, mut below, ..
        } = self.edges[head as usize];
        path.clear();
        path.push((state, head));
        while let Some(node) = self.node(below) {
            let link = self.links[node.links.start as usize];
            path.push((node.state, link.edge));
            below = link.below;
        }
        path.reverse();
        below
    }
}
