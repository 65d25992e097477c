//! Runs the back end that the plan asks for, and has its choices explained.

use std::borrow::Cow;

use super::check::Strictness;
use super::conflicts::trial::Trials;
use super::conflicts::{self, precedence_warnings};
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
        let warnings = precedence_warnings::warnings(
            built.stage.resolved,
            built.prediction.precedence_warnings.iter(),
        );
        let (stage, table) = built.into_table();
        return Ok(Finished {
            stage,
            table: Table::Decisions(table),
            warnings,
        });
    }
    if let Some(bundling) = plan.left_recursion {
        stage = stage.rewritten(Rewrite::LeftRecursion(bundling, &[]))?;
    }
    let (stage, table) = match plan.back_end {
        BackEnd::ShiftReduce(defaults) => {
            return BottomUp {
                lowered,
                trials,
                defaults,
                strictness,
            }
            .run(stage);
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

/// The back end of `shift_reduce` and `generalized`.
struct BottomUp<'a, 't> {
    lowered: &'a Plain,
    trials: &'t Trials<'t>,
    defaults: Defaults,
    strictness: Strictness,
}

impl<'a> BottomUp<'a, '_> {
    fn run(&self, mut stage: Stage<'a>) -> Result<Finished<'a>, Stop> {
        let hidden = duplicates::resolve(&mut stage, self.trials.plan, self.defaults)?;
        self.finish(stage, &hidden)
    }

    fn finish(&self, stage: Stage<'a>, hidden: &Unresolved) -> Result<Finished<'a>, Stop> {
        let mut errors = conflicts::shift_reduce::hidden::errors(&stage, hidden, self.defaults);
        if hidden.has_cycle {
            return Err(Stop::Errors(errors));
        }
        let built = shift_reduce::build(&stage, self.defaults)?;
        if !self.defaults.generalized {
            if let Some(inlined) = errors
                .is_empty()
                .then(|| self.postponed(&built, stage.resolved))
                .flatten()
            {
                return self.finish(inlined, hidden);
            }
            errors.splice(
                0..0,
                conflicts::shift_reduce::explain(
                    &built,
                    self.lowered,
                    &hidden.ambiguities,
                    self.trials,
                )?,
            );
        }
        Stop::on(conflicts::abridged(errors))?;
        let warnings = match self.strictness {
            Strictness::Strict => conflicts::shift_reduce::warnings(
                &built,
                self.lowered,
                hidden,
                self.defaults,
                self.trials,
            ),
            Strictness::Lenient => Vec::new(),
        };
        let table = Table::Actions(shift_reduce::table::fill(
            &built,
            ambiguities::column(&stage, self.defaults, &hidden.open),
        )?);
        Ok(Finished {
            stage,
            table,
            warnings,
        })
    }

    /// The grammar with some groups and rules written out, if it has conflicts and that takes them
    /// all away.
    fn postponed(&self, built: &LrTable<'_>, resolved: &'a Resolved<'a>) -> Option<Stage<'a>> {
        let chosen = postpone::candidates(built).filter(|chosen| !chosen.is_empty())?;
        let mut stage = Stage::new(resolved, Cow::Borrowed(self.lowered), self.trials.plan).ok()?;
        duplicates::resolve(&mut stage, self.trials.plan, self.defaults).ok()?;
        postpone::without_conflicts(stage, chosen, self.defaults)
    }
}
