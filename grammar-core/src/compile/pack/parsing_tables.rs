//! The columns that a back end adds to the productions.

use super::numbering::Numbering;
use crate::bnf::ids::{NonTerminalId, ProductionId};
use crate::bnf::{Bnf, SymbolId};
use crate::compile::limits::{self, Overflow};
use crate::compile::loaded::Loaded;
use crate::compile::predictive::table::DecisionTable;
use crate::compile::shift_reduce::table::ActionTable;
use crate::compile::stage::Stage;
use crate::tables::Storage;
use crate::tables::layout::shortest::ShortestRecord;
use crate::util::rows::Rows;

/// What a back end adds to the productions.
pub(crate) enum Table {
    None,
    /// The look-ups by right-hand side.
    Cnf,
    Decisions(DecisionTable),
    Actions(ActionTable),
}

pub(super) fn pack(
    table: Table,
    stage: &Stage<'_>,
    numbering: &Numbering,
    storage: &mut Storage<Loaded>,
) -> Result<(), Overflow> {
    if matches!(table, Table::Decisions(_) | Table::Actions(_)) {
        storage.shortest = shortest_sentences(stage, numbering)?;
    }
    match table {
        Table::None => {}
        Table::Cnf => {
            storage.by_rhs = by_rhs(stage.bnf(), numbering, stage.resolved.terminal_count())
        }
        Table::Actions(table) => pack_actions(table, numbering, storage),
        Table::Decisions(table) => pack_decisions(table, numbering, storage),
    }
    Ok(())
}

/// The `shortest` column. A parser may have to make up any of these sentences, so their length is
/// limited.
fn shortest_sentences(stage: &Stage<'_>, numbering: &Numbering) -> Result<Vec<u32>, Overflow> {
    let shortest = stage.shortest();
    let mut column: Vec<u32> = Vec::new();
    for &lhs in &numbering.kept {
        let (mut production, mut length) = (0, 0);
        if let Some(choice) = shortest.choice(lhs) {
            (production, length) = (choice.0, shortest.length(lhs.into()));
            limits::SHORTEST_SENTENCE.check_at(length, stage.rule(choice), limits::DIVIDE)?;
        }
        column.extend(
            ShortestRecord {
                production,
                length: length as u32,
            }
            .pack(),
        );
    }
    Ok(column)
}

fn pack_actions(table: ActionTable, numbering: &Numbering, storage: &mut Storage<Loaded>) {
    if table.conflicts.len() > 0 {
        storage.conflicts = table.conflicts.to_column();
    }
    if table.beginnings.len() > 0 {
        storage.beginnings = table
            .beginnings
            .map_to_column(|rule| numbering.indices[rule.index()].0);
    }
    storage.awaited = table
        .awaited
        .map_to_column(|rule| numbering.indices[rule.index()].0);
    storage.hidden_ambiguities = table.hidden_ambiguities;
    storage.preferred_nodes = table.preferred_nodes;
    storage.action_rows = table.action_rows;
    storage.action_cells = table.action_cells;
    storage.shift_masks = table.shift_masks;
    storage.usual_shifts = table.usual_shifts;
    storage.reduces = table.reduces;
    storage.goto_cells = table.goto_cells;
    storage.exits = table.exits.to_column();
}

fn pack_decisions(table: DecisionTable, numbering: &Numbering, storage: &mut Storage<Loaded>) {
    storage.cells = table.cells;
    storage.strides = table.strides;
    if !table.returns.is_empty() {
        storage.returns = numbering.column(|lhs| table.returns[lhs.index()]);
    }
    storage.entries = numbering.column(|lhs| table.entries[lhs.index()]);
    // The first state of a nonterminal that is not kept leads nowhere, and nothing leads to it.
    let is_kept = |lhs: NonTerminalId| {
        numbering.kept.get(numbering.indices[lhs.index()].index()) == Some(&lhs)
    };
    let mut exits: Rows<u32> = Rows::new();
    for placed in table
        .states
        .iter()
        .filter(|placed| is_kept(placed.nonterminal))
    {
        storage.states.push(placed.state);
        storage
            .state_owners
            .push(numbering.indices[placed.nonterminal.index()].0);
        if let Some(exit) = &placed.exit {
            exits.extend(&exit.pack());
        }
        exits.close_row();
    }
    storage.exits = exits.to_column();
}

/// Two stable counting sorts: by the last symbol, then by the first.
fn by_rhs(bnf: &Bnf, numbering: &Numbering, terminals: usize) -> Vec<u32> {
    let symbols = terminals + numbering.kept.len();
    let key = |symbol: SymbolId| {
        (numbering.symbol(symbol).index() + if symbol.is_terminal() { 0 } else { terminals }) as u32
    };
    let last = |production: ProductionId| {
        (
            key(bnf.rhs(production)[bnf.rhs(production).len() - 1]),
            production,
        )
    };
    let by_last = Rows::grouped(symbols, &bnf.productions().map(last).collect::<Vec<_>>());
    let first = |&production: &ProductionId| (key(bnf.rhs(production)[0]), production);
    Rows::grouped(
        symbols,
        &by_last.items().iter().map(first).collect::<Vec<_>>(),
    )
    .map_to_column(|production| production.0)
}
