//! Finds the symbols that can derive ε, and among them those that derive nothing else. It takes
//! linear time.

use crate::bnf::ids::{NonTerminalId, TerminalId};
use crate::bnf::{Bnf, SymbolId};
use crate::compile::analysis::derives::{Fixpoint, fixpoint, reachable};
use crate::util::graph::Graph;

/// Whether each nonterminal derives a sentence that is not empty. Every production must be
/// productive.
fn derives_tokens(bnf: &Bnf) -> Vec<bool> {
    let mut roots: Vec<usize> = Vec::new();
    let mut users: Vec<(u32, u32)> = Vec::new();
    for lhs in bnf.nonterminals() {
        if bnf
            .symbols_of(lhs)
            .iter()
            .any(|symbol| symbol.is_terminal())
        {
            roots.push(lhs.index());
        } else {
            users.extend(
                bnf.symbols_of(lhs)
                    .iter()
                    .map(|symbol| (symbol.index() as u32, lhs.0)),
            );
        }
    }
    crate::util::graph::reachable(&Graph::grouped(bnf.nonterminal_count(), &users), roots)
}

/// Whether a symbol derives ε, which decides what ε-removal does with it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Nullability {
    /// Every copy of a production keeps it.
    Never,
    /// Some copies keep it and some leave it out.
    Sometimes,
    /// It derives ε and nothing else, so every copy leaves it out.
    Always,
}

/// The facts that ε-removal needs, for a grammar whose productions are all productive.
pub(crate) struct Derives {
    pub(crate) nullable: Fixpoint,
    pub(crate) reachable: Vec<bool>,
    derives_tokens: Vec<bool>,
    /// This is indexed by the bits of a `SymbolId`, flags and all, so that a look-up takes no
    /// branch.
    by_symbol: Vec<Nullability>,
}

impl Derives {
    pub(crate) fn new(bnf: &Bnf, terminals: usize, starts: &[NonTerminalId]) -> Self {
        Self::complete(bnf, terminals, derives_tokens(bnf), reachable(bnf, starts))
    }

    /// The facts for `bnf`, which is the same grammar with more synthetic nonterminals. Each of
    /// those is reachable and derives tokens.
    pub(crate) fn extended(mut self, bnf: &Bnf, terminals: usize) -> Self {
        self.derives_tokens.resize(bnf.nonterminal_count(), true);
        self.reachable.resize(bnf.nonterminal_count(), true);
        Self::complete(bnf, terminals, self.derives_tokens, self.reachable)
    }

    fn complete(
        bnf: &Bnf,
        terminals: usize,
        derives_tokens: Vec<bool>,
        reachable: Vec<bool>,
    ) -> Self {
        let nullable = fixpoint(bnf, |_, symbol| !symbol.is_optional());
        let mut by_symbol: Vec<Nullability> =
            vec![Nullability::Never; SymbolId::array_length(terminals.max(derives_tokens.len()))];
        for terminal in (0..terminals).map(TerminalId::new) {
            by_symbol[SymbolId::from(terminal).optional().0 as usize] = Nullability::Sometimes;
        }
        for symbol in bnf.nonterminals().map(SymbolId::from) {
            let if_nullable = if derives_tokens[symbol.index()] {
                Nullability::Sometimes
            } else {
                Nullability::Always
            };
            by_symbol[symbol.optional().0 as usize] = if_nullable;
            if nullable.holds[symbol.index()] {
                by_symbol[symbol.0 as usize] = if_nullable;
            }
        }
        Derives {
            nullable,
            reachable,
            derives_tokens,
            by_symbol,
        }
    }

    #[inline(always)]
    pub(crate) fn nullability(&self, symbol: SymbolId) -> Nullability {
        self.by_symbol[symbol.0 as usize]
    }

    #[inline(always)]
    pub(crate) fn is_nullable(&self, symbol: SymbolId) -> bool {
        !matches!(self.nullability(symbol), Nullability::Never)
    }
}

#[cfg(test)]
mod tests {
    use super::Nullability::{Always, Never, Sometimes};
    use crate::compile::worked;

    #[test]
    fn a_symbol_is_empty_never_sometimes_or_always() {
        worked::staged("s:: x a b ; a:: x | eps ; b:: eps", |stage| {
            let found = stage
                .plain
                .bnf
                .nonterminals()
                .map(|lhs| stage.derives.nullability(lhs.into()));
            assert!(found.eq([Never, Sometimes, Always]));
        });
    }
}
