//! Works out the operators of each rule, with their binding powers for Pratt's top-down operator
//! precedence parsing (1973).
//!
//! The level L, counted from one, has the left power 2L. Its right power is one more if it is
//! `left`, so that the next operator of the level goes back to the caller; one less if it is
//! `right`, so that it is taken; and the same if it does not chain. A Pratt loop then makes the
//! comparison that yacc makes between a production and a terminal.

use crate::bnf::SymbolId;
use crate::bnf::ids::RuleId;
use crate::bnf::ids::{NonTerminalId, ProductionId, TerminalId};
use crate::compile::diagnostic::wording::quoted;
use crate::compile::diagnostic::{Diagnostic, DiagnosticKind};
use crate::compile::lower::plain::Plain;
use crate::compile::lower::plain::Precedence;
use crate::compile::maps::IndexSet;
use crate::compile::notation::written::Associativity;
use crate::compile::resolve::resolved::LevelId;
use crate::compile::stage::Stage;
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
        for production in lowered.bnf.productions_of(rule) {
            add(stage, lowered, rule, production, &mut records);
        }
        drop_ambiguous_prefixes(stage, lowered, rule, &mut records);
        let key =
            |record: &OperatorRecord| OperatorRecord::key(record.terminal, record.follows_operand);
        records.sort_by_key(key);
        records.dedup_by_key(|record| key(record));
        for record in &records {
            rows.extend(&record.pack());
        }
        rows.close_row();
    }
    rows.to_column()
}

/// Removes each prefix operator whose terminal also begins an alternative that is no such operator.
fn drop_ambiguous_prefixes(
    stage: &Stage<'_>,
    lowered: &Plain,
    rule: NonTerminalId,
    records: &mut Vec<OperatorRecord>,
) {
    let prefix_rules: IndexSet<u32> = records
        .iter()
        .filter(|record| !record.follows_operand)
        .map(|record| record.rule)
        .collect();
    if prefix_rules.is_empty() {
        return;
    }
    let bnf = &lowered.bnf;
    let mut pending: Vec<ProductionId> = bnf
        .productions_of(rule)
        .filter(|&production| !prefix_rules.contains(&lowered.rule(production).0))
        .collect();
    // What begins with the rule itself begins with an operand, and so does not count.
    let mut reached: IndexSet<SymbolId> = IndexSet::default();
    while let Some(production) = pending.pop() {
        for &symbol in bnf
            .rhs(production)
            .iter()
            .take_while(|&&symbol| symbol != rule.into())
        {
            if reached.insert(symbol.required())
                && let Some(inner) = symbol.nonterminal().filter(|&inner| inner != rule)
            {
                pending.extend(bnf.productions_of(inner));
            }
            if !stage.derives.is_nullable(symbol) {
                break;
            }
        }
    }
    records.retain(|record| {
        record.follows_operand || !reached.contains(&SymbolId::of_terminal(record.terminal))
    });
}

/// Warns of the operators that a Pratt loop would never see, since they have no precedence.
pub(crate) fn without_precedence(stage: &Stage<'_>, lowered: &Plain) -> Vec<Diagnostic> {
    const KIND: DiagnosticKind = DiagnosticKind::MissingPrecedence;
    let resolved = stage.resolved;
    let mut warnings: Vec<Diagnostic> = Vec::new();
    for rule in lowered
        .bnf
        .nonterminals()
        .take(resolved.nonterminals.len())
        .filter(|&rule| !resolved.allows(rule, KIND))
    {
        let mut records: Vec<OperatorRecord> = Vec::new();
        let productions = lowered.bnf.productions_of(rule);
        let lacking: Vec<(RuleId, (TerminalId, Fixity))> = productions
            .filter_map(|production| {
                Some((
                    lowered.rule(production),
                    add(stage, lowered, rule, production, &mut records)?,
                ))
            })
            .collect();
        // A rule such as `sum:: sum '+' term` needs no precedence, unless a Pratt loop parses it.
        for (alternative, (terminal, _)) in lacking
            .into_iter()
            .filter(|(_, (_, fixity))| *fixity == Fixity::Infix || !records.is_empty())
        {
            let sign = resolved.spelling(terminal);
            let message = format!(
                "the operator {} has no precedence, so `operator_after` and `prefix_operator` \
                 never give it",
                quoted(sign)
            );
            warnings.push(KIND.at(
                resolved.span(alternative),
                message,
                format!("add it to a `precedence` block, as in `precedence {{ left {sign}; }}`"),
            ));
        }
    }
    warnings.dedup_by_key(|warning| warning.__span());
    warnings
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

/// Adds a record for each terminal with which `production` is an operator of `rule`. Returns one of
/// them that has no precedence, if there is any.
fn add(
    stage: &Stage<'_>,
    lowered: &Plain,
    rule: NonTerminalId,
    production: ProductionId,
    records: &mut Vec<OperatorRecord>,
) -> Option<(TerminalId, Fixity)> {
    let mut lacking: Option<(TerminalId, Fixity)> = None;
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
                // A form such as `"if" e "then" e` is usually parsed by its first token, and not by
                // the loop.
                if follows_operand || fixity == Fixity::Prefix {
                    lacking.get_or_insert((terminal, fixity));
                }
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
    lacking
}
