//! The shift-reduce table.

use core::fmt;
use core::marker::PhantomData;

use super::handle::identified_by_index;
use super::layout::action::{ActionRow, Masks, RawAction, ReduceRecord, Slot};
use super::layout::conflict::{Branch, Rank};
use super::{Column, Indexed, Production, Tables, Vocabulary};
use crate::tables::handle::compared_by;

/// Tells a bottom-up parser what to do for one token of lookahead, in O(1) a step and with no
/// allocator.
///
/// The productions are reduced in the order that `restore_bottom_up` takes. A state may reduce on a
/// terminal that cannot come, but it never shifts one, so an error is always found at the first
/// token that is wrong.
///
/// ```
/// # #[cfg(feature = "std")] {
/// use grammar_core::{Action, Grammar, Options};
///
/// let grammar: Grammar = "precedence { left '-'; } e:: e '-' e | 'n'".parse()?;
/// let tables = grammar.compile(Options::new().shift_reduce(true))?;
/// let actions = tables.actions().unwrap();
///
/// let terminal = |text| tables.terminal_for_literal(text).unwrap();
/// let mut input = ["n", "-", "n"].map(terminal).into_iter().peekable();
/// let (mut stack, mut reduced) = (vec![actions.start(tables.start())], Vec::new());
/// loop {
///     let next = input.peek().copied().unwrap_or(tables.end_of_input());
///     match actions.action(stack[stack.len() - 1], next) {
///         Action::Shift(next) => {
///             input.next();
///             stack.push(next);
///         }
///         Action::Reduce(reduction) => {
///             stack.truncate(stack.len() - reduction.production().rhs().len());
///             stack.push(actions.goto(stack[stack.len() - 1], reduction));
///             reduced.push(reduction.production().to_string());
///         }
///         Action::Accept => break,
///         Action::Reject => panic!("a syntax error"),
///     }
/// }
/// assert_eq!(reduced, ["e:: 'n'", "e:: 'n'", "e:: e '-' e"]);
/// # }
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Actions<'a, V: Vocabulary> {
    pub(crate) tables: &'a Tables<V>,
}

/// A state of the shift-reduce table.
///
/// All loaded grammars have one type. Given a state of another one, a method panics or gives a
/// meaningless answer.
#[derive(Clone, Copy)]
pub struct LrState<V: Vocabulary> {
    pub(crate) index: u32,
    vocabulary: PhantomData<V>,
}

/// What to do in an [`LrState`], for one terminal.
#[derive(Clone, Copy)]
pub enum Action<'a, V: Vocabulary> {
    /// Consume the token, and push this state.
    Shift(LrState<V>),
    /// Pop a state for each symbol of the production, and push the [`goto`](Actions::goto) of the
    /// state that is then on top.
    Reduce(Reduction<'a, V>),
    /// The input is a sentence. This only comes at the end of input.
    Accept,
    /// The token cannot come here.
    Reject,
}

/// A production that is complete, with what [`Actions::goto`] needs to know about it.
#[derive(Clone, Copy)]
pub struct Reduction<'a, V: Vocabulary> {
    tables: &'a Tables<V>,
    index: u32,
}

impl<'a, V: Vocabulary> Actions<'a, V> {
    /// The state in which a sentence of `start` begins.
    ///
    /// # Panics
    ///
    /// If `start` is not one of [`Tables::starts`].
    #[track_caller]
    pub fn start(self, start: V::NonTerminal) -> LrState<V> {
        LrState::new(self.tables.position_of_start(start) as u32)
    }

    /// What to do in `state` when `lookahead` comes next. In a `generalized` table it is the first
    /// of [`all`](Self::all).
    #[inline(always)]
    pub fn action(self, state: LrState<V>, lookahead: V::Terminal) -> Action<'a, V> {
        self.public(self.first_choice(state.index, lookahead.index()))
    }

    /// Every action for `lookahead` in `state`, the best first. Only a `generalized` table has more
    /// than one. There is none in place of [`Action::Reject`].
    pub fn all(
        self,
        state: LrState<V>,
        lookahead: V::Terminal,
    ) -> impl Iterator<Item = Action<'a, V>> + Clone {
        let found = self.find(state.index, lookahead.index());
        let conflict = self.conflict(found);
        let only = (conflict.is_none() && found != RawAction::Reject).then_some(Branch {
            action: found,
            rank: Rank::default(),
        });
        let branches = conflict.into_iter().flat_map(Branch::read).chain(only);
        branches.map(move |branch| self.public(branch.action))
    }

    #[inline(always)]
    fn public(self, action: RawAction) -> Action<'a, V> {
        match action {
            RawAction::Shift { state } => Action::Shift(LrState::new(state)),
            RawAction::Reduce { reduction } => Action::Reduce(Reduction {
                tables: self.tables,
                index: reduction,
            }),
            RawAction::Accept => Action::Accept,
            RawAction::Reject => Action::Reject,
        }
    }

    /// The row of `conflicts` that the cell `found` refers to, if it has several actions.
    #[inline(always)]
    pub(crate) fn conflict(self, found: RawAction) -> Option<Column<'a>> {
        let conflicts = self.tables.conflicts();
        let RawAction::Reduce { reduction } = found else {
            return None;
        };
        let row =
            (reduction as usize).checked_sub(self.tables.reduces().len() / ReduceRecord::WORDS)?;
        (!conflicts.is_empty()).then(|| conflicts.row(row))
    }

    #[inline(always)]
    pub(crate) fn first_choice(self, state: u32, terminal: usize) -> RawAction {
        let found = self.find(state, terminal);
        let first = self
            .conflict(found)
            .and_then(|row| Branch::read(row).next());
        first.map_or(found, |branch| branch.action)
    }

    /// The first action of the conflict `found`, if the grammar puts it before all others.
    /// Otherwise it is `found` itself.
    #[inline]
    pub(crate) fn decided(self, found: RawAction) -> RawAction {
        let first = self
            .conflict(found)
            .and_then(|row| Branch::read(row).next());
        first
            .filter(|first| first.rank.beats_all())
            .map_or(found, |first| first.action)
    }

    /// The state to push after `reduction`, when popping its symbols has left `state` on top.
    #[inline(always)]
    pub fn goto(self, state: LrState<V>, reduction: Reduction<'a, V>) -> LrState<V> {
        LrState::new(self.after(state.index, self.record(reduction.index)))
    }

    /// Exactly the terminals that can come next, the end of input included. `stack` must be as the
    /// last shift left it, with its top last: the reductions made since then may have been made for
    /// a terminal that cannot come. In a `generalized` table it follows only the first actions.
    pub fn expected_on(self, stack: &[LrState<V>]) -> impl Iterator<Item = V::Terminal> + Clone {
        self.tables.expected_after(stack, |state| state.index)
    }

    /// The number of states.
    pub const fn state_count(self) -> usize {
        self.tables.action_rows().len() / ActionRow::WORDS
    }

    #[inline(always)]
    pub(crate) fn row(self, state: u32) -> ActionRow {
        ActionRow::read(self.tables.action_rows(), state)
    }

    #[inline(always)]
    pub(crate) fn find(self, state: u32, terminal: usize) -> RawAction {
        let row = self.row(state);
        match row.unit() {
            Some((only, _)) => only,
            None => self.look_up(row, terminal),
        }
    }

    /// The action for `terminal`. `row` must be one for which `ActionRow::unit` gives `None`.
    #[inline(always)]
    pub(crate) fn look_up(self, row: ActionRow, terminal: usize) -> RawAction {
        let tables = self.tables;
        let masks = Masks {
            terminals: tables.terminals().len(),
        };
        RawAction::read(
            match Slot::find(tables.action_cells(), row.offset, terminal as u32) {
                Some(exception) => exception,
                None if masks.contains(tables.shift_masks(), row.mask, terminal) => {
                    tables.usual_shifts().word(terminal)
                }
                None => row.default,
            },
        )
    }

    #[inline(always)]
    pub(crate) fn after(self, state: u32, record: ReduceRecord) -> u32 {
        record.goto(self.tables.goto_cells(), self.row(state))
    }

    #[inline(always)]
    pub(crate) fn record(self, reduction: u32) -> ReduceRecord {
        ReduceRecord::read(self.tables.reduces(), reduction)
    }
}

impl<V: Vocabulary> LrState<V> {
    #[inline(always)]
    pub(crate) const fn new(index: u32) -> Self {
        LrState {
            index,
            vocabulary: PhantomData,
        }
    }

    /// A dense index, below [`Actions::state_count`]. It may change between releases.
    pub const fn index(self) -> usize {
        self.index as usize
    }
}

impl<'a, V: Vocabulary> Reduction<'a, V> {
    /// The production that is complete.
    #[inline]
    pub const fn production(self) -> Production<'a, V> {
        self.tables
            .production_at(ReduceRecord::read(self.tables.reduces(), self.index).production)
    }
}

identified_by_index!(Reduction);

/// Prints the production.
impl<V: Vocabulary> fmt::Display for Reduction<'_, V> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&self.production(), f)
    }
}

compared_by!(LrState<V>, |state| state.index);

impl<V: Vocabulary> PartialOrd for LrState<V> {
    fn partial_cmp(&self, other: &Self) -> Option<core::cmp::Ordering> {
        Some(self.cmp(other))
    }
}

impl<V: Vocabulary> Ord for LrState<V> {
    fn cmp(&self, other: &Self) -> core::cmp::Ordering {
        self.index.cmp(&other.index)
    }
}

impl<V: Vocabulary> fmt::Debug for LrState<V> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("LrState").field(&self.index).finish()
    }
}

compared_by!(Action<'_, V>, |action| match *action {
    Action::Shift(next) => (0u8, Some(next), None),
    Action::Reduce(reduction) => (1, None, Some(reduction)),
    Action::Accept => (2, None, None),
    Action::Reject => (3, None, None),
});

impl<V: Vocabulary> fmt::Debug for Action<'_, V> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Action::Shift(next) => write!(f, "Shift({next:?})"),
            Action::Reduce(reduction) => write!(f, "Reduce({reduction})"),
            Action::Accept => f.write_str("Accept"),
            Action::Reject => f.write_str("Reject"),
        }
    }
}
