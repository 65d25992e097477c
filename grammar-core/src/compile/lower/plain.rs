//! The grammar between lowering and ε-removal: plain productions that know their written positions.

use std::ops::Range;

use super::synthetics::Synthetics;
use crate::bnf::ids::{NonTerminalId, ProductionId, RuleId};
use crate::bnf::{Bnf, SymbolId};
pub(crate) use crate::compile::analysis::sets::Instance;
use crate::compile::diagnostic::Span;
use crate::compile::maps::IndexMap;
use crate::compile::resolve::resolved::{LevelId, Resolved};

/// What a plain production stands for.
#[derive(Clone, Copy)]
pub(crate) struct Provenance {
    pub(crate) rule: RuleId,
    /// It stands for the positions `start..end` of the alternative.
    pub(crate) start: u32,
    pub(crate) end: u32,
    pub(crate) tail: Tail,
    pub(crate) precedence: Precedence,
    /// The precedence comes from a rule that stands as an operand, and not as an operator.
    pub(crate) has_operand_precedence: bool,
}

/// What the last symbol of a production is.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Tail {
    /// It stands for one written position, like any other symbol.
    None,
    /// It is a synthetic nonterminal that stands for all the positions that are left.
    Rest,
    /// It is a synthetic nonterminal for the rests of several alternatives with a common prefix.
    /// Its production tells which alternative was read.
    Deciding,
}

/// One written `*`, `+`, `**` or `++`.
#[derive(Clone)]
pub(crate) struct ListUse {
    pub(crate) synthetic: NonTerminalId,
    pub(crate) body: Vec<SymbolId>,
    pub(crate) separator: Vec<SymbolId>,
    pub(crate) may_be_empty: bool,
    pub(crate) rule: RuleId,
    pub(crate) span: Span,
}

#[derive(Clone)]
pub(crate) struct Plain {
    pub(crate) bnf: Bnf,
    /// By production.
    pub(crate) provenance: Vec<Provenance>,
    /// For each symbol of `bnf`, its position in the written alternative.
    positions: Vec<u32>,
    pub(crate) synthetics: Synthetics,
    pub(crate) lists: Vec<ListUse>,
    pub(crate) instances: Vec<Instance>,
    /// For each of `instances`: the symbol that each parameter stands for.
    pub(crate) arguments: Vec<Vec<SymbolId>>,
    /// The instance that a call stands for, by its place and by the rule or instance that it is in.
    pub(crate) calls: IndexMap<(Span, NonTerminalId), SymbolId>,
}

impl Plain {
    pub(crate) fn new(synthetics: Synthetics, productions: usize, symbols: usize) -> Self {
        Plain {
            bnf: Bnf::with_capacity(productions, symbols),
            provenance: Vec::with_capacity(productions),
            positions: Vec::with_capacity(symbols),
            synthetics,
            lists: Vec::new(),
            instances: Vec::new(),
            arguments: Vec::new(),
            calls: IndexMap::default(),
        }
    }

    /// The written nonterminals, each without a production.
    pub(crate) fn without_productions(resolved: &Resolved<'_>) -> Self {
        let mut plain = Plain::new(Synthetics::new(resolved), 0, 0);
        for _ in &resolved.nonterminals {
            plain.bnf.close_nonterminal();
        }
        plain
    }

    /// The same nonterminals with no productions yet, for a pass to write into.
    pub(crate) fn blank(&self) -> Self {
        let blank = Plain::new(
            self.synthetics.clone(),
            self.provenance.len() * 9 / 8,
            self.positions.len() * 9 / 8,
        );
        Plain {
            lists: self.lists.clone(),
            instances: self.instances.clone(),
            arguments: self.arguments.clone(),
            ..blank
        }
    }

    /// The place of the first call that stands for `instance`.
    pub(crate) fn call_of(&self, instance: SymbolId) -> Option<Span> {
        self.calls
            .iter()
            .find_map(|&((span, _), called)| (called == instance).then_some(span))
    }

    /// The alternative that `production` is, or is a part of.
    #[inline]
    pub(crate) fn rule(&self, production: ProductionId) -> RuleId {
        self.provenance[production.index()].rule
    }

    #[inline]
    pub(crate) fn positions(&self, production: ProductionId) -> &[u32] {
        &self.positions[self.bnf.rhs.range(production.index())]
    }

    #[inline]
    pub(crate) fn push(&mut self, symbol: SymbolId, position: u32) {
        self.bnf.rhs.push(symbol);
        self.positions.push(position);
    }

    #[inline]
    pub(crate) fn extend(&mut self, symbols: &[SymbolId], positions: &[u32]) {
        self.bnf.rhs.extend(symbols);
        self.positions.extend_from_slice(positions);
    }

    #[inline]
    pub(crate) fn close_production(&mut self, source: Provenance) {
        self.bnf.close_production();
        self.provenance.push(source);
    }

    /// Copies a run of productions, by their indices, to the nonterminal that they belong to.
    pub(crate) fn copy_productions(&mut self, from: &Plain, run: Range<usize>) {
        self.positions
            .extend_from_slice(&from.positions[from.bnf.rhs.joined_range(run.clone())]);
        self.provenance
            .extend_from_slice(&from.provenance[run.clone()]);
        self.bnf.lhs.extend_from_slice(&from.bnf.lhs[run.clone()]);
        self.bnf.rhs.copy_rows(&from.bnf.rhs, run);
    }

    /// The grammar without the nonterminals that are not `productive`: an optional one is left out,
    /// and a required one takes its production with it.
    pub(crate) fn pruned(&self, productive: &[bool]) -> Plain {
        let is_derivable = |symbol: SymbolId| symbol.is_terminal() || productive[symbol.index()];
        let mut pruned = self.blank();
        pruned.calls.clone_from(&self.calls);
        for lhs in self.bnf.nonterminals() {
            for production in self.bnf.productions_of(lhs) {
                let rhs = self.bnf.rhs(production);
                if rhs
                    .iter()
                    .all(|&symbol| symbol.is_optional() || is_derivable(symbol))
                {
                    let kept = rhs
                        .iter()
                        .zip(self.positions(production))
                        .filter(|&(&symbol, _)| is_derivable(symbol));
                    for (&symbol, &position) in kept {
                        pruned.push(symbol, position);
                    }
                    pruned.close_production(self.provenance[production.index()]);
                }
            }
            pruned.bnf.close_nonterminal();
        }
        pruned
    }
}

/// Where a production gets its precedence level from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Precedence {
    None,
    Fixed(LevelId),
    /// The level depends on what this nonterminal derives, as with `op` in `e:: e op e`.
    Operator(NonTerminalId),
}

impl Precedence {
    pub(crate) fn fixed(self) -> Option<LevelId> {
        match self {
            Precedence::Fixed(level) => Some(level),
            _ => None,
        }
    }
}
