//! A grammar on its way from plain productions to the emitted ones.

use std::borrow::Cow;

use crate::compile::analysis::sets::{self, SetPool, Sets, Setting};
use crate::compile::epsilon::expand::EpsilonFree;
use crate::compile::epsilon::nullable::Derives;
use crate::compile::epsilon::{self, Removal};
use crate::compile::limits::Overflow;
use crate::compile::lower::helpers::Helpers;
use crate::compile::lower::plain::Plain;
use crate::compile::plan::{BackEnd, Plan};
use crate::compile::precedence::leveled;
use crate::compile::resolve::resolved::Resolved;
use crate::compile::rewrite::left_corner::Bundling;
use crate::compile::rewrite::marked::{Marked, Marking};
use crate::compile::rewrite::units::{self, Units};
use crate::compile::rewrite::{cnf, left_corner};
use crate::runtime::bnf::Bnf;
use crate::runtime::ids::{NonTerminalId, ProductionId, RuleId};
use crate::util::graph::{Graph, reachable};

/// One of the optional rewrites.
#[derive(Clone, Copy)]
pub(crate) enum Rewrite {
    LeftRecursion(Bundling),
    Units,
    Cnf,
}

/// The result of the rewrites so far.
struct Rewritten {
    /// The form that the next rewrite takes.
    marked: Marked,
    /// The same productions in the form that everything else takes.
    bnf: Bnf,
    marking: Marking,
    sets: Sets,
}

/// An ε-free grammar with all that is known about it. The back ends take one, and `pack` writes it
/// out.
pub(crate) struct Stage<'a> {
    pub(crate) resolved: &'a Resolved<'a>,
    /// The grammar that ε was removed from.
    pub(crate) plain: Cow<'a, Plain>,
    pub(crate) derives: Derives,
    pub(crate) epsilon_free: EpsilonFree,
    /// The helpers of `plain`, and those that the rewrites added.
    pub(crate) helpers: Helpers,
    pub(crate) pool: SetPool,
    /// FIRST and FOLLOW in `plain`, which is what the written nonterminals report.
    pub(crate) written_sets: Sets,
    /// By nonterminal. It is empty unless the grammar is predictive and has levels.
    operator_rules: Vec<bool>,
    rewritten: Option<Rewritten>,
}

impl<'a> Stage<'a> {
    /// Removes ε from a grammar whose productions are all productive, and left recursion too if the
    /// plan says so.
    pub(crate) fn new(
        resolved: &'a Resolved<'a>,
        plain: Cow<'a, Plain>,
        plan: &Plan,
    ) -> Result<Self, Overflow> {
        let Removal {
            plain,
            derives,
            epsilon_free,
        } = epsilon::remove(plain, &resolved.starts, plan.epsilon, plan.tails)?;
        let mut pool = SetPool::new();
        let setting = Setting::written(resolved, &plain, &derives);
        let written_sets = sets::solve(&plain.bnf, &setting, &mut pool)
            .map_err(|excess| resolved.blame_start(excess))?;
        let helpers = plain.helpers.clone();
        let mut stage = Stage {
            resolved,
            plain,
            derives,
            epsilon_free,
            helpers,
            pool,
            written_sets,
            operator_rules: Vec::new(),
            rewritten: None,
        };
        if matches!(plan.back_end, BackEnd::Predictive { .. }) && resolved.has_levels() {
            stage.operator_rules = leveled::operator_rules(&stage);
        }
        match plan.left_recursion {
            Some(bundling) => stage.rewritten(Rewrite::LeftRecursion(bundling)),
            None => Ok(stage),
        }
    }

    pub(crate) fn rewritten(mut self, rewrite: Rewrite) -> Result<Self, Overflow> {
        let starts = &self.resolved.starts;
        let mut marked = match self.rewritten.take() {
            Some(earlier) => earlier.marked,
            None => Marked::new(&self.epsilon_free.bnf, &self.epsilon_free.recipes),
        };
        match rewrite {
            Rewrite::LeftRecursion(bundling) => left_corner::remove_left_recursion(
                &mut marked,
                &mut self.helpers,
                starts,
                bundling,
                &self.operator_rules,
            )?,
            Rewrite::Units => units::remove(&mut marked, starts, Units::All)?,
            Rewrite::Cnf => cnf::normalise(&mut marked, &mut self.helpers, starts)?,
        }
        let (bnf, marking) = marked.finish(starts)?;
        let sets = sets::of_epsilon_free(self.resolved, &bnf, &[], &mut self.pool)?;
        self.rewritten = Some(Rewritten {
            marked,
            bnf,
            marking,
            sets,
        });
        Ok(self)
    }

    /// Whether prediction reads `nonterminal` by precedence, so that it may begin with itself.
    pub(crate) fn is_operator_rule(&self, nonterminal: NonTerminalId) -> bool {
        self.operator_rules.get(nonterminal.index()) == Some(&true)
    }

    /// The productions as they now stand.
    pub(crate) fn bnf(&self) -> &Bnf {
        self.rewritten
            .as_ref()
            .map_or(&self.epsilon_free.bnf, |rewritten| &rewritten.bnf)
    }

    /// FIRST and FOLLOW of the helpers of [`bnf`](Self::bnf).
    pub(crate) fn helper_sets(&self) -> &Sets {
        self.rewritten
            .as_ref()
            .map_or(&self.written_sets, |rewritten| &rewritten.sets)
    }

    pub(crate) fn marking(&self) -> Option<&Marking> {
        self.rewritten.as_ref().map(|rewritten| &rewritten.marking)
    }

    pub(crate) fn recipe(&self, production: ProductionId) -> ProductionId {
        self.marking()
            .map_or(production, |marking| marking.sources[production.index()])
    }

    /// The alternative that a production of [`bnf`](Self::bnf) came from.
    pub(crate) fn rule(&self, production: ProductionId) -> RuleId {
        self.epsilon_free.recipes.rule(self.recipe(production))
    }

    /// By plain nonterminal: whether it is a rule with helpers, and it or one of them gave one of
    /// `productions`.
    pub(crate) fn rules_with_helpers(
        &self,
        productions: impl Iterator<Item = ProductionId>,
    ) -> Vec<bool> {
        let bnf = &self.plain.bnf;
        let sources = &self.epsilon_free.recipes.sources;
        let helpers_in = |lhs| {
            bnf.symbols_of(lhs)
                .iter()
                .filter_map(|symbol| symbol.nonterminal())
                .filter(|&used| self.helpers.is_spliced(used))
        };
        let users: Vec<(u32, u32)> = bnf
            .nonterminals()
            .flat_map(|lhs| helpers_in(lhs).map(move |helper| (helper.0, lhs.0)))
            .collect();
        let givers = productions.map(|production| {
            bnf.lhs(sources[self.recipe(production).index()].production)
                .index()
        });
        let involved = reachable(&Graph::grouped(bnf.nonterminal_count(), &users), givers);
        let is_rule_with_helpers =
            |lhs| !self.helpers.is_spliced(lhs) && helpers_in(lhs).next().is_some();
        bnf.nonterminals()
            .map(|lhs| {
                involved[lhs.index()]
                    && self.derives.reachable[lhs.index()]
                    && is_rule_with_helpers(lhs)
            })
            .collect()
    }
}
