//! The packed form: every table is a column of numbers, read in place.
//!
//! The macro writes a column as a byte string, which costs rustc far less than typed literals do. A
//! grammar loaded at run time keeps plain `u32`s. A column of *rows* starts with one offset for
//! each row and one for the end; the offsets count from the start of the column.

/// A read-only list of numbers.
#[derive(Clone, Copy, Debug)]
pub enum Column<'a> {
    /// Little-endian `u16`s.
    Narrow(&'a [[u8; 2]]),
    /// Little-endian `u32`s.
    Wide(&'a [[u8; 4]]),
    /// The numbers of a grammar loaded at run time.
    Loaded(&'a [u32]),
}

impl<'a> Column<'a> {
    pub(crate) const EMPTY: Self = Column::Narrow(&[]);

    /// Reads `bytes` as little-endian `u16`s.
    pub const fn narrow(bytes: &'a [u8]) -> Self {
        Column::Narrow(bytes.as_chunks().0)
    }

    /// Reads `bytes` as little-endian `u32`s.
    pub const fn wide(bytes: &'a [u8]) -> Self {
        Column::Wide(bytes.as_chunks().0)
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
        self.words_from(WORDS * index)
    }

    /// The `WORDS` numbers that begin at `start`.
    #[inline(always)]
    pub(crate) const fn words_from<const WORDS: usize>(self, start: usize) -> [u32; WORDS] {
        let (mut words, mut at) = ([0; WORDS], WORDS);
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
    #[inline]
    pub(crate) const fn row(self, index: usize) -> Self {
        let (start, end) = (self.get(index), self.get(index + 1));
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
        let (mut low, mut high) = (0, self.len());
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
