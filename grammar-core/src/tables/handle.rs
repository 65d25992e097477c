//! What the small `Copy` views into the tables have in common.

/// Compares and hashes the values of a type by the `$key` of each.
macro_rules! compared_by {
    ($Type:ty, |$value:ident| $key:expr) => {
        impl<V: Vocabulary> PartialEq for $Type {
            #[inline]
            fn eq(&self, other: &Self) -> bool {
                let [ours, theirs] = [self, other].map(|$value| $key);
                ours == theirs
            }
        }

        impl<V: Vocabulary> Eq for $Type {}

        impl<V: Vocabulary> core::hash::Hash for $Type {
            fn hash<H: core::hash::Hasher>(&self, state: &mut H) {
                let $value = self;
                core::hash::Hash::hash(&$key, state);
            }
        }
    };
}

/// Compares and hashes a view by its grammar and its `index` field, and debug-prints it as it
/// displays.
macro_rules! identified_by_index {
    ($View:ident) => {
        impl<V: Vocabulary> PartialEq for $View<'_, V> {
            fn eq(&self, other: &Self) -> bool {
                self.index == other.index && self.tables.identity() == other.tables.identity()
            }
        }

        impl<V: Vocabulary> Eq for $View<'_, V> {}

        impl<V: Vocabulary> PartialOrd for $View<'_, V> {
            fn partial_cmp(&self, other: &Self) -> Option<core::cmp::Ordering> {
                Some(self.cmp(other))
            }
        }

        impl<V: Vocabulary> Ord for $View<'_, V> {
            fn cmp(&self, other: &Self) -> core::cmp::Ordering {
                (self.tables.identity(), self.index).cmp(&(other.tables.identity(), other.index))
            }
        }

        impl<V: Vocabulary> core::hash::Hash for $View<'_, V> {
            fn hash<H: core::hash::Hasher>(&self, state: &mut H) {
                self.index.hash(state);
            }
        }

        impl<V: Vocabulary> core::fmt::Debug for $View<'_, V> {
            fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
                core::fmt::Display::fmt(self, f)
            }
        }
    };
}

/// Declares an iterator over the indices `start..end` that also has `const` access by position.
macro_rules! list {
    ($(#[$doc:meta])* $List:ident of $Item:ty, |$tables:ident, $index:ident| $item:expr) => {
        $(#[$doc])*
        #[derive(Clone)]
        pub struct $List<'a, V: Vocabulary> {
            pub(super) tables: &'a Tables<V>,
            pub(super) start: usize,
            pub(super) end: usize,
        }

        impl<'a, V: Vocabulary> $List<'a, V> {
            /// How many items are left.
            #[inline]
            pub const fn len(&self) -> usize {
                self.end - self.start
            }

            /// Whether no item is left.
            #[inline]
            pub const fn is_empty(&self) -> bool {
                self.start == self.end
            }

            /// The item at `position` among those left, in O(1).
            #[inline]
            pub const fn get(&self, position: usize) -> Option<$Item> {
                if position >= self.len() {
                    return None;
                }
                let $tables = self.tables;
                let $index = self.start + position;
                Some($item)
            }
        }

        impl<'a, V: Vocabulary> Iterator for $List<'a, V> {
            type Item = $Item;

            #[inline]
            fn next(&mut self) -> Option<$Item> {
                let item = self.get(0)?;
                self.start += 1;
                Some(item)
            }

            fn size_hint(&self) -> (usize, Option<usize>) {
                (self.len(), Some(self.len()))
            }
        }

        impl<'a, V: Vocabulary> DoubleEndedIterator for $List<'a, V> {
            fn next_back(&mut self) -> Option<$Item> {
                let item = self.get(self.len().checked_sub(1)?)?;
                self.end -= 1;
                Some(item)
            }
        }

        impl<V: Vocabulary> ExactSizeIterator for $List<'_, V> {}

        impl<V: Vocabulary> core::iter::FusedIterator for $List<'_, V> {}



        impl<V: Vocabulary> core::fmt::Debug for $List<'_, V> {
            fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
                f.debug_list().entries(self.clone()).finish()
            }
        }
    };
}

pub(crate) use {compared_by, identified_by_index, list};
