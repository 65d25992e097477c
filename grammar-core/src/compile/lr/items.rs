//! The LR(0) items of a grammar, numbered so that moving the dot adds one.

use crate::bnf::ids::{NonTerminalId, ProductionId, RuleId, TerminalId};
use crate::bnf::{Bnf, SymbolId};
use crate::compile::limits::{Limit, Overflow};
use crate::compile::precedence::grammar::PrecedenceGrammar;
use crate::compile::resolve::resolved::LevelId;
use crate::compile::stage::Stage;

/// A production with a dot in it.
pub(crate) type LrItem = u32;

/// The grammar with a *root* production, `root:: start $`, added for each start.
pub(crate) struct Items<'a> {
    pub(crate) stage: &'a Stage<'a>,
    pub(crate) bnf: Bnf,
    /// By item: the symbol after the dot.
    pub(crate) next: Vec<Option<SymbolId>>,
    /// By item.
    pub(crate) productions: Vec<ProductionId>,
    sources: Vec<ProductionId>,
    levels: Vec<Option<LevelId>>,
    originals: Vec<NonTerminalId>,
}

impl<'a> Items<'a> {
    pub(crate) fn new(
        stage: &'a Stage<'a>,
        PrecedenceGrammar {
            mut bnf,
            sources,
            levels,
            originals,
        }: PrecedenceGrammar,
    ) -> Self {
        for &start in &stage.resolved.starts {
            bnf.rhs.extend(&[
                start.into(),
                TerminalId::new(stage.resolved.terminals.len()).into(),
            ]);
            bnf.close_production();
            bnf.close_nonterminal();
        }
        let mut next: Vec<Option<SymbolId>> = Vec::new();
        let mut productions: Vec<ProductionId> = Vec::new();
        for production in bnf.productions() {
            next.extend(bnf.rhs(production).iter().copied().map(Some));
            next.push(None);
            productions.resize(next.len(), production);
        }
        Items {
            stage,
            bnf,
            next,
            productions,
            sources,
            levels,
            originals,
        }
    }

    /// The number of terminals, counting the end of input.
    pub(crate) fn terminals(&self) -> usize {
        self.stage.resolved.terminal_count()
    }

    /// The item with the dot at the start of `production`.
    #[inline]
    pub(crate) fn first(&self, production: ProductionId) -> LrItem {
        self.bnf.rhs.range(production.index()).start as u32 + production.0
    }

    /// The item with the dot at the end of `production`.
    pub(crate) fn last(&self, production: ProductionId) -> LrItem {
        self.bnf.rhs.range(production.index()).end as u32 + production.0
    }

    #[inline]
    pub(crate) fn production(&self, item: LrItem) -> ProductionId {
        self.productions[item as usize]
    }

    #[inline]
    pub(crate) fn lhs(&self, item: LrItem) -> NonTerminalId {
        self.bnf.lhs(self.production(item))
    }

    /// The number of symbols before the dot.
    pub(crate) fn dot(&self, item: LrItem) -> usize {
        (item - self.first(self.production(item))) as usize
    }

    /// The symbols after the dot.
    pub(crate) fn rest(&self, item: LrItem) -> &[SymbolId] {
        &self.bnf.rhs(self.production(item))[self.dot(item)..]
    }

    pub(crate) fn roots(&self) -> impl Iterator<Item = ProductionId> + use<> {
        (self.sources.len()..self.bnf.lhs.len()).map(ProductionId::new)
    }

    pub(crate) fn is_root(&self, production: ProductionId) -> bool {
        production.index() >= self.sources.len()
    }

    /// The emitted production that `production` is a copy of. It must not be a root.
    pub(crate) fn source(&self, production: ProductionId) -> ProductionId {
        self.sources[production.index()]
    }

    pub(crate) fn level(&self, production: ProductionId) -> Option<LevelId> {
        self.levels[production.index()]
    }

    /// The nonterminal that `nonterminal` is, or was split from. It must not be a root.
    pub(crate) fn original(&self, nonterminal: NonTerminalId) -> NonTerminalId {
        self.originals[nonterminal.index()]
    }

    /// `symbol`, or the nonterminal that it was split from.
    pub(crate) fn original_symbol(&self, symbol: SymbolId) -> SymbolId {
        symbol
            .nonterminal()
            .map_or(symbol, |part| self.original(part).into())
    }

    /// Whether `symbol`, or the nonterminal that it was split from, can begin with `terminal`.
    pub(crate) fn may_begin_with(&self, symbol: SymbolId, terminal: TerminalId) -> bool {
        let first = |part: NonTerminalId| {
            self.stage
                .sets
                .pool
                .get(self.stage.sets.written.first[self.original(part).index()])
        };
        symbol
            .nonterminal()
            .map_or(symbol == terminal.into(), |part| {
                first(part).contains(terminal.index())
            })
    }

    /// Whether `production` has a node of its own in a restored tree.
    pub(crate) fn has_node(&self, production: ProductionId) -> bool {
        !self.is_root(production)
            && self
                .stage
                .synthetics
                .has_node(self.original(self.bnf.lhs(production)))
    }

    /// The alternative that `production` came from. A root counts as the first alternative of its
    /// start.
    pub(crate) fn rule(&self, production: ProductionId) -> RuleId {
        match self.sources.get(production.index()) {
            Some(&source) => self.stage.rule(source),
            None => RuleId::new(
                self.stage.resolved.nonterminals[self.bnf.rhs(production)[0].index()]
                    .alternatives
                    .start,
            ),
        }
    }

    /// Checks a `count` that has just grown because of `item`.
    #[inline]
    pub(crate) fn check(&self, limit: Limit, count: usize, item: LrItem) -> Result<(), Overflow> {
        const ADVICE: &str = "let the alternatives that begin like this one part sooner, or \
                               divide the grammar into several modules";
        limit.check(count).map_err(|exceeded| Overflow {
            exceeded,
            culprit: self.rule(self.production(item)),
            advice: ADVICE,
        })
    }
}
