//! The nonterminals that the passes add. They are numbered after the written ones.

use crate::bnf::ids::{NonTerminalId, RuleId};
use crate::compile::limits::{self, Overflow};
use crate::compile::resolve::resolved::Resolved;

#[derive(Clone, Copy)]
struct Synthetic {
    /// The alternative that it was first made for.
    rule: RuleId,
    /// It is a rule with its parameters filled in, and so has a node in the restored tree.
    is_instance: bool,
}

#[derive(Clone)]
pub(crate) struct Synthetics {
    /// The number of terminals, not counting the end of input.
    pub(crate) terminals: usize,
    written: usize,
    list: Vec<Synthetic>,
}

impl Synthetics {
    pub(crate) fn new(resolved: &Resolved<'_>) -> Self {
        Synthetics {
            terminals: resolved.terminals.len(),
            written: resolved.nonterminals.len(),
            list: Vec::new(),
        }
    }

    /// A synthetic nonterminal for `rule`, which restored trees do not show.
    pub(crate) fn add(&mut self, rule: RuleId) -> Result<NonTerminalId, Overflow> {
        self.push(Synthetic {
            rule,
            is_instance: false,
        })
    }

    /// An instance of the rule whose first alternative is `rule`.
    pub(crate) fn add_instance(&mut self, rule: RuleId) -> Result<NonTerminalId, Overflow> {
        self.push(Synthetic {
            rule,
            is_instance: true,
        })
    }

    fn push(&mut self, synthetic: Synthetic) -> Result<NonTerminalId, Overflow> {
        self.check_room(1, synthetic.rule)?;
        self.list.push(synthetic);
        Ok(NonTerminalId::new(self.written + self.list.len() - 1))
    }

    pub(crate) fn check_room(&self, more: usize, rule: RuleId) -> Result<(), Overflow> {
        limits::SYMBOLS.check_at(
            self.terminals + self.written + self.list.len() + more,
            rule,
            limits::DIVIDE,
        )
    }

    #[inline]
    fn get(&self, nonterminal: NonTerminalId) -> Option<Synthetic> {
        nonterminal
            .index()
            .checked_sub(self.written)
            .map(|index| self.list[index])
    }

    /// Whether a pass created it, for a part of some alternative. An instance does not count, since
    /// the user wrote its alternatives.
    #[inline]
    pub(crate) fn is_synthetic(&self, nonterminal: NonTerminalId) -> bool {
        self.get(nonterminal)
            .is_some_and(|synthetic| !synthetic.is_instance)
    }

    /// Whether it gets a node in the tree. If not, its children go to its parent.
    #[inline]
    pub(crate) fn has_node(&self, nonterminal: NonTerminalId) -> bool {
        self.get(nonterminal)
            .is_none_or(|synthetic| synthetic.is_instance)
    }

    /// The written rule that `nonterminal` is, or is a part or an instance of.
    pub(crate) fn written(
        &self,
        resolved: &Resolved<'_>,
        nonterminal: NonTerminalId,
    ) -> NonTerminalId {
        self.get(nonterminal)
            .map_or(nonterminal, |synthetic| resolved.owner(synthetic.rule))
    }

    /// The words for a rule or an instance in messages.
    pub(crate) fn description<'r>(
        &self,
        resolved: &'r Resolved<'_>,
        nonterminal: NonTerminalId,
    ) -> Option<&'r str> {
        let rule = &resolved.nonterminals[self.written(resolved, nonterminal).index()];
        rule.description().filter(|_| self.has_node(nonterminal))
    }

    /// A path of nonterminals as the user would name it: without the synthetic nonterminals.
    pub(crate) fn names<'w>(&self, resolved: &Resolved<'w>, path: &[usize]) -> Vec<&'w str> {
        let shown = path
            .iter()
            .map(|&index| NonTerminalId::new(index))
            .filter(|&step| self.has_node(step));
        shown
            .map(|step| resolved.name(self.written(resolved, step)))
            .collect()
    }
}
