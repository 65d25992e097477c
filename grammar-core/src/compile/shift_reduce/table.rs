//! Packs the decided actions into the columns that `tables::layout::action` describes.

use super::LrTable;
use super::errors::{awaited, beginnings, exits};
use crate::bnf::SymbolId;
use crate::bnf::ids::TerminalId;
use crate::bnf::ids::{NonTerminalId, ProductionId};
use crate::compile::analysis::sets::members;
use crate::compile::limits::{self, Overflow};
use crate::compile::lr::automaton::position;
use crate::compile::lr::automaton::{Automaton, StateId, Transition};
use crate::compile::lr::conflict::{Conflict, LrAction};
use crate::compile::lr::items::Items;
use crate::tables::layout::action::{ActionRow, Masks, RawAction, ReduceRecord, Slot};
use crate::tables::layout::conflict::Branch;
use crate::util::comb;
use crate::util::hash::Distinct;
use crate::util::rows::Rows;

/// The fields are the columns of the same names.
pub(crate) struct ActionTable {
    pub(crate) action_rows: Vec<u32>,
    pub(crate) action_cells: Vec<u32>,
    pub(crate) shift_masks: Vec<u32>,
    pub(crate) usual_shifts: Vec<u32>,
    pub(crate) reduces: Vec<u32>,
    pub(crate) goto_cells: Vec<u32>,
    pub(crate) exits: Rows<u32>,
    pub(crate) conflicts: Rows<u32>,
    pub(crate) preferred_nodes: Vec<u32>,
    pub(crate) hidden_ambiguities: Vec<u32>,
    /// Its nonterminals are numbered as in the passes.
    pub(crate) beginnings: Rows<NonTerminalId>,
    pub(crate) awaited: Rows<NonTerminalId>,
}

/// Sparse rows that are to share one column of slots.
#[derive(Default)]
struct Comb {
    rows: Distinct,
}

impl Comb {
    /// The keys of `slots` must ascend.
    fn add(&mut self, slots: &[Slot]) -> u32 {
        self.rows.add(
            slots
                .iter()
                .map(|slot| slot.pack())
                .collect::<Vec<_>>()
                .as_flattened(),
        )
    }

    /// The offset of each row, and the column. Any key below `keys` can be looked up in any row.
    fn pack(&self, keys: usize, items: &Items<'_>) -> Result<(Vec<u32>, Vec<u32>), Overflow> {
        let slots = |row: usize| {
            self.rows.rows[row]
                .as_chunks()
                .0
                .iter()
                .map(|&[key, value]| Slot { key, value })
        };
        let mut row_keys: Rows<u32> = Rows::new();
        for row in 0..self.rows.rows.len() {
            for slot in slots(row) {
                row_keys.push(slot.key);
            }
            row_keys.close_row();
        }
        let offsets = comb::offsets(&row_keys);
        let length = offsets.iter().max().map_or(0, |&last| last as usize + keys);
        items.check(limits::ACTION_BYTES, 4 * length, 0)?;
        let mut cells = vec![Slot::FREE.pack(); length];
        for (row, &offset) in offsets.iter().enumerate() {
            for slot in slots(row) {
                cells[(offset + slot.key) as usize] = slot.pack();
            }
        }
        Ok((offsets, cells.into_flattened()))
    }
}

/// By the bits of a symbol: the state that most transitions on it lead to.
fn usual_targets(items: &Items<'_>, automaton: &Automaton) -> Vec<StateId> {
    // All transitions to a state have one symbol, so it is enough to count them by state.
    let mut counts: Vec<usize> = vec![0; automaton.len()];
    let mut users: Vec<usize> = vec![0; automaton.closures.len()];
    for &closure in &automaton.closure_of {
        users[closure as usize] += 1;
    }
    for transition in automaton.own.items() {
        counts[transition.target.index()] += 1;
    }
    for (closure, users) in automaton.closures.iter().zip(users) {
        for transition in &closure.transitions {
            if let Some(count) = counts.get_mut(transition.target.0 as usize) {
                *count += users;
            }
        }
    }
    let symbols = SymbolId::array_length(items.terminals().max(items.bnf.nonterminal_count()));
    let mut usual: Vec<StateId> = vec![StateId(0); symbols];
    for state in automaton.states().skip(items.roots().count()) {
        let Some(symbol) = items.next[automaton.kernel(state)[0] as usize - 1] else {
            continue;
        };
        let best = &mut usual[symbol.0 as usize];
        if counts[state.index()] > counts[best.index()] {
            *best = state;
        }
    }
    usual
}

pub(crate) fn fill(
    built: &LrTable<'_>,
    hidden_ambiguities: Vec<u32>,
) -> Result<ActionTable, Overflow> {
    /// A few terminals take less room as slots than as a mask of their own.
    const FEWEST_IN_A_MASK: usize = 4;
    let LrTable {
        items,
        state_actions,
        ..
    } = built;
    let automaton = &built.automaton;
    let resolved = items.stage.resolved;
    let bnf = &items.bnf;
    let end = items.terminals() as u32 - 1;
    let layout = Masks {
        terminals: items.terminals(),
    };
    let usual = usual_targets(items, automaton);
    let mut actions = Comb::default();
    let mut masks = Distinct::default();
    let mut mask: Vec<u32> = vec![0; layout.width()];
    let no_mask = masks.add(&mask);
    let mut rows: Vec<ActionRow> = Vec::new();
    let mut own_gotos: Vec<Slot> = Vec::new();
    let mut gotos = Comb::default();
    let mut transitions: Vec<Transition> = Vec::new();
    let mut slots: Vec<Slot> = Vec::new();
    let mut masked: Vec<Slot> = Vec::new();
    let mut branches = Distinct::default();
    let mut conflicts = state_actions.conflicts.as_slice();
    let mut steps = 0;
    for state in automaton.states() {
        slots.clear();
        masked.clear();
        transitions.clear();
        if state_actions.is_reachable[state.index()] {
            state_actions.transitions(automaton, state, &mut transitions);
        }
        let own_conflicts;
        (own_conflicts, conflicts) = conflicts.split_at(
            conflicts
                .iter()
                .take_while(|conflict| conflict.state == state)
                .count(),
        );
        for conflict in own_conflicts.iter().filter(|conflict| conflict.is_fork()) {
            slots.push(conflict_slot(built, conflict, &mut branches));
            if let Some(shift) = position(&transitions, conflict.terminal.into()) {
                transitions.remove(shift);
            }
        }
        for &Transition { symbol, target } in &transitions {
            let key = symbol.index() as u32;
            let is_usual = usual[symbol.0 as usize].0 == target.0;
            let shift = Slot {
                key,
                value: RawAction::Shift { state: target.0 }.pack(),
            };
            match symbol.is_terminal() {
                true if key == end => slots.push(Slot {
                    key,
                    value: RawAction::Accept.pack(),
                }),
                true if is_usual => masked.push(shift),
                true => slots.push(shift),
                false if is_usual => {}
                false => own_gotos.push(Slot {
                    key,
                    value: target.0,
                }),
            }
        }
        let mut row = ActionRow {
            offset: 0,
            mask: no_mask,
            default: RawAction::Reject.pack(),
            goto_offset: gotos.add(&own_gotos),
        };
        own_gotos.clear();
        if masked.len() < FEWEST_IN_A_MASK {
            slots.append(&mut masked);
        } else {
            mask.fill(0);
            for slot in &masked {
                Masks::insert(&mut mask, slot.key as usize);
            }
            row.mask = masks.add(&mask);
        }
        // The empty sentence has no production, so the first state of a nullable start accepts it
        // outright.
        if resolved
            .starts
            .get(state.index())
            .is_some_and(|start| items.stage.derives.nullable.holds[start.index()])
        {
            slots.push(Slot {
                key: end,
                value: RawAction::Accept.pack(),
            });
        }
        let reduces = &state_actions.reduces[state.index()];
        let size = |set| {
            state_actions
                .pool
                .get(set)
                .words
                .iter()
                .map(|word| word.count_ones())
                .sum::<u32>()
        };
        let commonest = if let [only] = reduces {
            Some(only)
        } else {
            reduces.iter().max_by_key(|reduce| size(reduce.terminals))
        };
        for reduce in reduces {
            let value = RawAction::Reduce {
                reduction: reduce.production.0,
            }
            .pack();
            if commonest.is_some_and(|commonest| commonest.production == reduce.production) {
                row.default = value;
            } else {
                slots.extend(
                    members(state_actions.pool.get(reduce.terminals))
                        .map(|TerminalId(key)| Slot { key, value }),
                );
            }
        }
        slots.extend(
            state_actions.rejected[state.index()]
                .iter()
                .map(|&TerminalId(key)| Slot {
                    key,
                    value: RawAction::Reject.pack(),
                }),
        );
        slots.sort_by_key(|slot| slot.key);
        row.offset = actions.add(&slots);
        rows.push(row);
        steps += transitions.len() + slots.len();
        let item = automaton.kernel(state)[0];
        items.check(limits::AUTOMATON_STEPS, steps, item)?;
        items.check(
            limits::ACTION_BYTES,
            2 * (actions.rows.rows.items().len()
                + masks.rows.items().len()
                + gotos.rows.rows.items().len()),
            item,
        )?;
    }
    let (offsets, action_cells) = actions.pack(items.terminals(), items)?;

    let (goto_offsets, goto_cells) = gotos.pack(bnf.nonterminal_count(), items)?;
    let record = |production: ProductionId| ReduceRecord {
        production: items.source(production).0,
        length: bnf.rhs(production).len() as u32,
        nonterminal: bnf.lhs(production).0,
        usual_goto: usual[SymbolId::from(bnf.lhs(production)).0 as usize].0,
    };
    let reduces = bnf
        .productions()
        .filter(|&production| !items.is_root(production))
        .map(|production| record(production).pack());
    let finished_row = |(state, row): (StateId, ActionRow)| match (
        automaton.kernel(state),
        &state_actions.reduces[state.index()],
    ) {
        ([_], [only]) if bnf.rhs(only.production).len() == 1 => {
            ActionRow::of_unit(only.production.0, record(only.production))
        }
        _ => ActionRow {
            offset: offsets[row.offset as usize],
            goto_offset: goto_offsets[row.goto_offset as usize],
            ..row
        },
    };
    Ok(ActionTable {
        action_rows: automaton
            .states()
            .zip(rows)
            .flat_map(|entry| finished_row(entry).pack())
            .collect(),
        action_cells,
        shift_masks: masks.rows.items().to_vec(),
        usual_shifts: (0..=end)
            .map(|terminal| {
                RawAction::Shift {
                    state: usual[SymbolId::of_terminal(terminal).0 as usize].0,
                }
                .pack()
            })
            .collect(),
        reduces: reduces.collect::<Vec<_>>().into_flattened(),
        goto_cells,
        exits: exits(items, automaton),
        preferred_nodes: if branches.rows.len() > 0 {
            super::preferred::node_counts(items.stage)
        } else {
            Vec::new()
        },
        conflicts: branches.rows,
        hidden_ambiguities,
        beginnings: beginnings(items, automaton),
        awaited: awaited(items, automaton),
    })
}

/// Adds the branches of `conflict` to `rows`, and gives the slot that leads to them.
fn conflict_slot(
    LrTable {
        items, automaton, ..
    }: &LrTable<'_>,
    conflict: &Conflict,
    rows: &mut Distinct,
) -> Slot {
    let branch = |(action, beats_from): (LrAction, u32)| {
        let step = match (
            action,
            automaton.goto(conflict.state, conflict.terminal.into()),
        ) {
            (LrAction::Reduce(production), _) => RawAction::Reduce {
                reduction: production.0,
            },
            (LrAction::Shift, Some(target))
                if conflict.terminal.index() + 1 < items.terminals() =>
            {
                RawAction::Shift { state: target.0 }
            }
            (LrAction::Shift, _) => RawAction::Accept,
        };
        Branch::pack(step, beats_from)
    };
    let row = rows.add(&conflict.branches().flat_map(branch).collect::<Vec<_>>());
    let reductions = items.bnf.lhs.len() - items.roots().count();
    Slot {
        key: conflict.terminal.0,
        value: RawAction::Reduce {
            reduction: reductions as u32 + row,
        }
        .pack(),
    }
}
