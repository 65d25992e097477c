//! Finds the shortest way to a nonterminal that a given terminal can follow.
//!
//! A parser finishes a production on all of FOLLOW, but each of those terminals follows only in
//! some places. An example of a conflict has to be in one of them. This is Dijkstra's algorithm on
//! pairs of a nonterminal and "it follows here".

use crate::bnf::ids::{NonTerminalId, ProductionId, TerminalId};
use crate::bnf::shortest::{Approach, Counted, INFINITE, Shortest};
use crate::bnf::{Bnf, SymbolId};
use crate::compile::analysis::leading::{Leading, by_first_symbol};
use crate::compile::maps::IndexMap;
use crate::compile::resolve::resolved::Resolved;
use crate::util::rows::Rows;
use crate::util::search::{self, Route};

/// A sentence of `start` with a hole for a nonterminal.
pub(super) struct Context {
    pub(super) start: NonTerminalId,
    pub(super) before: Vec<SymbolId>,
    /// The symbols after the hole. They begin with the terminal, unless that is the end of input.
    pub(super) after: Vec<SymbolId>,
    /// The production that has the terminal, and the symbol in it that begins with it.
    pub(super) taker: Option<(ProductionId, SymbolId)>,
}

/// A nonterminal, and whether the terminal follows it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct ContextNode(NonTerminalId, bool);

impl ContextNode {
    fn index(self) -> usize {
        2 * self.0.index() + usize::from(self.1)
    }
}

/// The result of the search for one terminal, by node.
struct Routes {
    leading: Leading,
    routes: Vec<Route<(Approach, ContextNode)>>,
}

pub(super) struct Contexts<'a> {
    resolved: &'a Resolved<'a>,
    bnf: &'a Bnf,
    pub(super) shortest: Shortest,
    by_first: Rows<ProductionId>,
    known: IndexMap<TerminalId, Routes>,
}

/// Each search takes time in proportion to the grammar, and all of them together may visit this
/// many symbols.
const MOST_STEPS: usize = 1 << 21;

impl<'a> Contexts<'a> {
    pub(super) fn new(resolved: &'a Resolved<'a>, bnf: &'a Bnf) -> Self {
        Contexts {
            resolved,
            bnf,
            shortest: Shortest::new(bnf),
            by_first: by_first_symbol(bnf, resolved.terminal_count()),
            known: IndexMap::default(),
        }
    }

    /// The shortest context in which `terminal` follows `nonterminal`, unless the steps have run
    /// out.
    pub(super) fn find(
        &mut self,
        nonterminal: NonTerminalId,
        terminal: TerminalId,
    ) -> Option<Context> {
        if !self.known.contains_key(&terminal)
            && self.known.len() * self.bnf.rhs.items().len() <= MOST_STEPS
        {
            self.known.insert(terminal, self.search(terminal));
        }
        let Routes { leading, routes } = self.known.get(&terminal)?;
        let mut node = Some(ContextNode(nonterminal, true))
            .filter(|node| routes[node.index()].cost != INFINITE)?;
        let mut before: Vec<SymbolId> = Vec::new();
        let mut after: Vec<SymbolId> = Vec::new();
        let mut taker = None;
        while let Some((Approach { production, dot }, outer)) = routes[node.index()].last_step {
            let rhs = self.bnf.rhs(production);
            before.extend(rhs[..dot].iter().rev());
            after.extend(&rhs[dot + 1..]);
            taker = taker.or(rhs.get(dot + 1).map(|&next| (production, next)));
            node = outer;
        }
        before.reverse();
        Some(Context {
            start: node.0,
            before,
            after: leading.opened(self.bnf, &after),
            taker,
        })
    }

    fn search(&self, terminal: TerminalId) -> Routes {
        let bnf = self.bnf;
        let leading = Leading::new(bnf, &self.by_first, &self.shortest, terminal);
        let is_end = terminal.index() == self.resolved.terminals.len();
        let starts = self
            .resolved
            .starts
            .iter()
            .map(|&start| ContextNode(start, is_end).index());
        let routes = search::routes(2 * bnf.nonterminal_count(), starts, |index, edge| {
            let outer = ContextNode(NonTerminalId::new(index / 2), index % 2 == 1);
            self.shortest
                .each_use(bnf, outer.0, Counted::Before, |used, tokens, approach| {
                    let next = bnf.rhs(approach.production).get(approach.dot + 1);
                    let follows = next.map_or(outer.1, |&next| leading.length(next).is_some());
                    edge(
                        ContextNode(used, follows).index(),
                        tokens,
                        (approach, outer),
                    );
                });
        });
        Routes { leading, routes }
    }
}
