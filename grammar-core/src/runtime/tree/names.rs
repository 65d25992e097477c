//! Named children: gives each child its name by matching its parent's pattern, and finds children
//! by name.

use alloc::vec;
use alloc::vec::Vec;
use core::fmt;
use core::ops::Range;

use super::{Entry, Label, Node, Tree};
use crate::tables::layout::pattern::Instruction;
use crate::tables::layout::symbol::SymbolId;
use crate::tables::{Column, Vocabulary};

/// A node of a rule with parameters, known by its first child, and the nonterminal of its instance.
#[derive(Clone, Copy)]
pub(super) struct InstanceNode {
    pub(super) first_child: u32,
    pub(super) nonterminal: u32,
}

/// A state of a pattern, with the number of children that have been matched.
#[derive(Clone, Copy)]
struct Thread {
    position: u32,
    matched: usize,
}

/// Scratch space for matching. It is a depth-first search that enters each fork once for each
/// child, so it is linear.
#[derive(Default)]
struct Matcher {
    untried: Vec<Thread>,
    entered: Vec<u64>,
}

impl Matcher {
    fn run(
        &mut self,
        pattern: Column<'_>,
        symbol_of: impl Fn(usize) -> SymbolId,
        names: &mut [Option<u32>],
    ) {
        let states = pattern.len() / Instruction::WORDS;
        self.entered.clear();
        self.entered
            .resize((states * (names.len() + 1)).div_ceil(64), 0);
        self.untried.clear();
        self.untried.push(Thread {
            position: states as u32 - 1,
            matched: 0,
        });
        while let Some(Thread { position, matched }) = self.untried.pop() {
            match Instruction::read(pattern, position) {
                Instruction::End if matched == names.len() => return,
                Instruction::Child { symbol, name, next }
                    if matched < names.len() && symbol == symbol_of(matched) =>
                {
                    names[matched] = name;
                    self.untried.push(Thread {
                        position: next,
                        matched: matched + 1,
                    });
                }
                Instruction::Either { first, second } => {
                    let bit = matched * states + position as usize;
                    if self.entered[bit / 64] >> (bit % 64) & 1 == 0 {
                        self.entered[bit / 64] |= 1 << (bit % 64);
                        self.untried.extend([
                            Thread {
                                position: second,
                                matched,
                            },
                            Thread {
                                position: first,
                                matched,
                            },
                        ]);
                    }
                }
                Instruction::End | Instruction::Child { .. } => {}
            }
        }
    }
}

impl<V: Vocabulary> Tree<'_, V> {
    /// By entry: its name in its parent. `instances` are in the order of their first children.
    pub(super) fn find_names(&self, instances: &[InstanceNode]) -> Vec<Option<u32>> {
        let tables = self.tables;
        let mut matcher = Matcher::default();
        let mut names: Vec<Option<u32>> = vec![None; self.entries.len()];
        let symbol_of = |entry: &Entry| match (entry.label, entry.label.rule(tables)) {
            (Label::Terminal(terminal), _) => SymbolId::of_terminal(terminal),
            (_, rule) => SymbolId::of_nonterminal(tables.owners().word(rule.unwrap_or(0))),
        };
        // The children of empty nodes are shared, so they may have been matched already.
        let mut is_done: Vec<bool> = vec![false; self.entries.len()];
        for Entry {
            label, children, ..
        } in self
            .entries
            .iter()
            .filter(|entry| !entry.children.range().is_empty())
        {
            let instance = match *label {
                Label::Empty(row) => Some(row).filter(|_| !tables.pattern_shifts().is_empty()),
                _ => instances
                    .binary_search_by_key(&children.start, |node| node.first_child)
                    .ok()
                    .map(|found| instances[found].nonterminal),
            };
            let pattern = tables.patterns().row(
                label.rule(tables).unwrap_or(0)
                    + instance.map_or(0, |nonterminal| {
                        tables.pattern_shifts().get(nonterminal as usize)
                    }),
            );
            if !pattern.is_empty()
                && !core::mem::replace(&mut is_done[children.start as usize], true)
            {
                matcher.run(
                    pattern,
                    |child| symbol_of(&self.entries[children.range()][child]),
                    &mut names[children.range()],
                );
            }
        }
        names
    }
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
        let tables = self.tree.tables;
        let is_wanted = |&known: &u32| {
            tables
                .name_offsets()
                .piece(tables.name_text(), known as usize)
                == name
        };
        let present = self
            .tree
            .names
            .get(self.entry.children.range())
            .unwrap_or_default();
        match present.iter().flatten().copied().find(is_wanted) {
            Some(name) => self.__fields(name, |node| node),
            None => Fields {
                parent: self,
                entries: 0..0,
                name: 0,
                view: |node| node,
            },
        }
    }

    #[doc(hidden)]
    #[inline]
    pub fn __fields<T>(self, name: u32, view: fn(Node<'t, V>) -> T) -> Fields<'t, V, T> {
        Fields {
            parent: self,
            entries: self.entry.children.range(),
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
        (self.view)(self.parent.adopt(&self.parent.tree.entries[entry]))
    }
}

impl<V: Vocabulary, T> Iterator for Fields<'_, V, T> {
    type Item = T;

    fn next(&mut self) -> Option<T> {
        self.entries
            .find(|&entry| self.parent.tree.names[entry] == Some(self.name))
            .map(|entry| self.child(entry))
    }
}

impl<V: Vocabulary, T> DoubleEndedIterator for Fields<'_, V, T> {
    fn next_back(&mut self) -> Option<T> {
        self.entries
            .rfind(|&entry| self.parent.tree.names[entry] == Some(self.name))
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
