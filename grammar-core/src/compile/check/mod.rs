//! Finds rules that derive no sentence, and all that deserves a warning.

pub(crate) mod ambiguity;
pub(crate) mod lints;
pub(crate) mod productive;

use super::diagnostic::Diagnostic;
use super::plan::{BackEnd, Plan};
use super::stage::Stage;

/// How closely to look at a grammar.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Strictness {
    /// Drop the rules that derive no sentence, unless one is a start, and look for no warnings.
    Lenient,
    /// Report all that the macro does.
    Strict,
}

/// The warnings that the user has not silenced.
pub(crate) fn warnings(stage: &Stage<'_>, plan: &Plan, strictness: Strictness) -> Vec<Diagnostic> {
    let resolved = stage.resolved;
    let mut warnings = Vec::new();
    if strictness == Strictness::Lenient {
        return warnings;
    }
    warnings.clone_from(&resolved.written.warnings);
    lints::check(resolved, &mut warnings);
    if !matches!(plan.back_end, BackEnd::ShiftReduce(_)) {
        let reason = "only `shift_reduce` and `generalized` use it";
        warnings.extend(lints::unused_preferences(
            resolved,
            &|_| false,
            reason,
            "remove it, or use one of those options",
        ));
    }
    let ambiguities = if plan.is_deterministic() {
        Vec::new()
    } else {
        ambiguity::find(stage)
    };
    for found in ambiguities
        .iter()
        .filter(|found| !resolved.allows(resolved.owner(found.rule), found.kind))
    {
        warnings.push(found.diagnostic(resolved, found.kind, found.message.clone()));
    }

    warnings
}
