//! Runs the optional rewrites on a stage.

use super::Stage;
use crate::bnf::Bnf;
use crate::bnf::ids::NonTerminalId;
use crate::compile::analysis::sets::{self, Sets};
use crate::compile::limits::Overflow;
use crate::compile::rewrite::left_corner::{self, Bundling};
use crate::compile::rewrite::marked::{Marked, Marking};
use crate::compile::rewrite::units::{self, Units};
use crate::compile::rewrite::{cnf, inline};

/// One of the optional rewrites.
#[derive(Clone, Copy)]
pub(crate) enum Rewrite<'a> {
    /// It leaves the nonterminals that are marked in the list as they are.
    LeftRecursion(Bundling, &'a [bool]),
    Units,
    Cnf,
}

/// The result of the rewrites so far.
pub(super) struct Rewritten {
    /// The form that the next rewrite takes.
    marked: Marked,
    /// The same productions in the form that everything else takes.
    pub(super) bnf: Bnf,
    marking: Marking,
    sets: Sets,
    /// The last rewrite has inlined some rules in the productions that use them.
    is_inlined: bool,
}

impl Stage<'_> {
    pub(crate) fn rewritten(mut self, rewrite: Rewrite<'_>) -> Result<Self, Overflow> {
        let starts = &self.resolved.starts;
        let mut marked = self.take_marked();
        match rewrite {
            Rewrite::LeftRecursion(bundling, kept) => left_corner::remove_left_recursion(
                &mut marked,
                &mut self.synthetics,
                starts,
                bundling,
                kept,
            )?,
            Rewrite::Units => units::remove(&mut marked, starts, Units::All)?,
            Rewrite::Cnf => cnf::normalise(&mut marked, &mut self.synthetics, starts)?,
        }
        self.with_marked(marked, false)
    }

    /// The grammar with `chosen` inlined where they are used, if that can be done.
    pub(crate) fn inlined(mut self, chosen: &[NonTerminalId]) -> Option<Self> {
        let mut marked = self.take_marked();
        inline::inline(&mut marked, chosen)?;
        self.with_marked(marked, true).ok()
    }

    fn take_marked(&mut self) -> Marked {
        match self.rewritten.take() {
            Some(earlier) => earlier.marked,
            None => Marked::new(&self.epsilon_free.bnf, &self.epsilon_free.expansions),
        }
    }

    fn with_marked(mut self, marked: Marked, is_inlined: bool) -> Result<Self, Overflow> {
        let (bnf, marking) = marked.finish(&self.resolved.starts)?;
        let sets = sets::of_epsilon_free(self.resolved, &bnf, &[], &mut self.sets.pool)?;
        self.rewritten = Some(Rewritten {
            marked,
            bnf,
            marking,
            sets,
            is_inlined,
        });
        self.shortest.take();
        Ok(self)
    }

    pub(crate) fn is_inlined(&self) -> bool {
        self.rewritten
            .as_ref()
            .is_some_and(|rewritten| rewritten.is_inlined)
    }

    /// FIRST and FOLLOW of the synthetic nonterminals of [`bnf`](Self::bnf).
    pub(crate) fn synthetic_sets(&self) -> &Sets {
        self.rewritten
            .as_ref()
            .map_or(&self.sets.written, |rewritten| &rewritten.sets)
    }

    pub(crate) fn marking(&self) -> Option<&Marking> {
        self.rewritten.as_ref().map(|rewritten| &rewritten.marking)
    }
}
