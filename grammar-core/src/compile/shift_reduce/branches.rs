//! Orders the actions of a conflict for the generalized table, which also keeps those that lose.

use super::operands::Operands;
use super::resolver::ConflictResolver;
use crate::bnf::ids::ProductionId;
use crate::compile::lr::conflict::{Conflict, LrAction, Status};
use crate::compile::resolve::levels::Resolution;

/// The groups in which the actions of a conflict come.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Group {
    /// The action that a deterministic table keeps.
    Winner,
    /// A precedence level or `#[preferred]` puts the reduction before the shift.
    BeforeShift,
    Shift,
    /// Nothing decides between the reduction and the shift, if there is one.
    Open,
    /// `greedy` puts the reduction after the shift.
    LosesByOption,
    /// Precedence puts the reduction after the shift.
    LosesByPrecedence,
}

/// The actions of `conflict` that precedence removes between two operators. Only `nonassoc` takes a
/// sentence away.
fn removed_actions(
    resolver: &ConflictResolver<'_>,
    operands: &mut Operands<'_>,
    conflict: &Conflict,
) -> Vec<LrAction> {
    let Conflict {
        state, terminal, ..
    } = *conflict;
    if resolver.shift_kernel(state, terminal).is_none() {
        return Vec::new();
    }
    let mut removed: Vec<LrAction> = Vec::new();
    // The shift can be dropped only if every production that is complete here can replace it.
    let mut replace_shift: usize = 0;
    for production in conflict
        .actions
        .iter()
        .filter_map(|entry| entry.0.production())
    {
        let Some(resolution) = resolver.resolution(production, terminal) else {
            continue;
        };
        let Some(found) =
            operands.operator_conflict(resolver.automaton, state, production, terminal)
        else {
            continue;
        };
        let reduction = LrAction::Reduce(production);
        match resolution {
            Resolution::Reduce => replace_shift += usize::from(found.can_drop_shift),
            Resolution::Shift => removed.extend(found.can_drop_reduction.then_some(reduction)),
            Resolution::Error => removed.extend([LrAction::Shift, reduction]),
        }
    }
    let is_complete = |&&item: &&u32| resolver.items.rest(item).is_empty();
    let complete = resolver
        .automaton
        .kernel(state)
        .iter()
        .filter(is_complete)
        .count();
    removed.extend((replace_shift == complete).then_some(LrAction::Shift));
    removed
}

/// Orders the actions of `conflict`, and leaves out those that precedence removes.
pub(super) fn order(
    resolver: &ConflictResolver<'_>,
    operands: &mut Operands<'_>,
    conflict: &mut Conflict,
) {
    let Conflict {
        state, terminal, ..
    } = *conflict;
    let winner = conflict
        .winner()
        .filter(|_| conflict.unresolved().next().is_none());
    let shift_kernel = resolver.shift_kernel(state, terminal);
    let is_preferred = |production: ProductionId| {
        resolver
            .policy
            .is_preferred(resolver.reducible(production).lhs)
    };
    let mut removed = removed_actions(resolver, operands, conflict);
    let mut kept: Vec<(Group, LrAction)> = Vec::new();
    for &(action, _) in &conflict.actions {
        let group = match (action, shift_kernel) {
            (LrAction::Shift, _) => Group::Shift,
            (LrAction::Reduce(_), None) => Group::Open,
            (LrAction::Reduce(production), Some(kernel)) => {
                match resolver.resolution(production, terminal) {
                    Some(Resolution::Reduce) => Group::BeforeShift,
                    Some(Resolution::Shift) => Group::LosesByPrecedence,
                    _ if resolver.is_greedy(production, kernel) => Group::LosesByOption,
                    _ if is_preferred(production) => Group::BeforeShift,
                    _ => Group::Open,
                }
            }
        };
        kept.push((
            if Some(action) == winner {
                Group::Winner
            } else {
                group
            },
            action,
        ));
    }
    removed.retain(|&action| Some(action) != winner);
    kept.retain(|(_, action)| !removed.contains(action));
    kept.sort_by_key(|&(group, action)| {
        (
            group,
            action.production().map(|production| {
                (
                    !is_preferred(production),
                    resolver.policy.place(resolver.reducible(production)),
                    production,
                )
            }),
        )
    });

    let is_decided = |first: usize, second: usize| match (kept[first], kept[second]) {
        ((Group::Shift, _), (Group::Open, _)) => false,
        ((ours, LrAction::Reduce(first)), (theirs, LrAction::Reduce(second))) if ours == theirs => {
            resolver.beats(first, second)
        }
        _ => true,
    };
    let status = |index: usize| match (0..index).find(|&earlier| !is_decided(earlier, index)) {
        _ if index == 0 => Status::Chosen,
        Some(earlier) => Status::Unresolved(kept[earlier].1),
        None => Status::LosesByOption(kept[0].1),
    };
    let beats_from = |index: usize| {
        (index + 1..kept.len())
            .rfind(|&later| !is_decided(index, later))
            .unwrap_or(index) as u32
            + 1
    };
    conflict.beats_from = (0..kept.len()).map(beats_from).collect();
    conflict.actions = (0..kept.len())
        .map(|index| (kept[index].1, status(index)))
        .collect();
    conflict.actions.extend(
        removed
            .into_iter()
            .map(|action| (action, Status::LosesByPrecedence)),
    );
}
