//! Questions about the next terminal. None changes the state, and each takes amortised constant
//! time in the depth of the stack.

use alloc::vec::Vec;

use super::View;
use super::glr::Wanted;
use super::graph::{EMPTY, Top};
use super::walker::Walker;
use crate::tables::layout::action::{ActionRow, RawAction};
use crate::tables::step::{AtConflict, Outcome};
use crate::tables::{Actions, Column, State, Vocabulary, may_have};

/// At most this many default reductions are shared. The cache takes care of longer runs.
const MOST_SHARED: usize = 48;

/// A terminal that the table does not reject at once.
pub(crate) struct PossibleTerminal {
    pub(crate) terminal: u32,
    /// The stack after the default reductions that the terminal is sure to cause, and their number.
    pub(super) top: Top,
    pub(crate) reductions: usize,
    /// The nonterminal to which the terminal has to be reduced right after its shift, if there is
    /// one. With `atom:: name` as the only use of `name` here, that is `atom`.
    pub(crate) unit_rule: Option<u32>,
}

impl<V: Vocabulary> View<'_, V> {
    /// The only stack, or during a fork one with the fewest states.
    pub(super) fn lowest_top(&self) -> Top {
        match self.fork {
            Some(fork) if may_have!(V::CONFLICTS) => self.stacks.graph.lowest_head(fork).top,
            _ => self.top,
        }
    }

    fn shifting_stacks(&self, top: Top, terminal: u32, wanted: Wanted) -> Vec<Top> {
        self.stacks
            .heads(top, self.fork)
            .shifting(self.tables, self.cache, terminal, wanted)
    }

    /// Whether a step on `terminal` would shift it, or accept the input.
    pub(crate) fn accepts(&self, terminal: u32) -> bool {
        self.accepts_at(self.top, terminal)
    }

    #[inline]
    fn accepts_at(&self, top: Top, terminal: u32) -> bool {
        let mut walker = Walker::new(self.stacks, self.cache, top, None);
        match self.walk(&mut walker, terminal) {
            Outcome::Forked if may_have!(V::CONFLICTS) => !self
                .shifting_stacks(walker.top, terminal, Wanted::OneShift)
                .is_empty(),
            outcome => outcome != Outcome::Rejected,
        }
    }

    #[inline(always)]
    fn walk(&self, walker: &mut Walker<'_>, terminal: u32) -> Outcome {
        match self.fork.is_some() {
            true => Outcome::Forked,
            false => walker.step(self.tables, terminal, AtConflict::Stop, &mut ()),
        }
    }

    /// Each terminal that can come next, in ascending order. If the grammar has `#[describe]`, it
    /// comes with nonterminals that can begin where it would be shifted.
    pub(crate) fn expected(&self) -> Vec<(u32, Vec<u32>)> {
        let tables = self.tables;
        let mut expected: Vec<(u32, Vec<u32>)> = Vec::new();
        for PossibleTerminal { terminal, top, .. } in self.possible_terminals() {
            if may_have!(V::DESCRIPTION_OFFSETS)
                && !tables.description_text().is_empty()
                && terminal != tables.end()
            {
                let begun = self.nonterminals_begun_by(top, terminal, tables.beginnings());
                expected.extend(begun.map(|nonterminals| (terminal, nonterminals)));
            } else if self.accepts_at(top, terminal) {
                expected.push((terminal, Vec::new()));
            }
        }
        expected
    }

    /// Each terminal that can come next, other than the end of input, with the outermost
    /// nonterminals that the parser waits for where it would be shifted.
    pub(crate) fn awaited(&self) -> Vec<(u32, Vec<u32>)> {
        let possible = self
            .possible_terminals()
            .into_iter()
            .filter(|next| next.terminal != self.tables.end());
        let awaited = |next: PossibleTerminal| {
            Some((
                next.terminal,
                self.nonterminals_begun_by(next.top, next.terminal, self.tables.awaited())?,
            ))
        };
        possible.filter_map(awaited).collect()
    }

    /// Nonterminals that can begin where `terminal` would be shifted, or `None` if it cannot come.
    /// With the shift-reduce table, they are those that `beginnings` has for the state.
    fn nonterminals_begun_by(
        &self,
        top: Top,
        terminal: u32,
        beginnings: Column<'_>,
    ) -> Option<Vec<u32>> {
        let tables = self.tables;
        let mut states: Vec<u32> = Vec::new();
        let mut walker = Walker::new(self.stacks, self.cache, top, Some(&mut states));
        let outcome = self.walk(&mut walker, terminal);
        let after = walker.top;
        if outcome == Outcome::Rejected {
            return None;
        }
        if may_have!(V::ENTRIES)
            && let Some(decisions) = tables.decisions()
        {
            // The lowest state is in a nonterminal that has begun earlier, unless no token is read.
            states.push(after.state);
            let entered = states
                .into_iter()
                .skip(usize::from(top != self.first_top()));
            return Some(
                entered
                    .map(|state| decisions.nonterminal(State(state)).index() as u32)
                    .collect(),
            );
        }
        if may_have!(V::CONFLICTS) && outcome == Outcome::Forked {
            let stacks = self.shifting_stacks(after, terminal, Wanted::NearbyShifts);
            states.extend(stacks.iter().map(|stack| stack.state));
        }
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
    pub(crate) fn possible_terminals(&self) -> Vec<PossibleTerminal> {
        let actions = self.tables.actions().filter(|_| self.fork.is_none());
        let defaults = actions.map_or_else(Vec::new, |actions| self.default_reductions(actions));
        let possible = |terminal: u32, top: Top, reductions: usize| PossibleTerminal {
            terminal,
            top,
            reductions,
            unit_rule: None,
        };
        let terminals = 0..self.tables.end() + 1;
        let (Some(actions), Some((last, earlier))) = (actions, defaults.split_last()) else {
            return terminals
                .map(|terminal| possible(terminal, self.top, 0))
                .collect();
        };
        let mut possible_terminals: Vec<PossibleTerminal> = Vec::new();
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
            possible_terminals.push(PossibleTerminal {
                unit_rule: unit.map(|(_, record)| record.nonterminal),
                ..possible(terminal, top, reductions)
            });
        }
        possible_terminals
    }

    /// The stacks that default reductions lead through and that look at the terminal, each with its
    /// row and the number of reductions before it.
    fn default_reductions(&self, actions: Actions<'_, V>) -> Vec<(Top, ActionRow, usize)> {
        let mut passed = Vec::new();
        let mut top = self.top;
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
        let stacks = self.stacks;
        let actions = self.tables.actions()?;
        let first = (1..read).try_fold(top, |top, _| stacks.pop(top))?;
        let state = actions.after(stacks.pop(first)?.state, actions.record(reduction));
        Some(Top { state, ..first })
    }
}
