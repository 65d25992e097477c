//! Finds the least change that makes a list of children fit a pattern.
//!
//! It is Dijkstra's algorithm over pairs of a child and a state of the pattern. A long list is
//! repaired a window at a time, so that time and memory stay linear.

use alloc::collections::BTreeSet;
use alloc::vec::Vec;

use crate::bnf::SymbolId;
use crate::bnf::shortest::{INFINITE, Shortest};
use crate::runtime::tree::entry::UnattachedNode;
use crate::runtime::tree::matcher::Matcher;
use crate::tables::layout::pattern::{Instruction, Pattern};
use crate::tables::{Tables, Vocabulary};
use crate::util::search::Search;

/// The search keeps the best way that it has found after each run of this many children.
const WINDOW: usize = 4096;

/// The cost of making up one token. Putting back an empty node costs one.
const TOKEN: u64 = 1 << 12;

/// The cost of skipping one token. It is far higher, so that no token is lost where making some up
/// would do.
const SKIPPED_TOKEN: u64 = 1 << 40;

/// No node costs more to make up than one with this many tokens.
const LONGEST_COUNTED: u64 = 1 << 16;

/// The changes that a search may make.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Edits {
    Any,
    /// Only [`ChildEdit::PutBack`].
    WithoutError,
}

/// One step of a repaired list.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum ChildEdit {
    /// The next child stays, as this symbol of the pattern.
    Keep(SymbolId),
    /// The next child is left out.
    Skip,
    /// An empty node is added for a child that the parser left out. That is no error.
    PutBack(SymbolId),
    MakeUp(SymbolId),
}

#[derive(Default)]
pub(super) struct ChildRepair {
    pub(super) cost: u64,
    pub(super) changes: Vec<ChildEdit>,
}

impl ChildRepair {
    /// Keeps only the child at `kept`.
    pub(super) fn keeping<V: Vocabulary>(
        tables: &Tables<V>,
        children: &[UnattachedNode],
        kept: usize,
    ) -> Self {
        let mut repair = ChildRepair::default();
        for (index, child) in children.iter().enumerate() {
            if kept == index {
                repair.changes.push(ChildEdit::Keep(child.symbol(tables)));
            } else {
                repair.changes.push(ChildEdit::Skip);
                repair.cost = repair.cost.saturating_add(cost_of_skipping(child));
            }
        }
        repair
    }
}

fn cost_of_skipping(child: &UnattachedNode) -> u64 {
    (child.tokens().len() as u64)
        .saturating_mul(SKIPPED_TOKEN)
        .saturating_add(TOKEN / 2)
}

/// The number of children that have been passed, and the state of the pattern.
type RepairState = (usize, u32);

pub(super) struct ChildRepairer<'m, V: Vocabulary> {
    pub(super) tables: &'m Tables<V>,
    pub(super) matcher: &'m Matcher,
    pub(super) shortest: &'m Shortest,
    pub(super) edits: Edits,
}

impl<V: Vocabulary> ChildRepairer<'_, V> {
    /// Gives `None` if the pattern needs a rule that derives no sentence, or an edit that is not
    /// allowed.
    pub(super) fn repair(
        &self,
        pattern: Pattern<'_>,
        children: &[UnattachedNode],
    ) -> Option<ChildRepair> {
        let mut repair = ChildRepair::default();
        let mut point: RepairState = (0, pattern.first());
        let is_done = |(passed, state): RepairState| {
            passed == children.len() && matches!(pattern.read(state), Instruction::End)
        };
        while !is_done(point) {
            let window_end = point.0 + WINDOW;
            let mut search: Search<(RepairState, Option<ChildEdit>)> = Search::new();
            let mut seen: BTreeSet<RepairState> = BTreeSet::new();
            search.add(repair.cost, (point, None), None);
            let last = loop {
                let visit;
                (repair.cost, visit) = search.cheapest()?;
                point = search.node(visit).0;
                if is_done(point) || point.0 == window_end {
                    break visit;
                }
                if seen.insert(point) {
                    self.each_step(pattern, children, point, |cost, next, change| {
                        search.add(
                            repair.cost.saturating_add(cost),
                            (next, change),
                            Some(visit),
                        );
                    });
                }
            };
            repair
                .changes
                .extend(search.path(Some(last)).iter().filter_map(|step| step.1));
        }
        Some(repair)
    }

    fn each_step(
        &self,
        pattern: Pattern<'_>,
        children: &[UnattachedNode],
        (passed, state): RepairState,
        mut step: impl FnMut(u64, RepairState, Option<ChildEdit>),
    ) {
        let child = children.get(passed);
        match pattern.read(state) {
            Instruction::End => {}
            Instruction::Child { symbol, next, .. } => {
                if child.is_some_and(|child| self.matcher.fits(child.symbol(self.tables), symbol)) {
                    step(0, (passed + 1, next), Some(ChildEdit::Keep(symbol)));
                }
                match self.shortest.length(symbol) {
                    INFINITE => {}
                    0 => step(1, (passed, next), Some(ChildEdit::PutBack(symbol))),
                    _ if self.edits == Edits::WithoutError => {}
                    length => step(
                        length.min(LONGEST_COUNTED) * TOKEN,
                        (passed, next),
                        Some(ChildEdit::MakeUp(symbol)),
                    ),
                }
            }
            Instruction::Either { first, second, .. } => [first, second]
                .into_iter()
                .for_each(|next| step(0, (passed, next), None)),
            Instruction::Switch { first, end, .. } => {
                (first..end).for_each(|next| step(0, (passed, next), None))
            }
        }
        if let Some(child) = child.filter(|_| self.edits == Edits::Any) {
            step(
                cost_of_skipping(child),
                (passed + 1, state),
                Some(ChildEdit::Skip),
            );
        }
    }
}
