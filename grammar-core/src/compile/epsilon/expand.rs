//! Removes ε: each production is copied once for every subset of its nullable symbols.
//!
//! Every nonterminal then derives what it did before, less the empty sentence. Empty copies,
//! `A:: A` and duplicates are dropped, and nothing is written for a nonterminal that is
//! unreachable. The size is worked out first, so the time is linear in an output that is known to
//! fit.

use crate::bnf::ids::ProductionId;
use crate::bnf::{Bnf, SymbolId};
use crate::compile::epsilon::nullable::{Derives, Nullability};
use crate::compile::epsilon::origins::Expansions;
use crate::compile::epsilon::variant::Variant;
use crate::compile::limits::{self, Overflow, Tally};
use crate::compile::lower::plain::Plain;
use crate::compile::maps::IndexSet;
use crate::compile::options::Epsilon;
use crate::util::hash::RowIndex;

/// A variant that came out equal to an earlier one, possibly of the same production, and so was
/// dropped.
#[derive(Clone, Copy)]
pub(crate) struct Duplicate {
    pub(crate) kept: ProductionId,
    pub(crate) dropped: Variant,
}

pub(crate) struct EpsilonFree {
    pub(crate) bnf: Bnf,
    /// One for each production of `bnf`.
    pub(crate) expansions: Expansions,

    pub(crate) duplicates: Vec<Duplicate>,
}

/// The work to do, before duplicates are dropped.
struct Estimate {
    /// By plain production: how many of its symbols can be either kept or omitted, or `None` if
    /// none is nullable.
    choices: Vec<Option<u8>>,
    productions: usize,
    symbols: usize,
}

fn estimate(plain: &Plain, derives: &Derives, strategy: Epsilon) -> Result<Estimate, Overflow> {
    let mut choices: Vec<Option<u8>> = vec![None; plain.provenance.len()];
    let mut productions = Tally::new();
    let mut symbols = Tally::new();
    for production in plain.bnf.productions() {
        if !derives.reachable[plain.bnf.lhs(production).index()] {
            continue;
        }
        let rhs = plain.bnf.rhs(production);
        let mut kept: u64 = 0;
        let mut either: u32 = 0;
        for &symbol in rhs {
            let nullability = derives.nullability(symbol);
            kept += matches!(nullability, Nullability::Never) as u64;
            either += matches!(nullability, Nullability::Sometimes) as u32;
        }
        // A count that does not fit in a byte is far past the limit on productions, so it is never
        // used.
        choices[production.index()] =
            (kept < rhs.len() as u64).then_some(either.min(u8::MAX.into()) as u8);
        let copies = 1u64.checked_shl(either).unwrap_or(u64::MAX);
        let rule = plain.rule(production);
        productions.add(copies - u64::from(kept == 0), rule);
        symbols.add(
            copies.saturating_mul(2 * rhs.len() as u64 - u64::from(either)) / 2,
            rule,
        );
    }
    let advice = match strategy {
        Epsilon::Expand => {
            "remove `epsilon = \"expand\"`, which doubles an alternative for each symbol in it \
             that can be empty"
        }
        Epsilon::Balanced => {
            "try `epsilon = \"split\"`, or divide the grammar into several modules"
        }
        Epsilon::Split => limits::DIVIDE,
    };
    Ok(Estimate {
        choices,
        productions: productions.check(limits::PRODUCTIONS, advice)?,
        symbols: symbols.check(limits::RHS_SYMBOLS, advice)?,
    })
}

/// Of two variants that are equal, the earlier one is kept, unless it is `excluded`.
pub(crate) fn expand(
    plain: &Plain,
    derives: &Derives,
    strategy: Epsilon,
    excluded: &IndexSet<Variant>,
) -> Result<EpsilonFree, Overflow> {
    let estimate = estimate(plain, derives, strategy)?;
    let mut bnf = Bnf::with_capacity(estimate.productions, estimate.symbols);
    let mut expansions = Expansions::new(plain, derives, estimate.productions)?;
    let mut duplicates: Vec<Duplicate> = Vec::new();
    let mut distinct = RowIndex::default();
    // The indices of the symbols that the current copy leaves out.
    let mut omitted: Vec<usize> = Vec::new();
    for lhs in plain.bnf.nonterminals() {
        let productions = plain.bnf.productions_of(lhs);
        let copies =
            |production: ProductionId| 1 << estimate.choices[production.index()].unwrap_or(0);
        distinct.reset(productions.clone().map(copies).sum());
        for production in productions.filter(|_| derives.reachable[lhs.index()]) {
            let rhs = plain.bnf.rhs(production);
            let choices = estimate.choices[production.index()];
            for subset in 0..1u32 << choices.unwrap_or(0) {
                let variant = Variant { production, subset };
                if !excluded.is_empty() && excluded.contains(&variant) {
                    continue;
                }
                omitted.clear();
                match choices {
                    None => bnf.rhs.extend(rhs),
                    Some(choices) => {
                        write_copy(rhs, derives, subset, choices, &mut bnf, &mut omitted)
                    }
                }
                let copy = bnf.rhs.open_row();
                if copy.is_empty() || copy.len() == 1 && copy[0] == lhs.into() {
                    bnf.rhs.discard_open_row();
                } else if let Some(equal) = distinct.find_or_add(&bnf.rhs, |symbol| symbol.0) {
                    duplicates.push(Duplicate {
                        kept: ProductionId::new(equal),
                        dropped: variant,
                    });
                    bnf.rhs.discard_open_row();
                } else {
                    bnf.close_production();
                    expansions.record(plain, variant, &omitted);
                }
            }
        }
        bnf.close_nonterminal();
    }
    Ok(EpsilonFree {
        bnf,
        expansions,
        duplicates,
    })
}

/// Writes the symbols that one copy keeps, and lists the indices of the others.
///
/// `subset` has a bit for each of the `choices`, which is set if the symbol is omitted. The last
/// symbol has the lowest bit. So counting up gives `a? b?` as `a b`, `a`, `b`.
fn write_copy(
    rhs: &[SymbolId],
    derives: &Derives,
    subset: u32,
    choices: u8,
    bnf: &mut Bnf,
    omitted: &mut Vec<usize>,
) {
    let mut bit: u32 = 1 << choices;
    for (at, &symbol) in rhs.iter().enumerate() {
        let nullability = derives.nullability(symbol);
        bit >>= u32::from(nullability == Nullability::Sometimes);
        if nullability == Nullability::Never
            || nullability == Nullability::Sometimes && subset & bit == 0
        {
            bnf.rhs.push(symbol.required());
        } else {
            omitted.push(at);
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::compile::worked;

    #[test]
    fn a_production_is_copied_for_each_way_to_leave_symbols_out() {
        let expanded = worked::staged("s:: a z a ; a:: x | eps", |stage| {
            worked::show(stage.resolved, stage.bnf())
        });
        assert_eq!(expanded, "s:: a z a | a z | z a | z ; a:: x");
    }
}
