//! The shared packed parse forest of one fork.
//!
//! A *symbol* of the forest is a token, or a nonterminal over some tokens with all of its
//! derivations. A symbol is identified by the index of its first derivation.

use alloc::vec::Vec;
use core::ops::Range;

use crate::runtime::engine::graph::NO_MORE;
use crate::tables::layout::conflict::Rank;

/// A symbol that is not in the forest. Either the sink already has it, or the sink records nothing.
pub(super) const EMITTED: u32 = u32::MAX;

/// The `first_child` of a token.
const NO_CHILD: u32 = u32::MAX - 1;

/// One way to derive a symbol.
#[derive(Clone)]
pub(super) struct Derivation {
    /// The production, or the terminal of a token.
    pub(super) label: u32,
    /// The rank of its last action, which is its reduction or its shift.
    pub(super) rank: Rank,
    /// The symbols that were on the plain stack are left out, so this may be [`EMITTED`].
    pub(super) first_child: u32,
    /// Where `Forest::children` has the others, from the last to the second.
    later_children: Range<u32>,
    /// Links the derivations of a symbol. The first derivation points to the newest, and each of
    /// the others to the one that was added before it. The list ends in `NO_MORE`.
    next: u32,
}

impl Derivation {
    #[inline(always)]
    pub(super) fn is_token(&self) -> bool {
        self.first_child == NO_CHILD
    }

    /// Whether its symbol has other derivations.
    #[inline(always)]
    pub(super) fn has_rivals(&self) -> bool {
        self.next != NO_MORE
    }
}

#[derive(Clone, Default)]
pub(super) struct Forest {
    derivations: Vec<Derivation>,
    children: Vec<u32>,
}

impl Forest {
    #[inline]
    pub(super) fn clear(&mut self) {
        self.derivations.clear();
        self.children.clear();
    }

    /// The number of derivations.
    #[inline(always)]
    pub(super) fn len(&self) -> usize {
        self.derivations.len()
    }

    /// It is `None` for [`EMITTED`].
    #[inline(always)]
    pub(super) fn get(&self, derivation: u32) -> Option<&Derivation> {
        self.derivations.get(derivation as usize)
    }

    #[inline(always)]
    pub(super) fn at(&self, derivation: u32) -> &Derivation {
        &self.derivations[derivation as usize]
    }

    /// The children after the first, from the last to the second.
    #[inline(always)]
    pub(super) fn later_children(&self, derivation: &Derivation) -> &[u32] {
        let range = &derivation.later_children;
        &self.children[range.start as usize..range.end as usize]
    }

    /// The derivations of `symbol`, the newest first.
    #[inline(always)]
    pub(super) fn derivations(&self, symbol: u32) -> impl Iterator<Item = u32> {
        let after = move |derivation: u32| match self.at(derivation).next {
            NO_MORE => symbol,
            next => next,
        };
        core::iter::successors(Some(after(symbol)), move |&derivation| {
            (derivation != symbol).then(|| after(derivation))
        })
    }

    #[inline(always)]
    pub(super) fn add_token(&mut self, terminal: u32, rank: Rank) -> u32 {
        self.add(terminal, rank, NO_CHILD, core::iter::empty())
    }

    /// Adds a symbol with one derivation. `earlier` are the children before `last`, from right to
    /// left.
    #[inline(always)]
    pub(super) fn add(
        &mut self,
        production: u32,
        rank: Rank,
        last: u32,
        earlier: impl Iterator<Item = u32>,
    ) -> u32 {
        let start = self.children.len() as u32;
        let mut first_child = last;
        for child in earlier {
            self.children.push(first_child);
            first_child = child;
        }
        self.derivations.push(Derivation {
            label: production,
            rank,
            first_child,
            later_children: start..self.children.len() as u32,
            next: NO_MORE,
        });
        self.derivations.len() as u32 - 1
    }

    /// Makes the one derivation of `new` another derivation of `symbol`.
    #[inline]
    pub(super) fn merge(&mut self, symbol: u32, new: u32) {
        if let Some(first) = self.derivations.get_mut(symbol as usize) {
            let older = core::mem::replace(&mut first.next, new);
            self.derivations[new as usize].next = older;
        }
    }
}
