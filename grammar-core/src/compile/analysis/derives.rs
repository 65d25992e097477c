//! What each nonterminal can derive, and whether a start reaches it.
//!
//! Nullable and productive are one fixpoint: each production counts the symbols that it still waits for, and a
//! nonterminal that is settled counts down the productions that use it. Every symbol is visited twice, so it is linear.

use crate::runtime::bnf::{Bnf, Slot};
use crate::runtime::ids::{NonTerminalId, ProductionId, TerminalId};
use crate::util::graph::Graph;
use crate::util::rows::Rows;

/// The nonterminals that have some property.
pub(crate) struct Fixpoint {
    pub(crate) holds: Vec<bool>,
    /// For each of them the production that proved it, after the proofs that it rests on.
    pub(crate) proofs: Vec<ProductionId>,
}

/// A nonterminal holds if all the symbols that one of its productions `waits_for` hold. A terminal never holds.
#[inline]
pub(crate) fn fixpoint(bnf: &Bnf, waits_for: impl Fn(NonTerminalId, Slot) -> bool) -> Fixpoint {
    let mut holds: Vec<bool> = vec![false; bnf.nonterminal_count()];
    let mut proofs: Vec<ProductionId> = Vec::new();
    let mut waiting: Vec<u32> = vec![0; bnf.lhs.len()];
    let mut uses: Vec<(u32, ProductionId)> = Vec::new();
    'productions: for production in bnf.productions() {
        let (lhs, before) = (bnf.lhs(production), uses.len());
        if holds[lhs.index()] {
            continue;
        }
        for &slot in bnf.rhs(production) {
            if !waits_for(lhs, slot) {
                continue;
            }
            if slot.is_terminal() {
                uses.truncate(before);
                continue 'productions;
            }
            uses.push((slot.index() as u32, production));
        }
        waiting[production.index()] = (uses.len() - before) as u32;
        if uses.len() == before {
            holds[lhs.index()] = true;
            proofs.push(production);
        }
    }
    let uses = Rows::grouped(holds.len(), &uses);
    let mut next = 0;
    while let Some(&proof) = proofs.get(next) {
        for &user in &uses[bnf.lhs(proof).index()] {
            waiting[user.index()] -= 1;
            if waiting[user.index()] == 0 && !std::mem::replace(&mut holds[bnf.lhs(user).index()], true) {
                proofs.push(user);
            }
        }
        next += 1;
    }
    Fixpoint { holds, proofs }
}

/// Whether each nonterminal derives some sentence.
pub(crate) fn productive(bnf: &Bnf) -> Vec<bool> {
    fixpoint(bnf, |_, slot| !slot.is_terminal() && !slot.is_optional()).holds
}

/// Whether a start leads to each nonterminal.
pub(crate) fn reachable(bnf: &Bnf, starts: &[NonTerminalId]) -> Vec<bool> {
    let mut seen: Vec<bool> = vec![false; bnf.nonterminal_count()];
    starts.iter().for_each(|start| seen[start.index()] = true);
    let mut pending: Vec<NonTerminalId> = starts.to_vec();
    while let Some(lhs) = pending.pop() {
        for slot in bnf.slots_of(lhs) {
            if !slot.is_terminal() && !seen[slot.index()] {
                seen[slot.index()] = true;
                pending.push(NonTerminalId::new(slot.index()));
            }
        }
    }
    seen
}

/// Whether each nonterminal derives a sentence that is not empty. Every production must be productive.
fn solid(bnf: &Bnf) -> Vec<bool> {
    let mut roots: Vec<usize> = Vec::new();
    let mut users: Vec<(u32, u32)> = Vec::new();
    for lhs in bnf.nonterminals() {
        if bnf.slots_of(lhs).iter().any(|slot| slot.is_terminal()) {
            roots.push(lhs.index());
        } else {
            users.extend(bnf.slots_of(lhs).iter().map(|slot| (slot.index() as u32, lhs.0)));
        }
    }
    crate::util::graph::reachable(&Graph::grouped(bnf.nonterminal_count(), &users), roots)
}

/// What ε-removal does with a symbol.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Fate {
    Kept,
    KeptOrOmitted,
    /// It derives ε and nothing else.
    Omitted,
}

/// The facts that ε-removal needs, for a grammar whose productions are all productive.
pub(crate) struct Derives {
    pub(crate) nullable: Fixpoint,
    pub(crate) reachable: Vec<bool>,
    solid: Vec<bool>,
    /// By the bits of a `Slot`, flags and all, so that a look-up takes no branch.
    fates: Vec<Fate>,
}

impl Derives {
    pub(crate) fn new(bnf: &Bnf, terminals: usize, starts: &[NonTerminalId]) -> Self {
        Self::complete(bnf, terminals, solid(bnf), reachable(bnf, starts))
    }

    /// The facts for `bnf`, which is the same grammar with more helpers. All of those are reachable and solid.
    pub(crate) fn extended(mut self, bnf: &Bnf, terminals: usize) -> Self {
        self.solid.resize(bnf.nonterminal_count(), true);
        self.reachable.resize(bnf.nonterminal_count(), true);
        Self::complete(bnf, terminals, self.solid, self.reachable)
    }

    fn complete(bnf: &Bnf, terminals: usize, solid: Vec<bool>, reachable: Vec<bool>) -> Self {
        let nullable = fixpoint(bnf, |_, slot| !slot.is_optional());
        let mut fates: Vec<Fate> = vec![Fate::Kept; terminals.max(solid.len()) << Slot::FLAG_BITS];
        for terminal in (0..terminals).map(TerminalId::new) {
            fates[Slot::from(terminal).optional().0 as usize] = Fate::KeptOrOmitted;
        }
        for slot in bnf.nonterminals().map(Slot::from) {
            let if_nullable = if solid[slot.index()] { Fate::KeptOrOmitted } else { Fate::Omitted };
            fates[slot.optional().0 as usize] = if_nullable;
            if nullable.holds[slot.index()] {
                fates[slot.0 as usize] = if_nullable;
            }
        }
        Derives { nullable, reachable, solid, fates }
    }

    #[inline(always)]
    pub(crate) fn fate(&self, slot: Slot) -> Fate {
        self.fates[slot.0 as usize]
    }

    #[inline(always)]
    pub(crate) fn is_nullable(&self, slot: Slot) -> bool {
        !matches!(self.fate(slot), Fate::Kept)
    }
}
