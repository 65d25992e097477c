//! Reports rules that derive no sentence, at the cause.
//!
//! Such a rule depends on a cycle of rules that has no terminating alternative. A cycle is a cause
//! if it would derive nothing even with every rule outside it fixed. The rules that merely depend
//! on it are not reported.

use crate::bnf::SymbolId;
use crate::bnf::ids::NonTerminalId;
use crate::compile::analysis::derives;
use crate::compile::diagnostic::{Diagnostic, DiagnosticKind, wording};
use crate::compile::lower::plain::Plain;
use crate::compile::maps::IndexSet;
use crate::compile::resolve::resolved::Resolved;
use crate::util::graph::{Components, Graph};

use super::Strictness;
use crate::compile::outcome::Stop;

/// The grammar with productive productions only, or the errors for those that may not simply be
/// dropped.
pub(crate) fn require(
    resolved: &Resolved<'_>,
    plain: Plain,
    strictness: Strictness,
) -> Result<Plain, Stop> {
    let productive = derives::productive(&plain.bnf);
    if plain.bnf.lhs.iter().all(|lhs| productive[lhs.index()]) {
        return Ok(plain);
    }
    if strictness == Strictness::Lenient
        && resolved
            .starts
            .iter()
            .all(|start| productive[start.index()])
    {
        return Ok(plain.pruned(&productive));
    }
    Err(Stop::Errors(causes(resolved, &plain, &productive)))
}

fn causes(resolved: &Resolved<'_>, plain: &Plain, productive: &[bool]) -> Vec<Diagnostic> {
    let bnf = &plain.bnf;
    let needs = |counts: &dyn Fn(NonTerminalId, NonTerminalId) -> bool| {
        let mut edges: Vec<(u32, u32)> = Vec::new();
        for production in bnf.productions() {
            let lhs = bnf.lhs(production);
            let needed = bnf
                .rhs(production)
                .iter()
                .filter(|symbol| !symbol.is_optional())
                .filter_map(|symbol| symbol.nonterminal());
            edges.extend(
                needed
                    .filter(|&needed| counts(lhs, needed))
                    .map(|needed| (lhs.0, needed.0)),
            );
        }
        Graph::grouped(bnf.nonterminal_count(), &edges)
    };
    let groups = Components::find(&needs(&|lhs, needed| {
        !productive[lhs.index()] && !productive[needed.index()]
    }));
    let together = |lhs: NonTerminalId, other: NonTerminalId| {
        groups.of[lhs.index()] == groups.of[other.index()]
    };
    let waits_for = |lhs, symbol: SymbolId| {
        !symbol.is_optional()
            && symbol
                .nonterminal()
                .is_some_and(|other| together(lhs, other))
    };
    let mendable = derives::fixpoint(bnf, waits_for).holds;
    let graph = needs(&|lhs, needed| {
        !mendable[lhs.index()] && !mendable[needed.index()] && together(lhs, needed)
    });
    let cycles = Components::find(&graph);

    let mut reported: IndexSet<NonTerminalId> = IndexSet::default();
    let mut errors: Vec<Diagnostic> = Vec::new();
    for component in 0..cycles.members.len() {
        let members = &cycles.members[component];
        let is_closed = members
            .iter()
            .flat_map(|&member| &graph[member as usize])
            .all(|&next| cycles.of[next as usize] as usize == component);
        let first = members
            .iter()
            .map(|&member| NonTerminalId(member))
            .filter(|&member| !plain.synthetics.is_synthetic(member))
            // A rule that needs itself directly is at fault, whatever else is on the cycle.
            .min_by_key(|member| (!graph[member.index()].contains(&member.0), *member));
        let Some(first) = first.filter(|first| is_closed && !graph[first.index()].is_empty())
        else {
            continue;
        };
        let rule = plain.synthetics.written(resolved, first);
        if reported.insert(rule) {
            let path = wording::cycle(
                &plain
                    .synthetics
                    .names(resolved, &cycles.cycle(&graph, first.index())),
            );
            let name = resolved.name(rule);
            let message = format!(
                "`{name}` derives no sentence: every alternative leads back into a cycle, {path}"
            );
            let help = format!("add an alternative that does not need `{name}`");
            errors.push(DiagnosticKind::Unproductive.at(
                resolved.nonterminals[rule.index()].head.span,
                message,
                help,
            ));
        }
    }
    errors
}
