//! Writes out the groups that hold the first or the last operand of an alternative.
//!
//! In `(e | "super") '.' name`, the group has to be reduced before the `.`, and precedence does not
//! decide between two reductions. Written out, the operand stands next to its operator.

use super::plain::{Plain, Precedence, Provenance};
use crate::bnf::SymbolId;
use crate::bnf::ids::{NonTerminalId, ProductionId};
use crate::compile::resolve::resolved::Resolved;
use crate::util::graph::{Graph, reachable};

/// The most copies that are made of one production.
const MOST_COPIES: usize = 64;

/// A production in which some groups are written out.
#[derive(Clone)]
struct WrittenOut {
    /// The symbols, each with its position in the alternative.
    symbols: Vec<(SymbolId, u32)>,
    source: Provenance,
}

/// By nonterminal: whether it can be an operand. That holds for a rule with an operator that has a
/// precedence, for a rule that derives such a rule alone, and for a synthetic nonterminal that
/// begins or ends with one.
fn operands(resolved: &Resolved<'_>, plain: &Plain) -> Vec<bool> {
    let bnf = &plain.bnf;
    let has_level = |symbol: &SymbolId| {
        symbol
            .terminal()
            .and_then(|terminal| resolved.terminal_level(terminal))
            .is_some()
    };
    let mut with_operators: Vec<usize> = Vec::new();
    let mut users: Vec<(u32, u32)> = Vec::new();
    for production in bnf.productions() {
        let lhs = bnf.lhs(production);
        let rhs = bnf.rhs(production);
        let ends = [rhs.first(), rhs.last()]
            .into_iter()
            .flatten()
            .filter_map(|end| end.nonterminal());
        let is_synthetic = plain.synthetics.is_synthetic(lhs);
        if rhs.len() == 1 || is_synthetic {
            users.extend(ends.map(|end| (end.0, lhs.0)));
        } else if ends.count() > 0
            && (plain.provenance[production.index()].precedence != Precedence::None
                || rhs.iter().any(has_level))
        {
            with_operators.push(lhs.index());
        }
    }
    reachable(
        &Graph::grouped(bnf.nonterminal_count(), &users),
        with_operators,
    )
}

pub(crate) fn write_out(resolved: &Resolved<'_>, plain: &Plain) -> Plain {
    let bnf = &plain.bnf;
    let is_operand = operands(resolved, plain);
    let is_operand_group = |group: NonTerminalId| {
        let is_list = bnf
            .symbols_of(group)
            .iter()
            .any(|symbol| symbol.nonterminal() == Some(group));
        plain.synthetics.is_synthetic(group) && is_operand[group.index()] && !is_list
    };
    let mut output = plain.blank();
    output.calls.clone_from(&plain.calls);
    for lhs in bnf.nonterminals() {
        for production in bnf.productions_of(lhs) {
            for WrittenOut { symbols, source } in copies(plain, production, &is_operand_group) {
                for (symbol, position) in symbols {
                    output.push(symbol, position);
                }
                output.close_production(source);
            }
        }
        output.bnf.close_nonterminal();
    }
    output
}

fn copies(
    plain: &Plain,
    production: ProductionId,
    is_operand_group: &dyn Fn(NonTerminalId) -> bool,
) -> Vec<WrittenOut> {
    let bnf = &plain.bnf;
    let symbols = bnf
        .rhs(production)
        .iter()
        .copied()
        .zip(plain.positions(production).iter().copied());
    let mut pending = vec![WrittenOut {
        symbols: symbols.collect(),
        source: plain.provenance[production.index()],
    }];
    let mut done: Vec<WrittenOut> = Vec::new();
    let mut copies_left = MOST_COPIES;
    while let Some(outer) = pending.pop() {
        let group_at = |at: usize| {
            let group = outer.symbols.get(at)?.0.nonterminal()?;
            (bnf.run(group).len() < copies_left && is_operand_group(group)).then_some((at, group))
        };
        let Some((at, group)) =
            group_at(0).or_else(|| group_at(outer.symbols.len().checked_sub(1)?))
        else {
            done.push(outer);
            continue;
        };
        copies_left -= bnf.run(group).len();
        let (symbol, position) = outer.symbols[at];
        let with = |symbols: &[SymbolId], inner: Option<Provenance>| {
            let mut copy = outer.clone();
            copy.symbols
                .splice(at..=at, symbols.iter().map(|&symbol| (symbol, position)));
            // The group was reduced first at the end of the alternative, so its precedence decided
            // there.
            let decides_at_end = at + 1 == outer.symbols.len()
                && inner.is_some_and(|inner| inner.precedence != Precedence::None);
            if decides_at_end || outer.source.precedence == Precedence::Operator(group) {
                copy.source.precedence = inner.map_or(Precedence::None, |inner| inner.precedence);
                copy.source.has_operand_precedence =
                    inner.is_some_and(|inner| inner.has_operand_precedence);
            }
            copy
        };
        pending.extend(symbol.is_optional().then(|| with(&[], None)));
        for inner in bnf.run(group).rev().map(ProductionId::new) {
            pending.push(with(bnf.rhs(inner), Some(plain.provenance[inner.index()])));
        }
    }
    done
}

#[cfg(test)]
mod tests {
    use crate::compile::worked;

    #[test]
    fn only_a_group_with_an_operand_is_written_out() {
        let text = "precedence { left dot; } e:: (e | up) dot n | (a | b) n";
        let written_out = worked::lowered(text, |resolved, plain| {
            worked::show(resolved, &super::write_out(resolved, plain).bnf)
        });
        assert_eq!(
            written_out,
            "e:: e dot n | up dot n | h2 n ; h1:: e | up ; h2:: a | b"
        );
    }
}
