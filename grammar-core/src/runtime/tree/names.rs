//! Named children: gives each child its name by matching its parent's pattern, and finds children
//! by name.

use alloc::collections::BTreeSet;
use alloc::vec;
use alloc::vec::Vec;
use core::fmt;
use core::ops::Range;

use super::Node;
use super::entry::{Entries, Entry};
use super::matcher::{Matcher, SEVERAL, symbol_of};
use crate::tables::layout::pattern::Instruction;
use crate::tables::{Tables, Vocabulary};

/// By entry: its name in its parent, plus one, or zero.
pub(super) fn find<V: Vocabulary>(
    tables: &Tables<V>,
    entries: &mut Entries,
    matcher: &mut Matcher,
) -> Vec<u32> {
    let Entries { list, instances } = entries;
    let mut names: Vec<u32> = vec![0; list.len()];
    let mut shared: BTreeSet<usize> = BTreeSet::new();

    // A parent comes first, since its pattern decides which instance each child is.
    for index in [0].into_iter().chain((1..list.len()).rev()) {
        let instance = |index: usize| instances.as_ref().map(|all| all[index]);
        let Some(rule) = list[index]
            .rule()
            .filter(|_| instance(index) < Some(SEVERAL))
        else {
            continue;
        };
        let Some(pattern) = tables.pattern(rule, instance(index)) else {
            continue;
        };
        if !pattern.has_names() && matcher.instance_sets.is_empty() {
            continue;
        }
        let children = list[index].children(list);
        let is_done =
            children.is_empty() || list[index].has(Entry::SHARES) && !shared.insert(children.start);
        if is_done {
            continue;
        }
        let child = |position: usize| {
            symbol_of(
                tables,
                &list[children.start + position],
                instance(children.start + position),
            )
        };
        matcher.run(pattern, children.len(), child);
        for (child, &position) in children.zip(&matcher.path) {
            if let Instruction::Child { symbol, name, .. } = pattern.read(position) {
                names[child] = name.map_or(0, |name| name + 1);
                if let Some(instances) = instances {
                    instances[child] = symbol.index() as u32;
                }
            }
        }
    }
    names
}

/// The children of a node that have one name, from left to right. In a typed view, `T` is the view
/// of their rule.
pub struct Fields<'t, V: Vocabulary, T = Node<'t, V>> {
    parent: Node<'t, V>,
    entries: Range<usize>,
    name: u32,
    view: fn(Node<'t, V>) -> T,
}

impl<'t, V: Vocabulary> Node<'t, V> {
    /// The first child that the alternative calls `name`, as in `name@symbol`. It is `None` if that
    /// child is absent, and for a name that the alternative does not have.
    pub fn field(self, name: &str) -> Option<Node<'t, V>> {
        self.fields(name).next()
    }

    /// All the children that the alternative calls `name`.
    pub fn fields(self, name: &str) -> Fields<'t, V> {
        let named = self
            .children()
            .find(|child| child.field_name() == Some(name));
        match named {
            Some(child) => self.__fields(self.tree.names[child.index as usize] - 1, |node| node),
            None => Fields {
                entries: 0..0,
                ..self.__fields(0, |node| node)
            },
        }
    }

    /// What the alternative of the parent calls this node, as in `name@symbol`.
    pub fn field_name(self) -> Option<&'t str> {
        let tables = self.tree.tables;
        let name = self.tree.names.get(self.index as usize)?.checked_sub(1)?;
        Some(
            tables
                .name_offsets()
                .piece(tables.name_text(), name as usize),
        )
    }

    #[doc(hidden)]
    #[inline]
    pub fn __fields<T>(self, name: u32, view: fn(Node<'t, V>) -> T) -> Fields<'t, V, T> {
        Fields {
            parent: self,
            entries: self.entry().children(&self.tree.entries),
            name,
            view,
        }
    }
}

impl<V: Vocabulary, T> Fields<'_, V, T> {
    #[doc(hidden)]
    #[inline]
    pub fn __optional(mut self) -> Option<T> {
        self.next()
    }

    #[doc(hidden)]
    #[inline]
    pub fn __required(mut self) -> T {
        self.next()
            .expect("a tree is a whole derivation, so it has every child that its grammar requires")
    }

    fn child(&self, entry: usize) -> T {
        (self.view)(self.parent.adopt(entry))
    }
}

impl<V: Vocabulary, T> Iterator for Fields<'_, V, T> {
    type Item = T;

    fn next(&mut self) -> Option<T> {
        self.entries
            .find(|&entry| self.parent.tree.names[entry] == self.name + 1)
            .map(|entry| self.child(entry))
    }
}

impl<V: Vocabulary, T> DoubleEndedIterator for Fields<'_, V, T> {
    fn next_back(&mut self) -> Option<T> {
        self.entries
            .rfind(|&entry| self.parent.tree.names[entry] == self.name + 1)
            .map(|entry| self.child(entry))
    }
}

impl<V: Vocabulary, T> core::iter::FusedIterator for Fields<'_, V, T> {}

impl<V: Vocabulary, T> Clone for Fields<'_, V, T> {
    fn clone(&self) -> Self {
        Fields {
            entries: self.entries.clone(),
            ..*self
        }
    }
}

impl<V: Vocabulary, T: fmt::Debug> fmt::Debug for Fields<'_, V, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.clone()).finish()
    }
}
