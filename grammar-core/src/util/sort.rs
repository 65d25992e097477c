//! One sort for every type. The standard ones are compiled anew for each, which would slow a user's
//! first build.

use alloc::vec::Vec;
use core::cmp::Ordering;

/// Sorts `items`, and keeps the order of those with equal keys. O(n log n).
pub(crate) fn sort_by_key<T, K: Ord>(items: &mut [T], key: impl Fn(&T) -> K) {
    let mut sources = sorted_indices(items.len(), &|left, right| {
        key(&items[left]).cmp(&key(&items[right]))
    });
    for start in 0..items.len() {
        let mut at = start;
        while sources[at] != start {
            let source = core::mem::replace(&mut sources[at], at);
            items.swap(at, source);
            at = source;
        }
        sources[at] = at;
    }
}

fn sorted_indices(count: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<usize> {
    let mut indices: Vec<usize> = (0..count).collect();
    indices.sort_unstable_by(|&left, &right| compare(left, right).then(left.cmp(&right)));
    indices
}

#[cfg(test)]
mod tests {
    #[test]
    fn agrees_with_the_standard_sort_on_every_list_of_five() {
        for digits in 0..5u32.pow(5) {
            let mut ours: Vec<(u32, u32)> =
                (0..5).map(|at| (digits / 5u32.pow(at) % 5, at)).collect();
            let mut standard = ours.clone();
            super::sort_by_key(&mut ours, |item| item.0);
            standard.sort_by_key(|item| item.0);
            assert_eq!(ours, standard);
        }
    }
}
