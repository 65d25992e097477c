//! Works out the operators of each rule, with their binding powers for Pratt's top-down operator
//! precedence parsing (1973).
//!
//! The level L, counted from one, has the left power 2L. Its right power is one more if it is
//! `left`, so that the next operator of the level goes back to the caller; one less if it is
//! `right`, so that it is taken; and the same if it does not chain. A Pratt loop then makes the
//! comparison that yacc makes between a production and a terminal.

use crate::compile::lower::plain::Plain;
use crate::compile::lower::plain::Precedence;
use crate::compile::notation::written::Associativity;
use crate::compile::resolve::resolved::LevelId;
use crate::compile::stage::Stage;
use crate::runtime::bnf::SymbolId;
use crate::runtime::ids::{NonTerminalId, ProductionId, TerminalId};
use crate::tables::Fixity;
use crate::tables::layout::operator::OperatorRecord;
use crate::util::rows::Rows;

/// The `operators` column.
pub(crate) fn operators(stage: &Stage<'_>, lowered: &Plain) -> Vec<u32> {
    let mut rows: Rows<u32> = Rows::new();
    for rule in lowered
        .bnf
        .nonterminals()
        .take(stage.resolved.nonterminals.len())
    {
        let mut records: Vec<OperatorRecord> = Vec::new();
        lowered
            .bnf
            .productions_of(rule)
            .for_each(|production| add(stage, lowered, rule, production, &mut records));
        let key =
            |record: &OperatorRecord| OperatorRecord::key(record.terminal, record.follows_operand);
        records.sort_by_key(key);
        records.dedup_by_key(|record| key(record));
        records
            .iter()
            .for_each(|record| rows.extend(&record.pack()));
        rows.close_row();
    }
    rows.to_column(|word| word)
}

/// The terminals that `symbols` can begin with.
fn first(stage: &Stage<'_>, symbols: &[SymbolId]) -> Vec<TerminalId> {
    let reached = symbols
        .iter()
        .position(|&symbol| !stage.derives.is_nullable(symbol))
        .map_or(symbols, |last| &symbols[..=last]);
    reached
        .iter()
        .flat_map(|&symbol| stage.sets.first(symbol))
        .collect()
}

/// Adds a record for each terminal with which `production` is an operator of `rule`.
fn add(
    stage: &Stage<'_>,
    lowered: &Plain,
    rule: NonTerminalId,
    production: ProductionId,
    records: &mut Vec<OperatorRecord>,
) {
    let resolved = stage.resolved;
    let bnf = &lowered.bnf;
    let operand = SymbolId::from(rule);
    let source = lowered.provenance[production.index()];
    let follows_operand = bnf.rhs(production).first() == Some(&operand);
    let rest = &bnf.rhs(production)[usize::from(follows_operand)..];
    // Each way to write the rest, with its precedence. The group or rule that supplies the operator
    // is opened.
    let spellings: Vec<(Vec<SymbolId>, Precedence)> = match (source.precedence, rest) {
        (Precedence::Operator(supplier), [head, after @ ..]) if *head == supplier.into() => bnf
            .productions_of(supplier)
            .map(|choice| {
                (
                    [bnf.rhs(choice), after].concat(),
                    lowered.provenance[choice.index()].precedence,
                )
            })
            .collect(),
        _ => vec![(rest.to_vec(), source.precedence)],
    };
    let power = |level: LevelId| 2 * (level.0 + 1);
    for (symbols, precedence) in spellings {
        let ends_in_operand = symbols.last() == Some(&operand);
        let fixity = match (follows_operand, ends_in_operand, symbols.len()) {
            (false, false, _) => continue,
            (false, true, 2) => Fixity::Prefix,
            (true, true, 2) => Fixity::Infix,
            (true, false, 1) => Fixity::Postfix,
            _ => Fixity::Mixfix,
        };
        for terminal in first(stage, &symbols) {
            let of_terminal = resolved.terminal_level(terminal);
            let of_production = match precedence {
                Precedence::Fixed(level) => Some(level),
                Precedence::Operator(_) => of_terminal,
                Precedence::None => None,
            };
            let Some(level) = (if follows_operand {
                of_terminal.or(of_production)
            } else {
                of_production
            }) else {
                continue;
            };
            let right = of_production.unwrap_or(level);
            let right_power = match resolved.associativity(right) {
                _ if !ends_in_operand => 0,
                Associativity::Left => power(right) + 1,
                Associativity::Right => power(right) - 1,
                Associativity::Nonassoc | Associativity::Unspecified => power(right),
            };
            let chains = matches!(
                resolved.associativity(level),
                Associativity::Left | Associativity::Right
            );
            records.push(OperatorRecord {
                terminal: terminal.0,
                follows_operand,
                rule: source.rule.0,
                fixity,
                chains,
                left_power: if follows_operand { power(level) } else { 0 },
                right_power,
            });
        }
    }
}
