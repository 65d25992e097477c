//! Turns a settled choice into a fork of the generalized table, which keeps the actions that lose.

use super::operands::Operands;
use super::resolver::Judge;
use crate::compile::lr::conflict::{Action, Choice, Fate};
use crate::compile::resolve::levels::Verdict;
use crate::runtime::ids::ProductionId;

/// The groups in which the actions of a fork come.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Group {
    /// What `shift_reduce` takes, if it has no conflict here.
    Winner,
    /// A level or `#[preferred]` puts the reduction before the shift.
    BeforeShift,
    Shift,
    /// Nothing decides between the reduction and the shift, if there is one.
    Open,
    /// `greedy` puts the reduction after the shift.
    Outranked,
    /// A level does.
    Overruled,
}

/// Orders the actions of `choice`, and overrules only those that a level takes away between two
/// operators.
pub(super) fn fork(judge: &Judge<'_>, operands: &mut Operands<'_>, choice: &mut Choice) {
    let Choice {
        state, terminal, ..
    } = *choice;
    let winner = choice
        .winner()
        .filter(|_| choice.conflicts().next().is_none());
    let going_on = judge.going_on(state, terminal);
    let is_preferred =
        |production: ProductionId| judge.policy.is_preferred(judge.contender(production).lhs);
    let mut removed: Vec<Action> = Vec::new();
    let mut kept: Vec<(Group, Action)> = Vec::new();
    for &(action, _) in &choice.actions {
        let group = match (action, going_on) {
            (Action::Shift, _) => Group::Shift,
            (Action::Reduce(_), None) => Group::Open,
            (Action::Reduce(production), Some(kernel)) => {
                let verdict = judge.verdict(production, terminal, kernel);
                if let Some(contest) = verdict
                    .and_then(|_| operands.contest(judge.automaton, state, production, terminal))
                {
                    match verdict {
                        Some(Verdict::Finish) => {
                            removed.extend(contest.shift_can_go.then_some(Action::Shift))
                        }
                        Some(Verdict::GoOn) => {
                            removed.extend(contest.reduction_can_go.then_some(action))
                        }
                        _ => removed.extend([Action::Shift, action]),
                    }
                }
                match verdict {
                    Some(Verdict::Finish) => Group::BeforeShift,
                    Some(Verdict::GoOn) => Group::Overruled,
                    _ if judge.is_greedy(production, kernel) => Group::Outranked,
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
                    judge.policy.place(judge.contender(production)),
                    production,
                )
            }),
        )
    });

    let is_decided = |first: usize, second: usize| match (kept[first], kept[second]) {
        ((Group::Shift, _), (Group::Open, _)) => false,
        ((ours, Action::Reduce(first)), (theirs, Action::Reduce(second))) if ours == theirs => {
            judge.beats(first, second)
        }
        _ => true,
    };
    let fate = |index: usize| match (0..index).find(|&earlier| !is_decided(earlier, index)) {
        _ if index == 0 => Fate::Wins,
        Some(earlier) => Fate::Conflicts(kept[earlier].1),
        None => Fate::Outranked(kept[0].1),
    };
    let rules_out = |index: usize| {
        (index + 1..kept.len())
            .rfind(|&later| !is_decided(index, later))
            .unwrap_or(index) as u32
            + 1
    };
    choice.rules_out = (0..kept.len()).map(rules_out).collect();
    choice.actions = (0..kept.len())
        .map(|index| (kept[index].1, fate(index)))
        .collect();
    choice
        .actions
        .extend(removed.into_iter().map(|action| (action, Fate::Overruled)));
}
