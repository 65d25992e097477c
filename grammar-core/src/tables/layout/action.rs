//! The records of the shift-reduce table.
//!
//! A state looks for its action in three places. Its own row of `action_cells` has the exceptions.
//! Its mask has the terminals that it shifts to where most states shift them, which covers the long
//! lists of keywords. Any other terminal gets the state's default, which is its commonest
//! reduction. So a state may reduce on a terminal that cannot come, but it never shifts one.

use super::column::Column;

/// What a state does on one terminal.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum RawAction {
    Reject,
    Accept,
    Shift { state: u32 },
    Reduce { reduction: u32 },
}

impl RawAction {
    /// Nothing shifts to state 0, which is the first of a start, so its number can mean "reject".
    #[inline]
    pub(crate) const fn pack(self) -> u32 {
        match self {
            RawAction::Reject => 0,
            RawAction::Accept => 1,
            RawAction::Shift { state } => state << 1,
            RawAction::Reduce { reduction } => (reduction + 1) << 1 | 1,
        }
    }

    #[inline(always)]
    pub(crate) const fn read(word: u32) -> RawAction {
        if word < 2 {
            if word == 0 {
                RawAction::Reject
            } else {
                RawAction::Accept
            }
        } else if word & 1 == 0 {
            RawAction::Shift { state: word >> 1 }
        } else {
            RawAction::Reduce {
                reduction: (word >> 1) - 1,
            }
        }
    }
}

/// The record of the `action_rows` column.
#[derive(Clone, Copy)]
pub(crate) struct ActionRow {
    /// Where the state's own row begins in `action_cells`.
    pub(crate) offset: u32,
    /// Its row of `shift_masks`.
    pub(crate) mask: u32,
    /// A packed [`RawAction`].
    pub(crate) default: u32,
    /// Where its row begins in `goto_cells`.
    pub(crate) goto_offset: u32,
}

impl ActionRow {
    pub(crate) const WORDS: usize = 4;

    pub(crate) const fn pack(self) -> [u32; Self::WORDS] {
        [self.offset, self.mask, self.default, self.goto_offset]
    }

    #[inline(always)]
    pub(crate) const fn read(action_rows: Column<'_>, state: u32) -> Self {
        let [offset, mask, default, goto_offset] = action_rows.record(state as usize);
        ActionRow {
            offset,
            mask,
            default,
            goto_offset,
        }
    }

    /// The row of a state whose only action is a `reduction` of one symbol, such as the state after
    /// `name` in `atom:: name`. Most steps of a parse are in such states. The state needs no cells,
    /// so its row holds the reduction's record instead. To mark that, one is subtracted from the
    /// packed default, which makes it even.
    pub(crate) const fn of_unit(reduction: u32, record: ReduceRecord) -> Self {
        ActionRow {
            offset: record.nonterminal,
            mask: record.usual_goto,
            default: RawAction::Reduce { reduction }.pack() - 1,
            goto_offset: record.production,
        }
    }

    /// The action and the record of a row that [`of_unit`](Self::of_unit) made. Any other default
    /// is zero or odd.
    #[inline(always)]
    pub(crate) const fn unit(self) -> Option<(RawAction, ReduceRecord)> {
        if self.default & 1 == 1 || self.default == 0 {
            return None;
        }
        let record = ReduceRecord {
            production: self.goto_offset,
            length: 1,
            nonterminal: self.offset,
            usual_goto: self.mask,
        };
        Some((RawAction::read(self.default + 1), record))
    }
}

/// The record of the `action_cells` and `goto_cells` columns. Their rows overlap, so a slot holds
/// the key that it is for.
#[derive(Clone, Copy)]
pub(crate) struct Slot {
    pub(crate) key: u32,
    pub(crate) value: u32,
}

impl Slot {
    /// The limits on symbols and states keep every key below this one.
    pub(crate) const FREE: Slot = Slot {
        key: u16::MAX as u32,
        value: 0,
    };

    pub(crate) const fn pack(self) -> [u32; 2] {
        [self.key, self.value]
    }

    /// The value for `key` in the row at `offset`, if it has one.
    #[inline(always)]
    pub(crate) const fn find(cells: Column<'_>, offset: u32, key: u32) -> Option<u32> {
        let [found, value] = cells.record((offset + key) as usize);
        if found == key { Some(value) } else { None }
    }
}

/// The rows of the `shift_masks` column. Each has a bit for every terminal, 16 to a number so that
/// the column is narrow.
#[derive(Clone, Copy)]
pub(crate) struct Masks {
    pub(crate) terminals: usize,
}

impl Masks {
    pub(crate) const fn width(self) -> usize {
        self.terminals.div_ceil(16)
    }

    #[inline]
    pub(crate) const fn insert(row: &mut [u32], terminal: usize) {
        row[terminal / 16] |= 1 << (terminal % 16);
    }

    #[inline(always)]
    pub(crate) const fn contains(
        self,
        shift_masks: Column<'_>,
        mask: u32,
        terminal: usize,
    ) -> bool {
        shift_masks.word(mask as usize * self.width() + terminal / 16) >> (terminal % 16) & 1 != 0
    }
}

/// The record of the `reduces` column: what a parser needs in order to reduce a production.
#[derive(Clone, Copy)]
pub(crate) struct ReduceRecord {
    pub(crate) production: u32,
    /// The number of symbols of the production.
    pub(crate) length: u32,
    /// The key of its nonterminal in `goto_cells`.
    pub(crate) nonterminal: u32,
    /// The goto from every state whose row lacks that key.
    pub(crate) usual_goto: u32,
}

impl ReduceRecord {
    pub(crate) const WORDS: usize = 4;

    pub(crate) const fn pack(self) -> [u32; 4] {
        [
            self.production,
            self.length,
            self.nonterminal,
            self.usual_goto,
        ]
    }

    #[inline(always)]
    pub(crate) const fn read(reduces: Column<'_>, reduction: u32) -> Self {
        let [production, length, nonterminal, usual_goto] = reduces.record(reduction as usize);
        ReduceRecord {
            production,
            length,
            nonterminal,
            usual_goto,
        }
    }

    #[inline(always)]
    pub(crate) const fn goto(self, goto_cells: Column<'_>, from: ActionRow) -> u32 {
        match Slot::find(goto_cells, from.goto_offset, self.nonterminal) {
            Some(target) => target,
            None => self.usual_goto,
        }
    }
}
