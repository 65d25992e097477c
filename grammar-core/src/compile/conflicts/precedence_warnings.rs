//! The warnings for choices that a precedence level resolves, but perhaps not as the user means.

use crate::bnf::ids::RuleId;
use crate::compile::diagnostic::wording::quoted;
use crate::compile::diagnostic::{Diagnostic, DiagnosticKind};
use crate::compile::maps::IndexSet;
use crate::compile::precedence::PrecedenceWarning;
use crate::compile::resolve::resolved::Resolved;

/// One warning for each alternative and kind, unless its rule allows that kind.
pub(crate) fn warnings<'c>(
    resolved: &Resolved<'_>,
    precedence_warnings: impl Iterator<Item = &'c PrecedenceWarning>,
) -> Vec<Diagnostic> {
    let mut reported: IndexSet<(RuleId, DiagnosticKind)> = IndexSet::default();
    let mut warnings: Vec<Diagnostic> = Vec::new();
    for &warning in precedence_warnings {
        let (rule, kind) = match warning {
            PrecedenceWarning::OperandLevel(rule, _) => (rule, DiagnosticKind::OperandLevel),
            PrecedenceWarning::DiffersFromYacc(rule) => (rule, DiagnosticKind::DiffersFromYacc),
        };
        if !reported.insert((rule, kind)) || resolved.allows(resolved.owner(rule), kind) {
            continue;
        }
        let alternative = resolved.quote(rule);
        warnings.push(match warning {
            PrecedenceWarning::OperandLevel(_, terminal) => kind.at(
                resolved.span(rule),
                format!("{alternative} has no operator, but the precedence of its operand resolves its conflict with {}, which may reject valid input", quoted(resolved.spelling(terminal))),
                format!("put `#[greedy]` on `{}` to always shift, or name the precedence that you mean with `%prec`", resolved.owner_name(rule)),
            ),
            PrecedenceWarning::DiffersFromYacc(_) => kind.at(
                resolved.span(rule),
                format!("the table may differ from yacc's: yacc decides on the empty \
                    {alternative} by what is around it, and this table chooses later, where that \
                    is not known"),
                "write the alternatives that use it once with its rule and once without, so that \
                 the rule need not be empty",
            ),
        });
    }
    warnings
}
