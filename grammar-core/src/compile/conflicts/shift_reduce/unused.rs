//! Finds the alternatives that the table never reduces, because each way to them loses a conflict.

use crate::bnf::ids::{ProductionId, RuleId};
use crate::compile::check::unlexable::unused_alternative;
use crate::compile::conflicts::abridged;
use crate::compile::diagnostic::Diagnostic;
use crate::compile::diagnostic::wording::quoted;
use crate::compile::lr::conflict::{Conflict, LrAction, Status};
use crate::compile::shift_reduce::LrTable;

/// Reports only the alternatives that have a part in a conflict. Others that are lost with them
/// come back once that is mended.
pub(crate) fn alternatives(built: &LrTable<'_>) -> Vec<Diagnostic> {
    let LrTable {
        items,
        automaton,
        state_actions,
        ..
    } = built;
    if state_actions.conflicts.is_empty() {
        return Vec::new();
    }
    let mut is_unused = never_reduced(built);
    let mut found: Vec<Diagnostic> = Vec::new();
    for conflict in &state_actions.conflicts {
        let kept = conflict
            .beats_from
            .len()
            .max(usize::from(conflict.winner().is_some()));
        for &(action, status) in &conflict.actions[kept..] {
            let losers: Vec<ProductionId> = match action {
                LrAction::Reduce(production) => vec![production],
                LrAction::Shift => {
                    let waiting = automaton.kernel(conflict.state).iter();
                    let goes_on = |&&item: &&u32| {
                        items.next[item as usize]
                            .is_some_and(|next| items.may_begin_with(next, conflict.terminal))
                    };
                    waiting
                        .filter(goes_on)
                        .map(|&item| items.production(item))
                        .collect()
                }
            };
            for rule in losers.into_iter().map(|production| items.rule(production)) {
                if std::mem::take(&mut is_unused[rule.index()]) {
                    found.extend(explain(built, conflict, rule, (action, status)));
                }
            }
        }
    }
    abridged(found)
}

/// By written alternative: whether it has productions, none of which is reduced, and cannot be
/// empty.
fn never_reduced(built: &LrTable<'_>) -> Vec<bool> {
    let (items, stage) = (&built.items, built.items.stage);
    let mut is_unused: Vec<bool> = vec![false; stage.resolved.alternatives.len()];
    let mut mark = |productions: &mut dyn Iterator<Item = ProductionId>, value: bool| {
        for production in productions.filter(|&production| items.has_node(production)) {
            is_unused[items.rule(production).index()] = value;
        }
    };
    mark(&mut items.bnf.productions(), true);
    mark(&mut built.state_actions.reduced(), false);
    let plain = &stage.plain;
    for production in plain.bnf.productions() {
        let may_be_empty = plain.bnf.rhs(production).iter().all(|symbol| {
            symbol.is_optional()
                || !symbol.is_terminal() && stage.derives.nullable.holds[symbol.index()]
        });
        if may_be_empty && plain.synthetics.has_node(plain.bnf.lhs(production)) {
            is_unused[plain.rule(production).index()] = false;
        }
    }
    is_unused
}

fn explain(
    built: &LrTable<'_>,
    conflict: &Conflict,
    rule: RuleId,
    (action, status): (LrAction, Status),
) -> Option<Diagnostic> {
    let (items, resolved) = (&built.items, built.items.stage.resolved);
    let token = match conflict.terminal.index() == resolved.terminals.len() {
        true => String::from("the end of the input"),
        false => quoted(resolved.spelling(conflict.terminal)),
    };
    let rival = conflict
        .winner()
        .and_then(LrAction::production)
        .map(|winner| resolved.quote(items.rule(winner)));
    let (cause, remedy) = match (action, rival, status) {
        (LrAction::Shift, Some(rival), _) => (
            format!("on {token}, precedence always reduces {rival}"),
            format!("put {token} on a later line of `precedence` than the operator of {rival}"),
        ),
        (_, Some(rival), _) => (
            format!("on {token}, {rival} always wins"),
            format!("remove its overlap with {rival}"),
        ),
        (_, None, _) if conflict.winner().is_none() => (
            format!("`nonassoc` makes {token} an error there"),
            format!("make {token} `left` or `right`"),
        ),
        (_, None, Status::LosesByOption(_)) => (
            format!("`greedy` always shifts {token}"),
            format!("give it a `%prec` that is higher than the precedence of {token}"),
        ),
        _ => (
            format!("precedence always shifts {token}"),
            format!("give it a `%prec` that is higher than the precedence of {token}"),
        ),
    };
    unused_alternative(
        resolved,
        rule,
        &cause,
        format!("{remedy}, or remove this alternative"),
    )
}
