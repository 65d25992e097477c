//! Questions about the next terminal. None changes the state, and each takes amortised constant
//! time in the depth of the stack.

use alloc::vec::Vec;

use super::glr::Wanted;
use super::graph::{EMPTY, Top};
use super::walker::Walker;
use super::{ParserState, Snapshot};
use crate::tables::layout::action::{ActionRow, RawAction};
use crate::tables::step::{AtFork, Outcome};
use crate::tables::{Actions, State, Vocabulary};

/// At most this many default reductions are shared. The cache takes care of longer runs.
const MOST_SHARED: usize = 48;

/// A terminal that may be acceptable, and the parser after the reductions that it is sure to make.
pub(crate) struct Prospect {
    pub(crate) terminal: u32,
    top: Top,
    pub(crate) reductions: usize,
    /// The nonterminal that it becomes, if it is shifted there and can then only be reduced alone.
    pub(crate) becomes: Option<u32>,
}

impl Prospect {
    /// The parser at that point, where `origin` is the one that was asked for its prospects.
    pub(crate) fn snapshot(&self, origin: Snapshot) -> Snapshot {
        Snapshot {
            top: self.top,
            ..origin
        }
    }
}

impl<V: Vocabulary> ParserState<'_, V> {
    /// Whether a step on `terminal` would shift it, or accept the input.
    pub(crate) fn accepts(&self, terminal: u32) -> bool {
        self.accepts_at(self.top(), terminal)
    }

    #[inline]
    fn accepts_at(&self, top: Top, terminal: u32) -> bool {
        let mut walker = Walker::new(self.stacks(), &self.cache, top, None);
        match self.walk(&mut walker, terminal) {
            Outcome::Forked => !self
                .shifters(walker.top, terminal, Wanted::OneShift)
                .is_empty(),
            outcome => outcome != Outcome::Rejected,
        }
    }

    #[inline(always)]
    fn walk(&self, walker: &mut Walker<'_>, terminal: u32) -> Outcome {
        match self.is_forked() {
            true => Outcome::Forked,
            false => walker.step(self.tables, terminal, AtFork::Stop, &mut ()),
        }
    }

    /// Each terminal that can come next, in ascending order. If the grammar has `#[describe]`, it
    /// comes with nonterminals that can begin where it would be shifted.
    pub(crate) fn expected(&self) -> impl Iterator<Item = (u32, Vec<u32>)> {
        self.prospects()
            .into_iter()
            .filter_map(|Prospect { terminal, top, .. }| {
                let nonterminals = match self.tables.description_text().is_empty()
                    || terminal == self.tables.end()
                {
                    true => self.accepts_at(top, terminal).then(Vec::new),
                    false => self.nonterminals_begun_by(top, terminal),
                };
                Some((terminal, nonterminals?))
            })
    }

    /// It is `None` if the terminal cannot come.
    fn nonterminals_begun_by(&self, top: Top, terminal: u32) -> Option<Vec<u32>> {
        let tables = self.tables;
        let mut states: Vec<u32> = Vec::new();
        let mut walker = Walker::new(self.stacks(), &self.cache, top, Some(&mut states));
        let outcome = self.walk(&mut walker, terminal);
        let after = walker.top;
        if outcome == Outcome::Rejected {
            return None;
        }
        if let Some(decisions) = tables.decisions() {
            // The lowest state is in a nonterminal that has begun earlier, unless no token is read.
            states.push(after.state);
            let entered = states
                .into_iter()
                .skip(usize::from(top != self.first_top()));
            return Some(
                entered
                    .map(|state| decisions.facts(State(state)).nonterminal)
                    .collect(),
            );
        }
        if outcome == Outcome::Forked {
            let shifters = self.shifters(after, terminal, Wanted::NearbyShifts);
            states.extend(shifters.iter().map(|shifter| shifter.state));
        }
        let beginnings = tables.beginnings();
        let rows = states
            .iter()
            .filter(|_| !beginnings.is_empty())
            .map(|&state| beginnings.row(state as usize));
        let nonterminals = rows.flat_map(|row| row.iter().map(|index| index as u32));
        (!states.is_empty()).then(|| nonterminals.collect())
    }

    /// The stack before the first token.
    pub(super) fn first_top(&self) -> Top {
        Top {
            state: self.tables.first_state(self.start),
            below: EMPTY,
        }
    }

    /// The terminals that the table does not reject at once. Most of them begin with the same
    /// default reductions, which are made only once here.
    pub(crate) fn prospects(&self) -> Vec<Prospect> {
        let actions = self.tables.actions().filter(|_| !self.is_forked());
        let defaults = actions.map_or_else(Vec::new, |actions| self.default_reductions(actions));
        let prospect = |terminal: u32, top: Top, reductions: usize| Prospect {
            terminal,
            top,
            reductions,
            becomes: None,
        };
        let terminals = 0..self.tables.end() + 1;
        let (Some(actions), Some((last, earlier))) = (actions, defaults.split_last()) else {
            return terminals
                .map(|terminal| prospect(terminal, self.top(), 0))
                .collect();
        };
        let mut prospects: Vec<Prospect> = Vec::new();
        for terminal in terminals {
            let action = |row: ActionRow| actions.look_up(row, terminal as usize);
            let is_decisive =
                |(_, row, _): &&(Top, ActionRow, usize)| action(*row).pack() != row.default;
            let &(top, row, reductions) = earlier.iter().find(is_decisive).unwrap_or(last);
            let unit = match action(row) {
                RawAction::Reject => continue,
                RawAction::Shift { state } => actions.row(state).unit(),
                _ => None,
            };
            prospects.push(Prospect {
                becomes: unit.map(|(_, record)| record.nonterminal),
                ..prospect(terminal, top, reductions)
            });
        }
        prospects
    }

    /// The stacks that default reductions lead through and that look at the terminal, each with its
    /// row and the number of reductions before it.
    fn default_reductions(&self, actions: Actions<'_, V>) -> Vec<(Top, ActionRow, usize)> {
        let mut passed = Vec::new();
        let mut top = self.top();
        for reductions in 0..MOST_SHARED {
            let row = actions.row(top.state);
            passed.extend(row.unit().is_none().then_some((top, row, reductions)));
            let default = row
                .unit()
                .map_or(RawAction::read(row.default), |(only, _)| only);
            let RawAction::Reduce { reduction } = default else {
                break;
            };
            let Some(next) = self.reduced(top, reduction, actions.record(reduction).length) else {
                break;
            };
            top = next;
        }
        passed
    }

    /// The stack after a reduction of the shift-reduce table, of whose symbols `read` are on `top`.
    pub(super) fn reduced(&self, top: Top, reduction: u32, read: u32) -> Option<Top> {
        let stacks = self.stacks();
        let actions = self.tables.actions()?;
        let first = (1..read).try_fold(top, |top, _| stacks.pop(top))?;
        let state = actions.after(stacks.pop(first)?.state, actions.record(reduction));
        Some(Top { state, ..first })
    }

    /// If the last terminal can only be reduced to one nonterminal, a number for the stack that
    /// this gives. Keywords that may all stand for a name share it. It needs a snapshot.
    pub(crate) fn fingerprint_after_unit(&self) -> Option<(u64, u32)> {
        let top = Some(self.top()).filter(|_| !self.is_forked())?;
        let (_, record) = self.tables.actions()?.row(top.state).unit()?;
        Some((
            self.graph.fingerprint(self.stacks().pop(top)?),
            record.nonterminal,
        ))
    }
}
