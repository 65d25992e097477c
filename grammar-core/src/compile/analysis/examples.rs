//! Shortest inputs, spelled out for messages.

use std::cell::OnceCell;

use crate::bnf::ids::{NonTerminalId, TerminalId};
use crate::bnf::shortest::{Approach, Counted, Shortest};
use crate::bnf::{Bnf, SymbolId};
use crate::compile::resolve::resolved::Resolved;
use crate::util::search::Route;

/// An example shows at most this many tokens. A longer one loses its beginning.
const LONGEST_EXAMPLE: usize = 24;

pub(crate) struct Examples<'a> {
    resolved: &'a Resolved<'a>,
    bnf: &'a Bnf,
    shortest: Shortest,
    approaches: OnceCell<Vec<Route<Approach>>>,
}

impl<'a> Examples<'a> {
    pub(crate) fn new(resolved: &'a Resolved<'a>, bnf: &'a Bnf) -> Self {
        Examples {
            resolved,
            bnf,
            shortest: Shortest::new(bnf),
            approaches: OnceCell::new(),
        }
    }

    /// The shortest sentence of `symbols`, in backticks.
    pub(crate) fn sentence(&self, symbols: &[SymbolId]) -> String {
        self.spell(self.shortest.backwards(self.bnf, symbols))
            .unwrap_or_else(|| String::from("the empty input"))
    }

    fn approaches(&self) -> &[Route<Approach>] {
        self.approaches.get_or_init(|| {
            self.shortest
                .approaches(self.bnf, &self.resolved.starts, Counted::Before)
        })
    }

    /// The number of tokens in the input that [`arrival`](Self::arrival) shows.
    pub(crate) fn distance(&self, nonterminal: NonTerminalId, symbols: &[SymbolId]) -> u64 {
        self.approaches()[nonterminal.index()]
            .cost
            .saturating_add(self.shortest.length_of(symbols))
    }

    /// Describes the shortest input after which a parser is inside `nonterminal` and has read
    /// `symbols` of it.
    pub(crate) fn arrival(&self, nonterminal: NonTerminalId, symbols: &[SymbolId]) -> String {
        let approaches = self.approaches();
        let step = |to: NonTerminalId| {
            approaches[to.index()]
                .last_step
                .filter(|_| approaches[to.index()].cost > 0)
        };
        let route = std::iter::successors(step(nonterminal), |approach| {
            step(self.bnf.lhs(approach.production))
        });
        let before = route.map(|Approach { production, dot }| &self.bnf.rhs(production)[..dot]);
        self.when(
            [symbols]
                .into_iter()
                .chain(before)
                .flat_map(|symbols| self.shortest.backwards(self.bnf, symbols)),
        )
    }

    /// Describes the point at which a parser has read `symbols` from the start of the input.
    pub(crate) fn after(&self, symbols: &[SymbolId]) -> String {
        self.when(self.shortest.backwards(self.bnf, symbols))
    }

    fn when(&self, backwards: impl Iterator<Item = TerminalId>) -> String {
        self.spell(backwards).map_or_else(
            || String::from("at the start of the input"),
            |input| format!("after {input}"),
        )
    }

    fn spell(&self, backwards: impl Iterator<Item = TerminalId>) -> Option<String> {
        let mut words: Vec<&str> = backwards
            .take(LONGEST_EXAMPLE + 1)
            .map(|terminal| self.resolved.spelling(terminal))
            .collect();
        if let Some(beginning) = words.get_mut(LONGEST_EXAMPLE) {
            *beginning = "…";
        }
        words.reverse();
        (!words.is_empty()).then(|| format!("`{}`", words.join(" ")))
    }
}
