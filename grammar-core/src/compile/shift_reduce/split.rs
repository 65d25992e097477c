//! Splits the states in which LALR(1) has merged contexts that need different reductions, by
//! Pager's lane tracing (1977).
//!
//! Canonical LR(1) keeps two states apart if any lookahead differs. Here they are kept apart only
//! if they differ in a lookahead terminal of a kernel item that lies on a lane into a reduce/reduce
//! conflict. That decides those conflicts exactly as canonical LR(1) does, and leaves the rest of
//! the automaton as it is.

use crate::bnf::ids::{ProductionId, TerminalId};
use crate::compile::limits::{self, Overflow};
use crate::compile::lr::automaton::{Automaton, StateId, Transition, position};
use crate::compile::lr::conflict::{Conflict, LrAction};
use crate::compile::lr::items::{Items, LrItem};
use crate::compile::lr::lanes::{Lanes, LookaheadSource};
use crate::compile::maps::{IndexMap, IndexSet};
use crate::util::rows::Rows;

/// A terminal in the lookahead of a kernel item.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct ItemLookahead {
    item: LrItem,
    terminal: TerminalId,
}

/// A state of the finer automaton: a state of the coarse one, with those of the lookaheads on the
/// lanes that it has in this context.
#[derive(Clone, PartialEq, Eq, Hash)]
struct FineState {
    core: StateId,
    lookaheads: Vec<ItemLookahead>,
}

/// The finer automaton, or `None` if no context decides one of the `conflicts` differently.
pub(super) fn refine(
    items: &Items<'_>,
    automaton: &Automaton,
    conflicts: &[Conflict],
) -> Result<Option<Automaton>, Overflow> {
    let has_rivals = |conflict: &&Conflict| possibly_spurious(items, conflict).next().is_some();
    let mut needed: Vec<&Conflict> = conflicts.iter().filter(has_rivals).collect();
    if needed.is_empty() {
        return Ok(None);
    }
    let mut lanes = Lanes::new(items, automaton, |state, list| {
        automaton.transitions(state, list)
    })?;

    // A conflict that the options resolve needs its own states only if the winner cannot be reduced
    // in some context. If looking for those takes too long, the table is as yacc would make it.
    let contexts = match split(items, automaton, &mut lanes, &needed) {
        Ok((_, contexts)) => contexts,
        Err(overflow) if items.stage.resolved.written.directives.exact_lookaheads => {
            return Err(overflow);
        }
        Err(_) => Vec::new(),
    };
    let by_core = Rows::grouped(
        automaton.len(),
        &contexts
            .iter()
            .map(|context| (context.core.0, context))
            .collect::<Vec<_>>(),
    );
    needed.retain(|conflict| {
        let loses_its_winner = |context: &&FineState| {
            let holds = |production| {
                context
                    .lookaheads
                    .contains(&complete(items, production, conflict.terminal))
            };
            let lacks_a_reduction = || {
                conflict
                    .reductions_that_drop_the_shift()
                    .any(|production| !holds(production))
            };
            !conflict
                .winner()
                .and_then(LrAction::production)
                .is_some_and(holds)
                && conflict.beaten_reductions().any(holds)
                || items.stage.resolved.written.directives.exact_lookaheads && lacks_a_reduction()
        };
        conflict.unresolved().next().is_some()
            || by_core[conflict.state.index()].iter().any(loses_its_winner)
    });
    if needed.is_empty() {
        return Ok(None);
    }
    split(items, automaton, &mut lanes, &needed).map(|(finer, _)| Some(finer))
}

/// The reductions that may be in `conflict` only because LALR(1) merged contexts. As in yacc, a
/// conflict that precedence resolves is left alone, unless a Bison file asks for exact lookaheads.
fn possibly_spurious(items: &Items<'_>, conflict: &Conflict) -> impl Iterator<Item = ProductionId> {
    let is_exact = items.stage.resolved.written.directives.exact_lookaheads;
    conflict.beaten_reductions().chain(
        conflict
            .reductions_that_drop_the_shift()
            .filter(move |_| is_exact),
    )
}

fn complete(items: &Items<'_>, production: ProductionId, terminal: TerminalId) -> ItemLookahead {
    ItemLookahead {
        item: items.last(production),
        terminal,
    }
}

/// By state: the lookaheads on the lanes into `conflicts`.
fn lookaheads_on_lanes(
    items: &Items<'_>,
    lanes: &mut Lanes<'_>,
    conflicts: &[&Conflict],
) -> Result<Rows<ItemLookahead>, Overflow> {
    let ends = conflicts.iter().flat_map(|conflict| {
        let productions = conflict
            .winner()
            .and_then(LrAction::production)
            .into_iter()
            .chain(possibly_spurious(items, conflict));
        productions.map(|production| {
            (
                conflict.state.0,
                complete(items, production, conflict.terminal),
            )
        })
    });
    let mut found: Vec<(u32, ItemLookahead)> = ends.collect();
    let mut seen: IndexSet<(u32, ItemLookahead)> = found.iter().copied().collect();
    let mut done = 0;
    while let Some(&(state, ItemLookahead { item, terminal })) = found.get(done) {
        done += 1;
        let predecessors: Vec<StateId> = lanes.predecessors[state as usize].to_vec();
        for before in predecessors {
            let LookaheadSource::Propagated(suppliers) = lanes.source_of(before, item, terminal)
            else {
                continue;
            };
            found.extend(
                suppliers
                    .into_iter()
                    .map(|item| (before.0, ItemLookahead { item, terminal }))
                    .filter(|&fact| seen.insert(fact)),
            );
        }
        items.check(limits::SPLITTING_STEPS, lanes.steps, item)?;
    }
    Ok(Rows::grouped(lanes.predecessors.len(), &found))
}

fn split(
    items: &Items<'_>,
    coarse: &Automaton,
    lanes: &mut Lanes<'_>,
    conflicts: &[&Conflict],
) -> Result<(Automaton, Vec<FineState>), Overflow> {
    lanes.steps = 0;
    let relevant = lookaheads_on_lanes(items, lanes, conflicts)?;
    // The first context of each state keeps the state's index, so a transition that leads to no
    // lane stays as it is.
    let mut contexts: Vec<FineState> = coarse
        .states()
        .map(|core| FineState {
            core,
            lookaheads: Vec::new(),
        })
        .collect();
    let mut is_taken: Vec<bool> = coarse
        .states()
        .map(|core| core.index() < items.roots().count())
        .collect();
    let mut pending: Vec<StateId> = coarse.states().take(items.roots().count()).collect();
    let mut known: IndexMap<FineState, StateId> = IndexMap::default();
    let mut own: Vec<(u32, Transition)> = Vec::new();
    let mut transitions: Vec<Transition> = Vec::new();
    while let Some(state) = pending.pop() {
        let core = contexts[state.index()].core;
        let holding: IndexSet<ItemLookahead> =
            contexts[state.index()].lookaheads.iter().copied().collect();
        coarse.transitions(core, &mut transitions);
        for &Transition {
            symbol,
            target: next,
        } in &transitions
        {
            let holds = |&ItemLookahead { item, terminal }: &ItemLookahead| match lanes
                .source_of(core, item, terminal)
            {
                LookaheadSource::Spontaneous => true,
                LookaheadSource::Propagated(suppliers) => suppliers
                    .into_iter()
                    .any(|item| holding.contains(&ItemLookahead { item, terminal })),
            };
            let context = FineState {
                core: next,
                lookaheads: relevant[next.index()]
                    .iter()
                    .copied()
                    .filter(holds)
                    .collect(),
            };
            let target = if !std::mem::replace(&mut is_taken[next.index()], true) {
                contexts[next.index()] = context;
                pending.push(next);
                next
            } else if contexts[next.index()] == context {
                next
            } else {
                *known.get_or_insert_with(context, |context| {
                    pending.push(StateId::new(contexts.len()));
                    contexts.push(context.clone());
                    StateId::new(contexts.len() - 1)
                })
            };
            if target != next || position(&coarse.own[core.index()], symbol).is_some() {
                own.push((state.0, Transition { symbol, target }));
            }
        }
        items.check(limits::STATES, contexts.len(), coarse.kernel(core)[0])?;
        items.check(limits::SPLITTING_STEPS, lanes.steps, coarse.kernel(core)[0])?;
    }
    let mut finer = Automaton {
        own: Rows::grouped(contexts.len(), &own),
        ..coarse.clone()
    };
    for FineState { core, .. } in &contexts[coarse.len()..] {
        finer
            .kernels
            .copy_rows(&coarse.kernels, core.index()..core.index() + 1);
        finer.closure_of.push(coarse.closure_of[core.index()]);
    }
    Ok((finer, contexts))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::compile::lr::policy::Policy;
    use crate::compile::plan::{BackEnd, Defaults};
    use crate::compile::shift_reduce::actions::StateActions;
    use crate::compile::worked;

    #[test]
    fn only_the_state_with_the_conflict_is_split() {
        worked::staged(
            "s:: a x c | a y d | b y c | b x d ; x:: e ; y:: e",
            |stage| {
                let items = worked::items(&stage);
                let policy = Policy::new(&stage, BackEnd::ShiftReduce(Defaults::default()));
                let coarse = Automaton::new(&items).unwrap();
                let state_actions = StateActions::new(&items, &coarse, &policy).unwrap();
                let finer = refine(&items, &coarse, &state_actions.conflicts)
                    .unwrap()
                    .unwrap();
                assert_eq!(
                    (
                        state_actions.unresolved().count(),
                        finer.len() - coarse.len()
                    ),
                    (2, 1)
                );
                assert!(
                    StateActions::new(&items, &finer, &policy)
                        .unwrap()
                        .unresolved()
                        .next()
                        .is_none()
                );
            },
        );
    }
}
