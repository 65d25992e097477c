//! Reports the ambiguities that ε-removal hides from the table.

use crate::compile::check::ambiguity::GrammarAmbiguity;
use crate::compile::diagnostic::{Diagnostic, DiagnosticKind};
use crate::compile::empty_rules::duplicates::Unresolved;
use crate::compile::epsilon::expand::Duplicate;
use crate::compile::resolve::resolved::Resolved;
use crate::compile::stage::Stage;

/// The errors of a deterministic table.
pub(crate) fn errors(stage: &Stage<'_>, hidden: &Unresolved) -> Vec<Diagnostic> {
    hidden
        .ambiguities
        .iter()
        .map(|found| error(stage, found))
        .collect()
}

/// The errors of a generalized table, which takes any ambiguity but a cycle.
pub(crate) fn cycles(stage: &Stage<'_>, hidden: &Unresolved) -> Vec<Diagnostic> {
    let is_error =
        |found: &&GrammarAmbiguity| hidden.has_cycle || found.kind == DiagnosticKind::Cycle;
    hidden
        .ambiguities
        .iter()
        .filter(is_error)
        .map(|found| error(stage, found))
        .collect()
}

/// The warnings of a generalized table.
pub(super) fn warnings(resolved: &Resolved<'_>, hidden: &Unresolved) -> Vec<Diagnostic> {
    let wanted = hidden
        .ambiguities
        .iter()
        .filter(|found| !resolved.allows(resolved.owner(found.rule), found.kind));
    wanted
        .map(|found| found.diagnostic(resolved, found.kind, found.message.clone()))
        .collect()
}

fn error(stage: &Stage<'_>, ambiguity: &GrammarAmbiguity) -> Diagnostic {
    let name = stage.resolved.owner_name(ambiguity.rule);
    let is_within_one_production = |duplicate: &Duplicate| {
        let kept = stage.epsilon_free.expansions.sources[duplicate.kept.index()].production;
        kept == duplicate.dropped.production
            && stage.bnf().lhs(duplicate.kept) == ambiguity.nonterminal
            && stage.bnf().rhs(duplicate.kept) == ambiguity.witness
    };
    let error = ambiguity.diagnostic(
        stage.resolved,
        DiagnosticKind::Conflict,
        format!("`{name}` is ambiguous: {}", ambiguity.message),
    );
    match stage
        .epsilon_free
        .duplicates
        .iter()
        .any(is_within_one_production)
    {
        true => error.with_help(format!(
            "{}, or put `#[greedy]` on `{name}` to give the tokens to the earlier symbol",
            ambiguity.help
        )),
        false => error,
    }
}
