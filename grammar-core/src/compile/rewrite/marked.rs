//! The ε-free grammar as the optional rewrites see it.
//!
//! A *marker* between two symbols says which ε-free productions are complete at that point. At
//! first each production has one, its own, at its end. A rewrite may regroup symbols freely, as
//! long as every derivation meets its tokens and markers in the same order as before; then
//! restoring needs to know nothing about it.

use crate::bnf::ids::{NonTerminalId, ProductionId, RuleId};
use crate::bnf::{Bnf, SymbolId};
use crate::compile::epsilon::origins::Expansions;
use crate::compile::limits::{self, Overflow, Tally};
use crate::util::graph::{Graph, reachable};
use crate::util::hash::RowIndex;
use crate::util::rows::Rows;

pub(crate) use crate::tables::layout::marker::Marker;

/// The markers that are pairs of other markers.
pub(crate) struct MarkerPairs {
    expansions: u32,
    pairs: Vec<u32>,
}

impl MarkerPairs {
    /// `first` and then `second`, in O(1).
    pub(crate) fn join(&mut self, first: Marker, second: Marker) -> Marker {
        match (first, second) {
            (Marker::NONE, only) | (only, Marker::NONE) => only,
            _ => {
                let (pair, words) =
                    Marker::pack_pair(first, second, self.expansions, self.pairs.len());
                self.pairs.extend_from_slice(&words);
                pair
            }
        }
    }
}

/// A symbol, and the marker that comes after it.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct MarkedSymbol {
    pub(crate) symbol: SymbolId,
    pub(crate) marker: Marker,
}

impl MarkedSymbol {
    /// A symbol after which no ε-free production is complete.
    pub(crate) fn bare(symbol: SymbolId) -> Self {
        MarkedSymbol {
            symbol,
            marker: Marker::NONE,
        }
    }
}

/// The ε-free production whose origin a rewritten production reports, and the alternative of that
/// origin.
#[derive(Clone, Copy)]
pub(crate) struct Ancestor {
    expanded: ProductionId,
    rule: RuleId,
}

/// A production with its markers.
#[derive(Clone)]
pub(crate) struct MarkedProduction {
    pub(crate) source: Ancestor,
    /// The marker before the first symbol.
    pub(crate) lead: Marker,
    /// The symbols with their markers. There is at least one.
    pub(crate) steps: Vec<MarkedSymbol>,
}

impl MarkedProduction {
    pub(crate) fn rule(&self) -> RuleId {
        self.source.rule
    }

    /// The nonterminal that is its whole right-hand side.
    pub(crate) fn unit(&self) -> Option<NonTerminalId> {
        if let [MarkedSymbol { symbol: only, .. }] = self.steps[..] {
            only.nonterminal()
        } else {
            None
        }
    }

    pub(crate) fn nonterminals(&self) -> impl Iterator<Item = NonTerminalId> {
        self.steps
            .iter()
            .filter_map(|MarkedSymbol { symbol, .. }| symbol.nonterminal())
    }

    /// Adds `marker` at the very end.
    pub(crate) fn end_with(&mut self, marker: Marker, markers: &mut MarkerPairs) {
        let last = self
            .steps
            .last_mut()
            .map_or(&mut self.lead, |last| &mut last.marker);
        *last = markers.join(*last, marker);
    }
}

pub(crate) struct Marked {
    /// By nonterminal.
    pub(crate) rules: Vec<Vec<MarkedProduction>>,
    pub(crate) markers: MarkerPairs,
}

/// What rewritten productions need besides their symbols. The fields are the columns of the same
/// names.
pub(crate) struct Marking {
    pub(crate) sources: Vec<ProductionId>,
    pub(crate) markers: Rows<Marker>,
    pub(crate) marker_pairs: Vec<u32>,
}

impl Marked {
    pub(crate) fn new(bnf: &Bnf, expansions: &Expansions) -> Self {
        let mut markers = MarkerPairs {
            expansions: expansions.len() as u32,
            pairs: Vec::new(),
        };
        let mut rules: Vec<Vec<MarkedProduction>> = vec![Vec::new(); bnf.nonterminal_count()];
        for expanded in bnf.productions() {
            let steps = bnf
                .rhs(expanded)
                .iter()
                .map(|&symbol| MarkedSymbol::bare(symbol))
                .collect();
            let mut production = MarkedProduction {
                source: Ancestor {
                    expanded,
                    rule: expansions.rule(expanded),
                },
                lead: Marker::NONE,
                steps,
            };
            production.end_with(Marker::of_production(expanded.0), &mut markers);
            rules[bnf.lhs(expanded).index()].push(production);
        }
        Marked { rules, markers }
    }

    /// The graph from each nonterminal to the `successors` of its productions.
    pub(crate) fn graph<'a, I: IntoIterator<Item = NonTerminalId>>(
        &'a self,
        successors: impl Fn(&'a MarkedProduction) -> I,
    ) -> Graph {
        let mut graph = Graph::new();
        for productions in &self.rules {
            for next in productions.iter().flat_map(&successors) {
                graph.push(next.0);
            }
            graph.close_row();
        }
        graph
    }

    /// Flattens the grammar, without duplicates and unreachable productions.
    pub(crate) fn finish(&self, starts: &[NonTerminalId]) -> Result<(Bnf, Marking), Overflow> {
        let reachable = reachable(
            &self.graph(MarkedProduction::nonterminals),
            starts.iter().map(|start| start.index()),
        );
        let mut bnf = Bnf::with_capacity(0, 0);
        let mut marking = Marking {
            sources: Vec::new(),
            markers: Rows::new(),
            marker_pairs: self.markers.pairs.clone(),
        };
        let mut distinct = RowIndex::default();
        let mut size = Tally::new();
        for (productions, is_reachable) in self.rules.iter().zip(reachable) {
            distinct.reset(productions.len());
            for production in productions.iter().filter(|_| is_reachable) {
                for &MarkedSymbol { symbol, .. } in &production.steps {
                    bnf.rhs.push(symbol);
                }
                if distinct.find_or_add(&bnf.rhs, |symbol| symbol.0).is_some() {
                    bnf.rhs.discard_open_row();
                    continue;
                }
                bnf.close_production();
                size.add(1, production.rule());
                marking.sources.push(production.source.expanded);
                marking.markers.push(production.lead);
                for &MarkedSymbol { marker, .. } in &production.steps {
                    marking.markers.push(marker);
                }
                marking.markers.close_row();
            }
            bnf.close_nonterminal();
        }
        size.check(limits::PRODUCTIONS, limits::DIVIDE)?;
        Ok((bnf, marking))
    }
}
