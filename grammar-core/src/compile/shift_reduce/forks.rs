//! Turns a resolved conflict into a fork of the generalized table, which keeps the actions that
//! lose.

use super::operands::Operands;
use super::resolver::ConflictResolver;
use crate::compile::lr::conflict::{Conflict, LrAction, Status};
use crate::compile::resolve::levels::Resolution;
use crate::runtime::ids::ProductionId;

/// The groups in which the actions of a fork come.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Group {
    /// What `shift_reduce` takes, if it has no conflict here.
    Winner,
    /// A precedence level or `#[preferred]` puts the reduction before the shift.
    BeforeShift,
    Shift,
    /// Nothing decides between the reduction and the shift, if there is one.
    Open,
    /// `greedy` puts the reduction after the shift.
    LosesByOption,
    /// A precedence level does.
    LosesByPrecedence,
}

/// Orders the actions of `conflict`, and overrules only those that a precedence level takes away
/// between two operators.
pub(super) fn fork(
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
    let mut removed: Vec<LrAction> = Vec::new();
    let mut kept: Vec<(Group, LrAction)> = Vec::new();
    for &(action, _) in &conflict.actions {
        let group = match (action, shift_kernel) {
            (LrAction::Shift, _) => Group::Shift,
            (LrAction::Reduce(_), None) => Group::Open,
            (LrAction::Reduce(production), Some(kernel)) => {
                let resolution = resolver.resolution(production, terminal, kernel);
                if let Some(operator_conflict) = resolution.and_then(|_| {
                    operands.operator_conflict(resolver.automaton, state, production, terminal)
                }) {
                    match resolution {
                        Some(Resolution::Reduce) => removed
                            .extend(operator_conflict.can_drop_shift.then_some(LrAction::Shift)),
                        Some(Resolution::Shift) => {
                            removed.extend(operator_conflict.can_drop_reduction.then_some(action))
                        }
                        _ => removed.extend([LrAction::Shift, action]),
                    }
                }
                match resolution {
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
