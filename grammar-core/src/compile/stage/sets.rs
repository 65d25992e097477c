//! The sets of terminals that a stage has worked out.

use crate::bnf::SymbolId;
use crate::bnf::ids::TerminalId;
use crate::compile::analysis::sets::{self, SetPool, Sets, Setting};
use crate::compile::epsilon::nullable::Derives;
use crate::compile::limits::Overflow;
use crate::compile::lower::plain::Plain;
use crate::compile::resolve::resolved::Resolved;
use crate::util::hash::Distinct;

pub(crate) struct StageSets {
    /// Every set that the tables will hold. Later passes add to it.
    pub(crate) pool: SetPool,
    /// FIRST and FOLLOW before ε-removal, which is what the written nonterminals report.
    pub(crate) written: Sets,
}

impl StageSets {
    pub(crate) fn new(
        resolved: &Resolved<'_>,
        plain: &Plain,
        derives: &Derives,
    ) -> Result<Self, Overflow> {
        let setting = Setting {
            terminals: resolved.terminal_count(),
            starts: &resolved.starts,
            nullable: &derives.nullable.holds,
            reachable: &derives.reachable,
            instances: &plain.instances,
        };
        let mut pool = SetPool(Distinct::with_capacity(
            plain.bnf.nonterminal_count() + setting.terminals,
        ));
        let written = sets::solve(&plain.bnf, &setting, &mut pool)
            .map_err(|exceeded| resolved.blame_start(exceeded))?;
        Ok(StageSets { pool, written })
    }

    /// The terminals that a symbol of the grammar before ε-removal begins with.
    pub(crate) fn first(&self, symbol: SymbolId) -> Vec<TerminalId> {
        match symbol.terminal() {
            Some(terminal) => vec![terminal],
            None => sets::members(self.pool.get(self.written.first[symbol.index()])).collect(),
        }
    }
}
