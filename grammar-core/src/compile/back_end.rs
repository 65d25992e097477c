//! Runs the back end that the plan asks for, and has its choices explained.

use std::borrow::Cow;

use super::check::Strictness;
use super::conflicts::trial::Trials;
use super::conflicts::{self, shift_reduce::findings};
use super::diagnostic::Diagnostic;
use super::empty_rules::ambiguities;
use super::empty_rules::duplicates::{self, Unresolved};
use super::lower::plain::Plain;
use super::outcome::Stop;
use super::pack::Table;
use super::plan::{BackEnd, Defaults};
use super::predictive;
use super::resolve::resolved::Resolved;
use super::shift_reduce::{self, LrTable, postpone};
use super::stage::{Rewrite, Stage};

/// The productions to emit, with their table.
pub(super) struct Finished<'a> {
    pub(super) stage: Stage<'a>,
    pub(super) table: Table,
    pub(super) warnings: Vec<Diagnostic>,
}

pub(super) fn run<'a>(
    mut stage: Stage<'a>,
    lowered: &'a Plain,
    trials: &Trials<'_>,
    strictness: Strictness,
) -> Result<Finished<'a>, Stop> {
    let plan = trials.plan;
    if let BackEnd::Predictive { greedy } = plan.back_end {
        let built = predictive::build(stage, lowered, plan)?;
        Stop::on(conflicts::abridged(conflicts::predictive::explain(
            &built, lowered, greedy, trials,
        )))?;
        let (stage, table) = built.into_table();
        return Ok(Finished {
            stage,
            table: Table::Decisions(table),
            warnings: Vec::new(),
        });
    }
    if let Some(bundling) = plan.left_recursion {
        stage = stage.rewritten(Rewrite::LeftRecursion(bundling, &[]))?;
    }
    let (stage, table) = match plan.back_end {
        BackEnd::ShiftReduce(defaults) | BackEnd::Generalized(defaults) => {
            let hidden = &duplicates::resolve(&mut stage, plan)?;
            let tables = BottomUp {
                lowered,
                trials,
                defaults,
                strictness,
                hidden,
            };
            return match plan.back_end {
                BackEnd::Generalized(_) => tables.generalized(stage),
                _ => tables.shift_reduce(stage),
            };
        }
        BackEnd::WithoutUnits => (stage.rewritten(Rewrite::Units)?, Table::None),
        BackEnd::Cnf => (stage.rewritten(Rewrite::Cnf)?, Table::Cnf),
        _ => (stage, Table::None),
    };
    Ok(Finished {
        stage,
        table,
        warnings: Vec::new(),
    })
}

/// The back ends of `shift_reduce` and `generalized`.
struct BottomUp<'a, 't> {
    lowered: &'a Plain,
    trials: &'t Trials<'t>,
    defaults: Defaults,
    strictness: Strictness,
    /// What is left of the ambiguities that ε-removal hides.
    hidden: &'t Unresolved,
}

impl<'a> BottomUp<'a, '_> {
    fn shift_reduce(&self, stage: Stage<'a>) -> Result<Finished<'a>, Stop> {
        let BottomUp {
            lowered,
            trials,
            hidden,
            ..
        } = *self;
        let hidden_errors = conflicts::shift_reduce::hidden::errors(&stage, hidden);
        if hidden.has_cycle {
            return Err(Stop::Errors(hidden_errors));
        }
        let built = shift_reduce::build(&stage, trials.plan.back_end)?;
        if hidden_errors.is_empty()
            && let Some(inlined) = self.postponed(&built, stage.resolved)
        {
            return self.shift_reduce(inlined);
        }
        let mut errors =
            conflicts::shift_reduce::explain(&built, lowered, &hidden.ambiguities, trials)?;
        errors.extend(hidden_errors);
        Stop::on(conflicts::abridged(errors))?;

        let mut warnings = findings::broken_directives(&built, lowered, trials);
        let table = self.table(&built, Vec::new(), &mut warnings)?;
        Ok(Finished {
            stage,
            table,
            warnings,
        })
    }

    fn generalized(&self, stage: Stage<'a>) -> Result<Finished<'a>, Stop> {
        let BottomUp {
            lowered,
            trials,
            hidden,
            ..
        } = *self;
        Stop::on(conflicts::shift_reduce::hidden::cycles(&stage, hidden))?;
        let built = shift_reduce::build(&stage, trials.plan.back_end)?;
        let mut warnings = match self.strictness.seeks_ambiguity(stage.resolved) {
            true => findings::ambiguities(&built, lowered, hidden, trials),
            false => Vec::new(),
        };
        let hidden_ambiguities = ambiguities::column(&stage, self.defaults, &hidden.open);
        let table = self.table(&built, hidden_ambiguities, &mut warnings)?;
        Ok(Finished {
            stage,
            table,
            warnings,
        })
    }

    /// Fills the table, and adds the findings that both back ends have to `warnings`.
    fn table(
        &self,
        built: &LrTable<'_>,
        hidden_ambiguities: Vec<u32>,
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<Table, Stop> {
        warnings.extend(findings::unlike_yacc(built, self.hidden));
        warnings.extend(conflicts::shift_reduce::unused::alternatives(built));
        if self.strictness == Strictness::Strict {
            let is_generalized = self.trials.plan.back_end.is_generalized();
            warnings.extend(findings::unused_preferences(built, is_generalized));
        }
        Ok(Table::Actions(shift_reduce::table::fill(
            built,
            hidden_ambiguities,
        )?))
    }

    /// The grammar with some groups and rules written out, if it has conflicts and that takes them
    /// all away.
    fn postponed(&self, built: &LrTable<'_>, resolved: &'a Resolved<'a>) -> Option<Stage<'a>> {
        let chosen = postpone::candidates(built).filter(|chosen| !chosen.is_empty())?;
        let mut stage = Stage::new(resolved, Cow::Borrowed(self.lowered), self.trials.plan).ok()?;
        duplicates::resolve(&mut stage, self.trials.plan).ok()?;
        postpone::without_conflicts(stage, chosen, self.defaults)
    }
}
