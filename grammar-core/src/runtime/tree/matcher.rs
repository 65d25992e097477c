//! Matches the children of a node against the pattern of its alternative.
//!
//! It is a depth-first search that enters each choice once for each child, so it is linear in the
//! children.

use alloc::vec::Vec;

use super::entry::{Entry, UnattachedNode};
use crate::bnf::SymbolId;
use crate::tables::layout::pattern::{Instruction, Pattern};
use crate::tables::work::count_steps;
use crate::tables::{Tables, Vocabulary};

/// An instance with this bit stands for a row of [`Matcher::instance_sets`].
pub(crate) const SEVERAL: u32 = 1 << 29;

/// A state of a pattern, with the number of children that have been matched.
#[derive(Clone, Copy)]
struct Thread {
    position: u32,
    matched: u32,
}

#[derive(Clone, Default)]
pub(crate) struct Matcher {
    untried: Vec<Thread>,
    /// By child and choice: whether the search has been there.
    entered: Vec<u64>,
    /// By child: the instruction that matched it.
    pub(super) path: Vec<u32>,
    /// A parser on the cursor closes a node as `list`, and not as `list<a>` or `list<b>`. These are
    /// the sets of instances that such a node may be.
    pub(crate) instance_sets: Vec<Vec<u32>>,
}

/// The symbol that a pattern sees in an entry. `instance` is given if the tables tell instances
/// apart.
#[inline]
pub(super) fn symbol_of<V: Vocabulary>(
    tables: &Tables<V>,
    entry: &Entry,
    instance: Option<u32>,
) -> SymbolId {
    match (entry.terminal(), instance) {
        (Some(terminal), _) => SymbolId::of_terminal(terminal),
        (None, Some(instance)) => SymbolId::of_nonterminal(instance),
        (None, None) => SymbolId::of_nonterminal(
            tables
                .owners()
                .word(entry.rule().unwrap_or_default() as usize),
        ),
    }
}

impl UnattachedNode {
    /// The symbol that a pattern sees in this node.
    #[inline]
    pub(crate) fn symbol<V: Vocabulary>(&self, tables: &Tables<V>) -> SymbolId {
        symbol_of(
            tables,
            &self.entry,
            (!tables.pattern_shifts().is_empty()).then_some(self.instance),
        )
    }

    /// Its terminal, or its written rule.
    pub(crate) fn written_symbol<V: Vocabulary>(&self, tables: &Tables<V>) -> SymbolId {
        symbol_of(tables, &self.entry, None)
    }
}

impl Matcher {
    /// Whether a `child` can stand for the `wanted` symbol.
    #[inline]
    pub(crate) fn fits(&self, child: SymbolId, wanted: SymbolId) -> bool {
        let set = child.index().checked_sub(SEVERAL as usize);
        child == wanted
            || set.is_some_and(|set| {
                !wanted.is_terminal() && self.instance_sets[set].contains(&(wanted.index() as u32))
            })
    }

    /// Returns whether `count` children, each given by `child`, fit `pattern`.
    #[inline]
    pub(crate) fn run(
        &mut self,
        pattern: Pattern<'_>,
        count: usize,
        child: impl Fn(usize) -> SymbolId,
    ) -> bool {
        let choices = pattern.choices();
        self.entered.clear();
        match (choices * (count + 1)).div_ceil(64) {
            // Most nodes need one word, and this saves them a call of `memset`.
            0 | 1 => self.entered.push(0),
            words => self.entered.resize(words, 0),
        }
        self.untried.clear();
        self.path.clear();
        let mut position = pattern.first();
        loop {
            count_steps(1);
            let matched = self.path.len();
            let later = |position: u32| Thread {
                position,
                matched: matched as u32,
            };
            match pattern.read(position) {
                Instruction::End if matched == count => return true,
                Instruction::Child { symbol, next, .. }
                    if matched < count && self.fits(child(matched), symbol) =>
                {
                    self.path.push(position);
                    position = next;
                    continue;
                }
                Instruction::Either {
                    choice,
                    first,
                    second,
                } if self.enter(matched * choices + choice as usize) => {
                    self.untried.push(later(second));
                    position = first;
                    continue;
                }
                Instruction::Switch { choice, first, end }
                    if matched < count && self.enter(matched * choices + choice as usize) =>
                {
                    self.untried
                        .extend(pattern.cases(first..end, child(matched)).rev().map(later));
                }
                _ => {}
            }
            let Some(thread) = self.untried.pop() else {
                return false;
            };
            position = thread.position;
            self.path.truncate(thread.matched as usize);
        }
    }

    /// Returns true the first time for each `bit`.
    #[inline]
    fn enter(&mut self, bit: usize) -> bool {
        let word = &mut self.entered[bit / 64];
        let is_new = *word >> (bit % 64) & 1 == 0;
        *word |= 1 << (bit % 64);
        is_new
    }
}
