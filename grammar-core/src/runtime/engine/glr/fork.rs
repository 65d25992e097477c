//! The stacks of a fork in the graph: reading them, and shifting a token on all of them.

use alloc::vec::Vec;

use super::forest::EMITTED;
use super::heads::{Fork, Heads};
use super::round::{Round, Shift, Wanted};
use crate::runtime::engine::cache::RunCache;
use crate::runtime::engine::graph::{Edge, Link, NO_MORE, Shifted, StackGraph, Top};
use crate::runtime::engine::walker::Walker;
use crate::tables::step::{AtConflict, Outcome};
use crate::tables::{Tables, Vocabulary};

/// The stack that is kept when a fork is cut short.
pub(crate) enum Cut {
    /// The first action of every conflict leads through the `terminals` of the whole fork, so an
    /// input that those actions parse has no error. If the grammar decides each of those conflicts,
    /// no stack that is dropped could have beaten this one.
    FirstActions {
        terminals: Vec<u32>,
        is_decided: bool,
    },
    /// The first stack that can shift the terminal.
    FirstShift,
    /// No stack can.
    Rejected,
}

impl Heads<'_> {
    /// Some of the stacks that shift `terminal` after any reductions. There are none if it is
    /// rejected.
    pub(crate) fn shifting<V: Vocabulary>(
        self,
        tables: &Tables<V>,
        cache: &RunCache,
        terminal: u32,
        wanted: Wanted,
    ) -> Vec<Top> {
        let mut round = Round::default();
        round.run(tables, cache, self, terminal, wanted);
        let top = |shift: &Shift| round.edges[shift.edge as usize].top;
        round.shifts.iter().map(top).collect()
    }

    /// Decides how to go on with one stack, since the fuel does not suffice for all.
    pub(crate) fn cut_short<V: Vocabulary>(
        self,
        tables: &Tables<V>,
        cache: &RunCache,
        terminal: u32,
    ) -> Cut {
        let shifted = |index: u32| self.stacks.graph.shifted.get(index as usize);
        let last = self.fork.and_then(|fork| shifted(fork.last_token));
        let earlier = core::iter::successors(last, |token| shifted(token.previous));
        let mut terminals: Vec<u32> = earlier.map(|token| token.terminal).collect();
        terminals.reverse();
        terminals.push(terminal);

        for at_conflict in [AtConflict::TakeDecided, AtConflict::TakeFirst] {
            let mut pushed: Vec<u32> = Vec::new();
            let mut walker = Walker::new(self.stacks, cache, self.top, Some(&mut pushed));
            let is_taken = |&terminal: &u32| {
                matches!(
                    walker.step(tables, terminal, at_conflict, &mut ()),
                    Outcome::Shifted | Outcome::Accepted
                )
            };
            if terminals.iter().all(is_taken) {
                return Cut::FirstActions {
                    terminals,
                    is_decided: at_conflict == AtConflict::TakeDecided,
                };
            }
        }
        match self
            .shifting(tables, cache, terminal, Wanted::OneShift)
            .is_empty()
        {
            true => Cut::Rejected,
            false => Cut::FirstShift,
        }
    }
}

impl StackGraph {
    #[inline]
    pub(crate) fn heads_of(&self, fork: Fork) -> &[Edge] {
        &self.heads[fork.first_head as usize..fork.end_of_heads as usize]
    }

    /// The top of a stack of `fork` with the fewest states.
    #[inline]
    pub(crate) fn lowest_head(&self, fork: Fork) -> Edge {
        let depth = |head: &&Edge| self.depth(head.top.below);
        *self
            .heads_of(fork)
            .iter()
            .min_by_key(depth)
            .expect("a fork has a stack")
    }

    /// The stack of `fork`, if it has only one. The fork can then end.
    #[inline]
    pub(crate) fn only_stack(&self, fork: Fork) -> Option<Top> {
        let [head] = self.heads_of(fork) else {
            return None;
        };
        self.node(head.top.below)?.is_linear.then_some(head.top)
    }

    /// Makes the shifts that `round` has found, and returns the fork after them.
    #[inline(always)]
    pub(crate) fn shift_all(
        &mut self,
        round: &mut Round,
        terminal: u32,
        before: Option<Fork>,
    ) -> Fork {
        let first_head = self.heads.len() as u32;
        round.shifts.sort_by_key(|shift| shift.from);
        for shifts in round.shifts.chunk_by(|left, right| left.from == right.from) {
            let Shift { from, to, rank, .. } = shifts[0];
            let first_link = self.links.len();
            for shift in shifts {
                let edge = round.edges[shift.edge as usize];
                self.links.push(Link {
                    symbol: edge.symbol,
                    below: edge.top.below,
                });
            }
            let below = self.add_node(from, first_link);
            self.heads.push(Edge {
                top: Top { state: to, below },
                under: from,
                symbol: match round.keeps_derivations {
                    true => round.forest.add_token(terminal, rank),
                    false => EMITTED,
                },
            });
        }
        let previous = before.map_or(NO_MORE, |fork| fork.last_token);
        self.shifted.push(Shifted { terminal, previous });
        Fork {
            first_head,
            end_of_heads: self.heads.len() as u32,
            last_token: self.shifted.len() as u32 - 1,
        }
    }
}
