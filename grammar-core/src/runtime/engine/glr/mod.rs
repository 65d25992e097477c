//! Tomita's GLR algorithm (1985), for the stretches of an input that have several parses.
//!
//! A *fork* is such a stretch. It begins at a conflict of the table, and ends when one stack is
//! left. During it, `round` makes every reduction that one terminal allows, and adds it to the
//! `forest`. At its end, `choose` picks the best derivation of each symbol on that stack and emits
//! it, and the plain stack takes over again. If the `fuel` runs out first, the fork is cut short.
//!
//! Often the grammar decides every conflict on the way, and those first choices parse the input.
//! Their parse is then the one that wins, so a parser that can start again tries them first.

mod choose;
mod compare;
mod forest;
mod fork;
mod fuel;
mod heads;
mod round;

use alloc::boxed::Box;
use alloc::vec::Vec;

use self::choose::Chooser;
pub(super) use self::fork::Cut;
pub(super) use self::fuel::Fuel;
pub(super) use self::heads::Fork;
use self::heads::Heads;
pub(super) use self::round::{Round, Wanted};
use super::cache::RunCache;
use super::graph::{GraphSize, StackGraph, Stacks, Top};
use crate::tables::step::{AtConflict, Outcome, Sink, Stack};
use crate::tables::{Tables, Vocabulary};
use crate::util::stack::PlainStack;

/// What a parser does at a conflict that the grammar decides.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum Strategy {
    /// It follows every action.
    #[default]
    AllActions,
    /// It takes only the first, unless it has met a conflict that the grammar does not decide.
    FirstChoices,
    /// It has done so. If it fails, it has to start again with `AllActions`.
    HasChosen,
}

/// What a `ParserState` needs besides its plain stack, once it has met a conflict.
#[derive(Clone, Default)]
pub(super) struct Glr {
    pub(super) graph: StackGraph,
    pub(super) fork: Option<Fork>,
    pub(super) limit_reached_in: Option<u32>,
    pub(super) strategy: Strategy,
    fuel: Fuel,
    round: Round,
    chooser: Chooser,
    /// Scratch space for the states and symbols of the stack that is kept.
    path: Vec<(u32, u32)>,
}

#[inline(always)]
fn heads<'s>(stack: &'s PlainStack, graph: &'s StackGraph, fork: Option<Fork>) -> Heads<'s> {
    Stacks {
        plain: &stack.below,
        graph,
    }
    .heads(Top::of(stack), fork)
}

impl Glr {
    pub(super) fn new(strategy: Strategy) -> Box<Self> {
        Box::new(Glr {
            strategy,
            ..Glr::default()
        })
    }
    /// Continues a step that has come to a conflict, or makes one during a fork.
    #[inline(never)]
    pub(super) fn step<V: Vocabulary, S: Sink>(
        &mut self,
        tables: &Tables<V>,
        stack: &mut PlainStack,
        terminal: u32,
        sink: &mut S,
    ) -> Outcome {
        if self.strategy != Strategy::AllActions
            && let Some(actions) = tables.actions()
        {
            let found = actions.find(stack.top, terminal as usize);
            if actions.decided(found) != found || self.strategy == Strategy::HasChosen {
                self.strategy = Strategy::HasChosen;
                return match tables.step(stack, terminal, AtConflict::TakeDecided, sink) {
                    Outcome::Forked => Outcome::Rejected,
                    outcome => outcome,
                };
            }
            self.strategy = Strategy::AllActions;
        }
        self.round.keeps_derivations = S::RECORDS;
        self.round.fuel = self.fuel.with_one_more_token();
        let heads = heads(stack, &self.graph, self.fork);
        let outcome = self.round.run(
            tables,
            &RunCache::default(),
            heads,
            terminal,
            Wanted::AllParses,
        );
        if self.round.fuel.is_spent() {
            return self.keep_one_stack(tables, stack, terminal, sink);
        }
        if outcome != Outcome::Rejected {
            self.fuel = self.round.fuel;
            let fork = self.graph.shift_all(&mut self.round, terminal, self.fork);
            self.fork = Some(fork);
            if self.graph.only_stack(fork).is_some() {
                self.end_fork(tables, stack, outcome, sink);
            }
        }
        outcome
    }

    /// Moves the lowest stack of the fork to the plain stack, and emits its symbols. `last` is the
    /// outcome of the last step.
    pub(super) fn end_fork<V: Vocabulary, S: Sink>(
        &mut self,
        tables: &Tables<V>,
        stack: &mut PlainStack,
        last: Outcome,
        sink: &mut S,
    ) {
        let Some(fork) = self.fork.take() else {
            return;
        };
        let base = self
            .graph
            .path(self.graph.lowest_head(fork), &mut self.path);
        if last == Outcome::Accepted {
            self.path.pop();
        }
        if S::RECORDS {
            let symbols = self.path.iter().map(|&(_, symbol)| symbol);
            self.chooser.emit(tables, &self.round.forest, symbols, sink);
        }
        stack.height = base as usize;
        for &(state, _) in &self.path {
            stack.push_under(state);
        }
        stack.pop();
        self.graph.truncate(GraphSize::default());
    }

    /// Steps on `terminal` with the stack that [`Heads::cut_short`] keeps.
    #[cold]
    fn keep_one_stack<V: Vocabulary>(
        &mut self,
        tables: &Tables<V>,
        stack: &mut PlainStack,
        terminal: u32,
        sink: &mut impl Sink,
    ) -> Outcome {
        let cache: &RunCache = &RunCache::default();
        let heads = heads(stack, &self.graph, self.fork);
        let production = self.round.last_production;
        let (outcome, is_decided) = match heads.cut_short(tables, cache, terminal) {
            Cut::Rejected => return Outcome::Rejected,
            Cut::FirstActions {
                terminals,
                is_decided,
            } => {
                self.fork = None;
                self.graph.truncate(GraphSize::default());
                let step =
                    |_, terminal: u32| tables.step(stack, terminal, AtConflict::TakeFirst, sink);
                (
                    terminals.into_iter().fold(Outcome::Rejected, step),
                    is_decided,
                )
            }
            Cut::FirstShift => {
                let outcome = self
                    .round
                    .run(tables, cache, heads, terminal, Wanted::OneParse);
                self.fork = Some(self.graph.shift_all(&mut self.round, terminal, self.fork));
                self.end_fork(tables, stack, outcome, sink);
                (outcome, false)
            }
        };
        self.fuel = Fuel::LITTLE;
        self.limit_reached_in = Some(production);
        if !is_decided {
            sink.limit_reached();
        }
        outcome
    }
}
