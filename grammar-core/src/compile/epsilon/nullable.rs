//! Finds the symbols that can derive ε, and among them those that derive nothing else. It takes linear time.

use crate::compile::analysis::derives::{Fixpoint, fixpoint, reachable};
use crate::runtime::bnf::{Bnf, Slot};
use crate::runtime::ids::{NonTerminalId, TerminalId};
use crate::util::graph::Graph;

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
