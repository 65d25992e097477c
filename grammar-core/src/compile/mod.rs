//! What compiles grammars, in the macro and at run time. This file is the pipeline.
//!
//! `bridge` and `grammar` are the two ways in. Each reads a grammar with `notation`, numbers its
//! symbols with `resolve`, checks its options with `plan`, and calls [`compile`].

pub(crate) mod analysis;
pub(crate) mod bridge;
mod check;
mod conflicts;
pub(crate) mod diagnostic;
pub(crate) mod epsilon;
mod files;
pub(crate) mod grammar;
mod limits;
pub(crate) mod loaded;
pub(crate) mod lower;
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

#[cfg(test)]
mod worked;

use std::borrow::Cow;

use self::check::{Scrutiny, productive};
use self::conflicts::trial::Trials;
use self::diagnostic::Diagnostic;
use self::loaded::Loaded;
use self::lower::plain::Plain;
use self::notation::written::Written;
use self::outcome::{Compiled, Stop};
use self::pack::Table;
use self::plan::{BackEnd, Defaults, Plan};
use self::resolve::resolved::Resolved;
use self::stage::{Rewrite, Stage};
use crate::tables::Tables;

/// The tables and the warnings, or all the errors: those already `found`, and those that the passes
/// add.
fn compile(
    resolved: &Resolved<'_>,
    plan: &Plan,
    scrutiny: Scrutiny,
    found: Vec<Diagnostic>,
) -> Result<Compiled, Vec<Diagnostic>> {
    let run = || -> Result<Compiled, Stop> {
        // Lowering copes with errors, so that a rule that derives no sentence is reported along
        // with them.
        let lowered = lower::lower(resolved, plan.lists)?;
        let lowered = productive::require(resolved, lowered, scrutiny)?;
        if !found.is_empty() {
            return Err(Stop::Errors(Vec::new()));
        }
        let stage = Stage::new(resolved, Cow::Borrowed(&lowered), plan)?;
        let warnings = check::warnings(&stage, plan, scrutiny);
        let (stage, table) = back_end(stage, &lowered, plan)?;
        Ok(Compiled {
            tables: pack::pack(&lowered, stage, table, plan.has_descent)?,
            warnings,
        })
    };
    run().map_err(|stop| stop.explain(resolved, found))
}

/// The errors of a grammar that a help suggests.
fn errors_of(written: &Written, plan: &Plan) -> Vec<Diagnostic> {
    let mut found: Vec<Diagnostic> = Vec::new();
    let resolved = resolve::names::resolve(written, &|_| None, &mut found);
    compile(&resolved, plan, Scrutiny::Lenient, found)
        .err()
        .unwrap_or_default()
}

fn back_end<'a>(
    mut stage: Stage<'a>,
    lowered: &Plain,
    plan: &Plan,
) -> Result<(Stage<'a>, Table), Stop> {
    let trials = Trials::new(plan, errors_of);
    if let BackEnd::Predictive { greedy } = plan.back_end {
        let built = predictive::build(stage, lowered, plan)?;
        Stop::on(conflicts::predictive::explain(
            &built, lowered, greedy, &trials,
        ))?;
        let (stage, table) = built.into_table();
        return Ok((stage, Table::Decisions(table)));
    }
    if let Some(bundling) = plan.left_recursion {
        stage = stage.rewritten(Rewrite::LeftRecursion(bundling, &[]))?;
    }
    Ok(match plan.back_end {
        BackEnd::ShiftReduce(defaults) => with_actions(stage, lowered, defaults, &trials)?,
        BackEnd::WithoutUnits => (stage.rewritten(Rewrite::Units)?, Table::None),
        BackEnd::Cnf => (stage.rewritten(Rewrite::Cnf)?, Table::Cnf),
        _ => (stage, Table::None),
    })
}

fn with_actions<'a>(
    mut stage: Stage<'a>,
    lowered: &Plain,
    defaults: Defaults,
    trials: &Trials<'_>,
) -> Result<(Stage<'a>, Table), Stop> {
    let hidden = shift_reduce::duplicates::settle(&mut stage, trials.plan, defaults)?;
    let mut errors = conflicts::shift_reduce::explain_hidden(&stage, &hidden.ambiguities);
    if hidden.has_cycle {
        return Err(Stop::Errors(errors));
    }
    let built = shift_reduce::build(&stage, defaults)?;
    errors.splice(
        0..0,
        conflicts::shift_reduce::explain(&built, lowered, &hidden.ambiguities, trials)?,
    );
    Stop::on(errors)?;
    let table = shift_reduce::table::fill(&built)?;
    Ok((stage, Table::Actions(table)))
}

/// Tables with every name and no production, for the macro to emit after an error.
fn stand_in(resolved: &Resolved<'_>, plan: &Plan) -> Option<Tables<Loaded>> {
    let plain = Plain::without_productions(resolved);
    let (stage, table) = back_end(
        Stage::new(resolved, Cow::Borrowed(&plain), plan).ok()?,
        &plain,
        plan,
    )
    .ok()?;
    pack::pack(&plain, stage, table, false).ok()
}
