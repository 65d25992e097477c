//! A quick, fixed hash function, and a set of rows that uses it. The standard one is slow when
//! built unoptimised.

use alloc::vec;
use alloc::vec::Vec;
use core::hash::Hasher;

use super::rows::Rows;

/// Multiplicative hashing, a word at a time.
#[derive(Default)]
pub(crate) struct WordHasher(u64);

#[inline(always)]
fn mix(hash: u64, word: u64) -> u64 {
    const GOLDEN_RATIO: u64 = 0x9e37_79b9_7f4a_7c15;
    (hash.rotate_left(23) ^ word)
        .wrapping_add(1)
        .wrapping_mul(GOLDEN_RATIO)
}

impl Hasher for WordHasher {
    fn write(&mut self, bytes: &[u8]) {
        let (words, rest) = bytes.as_chunks::<8>();
        for &word in words {
            self.0 = mix(self.0, u64::from_le_bytes(word));
        }
        for &byte in rest {
            self.0 = mix(self.0, u64::from(byte));
        }
    }

    fn write_u32(&mut self, word: u32) {
        self.0 = mix(self.0, u64::from(word));
    }

    fn write_usize(&mut self, word: usize) {
        self.0 = mix(self.0, word as u64);
    }

    fn finish(&self) -> u64 {
        self.0.rotate_left(32)
    }
}

/// Finds equal rows of one `Rows`, by open addressing on their indices.
pub(crate) struct RowIndex {
    buckets: Vec<Bucket>,
    used: usize,
}

#[derive(Clone, Copy)]
struct Bucket {
    hash: u32,
    row: u32,
}

/// No list has this many rows, so this marks a bucket that is free.
const NO_ROW: u32 = u32::MAX;
const FREE: Bucket = Bucket {
    hash: 0,
    row: NO_ROW,
};

impl RowIndex {
    pub(crate) fn new() -> Self {
        RowIndex {
            buckets: vec![FREE; 16],
            used: 0,
        }
    }

    /// Forgets every row, and makes room for `expected` more.
    pub(crate) fn reset(&mut self, expected: usize) {
        self.buckets.clear();
        self.buckets
            .resize((2 * expected + 2).next_power_of_two(), FREE);
        self.used = 0;
    }

    /// The known row that equals the open row of `rows`. If there is none, the caller must close
    /// the open row.
    #[inline]
    pub(crate) fn find_or_add<T: Copy + Eq>(
        &mut self,
        rows: &Rows<T>,
        word: impl Fn(T) -> u32,
    ) -> Option<usize> {
        if 2 * self.used >= self.buckets.len() {
            self.grow();
        }
        let open = rows.open_row();
        let mut state = 0;
        for &item in open {
            state = mix(state, u64::from(word(item)));
        }
        let hash = (state >> 32) as u32;
        let mask = self.buckets.len() - 1;
        let mut at = hash as usize & mask;
        while self.buckets[at].row != NO_ROW {
            let Bucket {
                hash: known_hash,
                row,
            } = self.buckets[at];
            if known_hash == hash && rows[row as usize] == *open {
                return Some(row as usize);
            }
            at = (at + 1) & mask;
        }
        self.buckets[at] = Bucket {
            hash,
            row: rows.len() as u32,
        };
        self.used += 1;
        None
    }

    fn grow(&mut self) {
        let larger = vec![FREE; 2 * self.buckets.len()];
        let mask = larger.len() - 1;
        for bucket in core::mem::replace(&mut self.buckets, larger)
            .into_iter()
            .filter(|bucket| bucket.row != NO_ROW)
        {
            let mut at = bucket.hash as usize & mask;
            while self.buckets[at].row != NO_ROW {
                at = (at + 1) & mask;
            }
            self.buckets[at] = bucket;
        }
    }
}
