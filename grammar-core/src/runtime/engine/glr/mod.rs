//! Tomita's GLR algorithm (1985), for the stretches of an input that have several parses.
//!
//! A *fork* begins where the table has several actions, and ends when one stack is left. During it,
//! `round` makes every reduction that one terminal allows, and adds it to the `forest`. At its end,
//! `choose` picks the best derivation of each symbol on that stack and emits it, and the plain
//! stack takes over again. If the `fuel` runs out first, the fork is cut short.

mod choose;
mod compare;
mod forest;
mod fuel;
mod round;

use alloc::vec::Vec;

use self::choose::Chooser;
use self::forest::EMITTED;
pub(super) use self::fuel::Fuel;
pub(super) use self::round::Wanted;
use self::round::{Round, RoundInput, Shift};
use super::ParserState;
use super::graph::{Edge, GraphSize, IN_GRAPH, Link, NO_MORE, Shifted, Top};
use super::walker::Walker;
use crate::tables::Vocabulary;
use crate::tables::step::{AtFork, Outcome, Sink, Stack};

/// A fork in progress.
#[derive(Clone, Copy)]
pub(super) struct Fork {
    /// The range of the heads that the last token made. They are the tops of all the stacks.
    first_head: u32,
    end_of_heads: u32,
    /// The index of that token in `StackGraph::shifted`.
    last_token: u32,
}

/// The lists that the GLR parser reuses from one token to the next.
#[derive(Clone, Default)]
pub(super) struct Workspace {
    round: Round,
    chooser: Chooser,
    path: Vec<(u32, u32)>,
}

impl<V: Vocabulary> ParserState<'_, V> {
    /// Makes a step that has come to a fork, or that begins during one.
    #[inline(never)]
    pub(super) fn step_all_stacks<S: Sink>(&mut self, terminal: u32, sink: &mut S) -> Outcome {
        let mut workspace = self.workspace.take().unwrap_or_default();
        let round = &mut workspace.round;
        round.keeps_derivations = S::RECORDS && !self.is_frozen;
        round.fuel = self.now.fuel.with_one_more_token();
        let mut outcome = self.run_round(round, self.top(), terminal, Wanted::AllParses);
        if round.fuel.is_spent() {
            outcome = self.cut_fork_short(&mut workspace, terminal, sink);
        } else if outcome != Outcome::Rejected {
            self.now.fuel = round.fuel;
            let fork = self.shift_all(round, terminal);
            let head = self.graph.heads[fork.first_head as usize].top;
            let is_linear = self
                .graph
                .node(head.below)
                .is_some_and(|node| node.is_linear);
            if fork.first_head + 1 == fork.end_of_heads && is_linear {
                self.now.fuel = self.now.fuel.renewed();
                match self.is_frozen {
                    true => (self.now.top, self.now.fork) = (head, None),
                    false => self.end_fork(&mut workspace, outcome, sink),
                }
            }
        }
        self.workspace = Some(workspace);
        outcome
    }

    /// Some of the stacks that shift `terminal` after any reductions. There are none if it is
    /// rejected. Unless a fork is in progress, one begins at `top`.
    pub(super) fn shifters(&self, top: Top, terminal: u32, wanted: Wanted) -> Vec<Top> {
        let mut round = Round::default();
        self.run_round(&mut round, top, terminal, wanted);
        round
            .shifts
            .iter()
            .map(|shift| round.edges[shift.edge as usize].top)
            .collect()
    }

    /// The only stack, or during a fork one with the fewest states.
    pub(super) fn lowest_top(&self) -> Top {
        self.now
            .fork
            .map_or(self.top(), |fork| self.lowest_head(fork).top)
    }

    /// Keeps only the lowest stack, if there are several, and emits its symbols.
    pub(super) fn keep_lowest_stack(&mut self, sink: &mut impl Sink) {
        if let Some(mut workspace) = self.workspace.take() {
            self.end_fork(&mut workspace, Outcome::Shifted, sink);
        }
    }

    #[inline]
    fn heads(&self, fork: Fork) -> &[Edge] {
        &self.graph.heads[fork.first_head as usize..fork.end_of_heads as usize]
    }

    #[inline]
    fn lowest_head(&self, fork: Fork) -> Edge {
        let depth = |head: &&Edge| self.graph.depth(head.top.below);
        *self
            .heads(fork)
            .iter()
            .min_by_key(depth)
            .expect("a fork has a stack")
    }

    #[inline]
    fn run_round(&self, round: &mut Round, top: Top, terminal: u32, wanted: Wanted) -> Outcome {
        let Some(actions) = self.tables.actions() else {
            return Outcome::Rejected;
        };
        let input = RoundInput {
            actions,
            stacks: self.stacks(),
            cache: &self.cache,
            terminal,
            wanted,
        };
        match self.now.fork {
            Some(fork) => round.begin(self.heads(fork)),
            None => {
                round.forest.clear();
                round.begin(&[input.edge_without_symbol(top)]);
            }
        }
        round.run(&input)
    }

    /// Makes the shifts that `round` has found.
    #[inline(always)]
    fn shift_all(&mut self, round: &mut Round, terminal: u32) -> Fork {
        let graph = &mut self.graph;
        let first_head = graph.heads.len() as u32;
        round.shifts.sort_by_key(|shift| shift.from);
        for shifts in round.shifts.chunk_by(|left, right| left.from == right.from) {
            let Shift { from, to, rank, .. } = shifts[0];
            let first_link = graph.links.len();
            for shift in shifts {
                let edge = round.edges[shift.edge as usize];
                graph.links.push(Link {
                    symbol: edge.symbol,
                    below: edge.top.below,
                });
            }
            let below = graph.add_node(from, first_link);
            graph.heads.push(Edge {
                top: Top { state: to, below },
                under: from,
                symbol: match round.keeps_derivations {
                    true => round.forest.add_token(terminal, rank),
                    false => EMITTED,
                },
            });
        }
        let previous = self.now.fork.map_or(NO_MORE, |fork| fork.last_token);
        graph.shifted.push(Shifted { terminal, previous });
        if self.is_frozen {
            graph.hash_new_nodes();
        }
        let fork = Fork {
            first_head,
            end_of_heads: graph.heads.len() as u32,
            last_token: graph.shifted.len() as u32 - 1,
        };
        self.now.fork = Some(fork);
        fork
    }

    /// Makes the lowest stack the only one, and emits its symbols. `last` is the outcome of the
    /// last step.
    fn end_fork<S: Sink>(&mut self, workspace: &mut Workspace, last: Outcome, sink: &mut S) {
        let Some(fork) = self.now.fork.take() else {
            return;
        };
        let Workspace {
            round,
            chooser,
            path,
        } = workspace;
        let base = self.graph.path(self.lowest_head(fork), path);
        if last == Outcome::Accepted {
            path.pop();
        }
        if self.is_frozen {
            let top = self
                .graph
                .push_all(base, path.iter().map(|&(state, _)| state));
            self.graph.hash_new_nodes();
            self.now.top = self.graph.nodes[(top - IN_GRAPH) as usize].top;
            return;
        }
        if S::RECORDS {
            chooser.emit(
                self.tables,
                &round.forest,
                path.iter().map(|&(_, symbol)| symbol),
                sink,
            );
        }
        self.stack.height = base as usize;
        path.iter()
            .for_each(|&(state, _)| self.stack.push_under(state));
        self.stack.pop();
        self.graph.truncate(GraphSize::default());
    }

    /// Steps on `terminal` with only one of the stacks, since the fuel does not suffice for all.
    ///
    /// If the first action of every conflict leads through the whole fork, that stack is kept, so
    /// an input that those actions parse has no error. Otherwise it is the first stack that can
    /// shift.
    #[cold]
    fn cut_fork_short<S: Sink>(
        &mut self,
        workspace: &mut Workspace,
        terminal: u32,
        sink: &mut S,
    ) -> Outcome {
        let production = workspace.round.last_production;
        let outcome = if self.now.fuel.is_trial {
            self.keep_any_stack(terminal)
        } else if let Some(terminals) = self.tokens_if_first_actions_parse(terminal) {
            self.now.fork = None;
            if !self.is_frozen {
                self.graph.truncate(GraphSize::default());
            }
            let step = |_, terminal: u32| self.step_one_stack(terminal, AtFork::TakeFirst, sink);
            terminals.into_iter().fold(Outcome::Rejected, step)
        } else if self
            .shifters(self.top(), terminal, Wanted::OneShift)
            .is_empty()
        {
            Outcome::Rejected
        } else {
            let outcome =
                self.run_round(&mut workspace.round, self.top(), terminal, Wanted::OneParse);
            self.shift_all(&mut workspace.round, terminal);
            self.end_fork(workspace, outcome, sink);
            outcome
        };
        if outcome != Outcome::Rejected {
            self.now.fuel = self.now.fuel.after_limit();
            self.now.limit = Some(production);
            sink.limit_reached();
        }
        outcome
    }

    /// Shifts `terminal` on some stack that takes it, in amortised constant time.
    fn keep_any_stack(&mut self, terminal: u32) -> Outcome {
        let Some(&shifter) = self
            .shifters(self.top(), terminal, Wanted::OneShift)
            .first()
        else {
            return Outcome::Rejected;
        };
        self.now.fork = None;
        let mut round = Round::default();
        let outcome = self.run_round(&mut round, shifter, terminal, Wanted::OneParse);
        self.shift_all(&mut round, terminal);
        outcome
    }

    /// The terminals from the beginning of the fork up to `terminal`, if the first actions take
    /// them all.
    fn tokens_if_first_actions_parse(&self, terminal: u32) -> Option<Vec<u32>> {
        let shifted = |index: u32| self.graph.shifted.get(index as usize);
        let last = self.now.fork.and_then(|fork| shifted(fork.last_token));
        let earlier = core::iter::successors(last, |token| shifted(token.previous));
        let mut terminals: Vec<u32> = earlier.map(|token| token.terminal).collect();
        terminals.reverse();
        terminals.push(terminal);

        let mut pushed: Vec<u32> = Vec::new();
        let mut walker = Walker::new(self.stacks(), &self.cache, self.top(), Some(&mut pushed));
        let is_taken = |&terminal: &u32| {
            walker.step(self.tables, terminal, AtFork::TakeFirst, &mut ()) != Outcome::Rejected
        };
        terminals.iter().all(is_taken).then_some(terminals)
    }
}
