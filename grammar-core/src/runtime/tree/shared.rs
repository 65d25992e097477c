//! Builds the subtrees that hold no token of the input: those of empty rules, and those that are
//! made up.

use alloc::boxed::Box;
use alloc::vec;
use alloc::vec::Vec;

use super::entry::{Entries, Entry, SHARED, UnattachedNode};
use crate::bnf::ids::NonTerminalId;
use crate::bnf::shortest::Shortest;
use crate::bnf::{Bnf, SymbolId};
use crate::tables::layout::empty::EmptyRow;
use crate::tables::{Tables, Vocabulary, may_have};

#[derive(Clone, Default)]
pub(crate) struct Shared {
    /// In the order of the symbols: each with its node, and the number of nodes in its subtree.
    known: Vec<(SymbolId, UnattachedNode, u64)>,
    /// The written grammar with its shortest sentences, once a node has to be made up.
    plain: Option<Box<(Bnf, Shortest)>>,
    /// Scratch space for the symbols that a synthetic nonterminal stands for.
    pending: Vec<SymbolId>,
}

impl Shared {
    /// The number of subtrees that have been built.
    pub(super) fn len(&self) -> usize {
        self.known.len()
    }

    fn get(&self, symbol: SymbolId) -> Option<(UnattachedNode, u64)> {
        let index = self
            .known
            .binary_search_by_key(&symbol, |known| known.0)
            .ok()?;
        Some((self.known[index].1, self.known[index].2))
    }

    fn insert(&mut self, symbol: SymbolId, node: UnattachedNode, size: u64) {
        if let Err(index) = self.known.binary_search_by_key(&symbol, |known| known.0) {
            self.known.insert(index, (symbol, node, size));
        }
    }

    /// Forgets the subtrees that have entries from `first` on.
    pub(super) fn forget_from(&mut self, first: u32) {
        self.known
            .retain(|(_, node, _)| node.entry.first_child < first);
    }

    /// Gives `emit` the node of `symbol`, placed before the leaf `at`. A synthetic nonterminal has
    /// no node, so `emit` gets its children instead.
    #[inline]
    pub(super) fn add<V: Vocabulary>(
        &mut self,
        tables: &Tables<V>,
        entries: &mut Entries,
        symbol: SymbolId,
        at: u32,
        mut emit: impl FnMut(UnattachedNode),
    ) {
        let mut first = Some(symbol);
        while let Some(symbol) = first.take().or_else(|| self.pending.pop()) {
            let row = symbol
                .nonterminal()
                .map(|nonterminal| EmptyRow(tables.empties().row(nonterminal.index())));
            match row
                .filter(|row| !row.0.is_empty())
                .map(|row| (row, row.rule()))
            {
                Some((row, Some(rule))) if row.child_count() == 0 => emit(
                    UnattachedNode::childless(rule as u32, at..at, symbol.index() as u32),
                ),
                Some((row, None)) => {
                    for index in (0..row.child_count()).rev() {
                        let child = SymbolId::of_nonterminal(row.child(index));
                        if let Some(later) = first.replace(child) {
                            self.pending.push(later);
                        }
                    }
                }
                _ => self.add_with_children(tables, entries, symbol, at, &mut emit),
            }
        }
    }

    #[inline(never)]
    fn add_with_children<V: Vocabulary>(
        &mut self,
        tables: &Tables<V>,
        entries: &mut Entries,
        symbol: SymbolId,
        at: u32,
        emit: &mut dyn FnMut(UnattachedNode),
    ) {
        let mut place = |mut node: UnattachedNode| {
            node.entry.start = at;
            node.entry.end = at;
            emit(node);
        };
        if let Some((node, _)) = self.get(symbol) {
            return place(node);
        }
        for symbol in self.without_hidden(tables, vec![symbol]) {
            place(self.node(tables, entries, symbol));
        }
    }

    /// The written grammar with its shortest sentences. This must be called before a nonterminal
    /// that cannot be empty is added.
    pub(crate) fn plain<V: Vocabulary>(&mut self, tables: &Tables<V>) -> &(Bnf, Shortest) {
        self.plain.get_or_insert_with(|| {
            let bnf = Bnf::from_columns(tables.plain_offsets(), tables.plain_rhs());
            let shortest = Shortest::new(&bnf);
            Box::new((bnf, shortest))
        })
    }

    /// The alternative by which `nonterminal` derives the fewest tokens, and its symbols. A
    /// synthetic nonterminal has no alternative.
    fn derivation<V: Vocabulary>(
        &self,
        tables: &Tables<V>,
        nonterminal: usize,
    ) -> (Option<u32>, Vec<SymbolId>) {
        let row = EmptyRow(tables.empties().row(nonterminal));
        if may_have!(V::PLAIN_RULES)
            && row.0.is_empty()
            && let Some((bnf, shortest)) = self.plain.as_deref()
            && let Some(production) = shortest.choice(NonTerminalId::new(nonterminal))
        {
            let rule = EmptyRow(tables.plain_rules().skip(production.index())).rule();
            let required = bnf
                .rhs(production)
                .iter()
                .copied()
                .filter(|symbol| !symbol.is_optional());
            return (rule.map(|rule| rule as u32), required.collect());
        }
        let children =
            (0..row.child_count()).map(|index| SymbolId::of_nonterminal(row.child(index)));
        (row.rule().map(|rule| rule as u32), children.collect())
    }

    /// `symbols`, with each synthetic nonterminal replaced by what it derives.
    fn without_hidden<V: Vocabulary>(
        &self,
        tables: &Tables<V>,
        mut pending: Vec<SymbolId>,
    ) -> Vec<SymbolId> {
        let mut backwards: Vec<SymbolId> = Vec::new();
        while let Some(symbol) = pending.pop() {
            let is_known = symbol.is_terminal() || self.get(symbol).is_some();
            match (!is_known).then(|| self.derivation(tables, symbol.index())) {
                Some((None, children)) => pending.extend(children),
                _ => backwards.push(symbol),
            }
        }
        backwards.reverse();
        backwards
    }

    /// The node of a symbol that is no synthetic nonterminal. Its subtree is built the first time.
    fn node<V: Vocabulary>(
        &mut self,
        tables: &Tables<V>,
        entries: &mut Entries,
        wanted: SymbolId,
    ) -> UnattachedNode {
        if let Some((node, _)) = self.get(wanted) {
            return node;
        }
        let mut pending: Vec<SymbolId> = vec![wanted];
        while let Some(symbol) = pending.pop() {
            let index = symbol.index() as u32;
            if symbol.is_terminal() {
                let label = index | Entry::IS_TOKEN | Entry::HAS_MISSING;
                self.insert(symbol, UnattachedNode::childless(label, 0..0, 0), 1);
            }
            if self.get(symbol).is_some() {
                continue;
            }
            let (rule, symbols) = self.derivation(tables, symbol.index());
            let children = self.without_hidden(tables, symbols);
            if !children.iter().all(|&child| self.get(child).is_some()) {
                pending.push(symbol);
                pending.extend(children);
                continue;
            }
            let first = entries.list.len() as u32;
            let mut label = rule.unwrap_or_default() | Entry::SHARES;
            let mut size: u64 = 1;
            for (mut node, nodes) in children.iter().filter_map(|&child| self.get(child)) {
                node.entry.parent = SHARED | first;
                node.entry.set_offset(size);
                size = size.saturating_add(nodes);
                if node.entry.has(Entry::HAS_MISSING) {
                    label |= Entry::HAS_MISSING;
                }
                entries.place(tables, &node);
            }
            let entry = Entry::new(label, 0..0, first..entries.list.len() as u32);
            self.insert(
                symbol,
                UnattachedNode {
                    entry,
                    own_children: 0,
                    instance: index,
                },
                size,
            );
        }
        self.get(wanted).expect("the subtree has been built").0
    }
}
