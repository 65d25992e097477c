//! Writes the result of the passes as the columns of the tables.

mod patterns;
mod rules;
mod text;

use std::marker::PhantomData;

use crate::compile::limits::Overflow;
use crate::compile::loaded::Loaded;
use crate::compile::lower::plain::{Instance, Plain, Provenance};
use crate::compile::precedence::pratt;
use crate::compile::predictive::table::DecisionTable;
use crate::compile::shift_reduce::table::ActionTable;
use crate::compile::stage::Stage;
use crate::runtime::bnf::{Bnf, SymbolId};
use crate::runtime::ids::{NonTerminalId, ProductionId, RuleId, TerminalId};
use crate::runtime::shortest::Shortest;
use crate::tables::layout::cell::StateFacts;
use crate::tables::layout::empty::EmptyRow;
use crate::tables::layout::shortest::ShortestRecord;
use crate::tables::{Storage, Tables};
use crate::util::rows::Rows;

/// What a back end adds to the productions.
pub(crate) enum Table {
    None,
    /// The look-ups by right-hand side.
    Cnf,
    Decisions(DecisionTable),
    /// The second part is the `twins` column.
    Actions(ActionTable, Vec<u32>),
}

/// The nonterminals that the tables keep: every written one, and the helpers that have productions.
struct Numbering {
    kept: Vec<NonTerminalId>,
    /// By nonterminal of the passes: its index in the tables.
    indices: Vec<NonTerminalId>,
}

impl Numbering {
    fn new(bnf: &Bnf, written: usize) -> Self {
        let mut numbering = Numbering {
            kept: Vec::new(),
            indices: Vec::new(),
        };
        for lhs in bnf.nonterminals() {
            numbering
                .indices
                .push(NonTerminalId::new(numbering.kept.len()));
            if lhs.index() < written || bnf.productions_of(lhs).len() > 0 {
                numbering.kept.push(lhs);
            }
        }
        numbering
    }

    #[inline]
    fn symbol(&self, symbol: SymbolId) -> SymbolId {
        if symbol.is_terminal() {
            symbol
        } else {
            self.indices[symbol.index()].into()
        }
    }

    fn column(&self, word: impl Fn(NonTerminalId) -> u32) -> Vec<u32> {
        self.kept.iter().map(|&lhs| word(lhs)).collect()
    }
}

/// `lowered` is the written grammar with its sugar lowered, before any other pass.
pub(crate) fn pack(
    lowered: &Plain,
    mut stage: Stage<'_>,
    table: Table,
    has_descent: bool,
) -> Result<Tables<Loaded>, Overflow> {
    let mut storage: Storage<Loaded> = Storage::new();
    storage.rule_facts = rules::facts(lowered, &mut stage);
    if stage.resolved.has_levels() {
        storage.operators = pratt::operators(&stage, lowered);
    }
    if has_descent || !stage.resolved.written.child_names.is_empty() {
        patterns::pack(lowered, &stage, has_descent, &mut storage)?;
    }
    if has_descent {
        let sources = lowered.bnf.lhs.iter().zip(&lowered.provenance);
        let head = |(&lhs, source): (_, &Provenance)| {
            EmptyRow::pack_head((!lowered.helpers.is_spliced(lhs)).then_some(source.rule.0))
        };
        storage.plain_rules = sources.map(head).collect();
    }
    let resolved = stage.resolved;
    let lowered = &lowered.bnf;
    let bnf = stage.bnf();
    let written = resolved.nonterminals.len();
    let numbering = Numbering::new(bnf, written);

    storage.terminal_values = (0..resolved.terminal_count())
        .map(TerminalId::new)
        .collect();
    storage.nonterminal_values = (0..written).map(NonTerminalId::new).collect();
    storage.rule_values = (0..resolved.alternatives.len()).map(RuleId::new).collect();
    storage.owners = resolved
        .alternatives
        .iter()
        .map(|alternative| alternative.owner.0)
        .collect();
    storage.start_list = resolved.starts.iter().map(|start| start.0).collect();
    text::pack(resolved, &stage.helpers, &numbering.kept, &mut storage);

    storage.production_offsets = numbering.column(|lhs| bnf.offsets[lhs.index()]);
    storage.production_offsets.push(bnf.lhs.len() as u32);
    storage.lhs = bnf
        .lhs
        .iter()
        .map(|lhs| numbering.indices[lhs.index()].0)
        .collect();
    storage.rhs = bnf.rhs.to_column(|symbol| numbering.symbol(symbol).0);
    storage.plain_offsets.clone_from(&lowered.offsets);
    storage.plain_rhs = lowered.rhs.to_column(|symbol| symbol.0);

    let nullable = &stage.derives.nullable.holds;
    storage.nullable =
        numbering.column(|lhs| u32::from(lhs.index() < written && nullable[lhs.index()]));
    for Instance { template, helper } in &stage.plain.instances {
        storage.nullable[template.index()] |= u32::from(nullable[helper.index()]);
    }
    let sets_of = |lhs: NonTerminalId| {
        if lhs.index() < written {
            &stage.written_sets
        } else {
            stage.helper_sets()
        }
    };
    storage.first = numbering.column(|lhs| sets_of(lhs).first[lhs.index()].0);
    storage.follow = numbering.column(|lhs| sets_of(lhs).follow[lhs.index()].0);
    storage.sets = stage.pool.0.rows.to_column(|word| word);

    if let Some(marking) = stage.marking() {
        storage.sources = marking.sources.iter().map(|source| source.0).collect();
        storage.marks = marking.marks.to_column(|mark| mark.0);
        storage.mark_pairs.clone_from(&marking.mark_pairs);
    }
    if matches!(table, Table::Decisions(_) | Table::Actions(..)) {
        let shortest = Shortest::new(bnf);
        let record = |&lhs: &NonTerminalId| match shortest.choice(lhs) {
            Some(ProductionId(production)) => ShortestRecord {
                production,
                length: shortest.length(lhs.into()).try_into().unwrap_or(u32::MAX),
            },
            None => ShortestRecord {
                production: 0,
                length: 0,
            },
        };
        storage.shortest = numbering
            .kept
            .iter()
            .flat_map(|lhs| record(lhs).pack())
            .collect();
    }
    match table {
        Table::None => {}
        Table::Cnf => storage.by_rhs = by_rhs(bnf, &numbering, resolved.terminal_count()),
        Table::Actions(table, twins) => {
            storage.twins = twins;
            if table.forks.len() > 0 {
                storage.forks = table.forks.to_column(|word| word);
            }
            if table.beginnings.len() > 0 {
                storage.beginnings = table
                    .beginnings
                    .to_column(|rule| numbering.indices[rule.index()].0);
            }
            storage.action_rows = table.action_rows;
            storage.action_cells = table.action_cells;
            storage.shift_masks = table.shift_masks;
            storage.usual_shifts = table.usual_shifts;
            storage.reduces = table.reduces;
            storage.goto_cells = table.goto_cells;
            storage.exits = table.exits.to_column(|word| word);
        }
        Table::Decisions(table) => {
            storage.cells = table.cells;
            storage.strides = table.strides;
            if !table.returns.is_empty() {
                storage.returns = numbering.column(|lhs| table.returns[lhs.index()]);
            }
            storage.entries = numbering.column(|lhs| table.entries[lhs.index()]);
            // The first state of a helper that is not kept leads nowhere, and nothing leads to it.
            let is_kept = |lhs: NonTerminalId| {
                numbering.kept.get(numbering.indices[lhs.index()].index()) == Some(&lhs)
            };
            let mut exits: Rows<u32> = Rows::new();
            for placed in table
                .states
                .iter()
                .filter(|placed| is_kept(placed.nonterminal))
            {
                let facts = StateFacts {
                    nonterminal: numbering.indices[placed.nonterminal.index()].0,
                    expected: placed.expected.0,
                };
                storage.states.push(placed.state);
                storage.state_facts.extend(facts.pack());
                placed
                    .exit
                    .iter()
                    .for_each(|exit| exits.extend(&exit.pack()));
                exits.close_row();
            }
            storage.exits = exits.to_column(|word| word);
        }
    }

    let recipes = stage.epsilon_free.recipes;
    storage.omitted = recipes.omitted.to_column(|word| word);
    storage.gaps = recipes.gaps.to_column(|word| word);
    storage.empties = recipes.empties.to_column(|word| word);
    storage.origins = recipes.origins;
    storage.shapes = recipes.shapes;
    Ok(Tables {
        storage,
        vocabulary: PhantomData,
    })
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
    .to_column(|production| production.0)
}
