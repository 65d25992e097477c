//! The packed form: every table is a column of numbers, read in place.
//!
//! The macro writes a column as a byte string, which costs rustc far less than typed literals do. A
//! grammar loaded at run time keeps plain `u32`s. A column of *rows* starts with one offset for
//! each row and one for the end; the offsets count from the start of the column.

/// A column as bytes, at 16 bits a number where that is enough.
///
/// A column of 32-bit numbers has one spare byte at its end, so the length tells the width. A
/// generated constant is then a bare literal, which rustc checks sooner than it does a call.
#[cfg(feature = "__compiler")]
pub fn column_bytes(words: &[u32]) -> Vec<u8> {
    let is_narrow = words.iter().all(|&word| word <= u32::from(u16::MAX));
    let (width, spare) = if is_narrow { (2, 0) } else { (4, 1) };
    let mut bytes: Vec<u8> = vec![0; width * words.len() + spare];
    // A plain loop is several times quicker than iterators in the unoptimised macro.
    let mut unread = words;
    let mut at = 0;
    let slots = bytes.as_mut_slice();
    while let [word, rest @ ..] = unread {
        slots[at] = *word as u8;
        slots[at + 1] = (*word >> 8) as u8;
        if !is_narrow {
            slots[at + 2] = (*word >> 16) as u8;
            slots[at + 3] = (*word >> 24) as u8;
        }
        unread = rest;
        at += width;
    }
    bytes
}

/// A read-only list of numbers.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Column<'a> {
    /// Little-endian `u16`s.
    Narrow(&'a [[u8; 2]]),
    /// Little-endian `u32`s.
    Wide(&'a [[u8; 4]]),
    /// The numbers of a grammar loaded at run time.
    Loaded(&'a [u32]),
}

impl<'a> Column<'a> {
    /// Reads what `column_bytes` wrote.
    pub(crate) const fn from_bytes(bytes: &'a [u8]) -> Self {
        if bytes.len().is_multiple_of(2) {
            Column::Narrow(bytes.as_chunks().0)
        } else {
            Column::Wide(bytes.as_chunks().0)
        }
    }

    #[inline]
    pub(crate) const fn len(self) -> usize {
        match self {
            Column::Narrow(words) => words.len(),
            Column::Wide(words) => words.len(),
            Column::Loaded(words) => words.len(),
        }
    }

    #[inline]
    pub(crate) const fn is_empty(self) -> bool {
        self.len() == 0
    }

    #[inline]
    pub(crate) const fn word(self, index: usize) -> u32 {
        match self {
            Column::Narrow(words) => u16::from_le_bytes(words[index]) as u32,
            Column::Wide(words) => u32::from_le_bytes(words[index]),
            Column::Loaded(words) => words[index],
        }
    }

    #[inline]
    pub(crate) const fn get(self, index: usize) -> usize {
        self.word(index) as usize
    }

    /// One record of a column whose records have `WORDS` numbers each.
    #[inline(always)]
    pub(crate) const fn record<const WORDS: usize>(self, index: usize) -> [u32; WORDS] {
        // One bounds check, on the index itself, covers the whole record.
        let record = match self {
            Column::Narrow(words) => Column::Narrow(&words.as_chunks::<WORDS>().0[index]),
            Column::Wide(words) => Column::Wide(&words.as_chunks::<WORDS>().0[index]),
            Column::Loaded(words) => Column::Loaded(&words.as_chunks::<WORDS>().0[index]),
        };
        record.words_from(0)
    }

    /// The `WORDS` numbers that begin at `start`.
    #[inline(always)]
    pub(crate) const fn words_from<const WORDS: usize>(self, start: usize) -> [u32; WORDS] {
        let mut words = [0; WORDS];
        let mut at = WORDS;
        // The last word is read first, so that one bounds check covers them all.
        while at > 0 {
            at -= 1;
            words[at] = self.word(start + at);
        }
        words
    }

    /// The column without its first `count` numbers.
    #[inline]
    pub(crate) const fn skip(self, count: usize) -> Self {
        match self {
            Column::Narrow(words) => Column::Narrow(words.split_at(count).1),
            Column::Wide(words) => Column::Wide(words.split_at(count).1),
            Column::Loaded(words) => Column::Loaded(words.split_at(count).1),
        }
    }

    /// The first `count` numbers of the column.
    #[inline]
    pub(crate) const fn take(self, count: usize) -> Self {
        match self {
            Column::Narrow(words) => Column::Narrow(words.split_at(count).0),
            Column::Wide(words) => Column::Wide(words.split_at(count).0),
            Column::Loaded(words) => Column::Loaded(words.split_at(count).0),
        }
    }

    /// One row of a column of rows.
    #[inline(always)]
    pub(crate) const fn row(self, index: usize) -> Self {
        let start = self.get(index);
        let end = self.get(index + 1);
        match self {
            Column::Narrow(words) => Column::Narrow(words.split_at(end).0.split_at(start).1),
            Column::Wide(words) => Column::Wide(words.split_at(end).0.split_at(start).1),
            Column::Loaded(words) => Column::Loaded(words.split_at(end).0.split_at(start).1),
        }
    }

    /// The piece of `text` that lies between two neighbouring offsets of this column.
    #[inline]
    pub(crate) const fn piece(self, text: &str, index: usize) -> &str {
        text.split_at(self.get(index + 1))
            .0
            .split_at(self.get(index))
            .1
    }

    pub(crate) fn iter(
        self,
    ) -> impl DoubleEndedIterator<Item = usize> + ExactSizeIterator + Clone + 'a {
        (0..self.len()).map(move |index| self.get(index))
    }

    /// The first index whose number fails `is_before`, which must hold for a prefix of the column.
    pub(crate) fn partition_point(self, is_before: impl Fn(usize) -> bool) -> usize {
        let mut low = 0;
        let mut high = self.len();
        while low < high {
            let middle = low.midpoint(high);
            if is_before(self.get(middle)) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        low
    }
}

#[cfg(all(test, feature = "__compiler"))]
mod tests {
    use super::*;

    #[test]
    fn a_column_reads_back_at_either_width() {
        let cases: [(&[u32], usize); 5] = [
            (&[], 0),
            (&[0xFFFF], 2),
            (&[1, 0x1234], 4),
            (&[0x1_0000], 5),
            (&[7, 0x1234_5678, u32::MAX], 13),
        ];
        for (words, length) in cases {
            let bytes = column_bytes(words);
            assert_eq!(bytes.len(), length);
            let read: Vec<u32> = Column::from_bytes(&bytes)
                .iter()
                .map(|word| word as u32)
                .collect();
            assert_eq!(read, words);
        }
    }
}
