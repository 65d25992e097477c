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

use alloc::vec;
use alloc::vec::Vec;

use super::doubts::{Doubt, Doubts};
use super::entry::{Entries, Entry, Orphan};
use super::input::Input;
use super::matcher::Matcher;
use super::shared::Shared;
use super::{Tree, names};
use crate::runtime::bnf::SymbolId;
use crate::tables::layout::empty::Gap;
use crate::tables::layout::fork::Twin;
use crate::tables::layout::mark::{Mark, MarkContents};
use crate::tables::layout::origin::OriginRecord;
use crate::tables::layout::pattern::Pattern;
use crate::tables::layout::shape::Shape;
use crate::tables::step::Sink;
use crate::tables::{Indexed, Production, Tables, Vocabulary};

/// Siblings that have no parent yet. There is at least one.
#[derive(Clone, Copy)]
struct Run {
    /// The index of the first of them in `TreeBuilder::waiting`.
    first: u32,
    /// The alternative of the recipe that made the run.
    rule: u32,
}

/// The end of a list of omitted nodes.
const NO_MORE: u32 = u32::MAX;

/// A node in a list. Omitted nodes are linked before their next sibling, since inserting them would
/// move the others.
#[derive(Clone, Copy)]
struct Linked {
    node: Orphan,
    /// An index into `TreeBuilder::omitted`: for a waiting node the first that goes before it, and
    /// for an omitted one the next.
    link: u32,
}

#[derive(Clone)]
pub(crate) struct TreeBuilder<'a, V: Vocabulary> {
    pub(super) tables: &'a Tables<V>,
    /// After a rewrite, a production no longer builds its part of the tree as it finishes. So a
    /// parser's productions are then kept here, and restored at the end.
    postponed: Vec<u32>,
    entries: Entries,
    waiting: Vec<Linked>,
    omitted: Vec<Linked>,
    values: Vec<Run>,
    pub(crate) shared: Shared,
    pub(crate) matcher: Matcher,
    doubts: Doubts,
    reached_ambiguity_limit: bool,
    /// The number of leaves so far.
    pub(crate) leaves: u32,
    /// Scratch space for walks over compound marks.
    pending: Vec<usize>,
}

impl<'a, V: Vocabulary> TreeBuilder<'a, V> {
    /// `tokens` is how many are expected, or zero.
    pub(crate) fn new(tables: &'a Tables<V>, tokens: usize) -> Self {
        let mut list: Vec<Entry> = Vec::with_capacity(4 * tokens + 8);
        // This keeps the first place for the root.
        list.push(Entry::new(0, 0..0, 0..0));
        let instances = (!tables.pattern_shifts().is_empty()).then(|| vec![0]);
        TreeBuilder {
            tables,
            postponed: Vec::new(),
            entries: Entries { list, instances },
            waiting: Vec::with_capacity(32),
            omitted: Vec::new(),
            values: Vec::with_capacity(32),
            shared: Shared::default(),
            matcher: Matcher::default(),
            doubts: Doubts::default(),
            reached_ambiguity_limit: false,
            leaves: 0,
            pending: Vec::new(),
        }
    }

    #[inline(always)]
    pub(crate) fn wait(&mut self, node: Orphan) {
        self.waiting.push(Linked {
            node,
            link: NO_MORE,
        });
    }

    /// Adds the next leaf, without a value.
    #[inline(always)]
    pub(crate) fn push_token(&mut self, terminal: u32) {
        self.wait(Orphan::childless(
            terminal | Entry::IS_TOKEN,
            self.leaves..self.leaves + 1,
            0,
        ));
        self.leaves += 1;
    }

    #[inline]
    pub(super) fn leaf(&mut self, terminal: usize) {
        self.values.push(Run {
            first: self.waiting.len() as u32,
            rule: 0,
        });
        self.push_token(terminal as u32);
    }

    /// Adds the shared subtree of `symbol`, without a value. It lies before the leaf `at`.
    pub(crate) fn push_shared(&mut self, symbol: SymbolId, at: u32) {
        let waiting = &mut self.waiting;
        self.shared
            .add(self.tables, &mut self.entries, symbol, at, |node| {
                waiting.push(Linked {
                    node,
                    link: NO_MORE,
                })
            });
    }

    /// The number of nodes that wait for a parent.
    #[inline(always)]
    pub(crate) fn waiting(&self) -> usize {
        self.waiting.len()
    }

    /// Whether there are waiting nodes from `first` on, and none of them has a leaf.
    pub(crate) fn are_empty_from(&self, first: usize) -> bool {
        self.waiting
            .get(first)
            .is_some_and(|child| child.node.entry.start == self.leaves)
    }

    /// Takes away the waiting nodes from `first` on.
    pub(crate) fn take_from(&mut self, first: usize) -> Vec<Orphan> {
        self.waiting
            .drain(first..)
            .map(|waiting| waiting.node)
            .collect()
    }

    /// Whether the waiting nodes from `first` on fit `pattern`.
    #[inline]
    pub(crate) fn fits(&mut self, first: usize, pattern: Pattern<'_>) -> bool {
        let nodes = &self.waiting[first..];
        self.matcher.run(pattern, nodes.len(), |position| {
            nodes[position].node.symbol(self.tables)
        })
    }

    /// Runs the recipes that are due once `dot` symbols of `production` are done.
    pub(super) fn pass(&mut self, production: Production<'a, V>, dot: usize) {
        let marks = self.tables.marks();
        if marks.is_empty() {
            if dot == production.rhs().len() {
                self.build(production.index());
            }
            return;
        }
        let recipes = self.tables.shapes().len();
        self.pending.push(marks.row(production.index()).get(dot));
        while let Some(mark) = self.pending.pop() {
            match Mark(mark as u32).read(recipes, self.tables.mark_pairs()) {
                MarkContents::Nothing => {}
                MarkContents::Recipe(recipe) => self.build(recipe),
                MarkContents::Pair(first, second) => {
                    self.pending.extend([second.0 as usize, first.0 as usize])
                }
            }
        }
    }

    #[inline(never)]
    fn build(&mut self, recipe: usize) {
        let Shape {
            arity,
            is_hidden,
            defers,
            has_gaps,
        } = Shape::read(self.tables.shapes().word(recipe));
        let base = self.values.len() - arity;
        let rule = match defers {
            false => OriginRecord::read(self.tables.origins(), recipe).rule,
            true => self.values[base + arity - 1].rule,
        };
        if let Some(alternatives) = self.twin(recipe) {
            self.doubts
                .open
                .push((self.values[base].first, alternatives.map(Some)));
        }
        if has_gaps {
            self.put_back(recipe, base);
        }
        self.values.truncate(base + 1);
        self.values[base].rule = rule;
        if !is_hidden {
            let owners = self.tables.recipe_owners();
            let instance = if owners.is_empty() {
                0
            } else {
                owners.word(recipe)
            };
            self.close(self.values[base].first as usize, rule, instance);
        }
    }

    /// Does what [`build`](Self::build) would, if `recipe` only puts a node around one other. Most
    /// do.
    #[inline(always)]
    fn wrap_last(&mut self, recipe: usize) -> bool {
        let tables = self.tables;
        let is_plain = Shape::is_unit(tables.shapes().word(recipe))
            && tables.recipe_owners().is_empty()
            && tables.twins().is_empty();
        let count = self.waiting.len();
        let (Some(value), Some(child)) = (self.values.last_mut(), self.waiting.last_mut()) else {
            return false;
        };
        if !is_plain
            || value.first as usize + 1 != count
            || child.link != NO_MORE
            || !tables.forks().is_empty() && !self.doubts.open.is_empty()
        {
            return false;
        }
        let first_child = self.entries.list.len() as u32;
        value.rule = OriginRecord::read(tables.origins(), recipe).rule;
        self.entries.place(self.tables, &child.node);
        child.node.entry = Entry::new(
            value.rule,
            child.node.entry.start..self.leaves,
            first_child..first_child + 1,
        );
        child.node.own_children = 1;
        true
    }

    /// The alternatives in one record of `twins`.
    #[inline(always)]
    fn twin(&self, index: usize) -> Option<[u32; 2]> {
        let twins = self.tables.twins();
        if twins.is_empty() {
            None
        } else {
            Twin::read(twins, index).0
        }
    }

    /// Makes the waiting nodes from `first` on the children of a new one.
    #[inline(always)]
    pub(crate) fn close(&mut self, first: usize, rule: u32, instance: u32) {
        let first_child = self.entries.list.len() as u32;
        let children = &self.waiting[first..];
        let start = children
            .first()
            .map_or(self.leaves, |child| child.node.entry.start);
        for child in children {
            let mut link = child.link;
            while link != NO_MORE {
                self.entries
                    .place(self.tables, &self.omitted[link as usize].node);
                link = self.omitted[link as usize].link;
            }
            self.entries.place(self.tables, &child.node);
        }
        let end = self.entries.list.len() as u32;
        if !self.tables.forks().is_empty() || !self.tables.twins().is_empty() {
            self.doubts.close(first as u32, rule, first_child);
        }
        self.waiting.truncate(first);
        self.wait(Orphan {
            entry: Entry::new(rule, start..self.leaves, first_child..end),
            own_children: end - first_child,
            instance,
        });
    }

    /// Puts the nonterminals that `recipe` left out among its symbols, which are the values from
    /// `base` on.
    fn put_back(&mut self, recipe: usize, base: usize) {
        let gaps = self.tables.gaps().row(recipe);
        let arity = self.values.len() - base;
        // The last node that has been linked before the current symbol.
        let mut last: Option<(u32, usize)> = None;
        for gap in Gap::read(gaps) {
            let symbol = SymbolId::of_nonterminal(gap.nonterminal);
            if gap.dot as usize == arity {
                self.push_shared(symbol, self.leaves);
                continue;
            }
            let after = &mut self.waiting[self.values[base + gap.dot as usize].first as usize];
            let omitted = &mut self.omitted;
            self.shared.add(
                self.tables,
                &mut self.entries,
                symbol,
                after.node.entry.start,
                |node| {
                    // What an inner helper left out there comes after all that this recipe leaves
                    // out.
                    let index = omitted.len();
                    let link = match last
                        .replace((gap.dot, index))
                        .filter(|&(dot, _)| dot == gap.dot)
                    {
                        Some((_, before)) => &mut omitted[before].link,
                        None => &mut after.link,
                    };
                    let link = core::mem::replace(link, index as u32);
                    omitted.push(Linked { node, link });
                },
            );
        }
    }

    /// Ends a parse of `root`, which leaves its node waiting.
    pub(crate) fn end_parse(&mut self, root: V::NonTerminal) {
        if !self.postponed.is_empty() {
            let postponed = core::mem::take(&mut self.postponed);
            let parse = postponed
                .into_iter()
                .map(|index| self.tables.production_at(index))
                .collect();
            self.bottom_up(root, parse)
                .expect("a table gives a whole parse");
        }
        if self.values.pop().is_none() {
            self.push_shared(SymbolId::of_nonterminal(root.index() as u32), self.leaves);
            if let Some(alternatives) = self
                .twin(self.tables.shapes().len() + root.index())
                .filter(|_| self.waiting.len() == 1)
            {
                self.doubts.closed.push(Doubt {
                    first_child: 0,
                    alternatives,
                });
            }
        }
    }

    /// The tree of a whole parse of `root`.
    pub(crate) fn finish_parse(mut self, root: V::NonTerminal) -> Tree<'a, V> {
        self.end_parse(root);
        self.into_tree()
    }

    /// The tree whose root is the one node that waits.
    pub(crate) fn into_tree(mut self) -> Tree<'a, V> {
        let root = self.waiting[0].node;
        self.entries.claim_children(&root, 0);
        self.entries.list[0] = root.entry;
        if let Some(instances) = &mut self.entries.instances {
            instances[0] = root.instance;
        }
        self.entries.list.shrink_to_fit();
        let names = match self.tables.name_text() {
            "" => Vec::new(),
            _ => names::find(self.tables, &mut self.entries, &mut self.matcher),
        };
        Tree {
            tables: self.tables,
            entries: self.entries.list,
            names,
            input: Input::default(),
            doubts: self.doubts.closed,
            reached_ambiguity_limit: self.reached_ambiguity_limit,
        }
    }
}

impl<V: Vocabulary> Sink for TreeBuilder<'_, V> {
    #[inline(always)]
    fn shift(&mut self, terminal: u32) {
        if self.tables.marks().is_empty() {
            self.leaf(terminal as usize);
        }
    }

    #[inline(always)]
    fn reduce(&mut self, production: u32) {
        if self.tables.marks().is_empty() {
            if !self.wrap_last(production as usize) {
                self.build(production as usize);
            }
        } else {
            self.postponed.push(production);
        }
    }

    fn ambiguity(&mut self, production: u32, alternatives: [Option<u32>; 2]) {
        let arity = Shape::read(self.tables.shapes().word(production as usize)).arity;
        self.doubts
            .open
            .push((self.values[self.values.len() - arity].first, alternatives));
    }

    fn limit_reached(&mut self) {
        self.reached_ambiguity_limit = true;
    }
}
