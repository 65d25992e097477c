//! Runs the passes, from a resolved grammar to its tables.

mod analysis;
pub(crate) mod bridge;
mod check;
pub(crate) mod diagnostic;
mod epsilon;
pub(crate) mod grammar;
mod limits;
pub(crate) mod loaded;
mod lower;
mod maps;
mod notation;
pub(crate) mod options;
mod pack;
mod predictive;
pub(crate) mod probe;
mod resolve;
mod rewrite;
mod stage;

use crate::compile::analysis::derives;
use crate::compile::analysis::sets::{self, SetPool, Sets, Setting};
use crate::compile::check::ambiguity;
use crate::compile::check::{lints, productive};
use crate::compile::diagnostic::Diagnostic;
use crate::compile::limits::Overflow;
use crate::compile::loaded::Loaded;
use crate::compile::lower::helpers::Helpers;
use crate::compile::lower::plain::Plain;
use crate::compile::options::Options;
use crate::compile::pack::Contents;
use crate::compile::predictive::Prediction;
use crate::compile::predictive::factor;
use crate::compile::predictive::report::Report;
use crate::compile::predictive::table::{self, DecisionTable};
use crate::compile::resolve::resolved::Resolved;
use crate::compile::rewrite::left_corner::Bundling;
use crate::compile::stage::{Rewrite, Stage};
use crate::runtime::bnf::Bnf;
use crate::runtime::ids::{NonTerminalId, RuleId};
use crate::tables::Tables;

/// How closely to look at a grammar.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Scrutiny {
    /// Drop the rules that derive no sentence, unless one is a start, and look for no warnings.
    Lenient,
    /// Report all that the macro does.
    Strict,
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

/// The tables and the warnings, or all the errors: those already `found`, and those that the passes add.
pub(crate) fn compile(
    resolved: &Resolved<'_>,
    options: &Options,
    scrutiny: Scrutiny,
    mut found: Vec<Diagnostic>,
) -> Result<(Tables<Loaded>, Vec<Diagnostic>), Vec<Diagnostic>> {
    let pipeline = Pipeline { resolved, options };
    let mut warnings: Vec<Diagnostic> = Vec::new();
    // Lowering copes with errors, so that a rule that derives no sentence is reported along with them.
    let outcome = pipeline.lower(scrutiny).and_then(|plain| match found.is_empty() {
        true => pipeline.tables(&plain, (scrutiny == Scrutiny::Strict).then_some(&mut warnings)),
        false => Err(Stop::Errors(Vec::new())),
    });
    match outcome {
        Ok(tables) => return Ok((tables, warnings)),
        Err(Stop::Errors(errors)) => found.extend(errors),
        Err(Stop::TooLarge(overflow)) => found.extend(found.is_empty().then(|| resolved.too_large(overflow))),
    }
    Err(found)
}

/// Tables with every name and no production, for the macro to emit after an error.
pub(crate) fn stand_in(resolved: &Resolved<'_>, options: &Options) -> Option<Tables<Loaded>> {
    let mut plain = Plain::new(Helpers::new(resolved), 0, 0);
    resolved.nonterminals.iter().for_each(|_| plain.bnf.close_nonterminal());
    Pipeline { resolved, options }.tables(&plain, None).ok()
}

pub(crate) struct Pipeline<'a> {
    pub(crate) resolved: &'a Resolved<'a>,
    pub(crate) options: &'a Options,
}

impl Pipeline<'_> {
    /// The plain grammar, with productive productions only.
    pub(crate) fn lower(&self, scrutiny: Scrutiny) -> Result<Plain, Stop> {
        let plain = lower::lower(self.resolved, self.options.lists)?;
        let productive = derives::productive(&plain.bnf);
        if plain.bnf.lhs.iter().all(|lhs| productive[lhs.index()]) {
            return Ok(plain);
        }
        if scrutiny == Scrutiny::Lenient && self.resolved.starts.iter().all(|start| productive[start.index()]) {
            return Ok(plain.pruned(&productive));
        }
        Err(Stop::Errors(productive::causes(self.resolved, &plain, &productive)))
    }

    fn tables(&self, lowered: &Plain, warnings: Option<&mut Vec<Diagnostic>>) -> Result<Tables<Loaded>, Stop> {
        let (resolved, options) = (self.resolved, self.options);
        let mut pool = SetPool::new();
        let factored: Plain;
        let mut stage = self.stage(lowered)?;
        let mut written_sets = self.written_sets(&stage, &mut pool)?;
        if let Some(warnings) = warnings {
            self.warn(&stage, warnings);
        }

        let (mut emitted_sets, mut decisions): (Option<Sets>, Option<DecisionTable>) = (None, None);
        if options.predictive {
            let mut report = Report::new(resolved);
            report.ambiguities(&stage, ambiguity::find(resolved, &stage), &written_sets, &pool);
            let mut prediction = self.predict(&stage, &mut pool)?;
            // Where a helper may be what hides a common prefix, factor the rule and start again.
            let chosen = stage.rules_with_helpers(prediction.clashing_productions());
            if chosen.contains(&true) {
                let readings;
                (factored, readings) = factor::factor(lowered, &chosen)?;
                (stage, pool) = (self.stage(&factored)?, SetPool::new());
                written_sets = self.written_sets(&stage, &mut pool)?;
                report.ambiguities(&stage, report.two_readings(&stage, readings), &written_sets, &pool);
                report.ambiguities(&stage, ambiguity::find(resolved, &stage), &written_sets, &pool);
                prediction = self.predict(&stage, &mut pool)?;
            }
            report.prediction(&stage, &prediction, &pool, options.greedy);
            if !report.errors.is_empty() {
                return Err(Stop::Errors(report.errors));
            }
            decisions = Some(table::fill(&prediction, &mut pool, resolved.terminal_count()));
            emitted_sets = Some(prediction.trie.sets);
        } else {
            if options.cnf || options.remove_units {
                stage.rewrite(if options.cnf { Rewrite::Cnf } else { Rewrite::Units }, &resolved.starts)?;
            }
            if stage.marking().is_some() {
                emitted_sets = Some(self.emitted_sets(stage.bnf(), &mut pool)?);
            }
        }
        let (lowered, is_cnf) = (&lowered.bnf, options.cnf);
        Ok(pack::pack(Contents { resolved, lowered, stage, pool, written_sets, emitted_sets, decisions, is_cnf }))
    }

    /// Removes ε, and left recursion if that is asked for.
    pub(crate) fn stage<'p>(&self, plain: &'p Plain) -> Result<Stage<'p>, Overflow> {
        let mut stage = Stage::new(plain, &self.resolved.starts, self.options.epsilon)?;
        if self.options.remove_left_recursion {
            let bundling = if self.options.predictive { Bundling::Never } else { Bundling::WhereSmaller };
            stage.rewrite(Rewrite::LeftRecursion(bundling), &self.resolved.starts)?;
        }
        Ok(stage)
    }

    fn warn(&self, stage: &Stage<'_>, warnings: &mut Vec<Diagnostic>) {
        let resolved = self.resolved;
        lints::check(resolved, warnings);
        // In a predictive grammar each ambiguity is an error, and is looked for there.
        let ambiguities = if self.options.predictive { Vec::new() } else { ambiguity::find(resolved, stage) };
        for mut found in
            ambiguities.into_iter().filter(|found| !resolved.allows(resolved.owner(found.rule), found.kind))
        {
            let message = std::mem::take(&mut found.message);
            warnings.push(found.diagnostic(resolved, found.kind, message));
        }
        warnings.retain(|warning| !self.options.allowed.contains(warning.kind()));
    }

    fn predict(&self, stage: &Stage<'_>, pool: &mut SetPool) -> Result<Prediction, Overflow> {
        let sets = self.emitted_sets(stage.bnf(), pool)?;
        Prediction::new(stage, sets, pool, self.resolved.terminal_count())
    }

    pub(crate) fn written_sets(&self, stage: &Stage<'_>, pool: &mut SetPool) -> Result<Sets, Overflow> {
        self.sets(
            &stage.plain.bnf,
            &stage.derives.nullable.holds,
            &stage.derives.reachable,
            &stage.plain.instances,
            pool,
        )
    }

    fn emitted_sets(&self, bnf: &Bnf, pool: &mut SetPool) -> Result<Sets, Overflow> {
        self.sets(bnf, &vec![false; bnf.nonterminal_count()], &vec![true; bnf.nonterminal_count()], &[], pool)
    }

    fn sets(
        &self,
        bnf: &Bnf,
        nullable: &[bool],
        reachable: &[bool],
        instances: &[(NonTerminalId, NonTerminalId)],
        pool: &mut SetPool,
    ) -> Result<Sets, Overflow> {
        let Resolved { starts, nonterminals, .. } = self.resolved;
        let setting = Setting { terminals: self.resolved.terminal_count(), starts, nullable, reachable, instances };
        // The sets are as large as they are because of all the rules together, so the start takes the blame.
        let culprit = || RuleId::new(starts.first().map_or(0, |start| nonterminals[start.index()].alternatives.start));
        sets::solve(bnf, &setting, pool).map_err(|excess| Overflow {
            excess,
            culprit: culprit(),
            way_out: limits::DIVIDE,
        })
    }
}
