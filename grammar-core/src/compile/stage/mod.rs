//! An ε-free grammar with all that is known about it, as the back ends take it.
//!
//! This file removes ε. `sets` has FIRST and FOLLOW, `rewrites` runs the optional rewrites, and
//! `origins` traces a production back to what the user wrote.

mod origins;
mod rewrites;
pub(crate) mod sets;

use std::borrow::Cow;
use std::cell::OnceCell;

pub(crate) use self::rewrites::Rewrite;
use self::rewrites::Rewritten;
use self::sets::StageSets;
use crate::bnf::Bnf;
use crate::bnf::shortest::Shortest;
use crate::compile::epsilon::expand::EpsilonFree;
use crate::compile::epsilon::nullable::Derives;
use crate::compile::epsilon::{self, Removal};
use crate::compile::limits::Overflow;
use crate::compile::lower::plain::Plain;
use crate::compile::lower::synthetics::Synthetics;
use crate::compile::plan::Plan;
use crate::compile::resolve::resolved::Resolved;

/// A grammar between ε-removal and packing.
pub(crate) struct Stage<'a> {
    pub(crate) resolved: &'a Resolved<'a>,
    /// The grammar that ε was removed from.
    pub(crate) plain: Cow<'a, Plain>,
    pub(crate) derives: Derives,
    pub(crate) epsilon_free: EpsilonFree,
    /// The synthetic nonterminals of `plain`, and those that the rewrites added.
    pub(crate) synthetics: Synthetics,
    pub(crate) sets: StageSets,
    rewritten: Option<Rewritten>,
    shortest: OnceCell<Shortest>,
}

impl<'a> Stage<'a> {
    /// Removes ε from a grammar whose productions are all productive.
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
        Ok(Stage {
            resolved,
            sets: StageSets::new(resolved, &plain, &derives)?,
            synthetics: plain.synthetics.clone(),
            plain,
            derives,
            epsilon_free,
            rewritten: None,
            shortest: OnceCell::new(),
        })
    }

    /// The productions as they now stand.
    pub(crate) fn bnf(&self) -> &Bnf {
        self.rewritten
            .as_ref()
            .map_or(&self.epsilon_free.bnf, |rewritten| &rewritten.bnf)
    }

    /// The shortest sentences of [`bnf`](Self::bnf).
    pub(crate) fn shortest(&self) -> &Shortest {
        self.shortest.get_or_init(|| Shortest::new(self.bnf()))
    }
}
