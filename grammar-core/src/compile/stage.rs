//! A grammar on its way from plain productions to the emitted ones.

use std::borrow::Cow;

use super::epsilon::expand::Variant;
use super::rewrite::inline;
use crate::compile::analysis::sets::{self, SetPool, Sets, Setting};
use crate::compile::epsilon::expand::EpsilonFree;
use crate::compile::epsilon::nullable::Derives;
use crate::compile::epsilon::{self, Removal};
use crate::compile::limits::Overflow;
use crate::compile::lower::helpers::Helpers;
use crate::compile::lower::plain::Plain;
use crate::compile::plan::Plan;
use crate::runtime::bnf::SymbolId;
use crate::runtime::ids::NonTerminalId;
use crate::runtime::ids::TerminalId;

use crate::compile::resolve::resolved::Resolved;
use crate::compile::rewrite::left_corner::Bundling;
use crate::compile::rewrite::marked::{Marked, Marking};
use crate::compile::rewrite::units::{self, Units};
use crate::compile::rewrite::{cnf, left_corner};
use crate::runtime::bnf::Bnf;
use crate::runtime::ids::{ProductionId, RuleId};

/// One of the optional rewrites.
#[derive(Clone, Copy)]
pub(crate) enum Rewrite<'a> {
    /// It leaves the nonterminals that are marked in the list as they are.
    LeftRecursion(Bundling, &'a [bool]),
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
    rewritten: Option<Rewritten>,
    /// Some rules have been written out in the productions that use them.
    pub(crate) is_inlined: bool,
}

impl<'a> Stage<'a> {
    /// Removes ε from a grammar whose productions are all productive.
    pub(crate) fn new(
        resolved: &'a Resolved<'a>,
        plain: Cow<'a, Plain>,
        plan: &Plan,
    ) -> Result<Self, Overflow> {
        let removal = epsilon::remove(plain, &resolved.starts, plan.epsilon, plan.tails)?;
        let Removal { plain, derives, .. } = removal;
        let mut pool = SetPool::default();
        let setting = Setting::written(resolved, &plain, &derives);
        let written_sets = sets::solve(&plain.bnf, &setting, &mut pool)
            .map_err(|excess| resolved.blame_start(excess))?;
        let helpers = plain.helpers.clone();
        Ok(Stage {
            resolved,
            plain,
            derives,
            epsilon_free: removal.epsilon_free,
            helpers,
            pool,
            written_sets,
            rewritten: None,
            is_inlined: false,
        })
    }

    pub(crate) fn rewritten(mut self, rewrite: Rewrite<'_>) -> Result<Self, Overflow> {
        let starts = &self.resolved.starts;
        let mut marked = self.take_marked();
        match rewrite {
            Rewrite::LeftRecursion(bundling, kept) => left_corner::remove_left_recursion(
                &mut marked,
                &mut self.helpers,
                starts,
                bundling,
                kept,
            )?,
            Rewrite::Units => units::remove(&mut marked, starts, Units::All)?,
            Rewrite::Cnf => cnf::normalise(&mut marked, &mut self.helpers, starts)?,
        }
        self.with_marked(marked)
    }

    /// The grammar with `chosen` written out where they are used, if that can be done.
    pub(crate) fn inlined(mut self, chosen: &[NonTerminalId]) -> Option<Self> {
        let mut marked = self.take_marked();
        inline::inline(&mut marked, chosen)?;
        self.is_inlined = true;
        self.with_marked(marked).ok()
    }

    fn take_marked(&mut self) -> Marked {
        match self.rewritten.take() {
            Some(earlier) => earlier.marked,
            None => Marked::new(&self.epsilon_free.bnf, &self.epsilon_free.recipes),
        }
    }

    fn with_marked(mut self, marked: Marked) -> Result<Self, Overflow> {
        let (bnf, marking) = marked.finish(&self.resolved.starts)?;
        let sets = sets::of_epsilon_free(self.resolved, &bnf, &[], &mut self.pool)?;
        self.rewritten = Some(Rewritten {
            marked,
            bnf,
            marking,
            sets,
        });
        Ok(self)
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

    /// The variant that a production of [`bnf`](Self::bnf) is, unless a rewrite has changed it.
    pub(crate) fn variant(&self, production: ProductionId) -> Option<Variant> {
        let recipe = self.recipe(production);
        let original = &self.epsilon_free.bnf;
        let is_unchanged = self.rewritten.is_none()
            || self.bnf().lhs(production) == original.lhs(recipe)
                && self.bnf().rhs(production) == original.rhs(recipe);
        is_unchanged.then(|| self.epsilon_free.recipes.sources[recipe.index()])
    }

    /// Whether a production of [`bnf`](Self::bnf) has its level from an operand.
    pub(crate) fn borrows_level(&self, production: ProductionId) -> bool {
        let source = self.epsilon_free.recipes.sources[self.recipe(production).index()].production;
        self.plain.provenance[source.index()].borrows_level
    }

    /// The terminals that a terminal, or a nonterminal of `plain`, begins with.
    pub(crate) fn first(&self, symbol: SymbolId) -> Vec<TerminalId> {
        match symbol.terminal() {
            Some(terminal) => vec![terminal],
            None => sets::members(self.pool.get(self.written_sets.first[symbol.index()])).collect(),
        }
    }

    /// The alternative that a production of [`bnf`](Self::bnf) came from.
    pub(crate) fn rule(&self, production: ProductionId) -> RuleId {
        self.epsilon_free.recipes.rule(self.recipe(production))
    }
}
