//! Finds the shortest way to a nonterminal that a given terminal can follow.
//!
//! A parser finishes a production on all of FOLLOW, but each of those terminals follows only in
//! some places. An example of a conflict has to be in one of them. This is Dijkstra's algorithm on
//! pairs of a nonterminal and "it follows here".

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::compile::analysis::leading::{Leading, by_first_symbol};
use crate::compile::maps::IndexMap;
use crate::compile::resolve::resolved::Resolved;
use crate::runtime::bnf::{Bnf, SymbolId};
use crate::runtime::ids::{NonTerminalId, ProductionId, TerminalId};
use crate::runtime::shortest::{Approach, ENDLESS, Shortest};
use crate::util::rows::Rows;

/// A sentence of `start` with a hole for a nonterminal.
pub(super) struct Context {
    pub(super) start: NonTerminalId,
    pub(super) before: Vec<SymbolId>,
    /// It begins with the terminal, unless that is the end of input.
    pub(super) after: Vec<SymbolId>,
    /// The production that has the terminal, and the symbol in it that begins with it.
    pub(super) taker: Option<(ProductionId, SymbolId)>,
}

/// A nonterminal, and whether the terminal follows it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Node(NonTerminalId, bool);

impl Node {
    fn index(self) -> usize {
        2 * self.0.index() + usize::from(self.1)
    }
}

/// The result of the search for one terminal, by node.
struct Routes {
    leading: Leading,
    tokens: Vec<u64>,
    last_steps: Vec<Option<(Approach, Node)>>,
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
        let Routes {
            leading,
            tokens,
            last_steps,
        } = self.known.get(&terminal)?;
        let mut node =
            Some(Node(nonterminal, true)).filter(|node| tokens[node.index()] != ENDLESS)?;
        let mut before: Vec<SymbolId> = Vec::new();
        let mut after: Vec<SymbolId> = Vec::new();
        let mut taker = None;
        while let Some((Approach { production, dot }, outer)) = last_steps[node.index()] {
            let rhs = self.bnf.rhs(production);
            before.extend(rhs[..dot].iter().rev());
            after.extend(&rhs[dot + 1..]);
            (taker, node) = (
                taker.or(rhs.get(dot + 1).map(|&next| (production, next))),
                outer,
            );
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
        let nodes = 2 * self.bnf.nonterminal_count();
        let mut routes = Routes {
            leading: Leading::new(bnf, &self.by_first, &self.shortest, terminal),
            tokens: vec![ENDLESS; nodes],
            last_steps: vec![None; nodes],
        };
        let is_end = terminal.index() == self.resolved.terminals.len();
        let mut queue: BinaryHeap<Reverse<(u64, Node)>> = self
            .resolved
            .starts
            .iter()
            .map(|&start| Reverse((0, Node(start, is_end))))
            .collect();
        queue
            .iter()
            .for_each(|Reverse((_, node))| routes.tokens[node.index()] = 0);
        while let Some(Reverse((distance, outer))) = queue.pop() {
            if distance > routes.tokens[outer.index()] {
                continue;
            }
            for production in bnf.productions_of(outer.0) {
                let rhs = bnf.rhs(production);
                let mut tokens = distance;
                for (dot, &symbol) in rhs.iter().enumerate() {
                    let follows = || {
                        rhs.get(dot + 1)
                            .map_or(outer.1, |&next| routes.leading.length(next).is_some())
                    };
                    if let Some(inner) = symbol.nonterminal().map(|inner| Node(inner, follows()))
                        && tokens < routes.tokens[inner.index()]
                    {
                        (
                            routes.tokens[inner.index()],
                            routes.last_steps[inner.index()],
                        ) = (tokens, Some((Approach { production, dot }, outer)));
                        queue.push(Reverse((tokens, inner)));
                    }
                    tokens = tokens
                        .saturating_add(self.shortest.length(symbol))
                        .min(ENDLESS - 1);
                }
            }
        }
        routes
    }
}
