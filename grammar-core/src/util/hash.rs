//! A quick, fixed hash function, and an index that uses it. The standard one is slow when
//! built unoptimised.

use alloc::vec;
use alloc::vec::Vec;
use core::hash::Hasher;

use super::rows::Rows;

/// Multiplicative hashing, a word at a time.
#[derive(Default)]
pub(crate) struct WordHasher(u64);

#[inline(always)]
pub(crate) fn mix(hash: u64, word: u64) -> u64 {
    const GOLDEN_RATIO: u64 = 0x9e37_79b9_7f4a_7c15;
    (hash.rotate_left(23) ^ word)
        .wrapping_add(1)
        .wrapping_mul(GOLDEN_RATIO)
}

/// The output function of Steele, Lea and Flood's SplitMix64: a bijection in which every bit of
/// `word` affects every bit of the result.
#[inline]
pub(crate) fn scramble(word: u64) -> u64 {
    let word = (word ^ word >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let word = (word ^ word >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
    word ^ word >> 31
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

/// Finds the entries of some list by their hashes, with open addressing. It holds only their
/// positions.
#[derive(Clone, Debug, Default)]
pub(crate) struct Index {
    buckets: Vec<Bucket>,
    used: usize,
}

#[derive(Clone, Copy, Debug)]
struct Bucket {
    hash: u32,
    position: u32,
}

/// No list has this many entries, so this marks a bucket that is free.
const NOWHERE: u32 = u32::MAX;
const FREE: Bucket = Bucket {
    hash: 0,
    position: NOWHERE,
};

impl Index {
    /// The position of the entry with this hash that `is_wanted`, or else the free bucket at which
    /// the search ended.
    #[inline]
    fn search(&self, hash: u32, is_wanted: &dyn Fn(usize) -> bool) -> Result<usize, usize> {
        let buckets = self.buckets.as_slice();
        let mask = buckets.len() - 1;
        let mut at = hash as usize & mask;
        while buckets[at].position != NOWHERE {
            if buckets[at].hash == hash && is_wanted(buckets[at].position as usize) {
                return Ok(buckets[at].position as usize);
            }
            at = (at + 1) & mask;
        }
        Err(at)
    }

    #[inline]
    pub(crate) fn find(&self, hash: u32, is_wanted: &dyn Fn(usize) -> bool) -> Option<usize> {
        if self.used == 0 {
            None
        } else {
            self.search(hash, is_wanted).ok()
        }
    }

    /// Like [`find`](Self::find), but if there is no such entry, it notes that there will be one at
    /// `position`.
    #[inline]
    pub(crate) fn find_or_add(
        &mut self,
        hash: u32,
        position: usize,
        is_wanted: &dyn Fn(usize) -> bool,
    ) -> Option<usize> {
        if 2 * self.used >= self.buckets.len() {
            self.grow();
        }
        match self.search(hash, is_wanted) {
            Ok(known) => Some(known),
            Err(free) => {
                self.buckets[free] = Bucket {
                    hash,
                    position: position as u32,
                };
                self.used += 1;
                None
            }
        }
    }

    fn grow(&mut self) {
        let larger = vec![FREE; (2 * self.buckets.len()).max(16)];
        for bucket in core::mem::replace(&mut self.buckets, larger) {
            if bucket.position != NOWHERE
                && let Err(free) = self.search(bucket.hash, &|_| false)
            {
                self.buckets[free] = bucket;
            }
        }
    }
}

/// Finds equal rows of one `Rows`.
#[derive(Default)]
pub(crate) struct RowIndex(Index);

impl RowIndex {
    /// Forgets every row, and makes room for `expected` more.
    pub(crate) fn reset(&mut self, expected: usize) {
        self.0.buckets.clear();
        self.0
            .buckets
            .resize((2 * expected + 2).next_power_of_two(), FREE);
        self.0.used = 0;
    }

    /// The known row that equals the open row of `rows`. If there is none, the caller must close
    /// the open row.
    #[inline]
    pub(crate) fn find_or_add<T: Copy + Eq>(
        &mut self,
        rows: &Rows<T>,
        word: impl Fn(T) -> u32,
    ) -> Option<usize> {
        let open = rows.open_row();
        let mut state = 0;
        for &item in open {
            state = mix(state, u64::from(word(item)));
        }
        self.0
            .find_or_add((state >> 32) as u32, rows.len(), &|row| rows[row] == *open)
    }
}

/// Rows of numbers, of which equal ones are kept once.
#[derive(Default)]
pub(crate) struct Distinct {
    pub(crate) rows: Rows<u32>,
    index: RowIndex,
}

impl Distinct {
    pub(crate) fn with_capacity(rows: usize) -> Self {
        let mut index = RowIndex::default();
        index.reset(rows);
        Distinct {
            rows: Rows::with_capacity(rows, 4 * rows),
            index,
        }
    }

    /// Adds `words` to the open row, closes it, and returns its index or that of its equal.
    pub(crate) fn add(&mut self, words: &[u32]) -> u32 {
        self.rows.extend(words);
        let known = self.index.find_or_add(&self.rows, |word| word);
        match known {
            Some(_) => self.rows.discard_open_row(),
            None => self.rows.close_row(),
        }
        known.unwrap_or(self.rows.len() - 1) as u32
    }
}

/// A set of hashes.
#[cfg(feature = "alloc")]
#[derive(Default)]
pub(crate) struct WordSet {
    words: Vec<u64>,
    index: Index,
}

#[cfg(feature = "alloc")]
impl WordSet {
    /// Adds `word`, and returns whether it is new.
    pub(crate) fn insert(&mut self, word: u64) -> bool {
        let known = self
            .index
            .find_or_add(scramble(word) as u32, self.words.len(), &|at| {
                self.words[at] == word
            });
        self.words.extend(known.is_none().then_some(word));
        known.is_none()
    }
}
