//! Rules with parameters. A hand-written parser names only the rule, so a node may fit several of
//! its instances, and the parent decides which one it is.
//!
//! The instances may also differ in the empty children that have to be put back. Such a node is
//! closed without them, and they are added when the parse ends.

use alloc::vec;
use alloc::vec::Vec;

use super::Descent;
use super::repair::{ChildEdit, Edits};
use crate::bnf::SymbolId;
use crate::runtime::tree::entry::UnattachedNode;
use crate::runtime::tree::matcher::SEVERAL;
use crate::tables::Vocabulary;
use crate::tables::layout::empty::EmptyRow;
use crate::tables::layout::pattern::Pattern;

#[derive(Default)]
pub(super) struct Instances {
    /// By written rule: its instances in the plain grammar, once they have been looked for.
    of_rule: Vec<Vec<u32>>,
    /// Scratch space for the instances that a node fits.
    fitting: Vec<u32>,
    /// Some node may lack empty children.
    may_lack_children: bool,
}

/// A step in building the tree again.
enum Rebuild {
    /// A node, with the symbol that its parent takes it for.
    Node(UnattachedNode, SymbolId),
    PutBack(SymbolId),
    Close {
        old: UnattachedNode,
        first: usize,
        rule: u32,
        instance: u32,
    },
}

impl<V: Vocabulary> Descent<'_, V> {
    /// Closes the node as every instance of `owner` that it fits, and returns whether there is one.
    pub(super) fn close_as_any(&mut self, first: usize, rule: u32, owner: u32) -> bool {
        let count = self.instances_of(owner).len();
        self.instances.fitting.clear();
        for index in 0..count {
            let instance = self.instances.of_rule[owner as usize][index];
            let Some(pattern) = self.tables.pattern(rule, Some(instance)) else {
                continue;
            };
            if self.builder.nodes.fits(first, pattern)
                || count > 1 && self.fits_with_empty_children(first, rule, instance, pattern)
            {
                self.instances.fitting.push(instance);
            }
        }
        let fitting = &self.instances.fitting;
        let known = &mut self.builder.nodes.matcher.instance_sets;
        let instance = match fitting[..] {
            [] => return false,
            [only] => only,
            // A grammar has few such sets.
            _ => {
                SEVERAL
                    + known
                        .iter()
                        .position(|set| set == fitting)
                        .unwrap_or_else(|| {
                            known.push(fitting.clone());
                            known.len() - 1
                        }) as u32
            }
        };
        self.wrap(first, rule, instance);
        true
    }

    /// Whether the children fit `pattern` once empty ones are put among them. Nearly every instance
    /// is ruled out without a search: it has no child that can be empty, or lacks one that is
    /// there.
    fn fits_with_empty_children(
        &mut self,
        first: usize,
        rule: u32,
        instance: u32,
        pattern: Pattern<'_>,
    ) -> bool {
        let (tables, nodes) = (self.tables, &self.builder.nodes);
        let can_be_empty = |symbol: SymbolId| {
            !symbol.is_terminal() && !tables.empties().row(symbol.index()).is_empty()
        };
        if !pattern.symbols().any(can_be_empty) {
            return false;
        }
        let children = nodes.copy_from(first);
        let has_place = |child: &UnattachedNode| {
            pattern
                .symbols()
                .any(|symbol| nodes.matcher.fits(child.symbol(tables), symbol))
        };
        let fits = children.iter().all(has_place)
            && self
                .repair_children(rule, instance, &children, Edits::WithoutError)
                .is_some();
        self.instances.may_lack_children |= fits;
        fits
    }

    /// The nonterminals of the plain grammar that stand for the written rule `owner`.
    pub(super) fn instances_of(&mut self, owner: u32) -> &[u32] {
        let tables = self.tables;
        let offsets = tables.plain_offsets();
        let has_productions =
            |nonterminal: usize| offsets.get(nonterminal) < offsets.get(nonterminal + 1);
        let is_instance = |&synthetic: &usize| {
            has_productions(synthetic)
                && EmptyRow(tables.plain_rules().skip(offsets.get(synthetic)))
                    .rule()
                    .is_some_and(|first| tables.owners().word(first) == owner)
        };
        let written = tables.nonterminal_values().len();
        if self.instances.of_rule.is_empty() {
            self.instances.of_rule.resize(written, Vec::new());
        }
        let instances = &mut self.instances.of_rule[owner as usize];
        if instances.is_empty() && has_productions(owner as usize) {
            instances.push(owner);
        } else if instances.is_empty() {
            instances.extend(
                (written..offsets.len() - 1)
                    .filter(is_instance)
                    .map(|synthetic| synthetic as u32),
            );
        }
        instances
    }

    /// Builds the tree again from its root down, now that each node's instance is known, and puts
    /// the empty children back.
    pub(super) fn restore_empty_children(&mut self) {
        if !self.instances.may_lack_children {
            return;
        }
        self.needs_locating = true;
        let root = self.builder.nodes.take_from(0)[0];
        let leaves = self.builder.nodes.leaves;
        let mut pending: Vec<Rebuild> = vec![Rebuild::Node(root, root.symbol(self.tables))];
        while let Some(step) = pending.pop() {
            let nodes = &mut self.builder.nodes;
            match step {
                Rebuild::PutBack(symbol) => nodes.push_shared(symbol, nodes.leaves),
                Rebuild::Close {
                    old,
                    first,
                    rule,
                    instance,
                } => nodes.close_again(&old, first, rule, instance),
                Rebuild::Node(node, symbol) => {
                    self.reopen(node, symbol.index() as u32, &mut pending)
                }
            }
        }
        self.builder.nodes.leaves = leaves;
    }

    fn reopen(&mut self, old: UnattachedNode, instance: u32, pending: &mut Vec<Rebuild>) {
        let opened = self.builder.nodes.open(&old).and_then(|(rule, children)| {
            Some((
                rule,
                self.repair_children(rule, instance, &children, Edits::WithoutError)?,
                children,
            ))
        });
        let nodes = &mut self.builder.nodes;
        let Some((rule, repair, mut children)) = opened else {
            nodes.leaves = old.tokens().end;
            return nodes.push(old);
        };
        nodes.leaves = old.tokens().start;
        pending.push(Rebuild::Close {
            old,
            first: nodes.len(),
            rule,
            instance,
        });
        pending.extend(
            repair
                .changes
                .iter()
                .rev()
                .filter_map(|&change| match change {
                    ChildEdit::Keep(symbol) => Some(Rebuild::Node(children.pop()?, symbol)),
                    ChildEdit::PutBack(symbol) => Some(Rebuild::PutBack(symbol)),
                    ChildEdit::Skip | ChildEdit::MakeUp(_) => None,
                }),
        );
    }
}
