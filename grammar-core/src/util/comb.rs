//! Packs sparse rows into one array by row displacement (Tarjan and Yao, 1979), so that the entries
//! of one fall into the gaps of the others.

use alloc::vec;
use alloc::vec::Vec;

use super::rows::Rows;

/// A row looks for a gap no further than this behind the row before it, which keeps the time
/// linear.
const LOOK_BACK: usize = 512;

/// An offset for each row of `keys`, such that no two entries meet at their offset plus their key.
/// No two rows get the same offset, so the key in a slot tells which row the slot belongs to. The
/// keys of a row must ascend.
pub(crate) fn offsets(keys: &Rows<u32>) -> Vec<u32> {
    let mut order: Vec<usize> = (0..keys.len()).collect();
    order.sort_by_key(|&row| core::cmp::Reverse(keys[row].len()));
    let mut offsets: Vec<u32> = vec![0; keys.len()];
    let width = keys.items().iter().max().map_or(1, |&key| key as usize + 1);
    let mut is_filled: Vec<bool> = Vec::new();
    let mut is_offset: Vec<bool> = Vec::new();
    // The end of the slots in use, and where the search goes on. Rows of one size sweep over the
    // array together.
    let mut end: usize = 0;
    let mut resume: usize = 0;
    let mut size: usize = 0;
    for row in order {
        let keys = &keys[row];
        if core::mem::replace(&mut size, keys.len()) != keys.len() {
            resume = 0;
        }
        is_filled.resize(
            is_filled.len().max(end.max(resume) + 2 * width + LOOK_BACK),
            false,
        );
        is_offset.resize(is_filled.len(), false);
        let filled = is_filled.as_mut_slice();
        let taken = is_offset.as_mut_slice();
        let mut offset = resume;
        loop {
            let mut at = 0;
            while !taken[offset] && at < keys.len() && !filled[offset + keys[at] as usize] {
                at += 1;
            }
            if at == keys.len() && !taken[offset] {
                break;
            }
            offset += 1;
        }
        resume = offset.saturating_sub(LOOK_BACK).max(resume);
        taken[offset] = true;
        for &key in keys {
            filled[offset + key as usize] = true;
        }
        end = end.max(offset + keys.last().map_or(0, |&key| key as usize) + 1);
        offsets[row] = offset as u32;
    }
    offsets
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rows_interlock_without_meeting() {
        let keys = Rows::grouped(3, &[(0, 0), (0, 2), (0, 4), (1, 0), (1, 2), (2, 0)]);
        assert_eq!(offsets(&keys), [0, 1, 5]);
    }
}
