//! Finds what may be wrong with a shift-reduce table that has no conflict left: an ambiguity, a
//! difference from yacc, or a `#[preferred]` that has no effect.

use super::{Example, by_cause, each_example, hidden};
use crate::bnf::ids::NonTerminalId;
use crate::bnf::ids::RuleId;
use crate::compile::check::lints;
use crate::compile::conflicts::abridged;
use crate::compile::conflicts::operators::OperatorRule;
use crate::compile::conflicts::trial::Trials;
use crate::compile::diagnostic::{Diagnostic, DiagnosticKind};
use crate::compile::empty_rules::duplicates::Unresolved;
use crate::compile::lower::plain::Plain;
use crate::compile::lr::conflict::Conflict;
use crate::compile::maps::{IndexMap, IndexSet};
use crate::compile::shift_reduce::{LrTable, preferred};

/// The ambiguities of a generalized table that nothing decides. If the search for examples meets a
/// limit, those that it has not found are left out.
pub(crate) fn ambiguities(
    built: &LrTable<'_>,
    lowered: &Plain,
    hidden: &Unresolved,
    trials: &Trials<'_>,
) -> Vec<Diagnostic> {
    const KIND: DiagnosticKind = DiagnosticKind::Ambiguity;
    let resolved = built.items.stage.resolved;
    let mut found: Vec<Diagnostic> = hidden::warnings(resolved, hidden);
    let is_wanted = |rule: RuleId| {
        !trials.plan.allowed.contains(KIND) && !resolved.allows(resolved.owner(rule), KIND)
    };
    let open = built
        .state_actions
        .unresolved()
        .filter(|conflict| is_wanted(built.items.rule(conflict.production)));
    let mut operators: IndexMap<NonTerminalId, Option<OperatorRule>> = IndexMap::default();
    let causes = by_cause(built, open, lowered, &hidden.ambiguities, &mut operators);
    _ = each_example(
        built,
        &causes,
        Example::BothActionsPossible,
        trials,
        &mut |cause, explanation| {
            if explanation.is_ambiguity() && explanation.rules.into_iter().all(is_wanted) {
                let help = cause.operators(&operators).map_or_else(
                    || explanation.help_to_decide(),
                    |rule| rule.help(resolved, trials),
                );
                found.push(explanation.diagnostic(KIND, "", help));
            }
        },
    );
    abridged(found)
}

/// The directives of a Bison file that a deterministic table does not honour.
pub(crate) fn broken_directives(
    built: &LrTable<'_>,
    lowered: &Plain,
    trials: &Trials<'_>,
) -> Vec<Diagnostic> {
    const KIND: DiagnosticKind = DiagnosticKind::DiffersFromYacc;
    let resolved = built.items.stage.resolved;
    let directives = resolved.written.directives;
    let help = |by_hand: &str| trials.after_generalized(resolved.written, String::from(by_hand));
    let mut found: Vec<Diagnostic> = Vec::new();
    if directives.glr_parser.or(directives.no_conflicts).is_some() {
        let preface = match directives.glr_parser {
            Some(_) => {
                "`%glr-parser` follows both actions of this conflict, and this table only one: "
            }
            None => "`%expect 0` allows no conflict, but an option resolves this one: ",
        };
        let pairs = built
            .state_actions
            .conflicts
            .iter()
            .flat_map(Conflict::resolved_by_options);
        let causes = by_cause(built, pairs, lowered, &[], &mut IndexMap::default());
        _ = each_example(
            built,
            &causes,
            Example::BothActionsPossible,
            trials,
            &mut |_, explanation| {
                found.push(explanation.diagnostic(
                    KIND,
                    preface,
                    help("resolve it with precedence"),
                ));
            },
        );
    }
    if built.unsplit.is_some() && directives.exact_lookaheads {
        let message = "the file asks for exact lookaheads, but telling all contexts apart takes \
                       too many steps, so precedence may decide where Bison has no conflict";
        found.push(KIND.at(
            resolved.span(RuleId(0)),
            message,
            help("simplify the rules that have conflicts"),
        ));
    }
    abridged(found)
}

/// The empty alternatives on which yacc decides by a context that the table does not tell apart.
pub(crate) fn unlike_yacc(built: &LrTable<'_>, hidden: &Unresolved) -> Vec<Diagnostic> {
    const KIND: DiagnosticKind = DiagnosticKind::DiffersFromYacc;
    let resolved = built.items.stage.resolved;
    let conflicts = built.state_actions.conflicts.iter();
    let rules: IndexSet<RuleId> = conflicts
        .filter_map(|conflict| conflict.unlike_yacc)
        .chain(hidden.unlike_yacc.iter().copied())
        .filter(|&rule| !resolved.allows(resolved.owner(rule), KIND))
        .collect();
    let report = |&rule: &RuleId| {
        KIND.at(
            resolved.span(rule),
            format!(
                "the table may differ from yacc's: yacc decides on the empty {} by what is around \
                 it, and this table chooses later, where that is not known",
                resolved.quote(rule)
            ),
            "write the alternatives that use it once with its rule and once without, so that the \
             rule need not be empty",
        )
    };
    abridged(rules.iter().map(report).collect())
}

/// The `#[preferred]` rules that cannot change a parse.
pub(crate) fn unused_preferences(built: &LrTable<'_>, is_generalized: bool) -> Vec<Diagnostic> {
    let may_matter = preferred::may_matter(built, is_generalized);
    let (reason, help) = match is_generalized {
        true => (
            "no two parses can differ in their nodes of this rule",
            "remove it, or move it to a rule that only the parse which should win uses",
        ),
        false => (
            "the rule is in no reduce/reduce conflict",
            "remove it; if the parses diverge in another rule, move it there or use `generalized`",
        ),
    };
    lints::unused_preferences(
        built.items.stage.resolved,
        &|rule| may_matter[rule],
        reason,
        help,
    )
}
