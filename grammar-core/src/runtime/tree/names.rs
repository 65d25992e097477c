//! Named children: tells the name of each child from its parent's pattern, and finds children by
//! name.

use alloc::vec;
use alloc::vec::Vec;
use core::fmt;
use core::ops::Range;

use super::entry::{Entries, Entry};
use super::matcher::{Matcher, SEVERAL, symbol_of};
use super::{Node, Tree};
use crate::bnf::SymbolId;
use crate::tables::layout::pattern::{Instruction, Naming, Pattern};
use crate::tables::{Tables, Vocabulary};
use crate::util::hash::WordSet;

/// Matches the patterns that have `Naming::ByMatching`, and gives `Tree::matched_names`. If the
/// cursor has left it open which instance some nodes are, this decides that too.
#[inline]
pub(super) fn by_matching<V: Vocabulary>(
    tables: &Tables<V>,
    entries: &mut Entries,
    matcher: &mut Matcher,
) -> Vec<u32> {
    if const { V::IS_CONSTANT && V::MATCHES_NAMES.is_empty() && V::PLAIN_RULES.is_empty() }
        || tables.matches_names().is_empty() && matcher.instance_sets.is_empty()
    {
        return Vec::new();
    }
    let Entries { list, instances } = entries;
    let mut names: Vec<u32> = vec![0; list.len()];
    let mut shared = WordSet::default();

    // A parent comes first, since its pattern decides which instance each child is.
    for index in [0].into_iter().chain((1..list.len()).rev()) {
        let instance = |index: usize| instances.as_ref().map(|all| all[index]);
        let Some(rule) = list[index]
            .rule()
            .filter(|_| instance(index) < Some(SEVERAL))
        else {
            continue;
        };
        let children = list[index].children(list);
        let has_open_child = instances
            .as_ref()
            .is_some_and(|all| all[children.clone()].iter().any(|&child| child >= SEVERAL));
        let is_needed =
            |pattern: &Pattern<'_>| has_open_child || pattern.naming() == Naming::ByMatching;
        let Some(pattern) = tables.pattern(rule, instance(index)).filter(is_needed) else {
            continue;
        };
        let is_done = children.is_empty()
            || list[index].has(Entry::SHARES) && !shared.insert(children.start as u64);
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

/// The names of the children of one node.
#[derive(Clone, Copy)]
pub(super) struct ChildNames<'t> {
    pattern: Option<Pattern<'t>>,
    /// The entry of the first child.
    first: u32,
}

impl<V: Vocabulary> Tree<'_, V> {
    /// The instance of an entry, if the tables tell those apart.
    #[inline(always)]
    pub(super) fn instance(&self, entry: usize) -> Option<u32> {
        (!self.tables.pattern_shifts().is_empty()).then(|| self.instances[entry])
    }

    /// The symbol that a pattern sees in an entry.
    #[inline(always)]
    pub(super) fn symbol(&self, entry: usize) -> SymbolId {
        symbol_of(self.tables, &self.entries[entry], self.instance(entry))
    }
}

impl<'t> ChildNames<'t> {
    #[inline(always)]
    pub(super) fn of<V: Vocabulary>(parent: Node<'t, V>) -> Self {
        let tables = parent.tree.tables;
        let instance = parent.tree.instance(parent.index as usize);
        let has_row = !tables.patterns().is_empty() && instance < Some(SEVERAL);
        let rule = parent.entry().rule().filter(|_| has_row);
        ChildNames {
            pattern: rule.and_then(|rule| tables.pattern(rule, instance)),
            first: parent.entry().first_child,
        }
    }

    /// The index of the name of the child at `entry`.
    #[inline(always)]
    pub(super) fn get<V: Vocabulary>(self, tree: &Tree<'_, V>, entry: usize) -> Option<u32> {
        let pattern = self.pattern?;
        match pattern.naming() {
            Naming::None => None,
            Naming::ByPosition => pattern.name_at(entry as u32 - self.first),
            Naming::BySymbol => pattern.name_of(tree.symbol(entry)),
            Naming::ByMatching => tree.matched_names[entry].checked_sub(1),
        }
    }
}

/// The children of a node that have one name, from left to right. In a typed view, `T` is the view
/// of their rule.
///
/// *Needs the Cargo feature `alloc`.*
pub struct Fields<'t, V: Vocabulary, T = Node<'t, V>> {
    parent: Node<'t, V>,
    entries: Range<usize>,
    names: ChildNames<'t>,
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
        let names = ChildNames::of(self);
        let children = self.entry().children(&self.tree.entries);
        let named = children
            .filter_map(|entry| names.get(self.tree, entry))
            .find(|&index| self.name_text(index) == Some(name));
        match named {
            Some(index) => self.__fields(index, |node| node),
            None => Fields {
                entries: 0..0,
                ..self.__fields(0, |node| node)
            },
        }
    }

    /// What the alternative of the parent calls this node, as in `name@symbol`.
    pub fn field_name(self) -> Option<&'t str> {
        let index = ChildNames::of(self.parent()?).get(self.tree, self.index as usize)?;
        self.name_text(index)
    }

    /// The text of the name with this index. It is `None` for a name that was made up for a
    /// parameter or for `(_, at)@`, which only actions use.
    fn name_text(self, index: u32) -> Option<&'t str> {
        let offsets = self.tree.tables.name_offsets();
        let is_written = index as usize + 1 < offsets.len();
        is_written
            .then(|| offsets.piece(self.tree.tables.name_text(), index as usize))
            .filter(|name| !name.is_empty())
    }

    #[doc(hidden)]
    #[inline]
    pub fn __fields<T>(self, name: u32, view: fn(Node<'t, V>) -> T) -> Fields<'t, V, T> {
        Fields {
            parent: self,
            entries: self.entry().children(&self.tree.entries),
            names: ChildNames::of(self),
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
            .find(|&entry| self.names.get(self.parent.tree, entry) == Some(self.name))
            .map(|entry| self.child(entry))
    }
}

impl<V: Vocabulary, T> DoubleEndedIterator for Fields<'_, V, T> {
    fn next_back(&mut self) -> Option<T> {
        self.entries
            .rfind(|&entry| self.names.get(self.parent.tree, entry) == Some(self.name))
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
