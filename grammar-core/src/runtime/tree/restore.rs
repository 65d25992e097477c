//! Builds the written tree with a stack machine.
//!
//! A token pushes a value. A *recipe*, which is a production as ε-removal left it, pops one
//! value for each of its symbols, puts the omitted nonterminals back between them, and pushes one
//! value. Later rewrites only move the recipes about, as marks between symbols, so this one
//! machine serves every mix of them.
//!
//! A value is a run of sibling nodes on a stack. Splicing out a helper joins runs without moving
//! them, and each node is copied once, when its parent closes. Empty subtrees are built once and
//! shared, as they can be exponentially large.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;

use super::names::InstanceNode;
use super::{Entry, Extent, Label, Tree};
use crate::tables::layout::empty::{EmptyRow, Gap};
use crate::tables::layout::mark::{Mark, MarkContents};
use crate::tables::layout::origin::OriginRecord;
use crate::tables::layout::shape::Shape;
use crate::tables::step::Listener;
use crate::tables::{Indexed, Production, Tables, Vocabulary};

/// Siblings that have no parent yet. There is at least one.
#[derive(Clone, Copy)]
struct Run {
    /// The index of the first of them in `Builder::waiting`.
    first: u32,
    /// The alternative of the recipe that made the run.
    rule: u32,
}

/// A node that has no parent yet.
#[derive(Clone, Copy)]
struct Waiting {
    entry: Entry,
    /// The first of the omitted nonterminals that go before it, as an index into
    /// `Builder::omitted`.
    omitted: Option<u32>,
}

/// An omitted nonterminal, as its row of `empties`. These are linked, since inserting them would
/// move their siblings.
#[derive(Clone, Copy)]
struct Omitted {
    row: u32,
    next: Option<u32>,
}

pub(crate) struct Builder<'a, V: Vocabulary> {
    tables: &'a Tables<V>,
    root: V::NonTerminal,
    /// After a rewrite, a production no longer builds its part of the tree as it finishes. So a
    /// parser's productions are then kept here, and restored at the end.
    postponed: Vec<u32>,
    entries: Vec<Entry>,
    waiting: Vec<Waiting>,
    omitted: Vec<Omitted>,
    values: Vec<Run>,
    /// These are listed only if named children depend on them.
    instances: Vec<InstanceNode>,
    tokens_read: u32,
    /// Scratch space for walks over compound marks and empty helpers.
    pending: Vec<usize>,
}

impl<'a, V: Vocabulary> Builder<'a, V> {
    /// `tokens` is how many are expected, or zero.
    pub(crate) fn new(tables: &'a Tables<V>, root: V::NonTerminal, tokens: usize) -> Self {
        let mut entries: Vec<Entry> = Vec::with_capacity(4 * tokens + 8);
        // The root is the empty sentence, unless `finish` finds a node to put in its place.
        entries.push(Entry::leaf(Label::Empty(root.index() as u32), 0, 0));
        Builder {
            tables,
            root,
            postponed: Vec::new(),
            entries,
            waiting: Vec::with_capacity(32),
            omitted: Vec::new(),
            values: Vec::with_capacity(32),
            instances: Vec::new(),
            tokens_read: 0,
            pending: Vec::new(),
        }
    }

    #[inline]
    pub(super) fn leaf(&mut self, terminal: usize) {
        self.values.push(Run {
            first: self.waiting.len() as u32,
            rule: 0,
        });
        self.waiting.push(Waiting {
            entry: Entry::leaf(Label::Terminal(terminal as u32), self.tokens_read, 1),
            omitted: None,
        });
        self.tokens_read += 1;
    }

    /// Runs the recipes that are due once `dot` symbols of `production` are done.
    pub(super) fn pass(&mut self, production: Production<'a, V>, dot: usize) {
        let marks = self.tables.marks();
        if marks.is_empty() {
            if dot == production.rhs().len() {
                self.reduce(production.index());
            }
            return;
        }
        let recipes = self.tables.shapes().len();
        self.pending.push(marks.row(production.index()).get(dot));
        while let Some(mark) = self.pending.pop() {
            match Mark(mark as u32).read(recipes, self.tables.mark_pairs()) {
                MarkContents::Nothing => {}
                MarkContents::Recipe(recipe) => self.reduce(recipe),
                MarkContents::Pair(first, second) => {
                    self.pending.extend([second.0 as usize, first.0 as usize])
                }
            }
        }
    }

    #[inline]
    fn reduce(&mut self, recipe: usize) {
        let Shape {
            arity,
            is_spliced,
            defers,
            has_gaps,
        } = Shape::read(self.tables.shapes().word(recipe));
        let base = self.values.len() - arity;
        let rule = match defers {
            false => OriginRecord::read(self.tables.origins(), recipe).rule,
            true => self.values[base + arity - 1].rule,
        };
        if has_gaps {
            self.put_back(recipe, base);
        }
        self.values.truncate(base + 1);
        self.values[base].rule = rule;
        if is_spliced {
            return;
        }
        let first = self.values[base].first as usize;
        let start = self.entries.len() as u32;
        for index in first..self.waiting.len() {
            let Waiting { entry, omitted } = self.waiting[index];
            if omitted.is_some() {
                self.place_omitted(omitted, entry.tokens.start);
            }
            self.entries.push(entry);
        }
        if !self.tables.recipe_owners().is_empty() {
            self.instances.push(InstanceNode {
                first_child: start,
                nonterminal: self.tables.recipe_owners().word(recipe),
            });
        }
        self.waiting.truncate(first + 1);
        let tokens = Extent {
            start: self.waiting[first].entry.tokens.start,
            end: self.tokens_read,
        };
        let children = Extent {
            start,
            end: self.entries.len() as u32,
        };
        self.waiting[first] = Waiting {
            entry: Entry {
                tokens,
                children,
                ..Entry::leaf(Label::Rule(rule), 0, 0)
            },
            omitted: None,
        };
    }

    /// Puts the nonterminals that `recipe` left out among its symbols, which are the values from
    /// `base` on.
    fn put_back(&mut self, recipe: usize, base: usize) {
        let gaps = self.tables.gaps().row(recipe);
        let arity = self.values.len() - base;
        for gap in Gap::read(gaps)
            .rev()
            .filter(|gap| (gap.dot as usize) < arity)
        {
            let after = &mut self.waiting[self.values[base + gap.dot as usize].first as usize];
            self.omitted.push(Omitted {
                row: gap.nonterminal,
                next: after.omitted.replace(self.omitted.len() as u32),
            });
        }
        for gap in Gap::read(gaps).filter(|gap| gap.dot as usize == arity) {
            let waiting = &mut self.waiting;
            let at = self.tokens_read;
            empty_nodes(
                self.tables,
                &mut self.pending,
                gap.nonterminal as usize,
                |label| {
                    waiting.push(Waiting {
                        entry: Entry::leaf(label, at, 0),
                        omitted: None,
                    })
                },
            );
        }
    }

    /// Moves a list of omitted nonterminals into the tree, as empty nodes before the token `at`.
    fn place_omitted(&mut self, mut link: Option<u32>, at: u32) {
        while let Some(Omitted { row, next }) = link.map(|index| self.omitted[index as usize]) {
            empty_nodes(self.tables, &mut self.pending, row as usize, |label| {
                self.entries.push(Entry::leaf(label, at, 0))
            });
            link = next;
        }
    }

    /// Places the root, gives the empty nodes their children, and gives the children their names.
    pub(crate) fn finish(mut self) -> Tree<'a, V> {
        if !self.postponed.is_empty() {
            let parse = self
                .postponed
                .iter()
                .map(|&index| self.tables.production_at(index));
            return self
                .tables
                .restore_bottom_up(self.root, parse)
                .expect("a table gives a whole parse");
        }
        if let Some(root) = self.waiting.pop() {
            self.entries[0] = root.entry;
        }
        let mut shared: BTreeMap<u32, Extent> = BTreeMap::new();
        let mut index = 0;
        while index < self.entries.len() {
            if let Label::Empty(row) = self.entries[index].label {
                let derivation = EmptyRow(self.tables.empties().row(row as usize));
                if derivation.children().next().is_some() {
                    self.entries[index].children = *shared.entry(row).or_insert_with(|| {
                        let start = self.entries.len() as u32;
                        for child in derivation.children() {
                            empty_nodes(self.tables, &mut self.pending, child, |label| {
                                self.entries.push(Entry::leaf(label, 0, 0))
                            });
                        }
                        Extent {
                            start,
                            end: self.entries.len() as u32,
                        }
                    });
                }
            }
            index += 1;
        }
        let mut tree = Tree {
            tables: self.tables,
            entries: self.entries,
            names: Vec::new(),
            positions: Vec::new(),
            spans: Vec::new(),
        };
        if !self.tables.patterns().is_empty() {
            tree.names = tree.find_names(&self.instances);
        }
        tree
    }
}

impl<V: Vocabulary> Listener for Builder<'_, V> {
    #[inline(always)]
    fn token(&mut self, terminal: u32) {
        if self.tables.marks().is_empty() {
            self.leaf(terminal as usize);
        }
    }

    #[inline(always)]
    fn finish(&mut self, production: u32) {
        if self.tables.marks().is_empty() {
            self.reduce(production as usize);
        } else {
            self.postponed.push(production);
        }
    }
}

/// Gives `add` the empty node of a written nonterminal, or the empty nodes that a helper stands
/// for.
#[inline]
fn empty_nodes<V: Vocabulary>(
    tables: &Tables<V>,
    pending: &mut Vec<usize>,
    row: usize,
    mut add: impl FnMut(Label),
) {
    let floor = pending.len();
    let mut next = Some(row);
    while let Some(row) = next {
        let derivation = EmptyRow(tables.empties().row(row));
        if derivation.rule().is_none() {
            pending.extend(derivation.children().rev());
        } else {
            add(Label::Empty(row as u32));
        }
        next = if pending.len() > floor {
            pending.pop()
        } else {
            None
        };
    }
}
