//! Turns shifts and reductions over the ε-free productions into nodes of the written rules.
//!
//! It keeps a stack of values, as a yacc parser does. A value is a run of sibling nodes. A
//! reduction pops a value for each symbol, puts the omitted nullable symbols back between them, and
//! pushes one value. If its nonterminal has no node, the runs are joined without being moved.
//!
//! The optional rewrites only move those reductions about, as markers between symbols, so this one
//! builder serves every combination of them.

use alloc::vec::Vec;

use super::ambiguities::AmbiguityRecord;
use super::input::Input;
use super::nodes::NodeStack;
use super::{Tree, derivation};
use crate::bnf::SymbolId;
use crate::runtime::engine::ParserState;
use crate::tables::layout::conflict::HiddenAmbiguity;
use crate::tables::layout::empty::OmittedSymbol;
use crate::tables::layout::marker::{Marker, MarkerContents};
use crate::tables::layout::origin::OriginRecord;
use crate::tables::layout::shape::Shape;
use crate::tables::step::Sink;
use crate::tables::work::tree_limit;
use crate::tables::{Indexed, Production, Symbol, Tables, Vocabulary, may_have};

#[derive(Clone)]
pub(crate) struct TreeBuilder<'a, V: Vocabulary> {
    pub(crate) nodes: NodeStack<'a, V>,
    /// By value: the index of its first node on the node stack. Each has at least one.
    values: Vec<u32>,
    /// The alternative of the last reduction.
    last_rule: u32,
    /// After a rewrite, a production no longer builds its part of the tree when it is reduced. The
    /// productions are then kept here until the parse ends.
    postponed: Vec<u32>,
    /// Scratch space for walks over compound markers.
    markers: Vec<Marker>,
}

impl<'a, V: Vocabulary> TreeBuilder<'a, V> {
    /// `tokens` is how many are expected, or zero.
    #[inline]
    pub(crate) fn new(tables: &'a Tables<V>, tokens: usize) -> Self {
        TreeBuilder {
            nodes: NodeStack::new(tables, tokens),
            values: Vec::with_capacity(32),
            last_rule: 0,
            postponed: Vec::new(),
            markers: Vec::new(),
        }
    }

    #[inline]
    fn leaf(&mut self, terminal: u32) {
        self.values.push(self.nodes.len() as u32);
        self.nodes.push_token(terminal);
    }

    /// Builds the nodes of a whole leftmost derivation.
    pub(super) fn build_top_down(&mut self, parse: Vec<Production<'a, V>>) {
        let mut parse = parse.into_iter();
        let mut path: Vec<(Production<'a, V>, usize)> =
            Vec::from_iter(parse.next().map(|root| (root, 0)));
        while let Some((production, dot)) = path.pop() {
            self.pass(production, dot);
            let Some(symbol) = production.rhs().get(dot) else {
                continue;
            };
            path.push((production, dot + 1));
            match symbol {
                Symbol::Terminal(terminal) => self.leaf(terminal.index() as u32),
                Symbol::NonTerminal(_) => path.extend(parse.next().map(|child| (child, 0))),
            }
        }
    }

    /// Makes the reductions that are due after `dot` symbols of `production`.
    fn pass(&mut self, production: Production<'a, V>, dot: usize) {
        let tables = self.nodes.tables;
        if tables.markers().is_empty() {
            if dot == production.rhs().len() {
                self.build(production.index());
            }
            return;
        }
        self.markers
            .push(Marker(tables.markers().row(production.index()).word(dot)));
        while let Some(marker) = self.markers.pop() {
            match marker.read(tables.shapes().len(), tables.marker_pairs()) {
                MarkerContents::Nothing => {}
                MarkerContents::Production(production) => self.build(production),
                MarkerContents::Pair(first, second) => self.markers.extend([second, first]),
            }
        }
    }

    /// Reduces by `production`, as ε-removal left it.
    #[inline(never)]
    fn build(&mut self, production: usize) {
        let tables = self.nodes.tables;
        let Shape {
            arity,
            is_hidden,
            defers,
            omits_symbols,
        } = Shape::read(tables.shapes().word(production));
        let base = self.values.len() - arity;
        if !defers {
            self.last_rule = OriginRecord::read(tables.origins(), production).rule;
        }
        if let Some(alternatives) = self.hidden_ambiguity(production) {
            self.nodes
                .ambiguities
                .add(self.values[base], alternatives.map(Some), false);
        }
        if omits_symbols {
            self.put_back(production, base);
        }
        self.values.truncate(base + 1);

        if !is_hidden {
            let instance = self.instance(production);
            self.nodes
                .close(self.values[base] as usize, self.last_rule, instance);
        }
    }

    /// Does what [`build`](Self::build) would, if `production` only puts a node around one other.
    /// Returns whether it did. Most nodes have one child, so this and `close_one` save about 12% of
    /// the time for a JSON tree, and 9% for PostgreSQL.
    #[inline(always)]
    fn build_unit(&mut self, production: usize) -> bool {
        let tables = self.nodes.tables;
        let is_plain = Shape::is_unit(tables.shapes().word(production))
            && self.hidden_ambiguity(production).is_none();
        let instance = self.instance(production);
        let Some(&first) = self.values.last().filter(|_| is_plain) else {
            return false;
        };
        self.last_rule = OriginRecord::read(tables.origins(), production).rule;
        self.nodes
            .close_one(first as usize, self.last_rule, instance)
    }

    /// The left-hand side of `production` in the plain grammar, which tells `list<a>` from
    /// `list<b>`. It is zero if nothing needs to tell them apart.
    #[inline(always)]
    fn instance(&self, production: usize) -> u32 {
        let owners = self.nodes.tables.expanded_lhs();
        if owners.is_empty() {
            0
        } else {
            owners.word(production)
        }
    }

    /// The alternatives in one record of `hidden_ambiguities`.
    #[inline(always)]
    fn hidden_ambiguity(&self, index: usize) -> Option<[u32; 2]> {
        let records = self.nodes.tables.hidden_ambiguities();
        if records.is_empty() {
            None
        } else {
            HiddenAmbiguity::read(records, index).0
        }
    }

    /// Puts the nonterminals that `production` omits among its symbols, which are the values from
    /// `base` on.
    fn put_back(&mut self, production: usize, base: usize) {
        let mut dot = 0;
        let mut previous: Option<usize> = None;
        for omitted in OmittedSymbol::read(self.nodes.tables.omitted_symbols().row(production)) {
            if core::mem::replace(&mut dot, omitted.dot) != omitted.dot {
                previous = None;
            }
            let symbol = SymbolId::of_nonterminal(omitted.nonterminal);
            match self.values.get(base + dot as usize) {
                Some(&next) => self
                    .nodes
                    .insert_shared(symbol, next as usize, &mut previous),
                None => self.nodes.push_shared(symbol, self.nodes.leaves),
            }
        }
    }

    /// Ends the parse of `state`, and makes up what its sentence still lacks. Returns those
    /// terminals, and adds the indices of their leaves to `missing`.
    pub(crate) fn finish(&mut self, state: ParserState<'a, V>, missing: &mut Vec<u32>) -> Vec<u32> {
        let start = state.start;
        let inserted = state.finish(self);
        self.end_parse(start);
        missing.extend(self.nodes.leaves - inserted.len() as u32..self.nodes.leaves);
        inserted
    }

    /// Ends a parse of `root`, which leaves its node on the node stack.
    pub(crate) fn end_parse(&mut self, root: V::NonTerminal) {
        let tables = self.nodes.tables;
        if may_have!(V::MARKERS) && !self.postponed.is_empty() {
            let parse: Vec<Production<'a, V>> = self
                .postponed
                .drain(..)
                .map(|index| tables.production_at(index))
                .collect();
            self.build_top_down(
                derivation::from_bottom_up(tables, root, &parse)
                    .expect("a table gives a whole parse"),
            );
        }
        if self.values.pop().is_none() {
            self.nodes.push_shared(
                SymbolId::of_nonterminal(root.index() as u32),
                self.nodes.leaves,
            );
            let alternatives = self.hidden_ambiguity(tables.shapes().len() + root.index());
            if let Some(alternatives) = alternatives.filter(|_| self.nodes.len() == 1) {
                self.nodes.ambiguities.closed.push(AmbiguityRecord {
                    first_child: 0,
                    alternatives,
                    is_cut_short: false,
                });
            }
        }
        self.nodes.close_ambiguities();
    }

    /// Ends a parse of `root` that had no error. It gives no tree if that would be past the limit.
    #[inline]
    pub(crate) fn into_valid_tree(
        mut self,
        root: V::NonTerminal,
        input: Input,
    ) -> Option<Tree<'a, V>> {
        (input.len() <= tree_limit()).then(|| self.end_parse(root))?;
        let (leaves, count) = (self.nodes.leaves, self.nodes.count());
        let mut tree = (count <= tree_limit()).then(|| self.nodes.into_tree())?;
        if !input.extras.is_empty() {
            tree.leaf_positions = input.kept(leaves);
        }
        tree.input = input;
        Some(tree)
    }

    /// The tree of a parse that has been ended. `missing` lists the leaves that were made up.
    pub(crate) fn into_repaired_tree(self, input: Input, missing: &[u32]) -> Tree<'a, V> {
        let positions = input.positions(self.nodes.leaves, missing);
        let mut tree = self.nodes.into_tree();
        tree.locate(&positions);
        tree.input = input;
        tree
    }
}

impl<V: Vocabulary> Sink for TreeBuilder<'_, V> {
    #[inline(always)]
    fn shift(&mut self, terminal: u32) {
        if self.nodes.tables.markers().is_empty() {
            self.leaf(terminal);
        }
    }

    #[inline(always)]
    fn reduce(&mut self, production: u32) {
        if may_have!(V::MARKERS) && !self.nodes.tables.markers().is_empty() {
            self.postponed.push(production);
        } else if !self.build_unit(production as usize) {
            self.build(production as usize);
        }
    }

    fn ambiguity(&mut self, production: u32, alternatives: [Option<u32>; 2]) {
        let arity = Shape::read(self.nodes.tables.shapes().word(production as usize)).arity;
        let first = self.values[self.values.len() - arity];
        self.nodes.ambiguities.add(first, alternatives, false);
    }

    fn limit_reached(&mut self) {
        let last = self.values.last().copied().unwrap_or(0);
        self.nodes.ambiguities.add(last, [None; 2], true);
    }
}
