//! The fixed-size bit set inside each generated `TerminalSet`.

/// A set of indices below `32 * WORDS`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Bits<const WORDS: usize>(pub(super) [u32; WORDS]);

macro_rules! wordwise {
    ($(#[$doc:meta])* $name:ident, |$left:ident, $right:ident| $word:expr) => {
        $(#[$doc])*
        #[inline]
        pub const fn $name(mut self, other: Self) -> Self {
            let mut at = 0;
            while at < WORDS {
                let $left = self.0[at];
                let $right = other.0[at];
                self.0[at] = $word;
                at += 1;
            }
            self
        }
    };
}

impl<const WORDS: usize> Bits<WORDS> {
    /// The set with no member.
    pub const EMPTY: Self = Bits([0; WORDS]);

    /// Whether `index` is a member.
    #[inline]
    pub const fn contains(&self, index: usize) -> bool {
        self.0[index / 32] >> (index % 32) & 1 != 0
    }

    /// The set with `index` added.
    #[inline]
    pub const fn with(mut self, index: usize) -> Self {
        self.0[index / 32] |= 1 << (index % 32);
        self
    }

    /// The set with `index` removed.
    #[inline]
    pub const fn without(mut self, index: usize) -> Self {
        self.0[index / 32] &= !(1 << (index % 32));
        self
    }

    wordwise!(
        /// The members of either set.
        union, |left, right| left | right
    );
    wordwise!(
        /// The members of both sets.
        intersection, |left, right| left & right
    );
    wordwise!(
        /// The members that `other` lacks.
        difference, |left, right| left & !right
    );

    /// The number of members.
    pub const fn count(&self) -> usize {
        let mut count = 0;
        let mut at = 0;
        while at < WORDS {
            count += self.0[at].count_ones() as usize;
            at += 1;
        }
        count
    }

    /// Sets the bit of each member in `words`.
    #[inline]
    pub fn add_to(&self, words: &mut [u32]) {
        words
            .iter_mut()
            .zip(self.0)
            .for_each(|(word, own)| *word |= own);
    }

    /// The entries of `values` whose indices are members.
    pub const fn members<T>(self, values: &'static [T]) -> Members<T, WORDS> {
        Members {
            left: self,
            word: 0,
            values,
        }
    }
}

/// The members of a generated `TerminalSet`, by index.
#[derive(Clone, Debug)]
pub struct Members<T: 'static, const WORDS: usize> {
    left: Bits<WORDS>,
    word: usize,
    values: &'static [T],
}

impl<T: Copy, const WORDS: usize> Iterator for Members<T, WORDS> {
    type Item = T;

    fn next(&mut self) -> Option<T> {
        while *self.left.0.get(self.word)? == 0 {
            self.word += 1;
        }
        let word = &mut self.left.0[self.word];
        let bit = word.trailing_zeros() as usize;
        *word &= *word - 1;
        Some(self.values[32 * self.word + bit])
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.left.count(), Some(self.left.count()))
    }
}

impl<T: Copy, const WORDS: usize> ExactSizeIterator for Members<T, WORDS> {}

impl<T: Copy, const WORDS: usize> core::iter::FusedIterator for Members<T, WORDS> {}

/// Gives a generated `TerminalSet` the operators and the common traits of a set.
#[doc(hidden)]
#[macro_export]
macro_rules! __set_traits {
    ($Set:ident, $Terminal:ident) => {
        $crate::__set_traits!(@operator $Set, union, BitOr bitor, BitOrAssign bitor_assign);
        $crate::__set_traits!(@operator $Set, intersection, BitAnd bitand, BitAndAssign bitand_assign);
        $crate::__set_traits!(@operator $Set, difference, Sub sub, SubAssign sub_assign);

        impl ::core::default::Default for $Set {
            #[inline]
            fn default() -> Self {
                Self::EMPTY
            }
        }

        impl ::core::iter::IntoIterator for &$Set {
            type Item = $Terminal;
            type IntoIter = <$Set as ::core::iter::IntoIterator>::IntoIter;

            #[inline]
            fn into_iter(self) -> Self::IntoIter {
                self.iter()
            }
        }

        impl ::core::iter::Extend<$Terminal> for $Set {
            fn extend<I: ::core::iter::IntoIterator<Item = $Terminal>>(&mut self, terminals: I) {
                *self = self.union(::core::iter::FromIterator::from_iter(terminals));
            }
        }
    };
    (@operator $Set:ident, $method:ident, $Operator:ident $operator:ident, $Assign:ident $assign:ident) => {
        impl ::core::ops::$Operator for $Set {
            type Output = Self;

            #[inline]
            fn $operator(self, other: Self) -> Self {
                self.$method(other)
            }
        }

        impl ::core::ops::$Assign for $Set {
            #[inline]
            fn $assign(&mut self, other: Self) {
                *self = self.$method(other);
            }
        }
    };
}
