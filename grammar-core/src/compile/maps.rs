//! The standard hash tables with a hash function that is quick even when it is built unoptimised.

use std::hash::BuildHasherDefault;

use crate::util::hash::WordHasher;

pub(crate) type HashMap<K, V> = std::collections::HashMap<K, V, BuildHasherDefault<WordHasher>>;
pub(crate) type HashSet<K> = std::collections::HashSet<K, BuildHasherDefault<WordHasher>>;
