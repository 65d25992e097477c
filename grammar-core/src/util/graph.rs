//! Directed graphs over dense indices. Every walk keeps its own stack, and takes linear time.

use super::hash::{Index, mix};
use super::rows::Rows;

use alloc::vec;
use alloc::vec::Vec;

/// Row n holds the successors of node n.
pub(crate) type Graph = Rows<u32>;

/// The strongly connected components of a graph.
pub(crate) struct Components {
    /// The nodes of each component. A component comes after every other one that it reaches.
    pub(crate) members: Rows<u32>,
    /// The component of each node.
    pub(crate) of: Vec<u32>,
}

impl Components {
    /// Tarjan's algorithm.
    pub(crate) fn find(graph: &Graph) -> Self {
        const NONE: u32 = u32::MAX;
        let mut members: Rows<u32> = Rows::with_capacity(graph.len(), graph.len());
        let mut of: Vec<u32> = vec![NONE; graph.len()];
        // For a node on `open`: the lowest place on `open` that it is known to reach.
        let mut low: Vec<u32> = vec![NONE; graph.len()];
        let mut open: Vec<u32> = Vec::new();
        // Each node of the current path, with its place on `open` and the successors that it has
        // yet to look at.
        let mut path: Vec<(usize, u32, &[u32])> = Vec::new();
        let component_of = of.as_mut_slice();
        let low = low.as_mut_slice();
        for root in 0..graph.len() {
            let mut fresh = (low[root] == NONE).then_some(root);
            loop {
                if let Some(node) = fresh.take() {
                    low[node] = open.len() as u32;
                    path.push((node, low[node], &graph[node]));
                    open.push(node as u32);
                }
                let Some((node, place, successors)) = path.last_mut() else {
                    break;
                };
                while let [next, rest @ ..] = *successors {
                    let next = *next as usize;
                    if low[next] == NONE {
                        fresh = Some(next);
                        break;
                    }
                    if component_of[next] == NONE && low[next] < low[*node] {
                        low[*node] = low[next];
                    }
                    *successors = rest;
                }
                if fresh.is_none() {
                    if low[*node] == *place {
                        for &member in &open[*place as usize..] {
                            component_of[member as usize] = members.len() as u32;
                            members.push(member);
                        }
                        members.close_row();
                        open.truncate(*place as usize);
                    }
                    path.pop();
                }
            }
        }
        Components { members, of }
    }

    /// Whether `node` lies on a cycle.
    pub(crate) fn is_cyclic(&self, graph: &Graph, node: usize) -> bool {
        self.members[self.of[node] as usize].len() > 1 || graph[node].contains(&(node as u32))
    }

    /// A shortest cycle through `node`: it begins there, and ends just before it comes back. Empty
    /// if there is none.
    pub(crate) fn cycle(&self, graph: &Graph, node: usize) -> Vec<usize> {
        // The queue of a breadth-first search: each node, and the position of the one before it.
        let mut queue: Vec<(usize, Option<usize>)> = vec![(node, None)];
        let mut seen = Index::default();
        let mut position = 0;
        while let Some(&(current, _)) = queue.get(position) {
            for &next in &graph[current] {
                let next = next as usize;
                if next == node {
                    let path = core::iter::successors(Some(position), |&at| queue[at].1);
                    let mut cycle = path.map(|at| queue[at].0).collect::<Vec<_>>();
                    cycle.reverse();
                    return cycle;
                }
                let hash = (mix(0, next as u64) >> 32) as u32;
                if self.of[next] == self.of[node]
                    && seen
                        .find_or_add(hash, queue.len(), &|at| queue[at].0 == next)
                        .is_none()
                {
                    queue.push((next, Some(position)));
                }
            }
            position += 1;
        }
        Vec::new()
    }
}

/// For each node, whether a path leads to it from one of `roots`.
pub(crate) fn reachable(graph: &Graph, roots: impl IntoIterator<Item = usize>) -> Vec<bool> {
    let mut pending: Vec<usize> = roots.into_iter().collect();
    let mut seen: Vec<bool> = vec![false; graph.len()];
    while let Some(node) = pending.pop() {
        if !core::mem::replace(&mut seen[node], true) {
            pending.extend(graph[node].iter().map(|&next| next as usize));
        }
    }
    seen
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn components_are_mutual_reachability_in_every_graph_of_four_nodes() {
        for edges in 0..1u32 << 16 {
            let pairs: Vec<(u32, u32)> = (0..16)
                .filter(|bit| edges >> bit & 1 == 1)
                .map(|bit| (bit / 4, bit % 4))
                .collect();
            let graph = Graph::grouped(4, &pairs);
            let components = Components::find(&graph);
            let reaches: Vec<Vec<bool>> = (0..4).map(|node| reachable(&graph, [node])).collect();
            for (from, to) in (0..16).map(|pair| (pair / 4, pair % 4)) {
                assert_eq!(
                    components.of[from] == components.of[to],
                    reaches[from][to] && reaches[to][from]
                );
                assert!(!reaches[from][to] || components.of[from] >= components.of[to]);
            }
        }
    }
}
