//! What compiles grammars, in the macro and at run time. This file is the pipeline.
//!
//! `bridge` and `grammar` are the two ways in. Each reads a grammar with `notation`, numbers its
//! symbols with `resolve`, checks its options with `plan`, and calls [`compile`].

mod analysis;
mod back_end;
pub(crate) mod bridge;
mod check;
mod conflicts;
pub(crate) mod diagnostic;
mod empty_rules;
mod epsilon;
mod files;
#[cfg(feature = "std")]
pub(crate) mod grammar;
mod lexer;
mod limits;
pub(crate) mod loaded;
mod lower;
mod lr;
mod maps;
mod notation;
pub(crate) mod options;
mod outcome;
mod pack;
mod plan;
mod precedence;
mod predictive;
mod resolve;
mod rewrite;
mod shift_reduce;
mod stage;
#[cfg(feature = "std")]
pub(crate) mod timing;
mod values;

#[cfg(test)]
mod worked;

use std::borrow::Cow;

use self::check::{Findings, Strictness, lints, neighbours, productive, unlexable};
use self::conflicts::trial::Trials;
use self::diagnostic::Diagnostic;
use self::loaded::Loaded;
use self::lower::plain::Plain;
use self::notation::written::Written;
use self::outcome::{Compiled, Stop};
use self::plan::Plan;
use self::resolve::resolved::Resolved;
use self::stage::Stage;
use self::values::Values;
use crate::tables::Tables;

/// The tables and the warnings, or all the errors: those already `found`, and those that the passes
/// add. `values` gets the plan for the actions.
fn compile(
    resolved: &Resolved<'_>,
    plan: &Plan,
    strictness: Strictness,
    mut found: Vec<Diagnostic>,
    values: Option<&mut Values>,
) -> Result<Compiled, Vec<Diagnostic>> {
    let is_understood = found.is_empty();
    let lexer = lexer::build(resolved, plan, &mut found);
    let run = || -> Result<Compiled, Stop> {
        let mut findings = Findings::new(resolved, plan);
        // Lowering copes with errors, so that a rule that derives no sentence is reported along
        // with them.
        let lowered = lower::lower(resolved, plan.lists)?;
        // An editor completes the code of the actions even while the grammar has errors.
        let of_values = values
            .map(|values| values.plan(resolved, &lowered))
            .transpose()?;
        if is_understood {
            findings.add(of_values.unwrap_or_default());
            findings.add(lints::misreadings(resolved));
            findings.add(lexer.warnings);
            findings.add(neighbours::confirmed(
                resolved,
                &lowered.bnf,
                lexer.suspicions,
            ));
            if lexer.tables.is_some() {
                findings.add(unlexable::check(resolved, &lowered));
            }
            found.append(&mut findings.errors);
        }
        let mut lowered = productive::require(resolved, lowered, strictness)?;
        if !found.is_empty() {
            return Err(Stop::Errors(Vec::new()));
        }
        if plan.back_end.is_generalized() && resolved.has_levels() {
            lowered = lower::operand_groups::write_out(resolved, &lowered);
        }

        let stage = Stage::new(resolved, Cow::Borrowed(&lowered), plan)?;
        findings.add(check::warnings(&stage, plan, strictness));
        if strictness == Strictness::Strict && plan.has_descent && !plan.has_table() {
            findings.add(precedence::pratt::without_precedence(&stage, &lowered));
        }
        let finished = back_end::run(stage, &lowered, &Trials::new(plan, errors_of), strictness)?;
        findings.add(finished.warnings);
        Stop::on(findings.errors)?;
        Ok(Compiled {
            tables: pack::pack(&lowered, finished.stage, finished.table, lexer.tables, plan)?,
            warnings: findings.warnings,
        })
    };
    run().map_err(|stop| stop.explain(resolved, found))
}

/// The errors of a grammar that a help suggests.
fn errors_of(written: &Written, plan: &Plan) -> Vec<Diagnostic> {
    let mut found: Vec<Diagnostic> = Vec::new();
    let resolved = resolve::names::resolve(written, &|_| None, &mut found);
    compile(&resolved, plan, Strictness::Lenient, found, None)
        .err()
        .unwrap_or_default()
}

/// Tables with every name and no production, for the macro to emit after an error.
fn stand_in(resolved: &Resolved<'_>, plan: &Plan) -> Option<Tables<Loaded>> {
    let plain = Plain::without_productions(resolved);
    let stage = Stage::new(resolved, Cow::Borrowed(&plain), plan).ok()?;
    let finished = back_end::run(
        stage,
        &plain,
        &Trials::new(plan, errors_of),
        Strictness::Lenient,
    )
    .ok()?;
    pack::pack(
        &plain,
        finished.stage,
        finished.table,
        lexer::stand_in(resolved, plan),
        &Plan {
            has_descent: false,
            ..*plan
        },
    )
    .ok()
}
