//! Dijkstra's algorithm, in the two forms that the searches for inputs and completions need.

use alloc::collections::BinaryHeap;
use alloc::vec;
use alloc::vec::Vec;
use core::cmp::Reverse;

use crate::tables::work::count_steps;

/// The cost of what cannot be reached. Real costs saturate below it.
pub(crate) const INFINITE: u64 = u64::MAX;

/// The cheapest way to one node.
#[derive(Clone, Copy)]
pub(crate) struct Route<Step> {
    pub(crate) cost: u64,
    /// It is `None` for a source, and for a node that cannot be reached.
    pub(crate) last_step: Option<Step>,
}

/// Takes an edge: its target, its cost, and what to record of it.
pub(crate) type AddEdge<'a, Step> = &'a mut dyn FnMut(usize, u64, Step);

/// The cheapest way from the `sources` to each of `count` nodes. `edges` lists those of a node.
pub(crate) fn routes<Step: Copy>(
    count: usize,
    sources: impl Iterator<Item = usize>,
    mut edges: impl FnMut(usize, AddEdge<'_, Step>),
) -> Vec<Route<Step>> {
    let mut best = vec![
        Route {
            cost: INFINITE,
            last_step: None
        };
        count
    ];
    let mut queue: BinaryHeap<Reverse<(u64, usize)>> = BinaryHeap::new();
    for source in sources {
        best[source].cost = 0;
        queue.push(Reverse((0, source)));
    }
    while let Some(Reverse((reached, node))) = queue.pop() {
        if reached > best[node].cost {
            continue;
        }
        edges(node, &mut |target, more, step| {
            let cost = reached.saturating_add(more).min(INFINITE - 1);
            if cost < best[target].cost {
                let last_step = Some(step);
                best[target] = Route { cost, last_step };
                queue.push(Reverse((cost, target)));
            }
        });
    }
    best
}

/// The indices of `keys` in the order of the keys, and of equal keys in their own order. It uses
/// the heap that [`Search`] needs anyway, so that a program links no sort.
#[cfg(feature = "alloc")]
pub(crate) fn ascending(keys: &mut dyn Iterator<Item = u64>) -> Vec<usize> {
    let mut search: Search<()> = Search::new();
    for key in keys {
        search.add(key, (), None);
    }
    core::iter::from_fn(|| Some(search.queue.pop()?.0.1)).collect()
}

/// Sorts `items` by `key`. Equal items keep their order.
#[cfg(feature = "alloc")]
pub(crate) fn sorted<T>(items: Vec<T>, key: fn(&T) -> usize) -> Vec<T> {
    let order = ascending(&mut items.iter().map(|item| key(item) as u64));
    let mut items: Vec<Option<T>> = items.into_iter().map(Some).collect();
    order
        .into_iter()
        .filter_map(|index| items[index].take())
        .collect()
}

/// A search over nodes that are made as it goes. Each visit knows the one before it.
pub(crate) struct Search<T> {
    visits: Vec<(T, Option<usize>)>,
    queue: BinaryHeap<Reverse<(u64, usize)>>,
}

impl<T> Search<T> {
    pub(crate) fn new() -> Self {
        Search {
            visits: Vec::new(),
            queue: BinaryHeap::new(),
        }
    }

    pub(crate) fn add(&mut self, cost: u64, node: T, before: Option<usize>) {
        self.queue.push(Reverse((cost, self.visits.len())));
        self.visits.push((node, before));
    }

    /// The cost and the index of the cheapest visit that is left. Of equals, the oldest is first.
    pub(crate) fn cheapest(&mut self) -> Option<(u64, usize)> {
        count_steps(1);
        self.queue.pop().map(|Reverse(visit)| visit)
    }

    pub(crate) fn node(&self, visit: usize) -> &T {
        &self.visits[visit].0
    }

    /// The nodes on the way to `last`, from the first on.
    pub(crate) fn path(&self, last: Option<usize>) -> Vec<&T> {
        let backwards = core::iter::successors(last, |&visit| self.visits[visit].1);
        let mut path: Vec<&T> = backwards.map(|visit| self.node(visit)).collect();
        path.reverse();
        path
    }
}
