//! Tries every terminal at one point of the machine.

use alloc::vec::Vec;

use super::expected::Expectation;
use super::machine::{Machine, Outcome, Snapshot};
use crate::tables::layout::action::{ActionRow, Move};
use crate::tables::{State, Vocabulary};

/// At most this many default reductions are shared. The machine remembers longer descents itself.
const MOST_SHARED: usize = 48;

impl<V: Vocabulary> Machine<'_, V> {
    /// The points that default reductions lead through, each with its row and the number of reductions before it. Most
    /// terminals take that way, so it is worked out once for all of them.
    fn default_way(&self, mut snapshot: Snapshot) -> Vec<(Snapshot, ActionRow, usize)> {
        let mut way = Vec::new();
        let Some(actions) = self.tables.actions().filter(|_| snapshot.heads.is_empty()) else {
            return way;
        };
        for finished in 0..MOST_SHARED {
            let row = actions.row(snapshot.stack.top);
            way.extend(row.unit().is_none().then_some((snapshot, row, finished)));
            let Move::Reduce { reduction } =
                row.unit().map_or(Move::read(row.default), |(only, _)| only)
            else {
                break;
            };
            let Some(next) =
                self.reduce(snapshot.stack, reduction, actions.record(reduction).length)
            else {
                break;
            };
            snapshot.stack = next;
        }
        way
    }

    /// Calls `visit` for each terminal that can come, with the point after it unless it is the end of input, and with the
    /// first frame that its step made.
    pub(super) fn survey(
        &mut self,
        snapshot: Snapshot,
        mut visit: impl FnMut(&Self, u32, Option<Snapshot>, usize),
    ) {
        let tables = self.tables;
        let way = self.default_way(snapshot);
        for terminal in 0..=tables.end() {
            let mut from = (snapshot, 0);
            let mut action = Move::Accept;
            for (&(point, row, finished), actions) in
                way.iter().zip(tables.actions().into_iter().cycle())
            {
                from = (point, finished);
                action = actions.look_up(row, terminal as usize);
                if action.pack() != row.default {
                    break;
                }
            }
            if action == Move::Reject {
                continue;
            }
            self.attempt(|machine| {
                let frames = machine.size().0;
                let outcome = machine.advance(from.0, terminal);
                machine.finished += from.1;
                match outcome {
                    Outcome::Taken(next) => visit(machine, terminal, Some(next), frames),
                    Outcome::Accepted => visit(machine, terminal, None, frames),
                    Outcome::Rejected => {}
                }
            });
        }
    }

    /// What can come next.
    pub(super) fn expected(&mut self, snapshot: Snapshot) -> Expectation {
        self.keep();
        let mut expected = Expectation::default();
        self.survey(snapshot, |machine, terminal, next, frames| {
            let next = next.filter(|_| !machine.tables.description_text().is_empty());
            expected.add(
                terminal,
                next.map_or_else(Vec::new, |next| machine.begun(snapshot, next, frames)),
            );
        });
        expected
    }

    /// A number that the points after two terminals share if both only become the same rule there, as keywords do that
    /// may stand for a name.
    pub(super) fn likeness(&self, after: Snapshot) -> Option<(u64, u32)> {
        let (_, record) = self.tables.actions()?.row(after.stack.top).unit()?;
        let mut below = after;
        below.stack = self.pop(after.stack)?;
        Some((self.fingerprint(below)?, record.nonterminal))
    }

    /// Nonterminals that can begin where the token between `before` and `after` was taken. The step made the frames from `first_new` on.
    fn begun(&self, before: Snapshot, after: Snapshot, first_new: usize) -> Vec<u32> {
        let Some(decisions) = self.tables.decisions() else {
            let plain = self.pop(after.stack).filter(|_| after.heads.is_empty());
            let shifters = self
                .graph
                .shifters(after.heads)
                .chain(plain.map(|stack| stack.top));
            let beginnings = self.tables.beginnings();
            let rows = shifters
                .filter(|_| !beginnings.is_empty())
                .map(|state| beginnings.row(state as usize));
            return rows
                .flat_map(|row| row.iter().map(|index| index as u32))
                .collect();
        };
        let states = self.states_since(first_new).chain([after.stack.top]);
        let entered = states.skip(usize::from(before.stack != self.first));
        entered
            .map(|state| decisions.facts(State(state)).nonterminal)
            .collect()
    }
}
