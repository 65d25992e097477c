//! Builds the written tree with a stack machine.
//!
//! A token pushes a value. A *reduction*, which is a production as ε-removal left it, pops one value for each of its
//! symbols, puts the omitted nonterminals back between them, and pushes one value. Later rewrites only move the
//! reductions about, as marks between symbols, so this one machine serves every mix of them.
//!
//! A value is a linked run of sibling nodes: splicing out a helper joins runs in O(1), and each node is copied once,
//! when its parent closes. Empty subtrees are built once and shared, as they can be exponentially large.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;
use core::ops::Range;

use super::{Entry, Label, Tree};
use crate::tables::layout::empty::{EmptyRow, Gap};
use crate::tables::layout::mark::{Mark, MarkContents};
use crate::tables::layout::origin::OriginRecord;
use crate::tables::layout::shape::Shape;
use crate::tables::{Production, Tables, Vocabulary};

/// Siblings that have no parent yet.
#[derive(Clone)]
struct Run {
    /// The first and last of them in `Builder::waiting`.
    ends: Option<(usize, usize)>,
    tokens: Range<usize>,
    /// The alternative of the reduction that made the run.
    rule: u32,
}

pub(super) struct Builder<'a, V: Vocabulary> {
    tables: &'a Tables<V>,
    entries: Vec<Entry>,
    /// Nodes, each with the index of its next sibling.
    waiting: Vec<(Entry, usize)>,
    values: Vec<Run>,
    tokens_read: usize,
    /// Scratch space for walks over compound marks and empty helpers.
    pending: Vec<usize>,
}

impl<'a, V: Vocabulary> Builder<'a, V> {
    pub(super) fn new(tables: &'a Tables<V>) -> Self {
        // Holds the root's place until `finish`.
        let root = Entry { label: Label::Rule(0), tokens: 0..0, children: 0..0 };
        Builder {
            tables,
            entries: alloc::vec![root],
            waiting: Vec::new(),
            values: Vec::new(),
            tokens_read: 0,
            pending: Vec::new(),
        }
    }

    /// The tree of the empty sentence, if the written nonterminal derives it.
    pub(super) fn empty_tree(tables: &'a Tables<V>, nonterminal: usize) -> Option<Tree<'a, V>> {
        if tables.empties().row(nonterminal).is_empty() {
            return None;
        }
        let mut builder = Builder::new(tables);
        let mut run = Run { ends: None, tokens: 0..0, rule: 0 };
        builder.append_empty(&mut run, nonterminal);
        builder.values.push(run);
        Some(builder.finish())
    }

    pub(super) fn token(&mut self, terminal: usize) {
        let mut run = Run { ends: None, tokens: self.tokens_read..self.tokens_read + 1, rule: 0 };
        self.tokens_read += 1;
        let entry = Entry { label: Label::Terminal(terminal as u32), tokens: run.tokens.clone(), children: 0..0 };
        self.append(&mut run, entry);
        self.values.push(run);
    }

    /// Runs the reductions that are due once `dot` symbols of `production` are done.
    pub(super) fn pass(&mut self, production: Production<'a, V>, dot: usize) {
        let marks = self.tables.marks();
        if marks.is_empty() {
            if dot == production.rhs().len() {
                self.reduce(production.index());
            }
            return;
        }
        let reductions = self.tables.shapes().len();
        self.pending.push(marks.row(production.index()).get(dot));
        while let Some(mark) = self.pending.pop() {
            match Mark(mark as u32).read(reductions, self.tables.mark_pairs()) {
                MarkContents::Nothing => {}
                MarkContents::Reduction(reduction) => self.reduce(reduction),
                MarkContents::Pair(first, second) => self.pending.extend([second.0 as usize, first.0 as usize]),
            }
        }
    }

    fn reduce(&mut self, reduction: usize) {
        let Shape { arity, is_spliced, defers } = Shape::read(self.tables.shapes().word(reduction));
        let base = self.values.len() - arity;
        let rule = match defers {
            false => OriginRecord::read(self.tables.origins(), reduction).rule,
            true => self.values[base + arity - 1].rule,
        };
        let start = self.values[base].tokens.start;
        let mut run = Run { ends: None, tokens: start..start, rule };
        let mut gaps = Gap::read(self.tables.gaps().row(reduction)).peekable();
        for dot in 0..=arity {
            while let Some(gap) = gaps.next_if(|gap| gap.dot as usize == dot) {
                self.append_empty(&mut run, gap.nonterminal as usize);
            }
            if let Some(value) = self.values.get(base + dot).cloned() {
                self.link(&mut run, value.ends);
                run.tokens.end = value.tokens.end;
            }
        }
        if !is_spliced {
            let children = self.settle(&mut run);
            let entry = Entry { label: Label::Rule(rule), tokens: run.tokens.clone(), children };
            self.append(&mut run, entry);
        }
        self.values.truncate(base);
        self.values.push(run);
    }

    /// Appends the empty node of a written nonterminal, or the empty nodes that a helper stands for.
    fn append_empty(&mut self, run: &mut Run, row: usize) {
        let floor = self.pending.len();
        self.pending.push(row);
        while self.pending.len() > floor
            && let Some(row) = self.pending.pop()
        {
            let derivation = EmptyRow(self.tables.empties().row(row));
            if derivation.rule().is_none() {
                self.pending.extend(derivation.children().rev());
            } else {
                let tokens = run.tokens.end..run.tokens.end;
                self.append(run, Entry { label: Label::Empty(row as u32), tokens, children: 0..0 });
            }
        }
    }

    fn append(&mut self, run: &mut Run, entry: Entry) {
        let index = self.waiting.len();
        self.waiting.push((entry, index));
        self.link(run, Some((index, index)));
    }

    fn link(&mut self, run: &mut Run, more: Option<(usize, usize)>) {
        run.ends = match (run.ends, more) {
            (Some((first, last)), Some((next, new_last))) => {
                self.waiting[last].1 = next;
                Some((first, new_last))
            }
            (ends, None) | (None, ends) => ends,
        };
    }

    /// Moves the nodes of `run` into the tree, side by side.
    fn settle(&mut self, run: &mut Run) -> Range<usize> {
        let start = self.entries.len();
        if let Some((mut index, last)) = run.ends.take() {
            while index != last {
                self.entries.push(self.waiting[index].0.clone());
                index = self.waiting[index].1;
            }
            self.entries.push(self.waiting[last].0.clone());
        }
        start..self.entries.len()
    }

    /// Places the root, and gives the empty nodes their children.
    pub(super) fn finish(mut self) -> Tree<'a, V> {
        if let Some(Run { ends: Some((root, _)), .. }) = self.values.pop() {
            self.entries[0] = self.waiting[root].0.clone();
        }
        let mut shared: BTreeMap<u32, Range<usize>> = BTreeMap::new();
        let mut index = 0;
        while index < self.entries.len() {
            if let Label::Empty(row) = self.entries[index].label {
                let children = shared.entry(row).or_insert_with(|| {
                    let mut run = Run { ends: None, tokens: 0..0, rule: 0 };
                    for child in EmptyRow(self.tables.empties().row(row as usize)).children() {
                        self.append_empty(&mut run, child);
                    }
                    self.settle(&mut run)
                });
                self.entries[index].children = children.clone();
            }
            index += 1;
        }
        Tree { tables: self.tables, entries: self.entries }
    }
}
