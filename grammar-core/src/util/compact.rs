//! Forms of `collect` and `sort_by_key` that are small to compile.
//!
//! Every user's first build waits for the passes. The standard `collect` makes rustc instantiate
//! about eighteen functions for each call, and the standard sorts a few thousand statements for
//! each type of key. The passes use those only where they are hot.

use alloc::vec::Vec;
use core::cmp::Ordering;

pub(crate) trait CollectVec: Iterator + Sized {
    fn collect_vec(self) -> Vec<Self::Item> {
        let mut items: Vec<Self::Item> = Vec::new();
        for item in self {
            items.push(item);
        }
        items
    }
}

impl<I: Iterator> CollectVec for I {}

/// A stable sort.
pub(crate) fn sort_by_key<T, K: Ord>(items: &mut [T], key: impl Fn(&T) -> K) {
    if items.len() > 1 {
        let compare = |left: usize, right: usize| key(&items[left]).cmp(&key(&items[right]));
        let order = sorted_indices(items.len(), &compare);
        permute(order, &mut |left, right| items.swap(left, right));
    }
}

fn sorted_indices(count: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<usize> {
    let mut order: Vec<usize> = (0..count).collect();
    order.sort_by(|&left, &right| compare(left, right));
    order
}

/// Makes the swaps that bring the item at `order[index]` to `index`, one cycle after another.
fn permute(mut order: Vec<usize>, swap: &mut dyn FnMut(usize, usize)) {
    for start in 0..order.len() {
        let mut index = start;
        while order[index] != start {
            let source = core::mem::replace(&mut order[index], index);
            swap(index, source);
            index = source;
        }
        order[index] = index;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_short_list_is_sorted_as_by_the_standard_sort() {
        for length in 0..=6 {
            for code in 0..4usize.pow(length) {
                let item = |position: u32| (code >> (2 * position) & 3, position);
                let mut items = (0..length).map(item).collect_vec();
                let mut expected: Vec<(usize, u32)> = (0..length).map(item).collect();
                sort_by_key(&mut items, |item| item.0);
                expected.sort_by_key(|item| item.0);
                assert_eq!(items, expected);
            }
        }
    }
}
