//! How a run of the passes ends.

use super::diagnostic::{Diagnostic, DiagnosticKind};
use super::limits::Overflow;
use super::loaded::Loaded;
use super::resolve::resolved::Resolved;
use crate::tables::Tables;

/// A grammar that has no error.
pub(crate) struct Compiled {
    pub(crate) tables: Tables<Loaded>,
    pub(crate) warnings: Vec<Diagnostic>,
}

/// Why a pass gave up.
pub(crate) enum Stop {
    TooLarge(Overflow),
    Errors(Vec<Diagnostic>),
}

impl From<Overflow> for Stop {
    fn from(overflow: Overflow) -> Self {
        Stop::TooLarge(overflow)
    }
}

impl Stop {
    /// Stops if there are any `errors`.
    pub(crate) fn on(errors: Vec<Diagnostic>) -> Result<(), Stop> {
        match errors.is_empty() {
            true => Ok(()),
            false => Err(Stop::Errors(errors)),
        }
    }

    /// Adds the reason to the errors that were `found` before. A passed limit is reported only if
    /// there are none, since an earlier error may be its cause.
    pub(crate) fn explain(
        self,
        resolved: &Resolved<'_>,
        mut found: Vec<Diagnostic>,
    ) -> Vec<Diagnostic> {
        match self {
            Stop::Errors(errors) => found.extend(errors),
            Stop::TooLarge(overflow) if found.is_empty() => {
                found.push(resolved.too_large(overflow))
            }
            Stop::TooLarge(_) => {}
        }
        // If a text is for another tool, or a part of the grammar could not be read, every other
        // error is only a symptom.
        let is_fundamental = |error: &Diagnostic| {
            matches!(
                error.kind(),
                DiagnosticKind::ForeignNotation | DiagnosticKind::UnreadableFile
            )
        };
        if found.iter().any(is_fundamental) {
            found.retain(is_fundamental);
        }
        found
    }
}
