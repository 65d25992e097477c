//! Finds rules that derive no sentence, and all that deserves a warning.

pub(crate) mod ambiguity;
pub(crate) mod lints;
pub(crate) mod neighbours;
pub(crate) mod productive;
pub(crate) mod unlexable;

use super::diagnostic::{Allowed, Diagnostic, DiagnosticKind};
use super::plan::{BackEnd, Plan};
use super::resolve::resolved::Resolved;
use super::stage::Stage;

/// How closely to look at a grammar.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Strictness {
    /// Drop the rules that derive no sentence, unless one is a start, and look only for errors.
    Lenient,
    /// Report all that the macro does.
    Strict,
}

impl Strictness {
    /// Whether to search for ambiguity, which is an error only in a grammar with actions.
    pub(crate) fn seeks_ambiguity(self, resolved: &Resolved<'_>) -> bool {
        self == Strictness::Strict || resolved.written.has_actions()
    }
}

/// The findings that `allow` can lift. Those that it has lifted are left out.
pub(crate) struct Findings {
    pub(crate) warnings: Vec<Diagnostic>,
    pub(crate) errors: Vec<Diagnostic>,
    allowed: Allowed,
    has_actions: bool,
}

impl Findings {
    pub(crate) fn new(resolved: &Resolved<'_>, plan: &Plan) -> Self {
        Findings {
            warnings: Vec::new(),
            errors: Vec::new(),
            allowed: plan.allowed,
            has_actions: resolved.written.has_actions(),
        }
    }

    pub(crate) fn add(&mut self, found: Vec<Diagnostic>) {
        for diagnostic in found {
            let kind = diagnostic.kind();
            // The actions would run on one of the parses, and nothing would show that there are
            // two.
            let gives_a_wrong_value = self.has_actions
                && matches!(
                    kind,
                    DiagnosticKind::Ambiguity | DiagnosticKind::DuplicateAlternative
                );
            if self.allowed.contains(kind) {
                continue;
            }
            match diagnostic.is_warning() && !gives_a_wrong_value {
                true => self.warnings.push(diagnostic),
                false => self.errors.push(diagnostic.error_if(true)),
            }
        }
    }
}

/// What is unused, and what is ambiguous in a grammar without a table.
pub(crate) fn warnings(stage: &Stage<'_>, plan: &Plan, strictness: Strictness) -> Vec<Diagnostic> {
    let resolved = stage.resolved;
    let mut warnings = Vec::new();
    if strictness == Strictness::Strict {
        lints::check(resolved, &mut warnings);
        if !matches!(
            plan.back_end,
            BackEnd::ShiftReduce(_) | BackEnd::Generalized(_)
        ) {
            let reason = "only `shift_reduce` and `generalized` use it";
            let help = "remove it, or use one of those options";
            warnings.extend(lints::unused_preferences(
                resolved,
                &|_| false,
                reason,
                help,
            ));
        }
    }
    let ambiguities = if plan.has_table() || !strictness.seeks_ambiguity(resolved) {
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
