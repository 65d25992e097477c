//! A hash map and a hash set that keep the order of insertion, and are small to compile.
//!
//! Every user's first build compiles the core, and the standard tables are compiled anew, at great
//! length, for each pair of types. These keep their entries in a `Vec`, and share one index that
//! knows nothing of the types. They are also quicker when built unoptimised, as the macro is.
//! Nothing is ever removed from them.

use std::borrow::Borrow;
use std::hash::{Hash, Hasher};

use crate::util::hash::{Index, WordHasher};

#[derive(Clone, Debug)]
pub(crate) struct IndexMap<K, V> {
    entries: Vec<(K, V)>,
    index: Index,
}

#[derive(Clone, Debug)]
pub(crate) struct IndexSet<K>(IndexMap<K, ()>);

fn hash_of(key: &(impl Hash + ?Sized)) -> u32 {
    let mut hasher = WordHasher::default();
    key.hash(&mut hasher);
    hasher.finish() as u32
}

impl<K, V> Default for IndexMap<K, V> {
    fn default() -> Self {
        IndexMap {
            entries: Vec::new(),
            index: Index::default(),
        }
    }
}

impl<K> Default for IndexSet<K> {
    fn default() -> Self {
        IndexSet(IndexMap::default())
    }
}

impl<K: Hash + Eq, V> IndexMap<K, V> {
    pub(crate) fn len(&self) -> usize {
        self.entries.len()
    }

    pub(crate) fn get<Q: Hash + Eq + ?Sized>(&self, key: &Q) -> Option<&V>
    where
        K: Borrow<Q>,
    {
        let position = self.index.find(hash_of(key), &|position| {
            self.entries[position].0.borrow() == key
        })?;
        Some(&self.entries[position].1)
    }

    pub(crate) fn contains_key<Q: Hash + Eq + ?Sized>(&self, key: &Q) -> bool
    where
        K: Borrow<Q>,
    {
        self.get(key).is_some()
    }

    /// The position of `key`. If it is new, the caller must push its entry.
    fn find_or_add(&mut self, key: &K) -> Option<usize> {
        self.index
            .find_or_add(hash_of(key), self.entries.len(), &|position| {
                self.entries[position].0 == *key
            })
    }

    /// The value of `key`, which `make` gives if the key is new.
    pub(crate) fn get_or_insert_with(&mut self, key: K, make: impl FnOnce(&K) -> V) -> &mut V {
        let position = self.find_or_add(&key).unwrap_or(self.entries.len());
        if position == self.entries.len() {
            let value = make(&key);
            self.entries.push((key, value));
        }
        &mut self.entries[position].1
    }

    pub(crate) fn get_or_insert(&mut self, key: K, value: V) -> &mut V {
        self.get_or_insert_with(key, |_| value)
    }

    /// The entries, in the order in which they were added.
    pub(crate) fn iter(&self) -> impl Iterator<Item = &(K, V)> {
        self.entries.iter()
    }

    pub(crate) fn into_entries(self) -> Vec<(K, V)> {
        self.entries
    }

    /// Sets the value of `key`, and gives the one that it had.
    pub(crate) fn insert(&mut self, key: K, value: V) -> Option<V> {
        let Some(position) = self.find_or_add(&key) else {
            self.entries.push((key, value));
            return None;
        };
        Some(std::mem::replace(&mut self.entries[position].1, value))
    }
}

impl<K: Hash + Eq, V> std::ops::Index<&K> for IndexMap<K, V> {
    type Output = V;

    fn index(&self, key: &K) -> &V {
        self.get(key).expect("the key is in the map")
    }
}

impl<K: Hash + Eq> IndexSet<K> {
    pub(crate) fn len(&self) -> usize {
        self.0.len()
    }

    /// The keys, in the order in which they were added.
    pub(crate) fn iter(&self) -> impl Iterator<Item = &K> {
        self.0.iter().map(|(key, ())| key)
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.0.len() == 0
    }

    pub(crate) fn contains<Q: Hash + Eq + ?Sized>(&self, key: &Q) -> bool
    where
        K: Borrow<Q>,
    {
        self.0.contains_key(key)
    }

    /// Returns whether `key` is new.
    pub(crate) fn insert(&mut self, key: K) -> bool {
        self.0.insert(key, ()).is_none()
    }
}

impl<K: Hash + Eq, V> FromIterator<(K, V)> for IndexMap<K, V> {
    fn from_iter<I: IntoIterator<Item = (K, V)>>(entries: I) -> Self {
        let mut map = IndexMap::default();
        for (key, value) in entries {
            map.insert(key, value);
        }
        map
    }
}

impl<K: Hash + Eq> FromIterator<K> for IndexSet<K> {
    fn from_iter<I: IntoIterator<Item = K>>(keys: I) -> Self {
        let mut set = IndexSet::default();
        for key in keys {
            set.insert(key);
        }
        set
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn agrees_with_the_standard_map() {
        let mut ours = super::IndexMap::default();
        let mut standard = std::collections::BTreeMap::new();
        for step in 0..5000u32 {
            let key = step.wrapping_mul(step) % 1013;
            assert_eq!(ours.get(&(key + 1)), standard.get(&(key + 1)));
            assert_eq!(ours.insert(key, step), standard.insert(key, step));
        }
        assert_eq!(ours.len(), standard.len());
    }
}
